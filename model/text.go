package model

const textPageSize = 512

// A textTable numbers the names and values, so that records need no pointers.
// Number 0 is the empty string.
type textTable struct {
	pages []*[textPageSize]string
	count uint32
	free  []uint32
}

func (t *textTable) get(ref uint32) string {
	if ref == 0 {
		return ""
	}
	return *t.slot(ref)
}

func (t *textTable) slot(ref uint32) *string {
	return &t.pages[(ref-1)/textPageSize][(ref-1)%textPageSize]
}

// set stores text under *ref, taking or freeing a number as needed.
func (t *textTable) set(ref *uint32, text string) {
	switch {
	case text == "" && *ref == 0:
	case text == "":
		*t.slot(*ref) = ""
		t.free = append(t.free, *ref)
		*ref = 0
	default:
		if *ref == 0 {
			*ref = t.take()
		}
		*t.slot(*ref) = text
	}
}

func (t *textTable) take() uint32 {
	if n := len(t.free); n > 0 {
		ref := t.free[n-1]
		t.free = t.free[:n-1]
		return ref
	}
	if t.count%textPageSize == 0 {
		t.pages = append(t.pages, new([textPageSize]string))
	}
	t.count++
	return t.count
}
