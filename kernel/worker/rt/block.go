package rt

import (
	"sync"
	"time"
)

// The operations that block, in forms that end when their run is stopped.

// Done is the extra case of a select statement.
func Done() <-chan struct{} { return self().run.stopped }

// Quit ends the calling goroutine, once Done is closed.
func Quit() { self().exit() }

// Recv is <-c.
func Recv[T any](c <-chan T) T {
	value, _ := RecvOK(c)
	return value
}

// RecvOK is <-c in its comma-ok form.
func RecvOK[T any](c <-chan T) (value T, ok bool) {
	select {
	case value, ok = <-c:
		return value, ok
	default:
	}
	select {
	case value, ok = <-c:
	case <-Done():
		Quit()
	}
	return value, ok
}

// Range is range c.
func Range[T any](c <-chan T) func(yield func(T) bool) {
	return func(yield func(T) bool) {
		for {
			if value, ok := RecvOK(c); !ok || !yield(value) {
				return
			}
		}
	}
}

// A Sender fixes the element type, so that the value sent is converted as in
// a send statement.
type Sender[T any] chan<- T

// To begins c <- value.
func To[T any](c chan<- T) Sender[T] { return c }

// Send ends c <- value.
func (c Sender[T]) Send(value T) {
	select {
	case c <- value:
		return
	default:
	}
	select {
	case c <- value:
	case <-Done():
		Quit()
	}
}

// Sleep stands in for time.Sleep.
func Sleep(d time.Duration) {
	if d > 0 {
		Recv(time.After(d))
	}
}

// AfterFunc stands in for time.AfterFunc.
func AfterFunc(d time.Duration, body func()) *time.Timer {
	run := self().run
	return time.AfterFunc(d, func() {
		if run.Fault() == nil {
			run.wrap(body)()
		}
	})
}

// Spawner wraps a WaitGroup's Go.
func Spawner(spawn func(func())) func(func()) {
	return func(body func()) { spawn(self().run.wrap(body)) }
}

// Waiter wraps a WaitGroup's Wait.
func Waiter(wait func()) func() {
	return func() {
		misuse := make(chan any, 1)
		go func() {
			defer func() { misuse <- recover() }()
			wait()
		}()
		if value := Recv(misuse); value != nil {
			panic(value)
		}
	}
}

// A Locker wraps a mutex. A wait for a lock cannot be cut short, so a stopped
// goroutine stays blocked; if it ever gets the lock, it gives it back and ends.
type Locker struct{ Mutex sync.Locker }

// Lock stands in for the mutex's Lock.
func (l Locker) Lock() {
	l.Mutex.Lock()
	if t := self(); t.run.Fault() != nil && t.leaving.Load() == 0 {
		l.Mutex.Unlock()
		t.exit()
	}
}
