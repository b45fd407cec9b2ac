package emf

import (
	"bytes"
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

// A decoded reference has its trailing number worked out, if its text is that
// of the one before but for that number. Else index is negative.
type decoded struct {
	reference
	index int
}

// A logBatch holds the references of a part of the log.
type logBatch struct {
	refs  []decoded
	texts []byte
}

// drain yields the references in order, each valid until the next, and frees
// them. Another core decodes a long log ahead of the caller.
func (l *referenceLog) drain() iter.Seq[*decoded] {
	const longLog, batchesAhead = 12, 4 // blocks
	return func(yield func(*decoded) bool) {
		each := func(b *logBatch) bool {
			for i := range b.refs {
				if !yield(&b.refs[i]) {
					return false
				}
			}
			return true
		}
		if len(l.blocks) < longLog {
			l.decode(new(logBatch), func(b *logBatch) (*logBatch, bool) { return b, each(b) })
			return
		}
		filled, spare := make(chan *logBatch, batchesAhead), make(chan *logBatch, batchesAhead)
		for range batchesAhead - 1 {
			spare <- new(logBatch)
		}
		go func() {
			defer close(filled)
			l.decode(new(logBatch), func(b *logBatch) (*logBatch, bool) {
				filled <- b
				next, more := <-spare
				return next, more
			})
		}()
		for b := range filled {
			if !each(b) {
				break
			}
			spare <- b
		}
		close(spare)
		for range filled { // waits for the decoder to end
		}
	}
}

// decode fills batches, and trades each for an empty one until trade says stop.
func (l *referenceLog) decode(b *logBatch, trade func(*logBatch) (*logBatch, bool)) {
	const batchLength = 2048
	var ref reference
	lastStem := -1
	for i := range l.blocks {
		block := logBlock(l.blocks[i])
		for l.blocks[i] = nil; len(block) > 0; {
			ref.source += model.ID(block.signed())
			ref.at.line += int32(block.signed())
			ref.at.column, ref.feature, ref.proxy = int32(block.number()), block.number(), model.ID(block.number())
			shared, length := block.number(), block.number()
			ref.text, block = append(ref.text[:shared], block[:length]...), block[length:]

			next, stem := decoded{ref, -1}, bytes.LastIndexByte(ref.text, '.')+1
			if index, ok := parseIndex(ref.text[stem:]); ok && stem == lastStem && stem <= shared {
				next.index = index
			}
			lastStem, b.texts = stem, append(b.texts, ref.text...)
			next.text = b.texts[len(b.texts)-len(ref.text):]
			if b.refs = append(b.refs, next); len(b.refs) < batchLength && len(b.texts) < maxLogBlock {
				continue
			}
			var more bool
			if b, more = trade(b); !more {
				return
			}
			b.refs, b.texts = b.refs[:0], b.texts[:0]
		}
	}
	trade(b)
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
