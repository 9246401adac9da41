package engine

import (
	"context"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cahier-go/cahier/kernel/cell"
)

// While a student reads, the next cells of their notebook are built. Units are
// named by content, so a right guess is found in the cache, and a wrong one
// costs nothing but the time.
type lookahead struct {
	turn     atomic.Int64 // counts cells; a guess is dropped once another cell has run
	building sync.Mutex   // one guess at a time leaves a core for the user

	once      sync.Once
	notebooks [][]string
	rest      []string // the cells that are expected next
}

const cellsAhead = 6

// warmUp does what may save the first cells some time.
func (s *Session) warmUp(b *builder) {
	for _, path := range []string{"context", "fmt"} {
		_, _ = b.importer.under(s.ctx).Import(path)
	}
	select {
	case <-time.After(200 * time.Millisecond): // a cell that is already waiting goes first
	case <-s.ctx.Done():
		return
	}
	if b.host != "" {
		b.buildFirstCells(s.ctx, s.config, func() bool { return s.ahead.turn.Load() == 0 })
	}
	b.library.Trim()
}

func (b *builder) buildFirstCells(ctx context.Context, config Config, isWanted func() bool) {
	if config.Notebooks == nil {
		return
	}
	// Another importer, because these states do not share the session's lock.
	apart := &builder{library: b.library, importer: newImporter(b.library, config.Packages)}
	for _, cells := range config.Notebooks() {
		apart.buildAhead(ctx, cell.NewState(), cells[:min(len(cells), 1)], isWanted)
	}
}

func (s *Session) lookAhead(b *builder, code string, state *cell.State) {
	turn := s.ahead.turn.Add(1)
	if s.config.Notebooks == nil {
		return
	}
	isWanted := func() bool { return s.ahead.turn.Load() == turn }
	s.tasks.Go(func() {
		s.ahead.building.Lock()
		defer s.ahead.building.Unlock()
		s.ahead.once.Do(func() { s.ahead.notebooks = s.config.Notebooks() })
		if !s.ahead.locate(code) && len(s.ahead.rest) > 0 {
			// It may be the next cell, edited, or a cell of the user's own.
			b.buildAhead(s.ctx, state, s.ahead.rest[1:min(len(s.ahead.rest), 3)], isWanted)
		}
		b.buildAhead(s.ctx, state, s.ahead.rest[:min(len(s.ahead.rest), cellsAhead)], isWanted)
	})
}

// locate finds a cell in the notebooks, and expects those after it.
func (l *lookahead) locate(code string) bool {
	for _, cells := range append([][]string{l.rest}, l.notebooks...) {
		if i := slices.IndexFunc(cells, func(c string) bool { return strings.TrimSpace(c) == strings.TrimSpace(code) }); i >= 0 {
			l.rest = cells[i+1:]
			return true
		}
	}
	return false
}

func (b *builder) buildAhead(ctx context.Context, state *cell.State, cells []string, isWanted func() bool) {
	for _, code := range cells {
		if ctx.Err() != nil || !isWanted() {
			return
		}
		script, err := parseScript(code, state.Declares)
		if err != nil {
			continue
		}
		plan, err := b.plan(ctx, state, script.source)
		if err != nil {
			continue
		}
		if state = plan.Next; plan.Unit != nil {
			b.add(plan.Unit)
			_, _ = b.library.Plugin(ctx, plan.Unit.Path, cell.EntryFunction)
		}
	}
}
