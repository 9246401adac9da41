package wire

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"reflect"
	"sync"
)

// Lost is what a stand-in panics with when the other process has gone, or has
// sent nonsense. Every later call does the same.
type Lost struct{ Garbled bool }

func (Lost) Error() string { return "the connection was lost" }

// The kinds of message. A call is answered by one of the others; while it
// waits, the caller serves the calls that come back the other way.
const (
	kindCall    = iota + 1 // a function's id and its arguments
	kindReturn             // its results
	kindPanic              // a Panic
	kindRefusal            // the text of an Error
)

// A Peer is one end of a connection. Its stand-ins may be called from several
// goroutines, and take turns.
type Peer struct {
	side      Side
	context   context.Context
	in        *bufio.Reader
	out       io.Writer
	turn      sync.Mutex // held except while a function of this end runs
	functions []reflect.Value
	lost      *Lost
}

// NewPeer returns an end that reads from in and writes to out. Its functions
// receive ctx in place of the other end's contexts.
func NewPeer(ctx context.Context, side Side, in io.Reader, out io.Writer) *Peer {
	return &Peer{side: side, context: ctx, in: bufio.NewReader(in), out: out}
}

// Serve lets the other end call root, a function, until the connection ends.
func (p *Peer) Serve(root reflect.Value) {
	p.functions = []reflect.Value{root}
	p.turn.Lock()
	defer p.turn.Unlock()
	defer func() {
		if cause := recover(); cause != nil && p.lost == nil {
			panic(cause)
		}
	}()
	p.await()
}

// Root returns a stand-in for the function that the other end serves.
func (p *Peer) Root(t reflect.Type) reflect.Value { return p.standIn(0, t) }

func (p *Peer) standIn(id uint64, t reflect.Type) reflect.Value {
	return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		p.turn.Lock()
		defer p.turn.Unlock()
		p.send(kindCall, p.encode(append([]reflect.Value{reflect.ValueOf(id)}, args...)...))
		kind, d := p.await()
		defer p.loseIfGarbled()
		switch kind {
		case kindPanic:
			panic(d.new(reflect.TypeFor[Panic]()).Interface())
		case kindRefusal:
			panic(Error(d.string()))
		}
		insist(kind == kindReturn)
		return d.all(t.NumOut(), t.Out)
	})
}

// await serves calls until some other message comes.
func (p *Peer) await() (byte, *decoder) {
	defer p.loseIfGarbled()
	for {
		kind, d := p.receive()
		if kind != kindCall {
			return kind, d
		}
		id := d.uint()
		insist(id < uint64(len(p.functions)))
		f := p.functions[id]
		p.send(p.answer(f, d.all(f.Type().NumIn(), f.Type().In)))
	}
}

func (p *Peer) answer(f reflect.Value, args []reflect.Value) (kind byte, data []byte) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Panic:
			kind, data = kindPanic, p.encode(reflect.ValueOf(cause))
		case Error:
			kind, data = kindRefusal, p.encode(reflect.ValueOf(cause))
		default:
			panic(cause)
		}
	}()
	results := func() []reflect.Value {
		p.turn.Unlock()
		defer p.turn.Lock()
		return p.side.invoke(p.context, f, args)
	}()
	return kindReturn, p.encode(results...)
}

func (p *Peer) encode(values ...reflect.Value) []byte {
	e := encoder{export: func(f reflect.Value) uint64 {
		p.functions = append(p.functions, snapshot(f))
		return uint64(len(p.functions) - 1)
	}}
	for _, v := range values {
		e.value(v)
	}
	return e.data
}

func (p *Peer) lose(garbled bool) {
	if p.lost == nil {
		p.lost = &Lost{garbled}
	}
	panic(*p.lost)
}

func (p *Peer) loseIfGarbled() {
	cause := recover()
	if refusal, ok := cause.(Error); ok && refusal == errGarbled {
		p.lose(true)
	} else if cause != nil {
		panic(cause)
	}
}

func (p *Peer) send(kind byte, data []byte) {
	if p.lost != nil {
		p.lose(false)
	}
	message := binary.BigEndian.AppendUint32([]byte{kind}, uint32(len(data)))
	if _, err := p.out.Write(append(message, data...)); err != nil {
		p.lose(false)
	}
}

func (p *Peer) receive() (byte, *decoder) {
	kind, err := p.in.ReadByte()
	if err != nil {
		p.lose(false)
	}
	insist(kindCall <= kind && kind <= kindRefusal)
	var header [4]byte
	if _, err := io.ReadFull(p.in, header[:]); err != nil {
		p.lose(false)
	}
	size := binary.BigEndian.Uint32(header[:])
	insist(size <= maxSize)
	data, err := io.ReadAll(io.LimitReader(p.in, int64(size)))
	if err != nil || len(data) < int(size) {
		p.lose(false)
	}
	return kind, &decoder{data: data, context: p.context, standIn: p.standIn}
}
