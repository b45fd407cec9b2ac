package model

import (
	"strings"

	"github.com/vtcl-go/vtcl/internal/bigslice"
)

const (
	longestPacked            = 255
	firstBlock, largestBlock = 1 << 10, 32 << 10
)

// A textTable numbers the names and values, so that records need no pointers.
// Number 0 is the empty string. Short texts are packed into blocks, which leaves
// the collector one pointer to follow for thousands of them. A block is never
// overwritten, so strings that were cut from it stay as they are.
type textTable struct {
	spans []textSpan // by number - 1
	free  []uint32   // numbers
	long  map[uint32]string

	blocks      []string
	last        strings.Builder // behind the last block
	used, waste int             // bytes in blocks
}

// A textSpan is a part of a block. It is empty for a text that is long or gone.
type textSpan struct {
	block        uint32
	from, length uint16
}

func (t *textTable) get(ref uint32) string {
	if ref == 0 {
		return ""
	}
	span := t.spans[ref-1]
	if span.length == 0 {
		return t.long[ref]
	}
	return t.blocks[span.block][span.from:][:span.length]
}

// set stores text under *ref, taking or freeing a number as needed.
func (t *textTable) set(ref *uint32, text string) {
	if *ref != 0 {
		t.release(*ref)
		*ref = 0
	}
	if text == "" {
		return
	}
	if *ref = t.takeNumber(); len(text) <= longestPacked {
		t.spans[*ref-1] = t.pack(text)
		return
	}
	if t.long == nil {
		t.long = map[uint32]string{}
	}
	t.long[*ref] = text
}

func (t *textTable) takeNumber() uint32 {
	if n := len(t.free); n > 0 {
		ref := t.free[n-1]
		t.free = t.free[:n-1]
		return ref
	}
	t.spans = append(bigslice.Grow(t.spans, 1), textSpan{})
	return uint32(len(t.spans))
}

func (t *textTable) pack(text string) textSpan {
	if room := t.last.Cap(); t.last.Len()+len(text) > room {
		t.last.Reset()
		t.last.Grow(min(max(firstBlock, 2*room), largestBlock))
		t.blocks = append(t.blocks, "")
	}
	span := textSpan{uint32(len(t.blocks) - 1), uint16(t.last.Len()), uint16(len(text))}
	t.last.WriteString(text)
	t.blocks[span.block] = t.last.String()
	t.used += len(text)
	return span
}

// release frees a number. Once the blocks are mostly waste, it packs them anew.
func (t *textTable) release(ref uint32) {
	const wastePerText = 32 // pays for going through all spans
	length := int(t.spans[ref-1].length)
	if length == 0 {
		delete(t.long, ref)
	}
	t.spans[ref-1], t.free = textSpan{}, append(t.free, ref)
	if t.used, t.waste = t.used-length, t.waste+length; t.waste > t.used+wastePerText*len(t.spans)+largestBlock {
		t.repack()
	}
}

func (t *textTable) repack() {
	old := t.blocks
	t.blocks, t.used, t.waste = nil, 0, 0
	t.last.Reset()
	for i, span := range t.spans {
		if span.length > 0 {
			t.spans[i] = t.pack(old[span.block][span.from:][:span.length])
		}
	}
}
