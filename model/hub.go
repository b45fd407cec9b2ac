package model

import "iter"

// mappedBuckets is the number of buckets from which a hub finds them by map.
const mappedBuckets = 8

// A hub is a long list of neighbours, split by shape so that those of one
// type are found without passing the others.
type hub struct {
	buckets []bucket
	byShape map[Shape]int
	size    int
}

type bucket struct {
	run
	shape Shape
}

func (h *hub) bucket(shape Shape) *bucket {
	if h.byShape != nil {
		if i, ok := h.byShape[shape]; ok {
			return &h.buckets[i]
		}
		return nil
	}
	for i := range h.buckets {
		if h.buckets[i].shape == shape {
			return &h.buckets[i]
		}
	}
	return nil
}

// add returns the place of e in the bucket of its shape.
func (h *hub) add(shape Shape, e ID) uint32 {
	b := h.bucket(shape)
	if b == nil {
		h.buckets = append(h.buckets, bucket{shape: shape})
		b = &h.buckets[len(h.buckets)-1]
		if len(h.buckets) == mappedBuckets {
			h.byShape = map[Shape]int{}
		}
		for i := len(h.byShape); h.byShape != nil && i < len(h.buckets); i++ {
			h.byShape[h.buckets[i].shape] = i
		}
	}
	h.size++
	return b.add(e)
}

// accepted yields the buckets that are not empty and whose shape f accepts.
func (h *hub) accepted(f *Filter) iter.Seq[*bucket] {
	return func(yield func(*bucket) bool) {
		byFilter := h.byShape != nil && len(f.shapes) < len(h.buckets)
		count := len(h.buckets)
		if byFilter {
			count = len(f.shapes)
		}
		for i := range count {
			b := &h.buckets[i]
			if byFilter {
				b = h.bucket(f.shapes[i])
			}
			if b != nil && b.live > 0 && f.accepts(b.shape) && !yield(b) {
				return
			}
		}
	}
}
