package bigslice

import "unsafe"

// largestSlab is in bytes.
const largestSlab = 8 << 20

// Slabs hands out zeroed blocks of one size, which it cuts from ever larger
// slices. Once those are large, another core readies the next while the present
// one is used. The zero value is ready.
type Slabs[T any] struct {
	spare, ahead []T
	taken        int
}

// Take returns a new block.
func (s *Slabs[T]) Take() *T {
	if len(s.spare) == 0 {
		s.refill()
	}
	block := &s.spare[0]
	s.spare = s.spare[1:]
	s.taken++
	return block
}

func (s *Slabs[T]) refill() {
	var block T
	most := largestSlab / int(unsafe.Sizeof(block))
	count := max(1, min(4*s.taken, most))
	if s.spare, s.ahead = s.ahead, nil; s.spare == nil {
		s.spare = Make[T](count, count)
		Prefault(s.spare)
	}
	if s.taken >= most {
		s.ahead = Make[T](count, count)
		Prefault(s.ahead)
	}
}
