package xmlscan

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"
)

// A place is a line and a column, both from 1.
type place struct{ line, column int }

// A locator follows the places in one window after the other.
type locator struct {
	text    []byte
	isASCII bool
	place   place // of text[placed]
	placed  int
	lineEnd int // the first from placed on, or len(text)
}

// enter starts a window at the place that was last located.
func (l *locator) enter(text []byte) {
	l.text, l.isASCII, l.placed = text, isASCII(text), 0
	l.findLineEnd()
}

func (l *locator) findLineEnd() {
	if l.lineEnd = l.placed + bytes.IndexByte(l.text[l.placed:], '\n'); l.lineEnd < l.placed {
		l.lineEnd = len(l.text)
	}
}

// locate returns the place of text[at]. Calls must go forward.
func (l *locator) locate(at int) place {
	for l.lineEnd < at {
		l.place, l.placed = place{l.place.line + 1, 1}, l.lineEnd+1
		l.findLineEnd()
	}
	if l.isASCII {
		l.place.column += at - l.placed
	} else {
		l.place.column += utf8.RuneCount(l.text[l.placed:at])
	}
	l.placed = at
	return l.place
}

func isASCII(text []byte) bool {
	var all uint64
	for ; len(text) >= 4*wordSize; text = text[4*wordSize:] {
		all |= binary.LittleEndian.Uint64(text) | binary.LittleEndian.Uint64(text[wordSize:]) |
			binary.LittleEndian.Uint64(text[2*wordSize:]) | binary.LittleEndian.Uint64(text[3*wordSize:])
	}
	for _, c := range text {
		all |= uint64(c)
	}
	return all&highBits == 0
}
