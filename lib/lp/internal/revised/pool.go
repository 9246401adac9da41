package revised

// A pool holds many short lists that all end together, at the next
// factorisation. Its memory is then used again, and the lists lie side by side.
type pool[T any] struct {
	blocks [][]T
	next   int // the blocks from here on are unused
	free   []T // the rest of the block in use
}

// reset ends all the lists.
func (p *pool[T]) reset() { p.next, p.free = 0, nil }

// take returns an empty list with room for n items.
func (p *pool[T]) take(n int) []T {
	for len(p.free) < n {
		if p.next == len(p.blocks) {
			p.blocks = append(p.blocks, make([]T, max(n, 256<<min(p.next, 4))))
		}
		p.free, p.next = p.blocks[p.next], p.next+1
	}
	list := p.free[:0:n]
	p.free = p.free[n:]
	return list
}

// push is append: a full list moves to a larger place in the pool.
func (p *pool[T]) push(list []T, item T) []T {
	if len(list) == cap(list) {
		list = append(p.take(2*len(list)+4), list...)
	}
	return append(list, item)
}
