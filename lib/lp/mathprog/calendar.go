package mathprog

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cahier-go/cahier/lib/textin"
)

// formatTime is time2str: C's strftime, in UTC.
func formatTime(seconds float64, layout string, at place) string {
	t := time.Unix(int64(math.Floor(max(-1e12, min(1e12, seconds))+0.5)), 0).UTC()
	if t.Year() < 1 || t.Year() > 4000 {
		at.fail("time2str takes times in the years 1 to 4000")
	}
	isoYear, isoWeek := t.ISOWeek()
	weekday, sinceMonday := int(t.Weekday()), (int(t.Weekday())+6)%7
	two := func(n int) string { return fmt.Sprintf("%02d", n) }
	conversions := map[byte]string{
		'C': two(t.Year() / 100), 'g': two(isoYear % 100), 'G': fmt.Sprintf("%04d", isoYear), 'V': two(isoWeek),
		'k': fmt.Sprintf("%2d", t.Hour()), 'l': fmt.Sprintf("%2d", (t.Hour()+11)%12+1),
		'u': strconv.Itoa(sinceMonday + 1), 'w': strconv.Itoa(weekday), '%': "%",
		'U': two((t.YearDay() + 6 - weekday) / 7), 'W': two((t.YearDay() + 6 - sinceMonday) / 7),
	}
	inGo := map[byte]string{
		'a': "Mon", 'A': "Monday", 'b': "Jan", 'h': "Jan", 'B': "January", 'd': "02", 'D': "01/02/06", 'e': "_2",
		'F': "2006-01-02", 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04", 'p': "PM", 'P': "pm",
		'R': "15:04", 'S': "05", 'T': "15:04:05", 'y': "06", 'Y': "2006",
	}
	var out strings.Builder
	for {
		plain, rest, found := strings.Cut(layout, "%")
		if out.WriteString(plain); !found {
			return out.String()
		}
		c := (rest + " ")[0]
		if conversions[c] == "" && inGo[c] == "" || out.Len() > maxText {
			at.fail("time2str cannot convert %s", textin.Quote("%"+rest))
		}
		out.WriteString(conversions[c] + t.Format(inGo[c]))
		layout = rest[1:]
	}
}

// parseTime is str2time. What the layout leaves out is as at the start of 1970.
func parseTime(text, layout string, at place) float64 {
	rest := text
	refuse := func() { at.fail("%s is not a time in the format %s", textin.Quote(text), textin.Quote(layout)) }
	number := func(digits, least, most int) int {
		end := min(span(rest, isDigit), digits)
		n, err := strconv.Atoi(rest[:end])
		if rest = rest[end:]; err != nil || n < least || n > most {
			refuse()
		}
		return n
	}
	skip := func(prefix string) (found bool) {
		rest, found = strings.CutPrefix(rest, prefix)
		return found
	}
	year, month, day, hour, minute, second, zone := 1970, 1, 1, 0, 0, 0, 0
	for i := 0; i < len(layout); i++ {
		if layout[i] != '%' {
			if layout[i] != ' ' && !skip(layout[i:i+1]) {
				refuse()
			}
			continue
		}
		i++
		switch rest = strings.TrimLeft(rest, " "); (layout + " ")[i] {
		case 'b', 'h':
			if month, rest = cutMonth(rest); month == 0 {
				refuse()
			}
		case 'd':
			day = number(2, 1, 31)
		case 'H':
			hour = number(2, 0, 23)
		case 'm':
			month = number(2, 1, 12)
		case 'M':
			minute = number(2, 0, 59)
		case 'S':
			second = number(2, 0, 60)
		case 'y':
			year = 1969 + (number(2, 0, 99)+31)%100
		case 'Y':
			year = number(4, 1, 4000)
		case 'z':
			if west := skip("-"); west || skip("+") {
				zone = 60 * number(2, 0, 23)
				skip(":")
				if zone += number(2, 0, 59); west {
					zone = -zone
				}
			} else if !skip("Z") {
				refuse()
			}
		default:
			if !strings.HasPrefix(layout[i:], "%") || !skip("%") {
				refuse()
			}
		}
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if date.Day() != day {
		refuse()
	}
	return float64(date.Unix() + int64((hour*60+minute-zone)*60+second))
}

// cutMonth reads a month's name, or three letters of it at least; or returns 0.
func cutMonth(s string) (month int, rest string) {
	for m := time.January; m <= time.December; m++ {
		for n := min(len(s), len(m.String())); n >= 3; n-- {
			if strings.EqualFold(s[:n], m.String()[:n]) {
				return int(m), s[n:]
			}
		}
	}
	return 0, s
}
