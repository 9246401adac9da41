package kmedian

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/textin"
)

func TestPMedTakesTheLastLength(t *testing.T) {
	m, k, err := ReadPMed(textin.FromString(" 3 3 2 \n 1 2 1 \n\n 2 3 4 \n 2 1 7 "))
	require.NoError(t, err)
	assert.Equal(t, 2, k)
	assert.Equal(t, Matrix{{0, 7, 11}, {7, 0, 4}, {11, 4, 0}}, m)
}

var badPMed = map[string]string{
	"":                           "empty",
	"1000000000 1 1":             "number of vertices",
	"2 1 3\n1 2 1":               "number of stations",
	"2 999999999999 1\n1 2 1":    "ends after 1 of",
	"2 1 1\n1 2 1\n1 2 3":        "more edges",
	"2 1 1\n0 1 1":               "a vertex",
	"2 1 1\n1 2 -1":              "a length",
	"3 1 1\n1 2 1":               "no path joins vertices 1 and 3",
	"2 1 1\n1 2 1 and then some": "and",
}

func TestPMedFaults(t *testing.T) {
	for body, cause := range badPMed {
		_, _, err := ReadPMed(textin.FromString(body))
		assert.ErrorContains(t, err, cause, body)
	}
}

var samePoints = []string{
	"1.5,2\n-3,4.25",
	"x,y\n1.5, 2\n\n-3, 4.25\n,\n",
	"X;Y\n1,5;2\n-3;4,25;\n",
	"sep=;\nMy towns, 2024\n\nx;y\n1,5;2\n−3;4,25",
	"Towns\n1.5\t2\n-3\t4.25",
	"# a comment\n  1.5   2\n -3 4.25 ",
	"1.5,\t2\n-3,\t4.25",
	`"1,5","2"` + "\n" + `"-3","4,25"`,
	`"1,5" ; "2" ` + "\n" + `"-3" ; "4,25" `,
	"id,a,b\n1,1.5,2\n2,-3,4.25",
	",a,b\n0,1.5,2\n1,-3,4.25",
	"town,x,people,y\n\"Aix; en, P\",1.5,140000,2\nNan,-3,,4.25",
	"#,a,b\n1,1.5,2\n2,-3,4.25",
	"#1,1.5,2\n#2,-3,4.25",
	"Paris 1|1.5|2\nLyon|-3|4.25",
}

func TestCSVHoweverSaved(t *testing.T) {
	for _, body := range samePoints {
		table, err := ReadCSV(textin.FromString(body))
		require.NoError(t, err, body)
		assert.Equal(t, Points{{1.5, 2}, {-3, 4.25}}, table.Points, body)
	}
}

func TestCSVColumns(t *testing.T) {
	text := textin.FromString("id,town,east,north,people\n7,Aix,1,2,3\n")
	table, err := ReadCSV(text, "North", "3")
	require.NoError(t, err)
	assert.Equal(t, Table{Points{{2, 1}}, []string{"Aix"}, []string{"north", "east"}, []string{"id", "people"}}, table)
	_, err = ReadCSV(text, "west")
	assert.ErrorContains(t, err, `no column "west"`)
}

func TestCSVFaultsGiveTheirLine(t *testing.T) {
	for body, line := range map[string]int{
		"":                      0,
		"x,y\n":                 0,
		"x,y\n1,2\n3,oops\n4,5": 3,
		"x,y\n1,2\n3\n4,5":      3,
		"x,y\n1,2\nsum,\n4,5":   3,
		"x,y\n1,5,2,5":          2,
		"1,2\n3,4\n5,6,7":       3,
		"1,5 2,5\n3,5 4,5":      1,
		"1;2.5\n1,5;2":          2,
		"1\t2\n1,250\t3":        2,
		"a,1,2\nTotal,1,2":      2,
		"1,2\n1,NaN\n1,3":       2,
		"a,1,2\n\"b,1,2\nc,1,3": 2,
	} {
		_, err := ReadCSV(textin.FromString(body))
		var fault *textin.Error
		require.ErrorAs(t, err, &fault, body)
		assert.Equal(t, line, fault.Line, "%q: %v", body, err)
	}
}

func FuzzReadPMed(f *testing.F) {
	f.Add("3 2 1\n1 2 1\n2 3 0.5")
	for body := range badPMed {
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		if m, k, err := ReadPMed(textin.FromString(body)); err == nil {
			_, err = begin(m, k, Options{})
			require.NoError(t, err)
		}
	})
}

func FuzzReadCSV(f *testing.F) {
	for _, body := range samePoints {
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		if table, err := ReadCSV(textin.FromString(body)); err == nil {
			require.NoError(t, validate(table.Points))
			require.Contains(t, []int{0, len(table.Points)}, len(table.Names))
		}
	})
}
