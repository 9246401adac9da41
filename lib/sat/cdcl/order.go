package cdcl

// order keeps the variables in a heap, the most active on top. A variable gains
// activity in each conflict that it takes part in. Rather than make all
// activities fade, each conflict makes the gain larger.
//
// Every variable without a value is in the heap. Others may be.
type order struct {
	activity []float64 // by variable
	place    []int32   // by variable: 1 + its index in heap, or 0
	heap     []variable
	gain     float64
}

func (o *order) grow(vars int) {
	o.activity = lengthen(o.activity, vars)
	o.place = lengthen(o.place, vars)
}

func (o *order) bump(v variable) {
	o.activity[v] += o.gain
	if place := o.place[v]; place > 1 {
		o.up(int(place-1), v)
	}
}

func (o *order) fade(decay float64) {
	const ceiling = 1e150
	if o.gain /= decay; o.gain > ceiling {
		o.gain /= ceiling
		for v := range o.activity {
			o.activity[v] /= ceiling
		}
	}
}

func (o *order) push(v variable) {
	if o.place[v] == 0 {
		o.insert(v)
	}
}

func (o *order) insert(v variable) {
	o.heap = append(o.heap, v)
	o.up(len(o.heap)-1, v)
}

// up puts v at index i of the heap, or as far above it as it belongs.
func (o *order) up(i int, v variable) {
	heap, activity, place := o.heap, o.activity, o.place
	for mine := activity[v]; i > 0; {
		parent := (i - 1) / 2
		if activity[heap[parent]] >= mine {
			break
		}
		heap[i], place[heap[parent]] = heap[parent], int32(i+1)
		i = parent
	}
	heap[i], place[v] = v, int32(i+1)
}

// pop removes the top of the heap.
func (o *order) pop() {
	heap, activity, place := o.heap, o.activity, o.place
	size := len(heap) - 1
	last := heap[size]
	place[heap[0]], o.heap = 0, o.heap[:size]
	if size == 0 {
		return
	}
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		if activity[heap[child+1]] > activity[heap[child]] { // heap[size] is last, which ends the loop
			child++
		}
		if activity[heap[child]] <= activity[last] {
			break
		}
		heap[i], place[heap[child]] = heap[child], int32(i+1)
		i = child
	}
	heap[i], place[last] = last, int32(i+1)
}

// mostActive returns the variable to decide next, if one is left.
func (s *Solver) mostActive() (v variable, found bool) {
	for o := &s.order; len(o.heap) > 0; o.pop() {
		if v := o.heap[0]; s.value[v.positive()] == 0 && !s.eliminated[v] {
			return v, true
		}
	}
	return 0, false
}
