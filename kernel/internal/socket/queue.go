package socket

// maxQueueBytes bounds what is kept for one peer that does not read.
const maxQueueBytes = 64 << 20

type parcel struct {
	to     Identity
	frames Frames
}

func (p parcel) size() int {
	const overhead = 64 // so that empty frames count too
	n := 0
	for _, frame := range p.frames {
		n += len(frame) + overhead
	}
	return n
}

// A queue that is full forgets its oldest messages, so a reader that catches
// up still learns how things ended.
type queue struct {
	parcels []parcel
	bytes   int
}

func (q *queue) push(p parcel) {
	q.parcels = append(q.parcels, p)
	q.bytes += p.size()
	for q.bytes > maxQueueBytes && len(q.parcels) > 1 {
		q.pop()
	}
}

func (q *queue) pop() (parcel, bool) {
	if len(q.parcels) == 0 {
		return parcel{}, false
	}
	p := q.parcels[0]
	q.parcels[0] = parcel{}
	q.parcels = q.parcels[1:]
	q.bytes -= p.size()
	return p, true
}

func (q *queue) takeAll() []parcel {
	all := q.parcels
	*q = queue{}
	return all
}
