package kernel

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/kernel/engine"
)

// printing returns a cell that prints numbered lines, with a display before every 10,000th.
func printing(lines int) cell {
	return func(_ context.Context, r engine.Request) *engine.Error {
		for i := range lines {
			if i%10_000 == 0 {
				r.Output.Display(engine.Display{Data: plain(fmt.Sprintln("display", i))})
			}
			r.Output.Stream(engine.Stdout, fmt.Sprintln(i))
		}
		return nil
	}
}

func TestMuchOutputReachesASlowReader(t *testing.T) {
	for lines, notices := range map[int]int{50_000: 0, maxLines: 0, 200_000: 1} {
		c := start(t, map[string]cell{"count": printing(lines)}).connect(t)
		_, outputs := c.run("count") // reads nothing until the cell has ended

		var want, got strings.Builder
		for i := range lines {
			if i%10_000 == 0 {
				fmt.Fprintln(&want, "display", i)
			}
			if i < maxLines {
				fmt.Fprintln(&want, i)
			}
		}
		for _, m := range outputs {
			if data, ok := m.Content["data"].(object); ok {
				got.WriteString(data["text/plain"].(string))
			}
			got.WriteString(text([]message{m}, "stdout"))
		}
		assert.True(t, want.String() == got.String(), "%d lines arrive whole and in order", lines)
		assert.Less(t, len(outputs), lines/100, "batched")
		assert.Equal(t, notices, strings.Count(text(outputs, "stderr"), "Output truncated"))
	}
}

// batch returns the messages of one batch, each in a few words.
func batch(t *testing.T, write func(*output)) (messages []string) {
	synctest.Test(t, func(*testing.T) {
		o := newOutput(1, func(kind messageType, content any) {
			switch c := content.(type) {
			case streamContent:
				messages = append(messages, fmt.Sprint(c.Name, " ", c.Text))
			case displayContent:
				messages = append(messages, fmt.Sprint(kind, " ", c.Transient.ID, "=", c.Data["text/plain"]))
			case clearContent:
				messages = append(messages, fmt.Sprint("clear ", c.Wait))
			}
		})
		write(o)
		time.Sleep(2 * batchEvery) // nothing but time flushes it
		synctest.Wait()
	})
	return messages
}

func TestAFewOutputsArriveAsTheyWere(t *testing.T) {
	assert.Equal(t,
		[]string{"stdout ab", "stderr c", "stdout d", "display_data x=0", "update_display_data x=1", "update_display_data x=2", "clear true"},
		batch(t, func(o *output) {
			o.Stream(engine.Stdout, "a")
			o.Stream(engine.Stdout, "b")
			o.Stream(engine.Stderr, "c")
			o.Stream(engine.Stdout, "d")
			o.Display(engine.Display{ID: "x", Data: plain("0")})
			o.Display(engine.Display{Kind: engine.Updated, ID: "x", Data: plain("1")})
			o.Display(engine.Display{Kind: engine.Updated, ID: "x", Data: plain("2")})
			o.Clear(true)
		}))
}

func TestAFloodOfUpdatesKeepsTheLast(t *testing.T) {
	messages := batch(t, func(o *output) {
		for i := range 2 * maxDisplays {
			o.Display(engine.Display{Kind: engine.Updated, ID: fmt.Sprint(i % 2), Data: plain(fmt.Sprint(i))})
		}
	})
	assert.LessOrEqual(t, len(messages), crowded+2)
	assert.Equal(t, []string{"update_display_data 0=9998", "update_display_data 1=9999"}, messages[len(messages)-2:])
}

func TestAnAnimationIsNeverCapped(t *testing.T) {
	messages := batch(t, func(o *output) {
		o.Display(engine.Display{Kind: engine.Updated, ID: "elsewhere", Data: plain("new")})
		for i := range 2 * maxDisplays {
			o.Display(engine.Display{Data: plain(fmt.Sprint(i))})
			o.Clear(true)
		}
	})
	assert.LessOrEqual(t, len(messages), crowded+2)
	assert.Equal(t, "update_display_data elsewhere=new", messages[0])
	assert.Equal(t, []string{"display_data =9999", "clear true"}, messages[len(messages)-2:])
}

func TestStreamsThatTakeTurnsAreBatched(t *testing.T) {
	messages := batch(t, func(o *output) {
		for range 1000 {
			o.Stream(engine.Stdout, "1")
			o.Stream(engine.Stderr, "2")
		}
	})
	assert.LessOrEqual(t, len(messages), crowded+2)
	assert.Equal(t, 1000, strings.Count(strings.Join(messages, ""), "1"))
	assert.Equal(t, 1000, strings.Count(strings.Join(messages, ""), "2"))
}

func TestTheCapsSpareTheResult(t *testing.T) {
	messages := batch(t, func(o *output) {
		o.Stream(engine.Stdout, strings.Repeat("€", maxTextBytes/3+1))
		o.Stream(engine.Stdout, "more")
		for range maxDisplays + 2 {
			o.Display(engine.Display{Data: plain("picture")})
		}
		o.Display(engine.Display{Kind: engine.Result, Data: plain("42")})
	})
	require.Len(t, messages, 2+maxDisplays+2)
	assert.True(t, utf8.ValidString(messages[0]))
	assert.Contains(t, messages[1], "100000 lines or 16 MiB")
	assert.Contains(t, messages[2+maxDisplays], "5000 displays")
	assert.Equal(t, "execute_result =42", messages[3+maxDisplays])
}
