package model

import "strings"

const (
	longestPacked            = 64
	firstBlock, largestBlock = 1 << 10, 32 << 10
)

// A textTable numbers the names and values, so that records need no pointers.
// Number 0 is the empty string. Short texts are packed into blocks, which leaves
// the collector one pointer to follow for thousands of them. A block is never
// overwritten, so strings that were cut from it stay as they are.
type textTable struct {
	spans numbered[textSpan] // by number - 1
	long  numbered[string]

	blocks      []string
	last        strings.Builder // behind the last block
	used, waste int             // bytes in blocks
}

// A textSpan is a part of a block. If it is empty, block is an index into long.
type textSpan struct {
	block        uint32
	from, length uint16
}

func (t *textTable) get(ref uint32) string {
	if ref == 0 {
		return ""
	}
	span := t.spans.entries[ref-1]
	if span.length == 0 {
		return t.long.entries[span.block]
	}
	return t.blocks[span.block][span.from:][:span.length]
}

// set stores text under *ref, taking or freeing a number as needed.
func (t *textTable) set(ref *uint32, text string) {
	if *ref != 0 {
		t.release(*ref)
	}
	switch {
	case text == "":
		*ref = 0
	case len(text) <= longestPacked:
		*ref = 1 + t.spans.add(t.pack(text))
	default:
		*ref = 1 + t.spans.add(textSpan{block: t.long.add(text)})
	}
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
	span := t.spans.remove(ref - 1)
	length := int(span.length)
	if length == 0 {
		t.long.remove(span.block)
	}
	if t.used, t.waste = t.used-length, t.waste+length; t.waste > t.used+wastePerText*len(t.spans.entries)+largestBlock {
		t.repack()
	}
}

func (t *textTable) repack() {
	old := t.blocks
	t.blocks, t.used, t.waste = nil, 0, 0
	t.last.Reset()
	for i, span := range t.spans.entries {
		if span.length > 0 {
			t.spans.entries[i] = t.pack(old[span.block][span.from:][:span.length])
		}
	}
}
