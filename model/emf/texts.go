package emf

import (
	"hash/maphash"
	"strings"
	"unsafe"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/prefetch"
)

// A textList numbers texts from 1. Number 0 is the empty text.
type textList []string

func (l *textList) add(text string) uint32 {
	*l = append(bigslice.Grow(*l, 1), text)
	return uint32(len(*l))
}

func (l *textList) get(number uint32) string {
	if number == 0 {
		return ""
	}
	return (*l)[number-1]
}

const maxArenaBlock = 64 << 10

// An arena makes many short strings share one allocation.
type arena struct{ block strings.Builder }

func (a *arena) text(data []byte) string {
	if len(data) > maxArenaBlock/16 {
		return string(data)
	}
	if size := a.block.Cap(); size-a.block.Len() < len(data) {
		a.block.Reset()
		a.block.Grow(min(2*size+len(data), maxArenaBlock))
	}
	start := a.block.Len()
	a.block.Write(data)
	return a.block.String()[start:]
}

// A textIndex finds a number by its text. It is an open-addressing table that
// holds no texts itself, but asks textOf.
type textIndex struct {
	textOf func(number uint32) string
	slots  []textSlot
	count  int
	seed   maphash.Seed
}

type textSlot struct{ hash, number uint32 }

// slot returns where text is, or where it would go.
func (x *textIndex) slot(text string) (*textSlot, uint32) {
	hash, mask := uint32(maphash.String(x.seed, text)), uint32(len(x.slots)-1)
	for i := hash & mask; ; i = (i + 1) & mask {
		if slot := &x.slots[i]; slot.number == 0 || slot.hash == hash && x.textOf(slot.number) == text {
			return slot, hash
		}
	}
}

// find returns the number that has a text, or 0.
func (x *textIndex) find(text string) uint32 {
	if x.count == 0 {
		return 0
	}
	slot, _ := x.slot(text)
	return slot.number
}

// add enters a number. If another has that text, it returns that one instead,
// and replaces it only if asked to.
func (x *textIndex) add(text string, number uint32, replace bool) (other uint32) {
	if 3*(x.count+1) > 2*len(x.slots) {
		x.grow()
	}
	slot, hash := x.slot(text)
	if other = slot.number; other == 0 {
		x.count++
	}
	if other == 0 || replace {
		*slot = textSlot{hash, number}
	}
	return other
}

func (x *textIndex) grow() {
	old := x.slots
	if old == nil {
		x.seed = maphash.MakeSeed()
	}
	size := max(64, 2*len(old))
	x.slots = bigslice.Make[textSlot](size, size)
	mask := uint32(len(x.slots) - 1)
	for _, slot := range old {
		if slot.number == 0 {
			continue
		}
		i := slot.hash & mask
		for x.slots[i].number != 0 {
			i = (i + 1) & mask
		}
		x.slots[i] = slot
	}
}

// warmUp fetches what finding some texts will read. Each step waits for the one
// before, so it is taken for all the texts at once.
func (x *textIndex) warmUp(texts [][]byte, fetch func(numbers []uint32)) {
	const cached = 1 << 13
	if x.count < cached {
		return
	}
	var hashes, numbers [warmTexts]uint32
	mask := uint32(len(x.slots) - 1)
	for i, text := range texts {
		hashes[i] = uint32(maphash.Bytes(x.seed, text))
		prefetch.Of(&x.slots[hashes[i]&mask])
	}
	for i, hash := range hashes[:len(texts)] {
		at := hash & mask
		for x.slots[at].hash != hash && x.slots[at].number != 0 {
			at = (at + 1) & mask
		}
		numbers[i] = x.slots[at].number
	}
	fetch(numbers[:len(texts)])
}

// warmTexts is the most texts that are warmed up together.
const warmTexts = 64

// fetchTexts starts fetching the bytes of some texts.
func fetchTexts(texts []string, indexes []uint32) {
	for _, i := range indexes {
		prefetch.Of(&texts[i])
	}
	for _, i := range indexes {
		prefetch.Of(unsafe.StringData(texts[i]))
	}
}
