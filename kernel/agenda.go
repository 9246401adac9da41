package kernel

import (
	"context"
	"slices"
	"sync"
	"time"
)

// burstGap is the longest pause within the burst of requests that "Run All"
// sends. A compile error can be ready before the burst has arrived.
const burstGap = 25 * time.Millisecond

// An agenda holds shell requests in the order of their arrival.
type agenda struct {
	added chan struct{}

	mu      sync.Mutex
	items   []agendaItem
	arrived time.Time // of the latest request
	closed  bool
}

type agendaItem struct {
	*request
	cancelled bool // it was waiting when a cell failed
}

func newAgenda() *agenda { return &agenda{added: make(chan struct{}, 1)} }

func (a *agenda) add(r *request) {
	a.mu.Lock()
	a.items = append(a.items, agendaItem{request: r})
	a.arrived = time.Now()
	a.mu.Unlock()
	select {
	case a.added <- struct{}{}:
	default:
	}
}

// next waits for a request. It returns nil once ctx has ended.
func (a *agenda) next(ctx context.Context) (r *request, cancelled bool) {
	for {
		if item, ok := a.take(func(*request) bool { return true }); ok {
			return item.request, item.cancelled
		}
		select {
		case <-a.added:
		case <-ctx.Done():
			return nil, false
		}
	}
}

// take removes the first request that is wanted.
func (a *agenda) take(wanted func(*request) bool) (agendaItem, bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	i := slices.IndexFunc(a.items, func(item agendaItem) bool { return wanted(item.request) })
	if i < 0 || a.closed {
		return agendaItem{}, false
	}
	item := a.items[i]
	a.items = slices.Delete(a.items, i, i+1)
	return item, true
}

// cancelWaiting marks the requests that are waiting or about to arrive. It is
// called before the failure is reported, so that no request that a client
// sends in response to the failure is caught.
func (a *agenda) cancelWaiting() {
	a.mu.Lock()
	defer a.mu.Unlock()
	for giveUp := time.Now().Add(time.Second); time.Now().Before(giveUp); {
		pause := burstGap - time.Since(a.arrived)
		if pause <= 0 {
			break
		}
		a.mu.Unlock()
		time.Sleep(pause)
		a.mu.Lock()
	}
	for i := range a.items {
		a.items[i].cancelled = true
	}
}

// close stops requests from being handed out.
func (a *agenda) close() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.closed = true
}
