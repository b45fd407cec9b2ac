package model

import (
	"strings"

	"github.com/vtcl-go/vtcl/internal/bigslice"
)

const (
	// textBlockSize is small, as one text that stays keeps its whole block.
	textBlockSize = 2 << 10
	longestPacked = textBlockSize / 8
)

// A textTable numbers the names and values, so that records need no pointers.
// Number 0 is the empty string. Short texts are packed into blocks, which leaves
// the collector one pointer to follow for hundreds of them.
type textTable struct {
	spans      []textSpan // by number - 1
	blocks     []textBlock
	free       []uint32 // numbers
	freeBlocks []uint32

	open      strings.Builder // the block that takes new texts
	openBlock uint32
}

type textSpan struct {
	block        uint32
	from, length uint16 // a length of 0 is the whole block
}

type textBlock struct {
	text  string
	users int // its texts, and one more while it is open
}

func (t *textTable) get(ref uint32) string {
	if ref == 0 {
		return ""
	}
	span := t.spans[ref-1]
	if span.length == 0 {
		return t.blocks[span.block].text
	}
	return t.blocks[span.block].text[span.from:][:span.length]
}

// set stores text under *ref, taking or freeing a number as needed.
func (t *textTable) set(ref *uint32, text string) {
	if *ref != 0 {
		t.release(t.spans[*ref-1].block)
	}
	switch {
	case text == "" && *ref == 0:
	case text == "":
		t.free, *ref = append(t.free, *ref), 0
	default:
		if *ref == 0 {
			*ref = t.takeNumber()
		}
		t.spans[*ref-1] = t.store(text)
	}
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

func (t *textTable) store(text string) textSpan {
	if len(text) > longestPacked {
		return textSpan{block: t.takeBlock(text)}
	}
	if t.open.Len()+len(text) > min(t.open.Cap(), textBlockSize) {
		if t.open.Cap() > 0 {
			t.release(t.openBlock)
		}
		t.open.Reset()
		t.open.Grow(textBlockSize)
		t.openBlock = t.takeBlock("")
	}
	from, block := t.open.Len(), &t.blocks[t.openBlock]
	t.open.WriteString(text)
	block.text = t.open.String()
	block.users++
	return textSpan{t.openBlock, uint16(from), uint16(len(text))}
}

// takeBlock returns a block with one user.
func (t *textTable) takeBlock(text string) uint32 {
	number := uint32(len(t.blocks))
	if n := len(t.freeBlocks); n > 0 {
		number, t.freeBlocks = t.freeBlocks[n-1], t.freeBlocks[:n-1]
	} else {
		t.blocks = append(t.blocks, textBlock{})
	}
	t.blocks[number] = textBlock{text, 1}
	return number
}

// release never overwrites a block, so strings that were cut from it stay as they are.
func (t *textTable) release(number uint32) {
	block := &t.blocks[number]
	if block.users--; block.users == 0 {
		block.text, t.freeBlocks = "", append(t.freeBlocks, number)
	}
}
