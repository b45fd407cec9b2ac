package emf

import "github.com/vtcl-go/vtcl/internal/bigslice"

// largestBlock is the most entries that a queue allocates at once.
const largestBlock = 1 << 19

// A queue is filled and then emptied. It frees its memory as it goes.
type queue[T any] struct {
	blocks     [][]T
	head, tail []T
}

// reserve makes the tail take size more entries.
func (q *queue[T]) reserve(size int) {
	q.blocks = append(q.blocks, q.tail)
	q.tail = bigslice.Make[T](0, max(size, min(2*cap(q.tail)+16, largestBlock)))
	bigslice.Prefault(q.tail)
}

func (q *queue[T]) push(entry T) {
	if len(q.tail) == cap(q.tail) {
		q.reserve(1)
	}
	q.tail = append(q.tail, entry)
}

// take removes up to most entries that lie together. It returns none only at the end.
func (q *queue[T]) take(most int) []T {
	for len(q.head) == 0 && len(q.blocks) > 0 {
		q.head, q.blocks[0], q.blocks = q.blocks[0], nil, q.blocks[1:]
	}
	if len(q.head) == 0 {
		q.head, q.tail = q.tail, nil
	}
	taken := q.head[:min(most, len(q.head))]
	q.head = q.head[len(taken):]
	return taken
}

// A textQueue keeps each text in one piece.
type textQueue struct{ queue[byte] }

func (q *textQueue) push(text []byte) {
	if cap(q.tail)-len(q.tail) < len(text) {
		q.reserve(len(text))
	}
	q.tail = append(q.tail, text...)
}
