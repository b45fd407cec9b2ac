package emf

import (
	"encoding/binary"
	"iter"
	"math/bits"

	"github.com/vtcl-go/vtcl/model"
)

// A reference waits until its whole file has been read. Even those that point
// back wait, since the order of the relations is the order of their list.
type reference struct {
	source  model.ID
	feature int
	at      spot
	proxy   model.ID // its target; or else
	text    []byte   // its targets, as the file spells them
}

const maxLogBlock = 1 << 20

// A referenceLog packs references into about a dozen bytes each, by storing how
// each differs from the one before.
type referenceLog struct {
	blocks [][]byte
	last   reference
}

func (l *referenceLog) add(ref reference) {
	shared := commonPrefix(ref.text, l.last.text)
	rest := ref.text[shared:]
	block := l.room(7*binary.MaxVarintLen32 + len(rest))
	b := binary.AppendVarint(*block, int64(ref.source)-int64(l.last.source))
	b = binary.AppendVarint(b, int64(ref.at.line-l.last.at.line))
	b = binary.AppendUvarint(b, uint64(ref.at.column))
	b = binary.AppendUvarint(b, uint64(ref.feature))
	b = binary.AppendUvarint(b, uint64(ref.proxy))
	b = binary.AppendUvarint(b, uint64(shared))
	b = binary.AppendUvarint(b, uint64(len(rest)))
	b = append(b, rest...)
	*block = b
	l.last.source, l.last.at, l.last.text = ref.source, ref.at, append(l.last.text[:shared], rest...)
}

func commonPrefix(a, b []byte) (length int) {
	const word = 8
	for ; length+word <= len(a) && length+word <= len(b); length += word {
		if difference := binary.LittleEndian.Uint64(a[length:]) ^ binary.LittleEndian.Uint64(b[length:]); difference != 0 {
			return length + bits.TrailingZeros64(difference)/8
		}
	}
	for length < len(a) && length < len(b) && a[length] == b[length] {
		length++
	}
	return length
}

// room returns a block that can take size more bytes.
func (l *referenceLog) room(size int) *[]byte {
	var last []byte
	if len(l.blocks) > 0 {
		last = l.blocks[len(l.blocks)-1]
	}
	if cap(last)-len(last) < size {
		l.blocks = append(l.blocks, make([]byte, 0, size+min(2*cap(last), maxLogBlock)))
	}
	return &l.blocks[len(l.blocks)-1]
}

// drain yields the references in order, each valid until the next, and frees them.
func (l *referenceLog) drain() iter.Seq[*reference] {
	return func(yield func(*reference) bool) {
		var ref reference
		for i := range l.blocks {
			block := logBlock(l.blocks[i])
			for l.blocks[i] = nil; len(block) > 0; {
				ref.source += model.ID(block.signed())
				ref.at.line += int32(block.signed())
				ref.at.column, ref.feature, ref.proxy = int32(block.number()), block.number(), model.ID(block.number())
				shared, length := block.number(), block.number()
				ref.text, block = append(ref.text[:shared], block[:length]...), block[length:]
				if !yield(&ref) {
					return
				}
			}
		}
	}
}

type logBlock []byte

func (b *logBlock) number() int {
	if first := (*b)[0]; first < 0x80 {
		*b = (*b)[1:]
		return int(first)
	}
	n, size := binary.Uvarint(*b)
	*b = (*b)[size:]
	return int(n)
}

func (b *logBlock) signed() int {
	n := b.number()
	return n>>1 ^ -(n & 1)
}
