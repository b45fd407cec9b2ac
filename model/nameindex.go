package model

import (
	"hash/maphash"
	"strings"

	"github.com/vtcl-go/vtcl/internal/bigslice"
)

// A nameIndex finds an element by owner and name. It is an open-addressing
// table, and holds only the names that were given, not the generated ones.
type nameIndex struct {
	slots    []nameSlot
	count    int
	seed     maphash.Seed
	mostDots int // in any one name
	// lookalikes is set once a given name looks like a generated one. From
	// then on a generated name may be taken, and has to be checked.
	lookalikes bool
}

type nameSlot struct {
	hash    uint32
	element ID
}

func (x *nameIndex) hash(owner ID, name string) uint32 {
	return uint32((maphash.String(x.seed, name) + uint64(owner)*0x9E3779B97F4A7C15) >> 32)
}

func (s *Space) findNamed(owner ID, name string) ID {
	x := &s.names
	hash, mask := x.hash(owner, name), uint32(len(x.slots)-1)
	for i := hash & mask; x.slots[i].element != None; i = (i + 1) & mask {
		if e := x.slots[i].element; x.slots[i].hash == hash && s.Owner(e) == owner && s.Name(e) == name {
			return e
		}
	}
	return None
}

// setName stores and indexes a name that is free.
func (s *Space) setName(e ID, name string) {
	x := &s.names
	if x.count++; 3*x.count > 2*len(x.slots) {
		x.grow()
	}
	s.texts.set(s.cell(s.nameRefs, e), name)
	x.insert(nameSlot{x.hash(s.Owner(e), name), e})
	x.mostDots = max(x.mostDots, strings.Count(name, "."))
	if _, ok := generatedSerial(name); ok {
		x.lookalikes = true
	}
}

func (x *nameIndex) grow() {
	old := x.slots
	if old == nil {
		x.seed = maphash.MakeSeed()
	}
	size := max(256, 2*len(old))
	x.slots = bigslice.Make[nameSlot](size, size)
	for _, slot := range old {
		if slot.element != None {
			x.insert(slot)
		}
	}
}

func (x *nameIndex) insert(slot nameSlot) {
	mask := uint32(len(x.slots) - 1)
	i := slot.hash & mask
	for x.slots[i].element != None {
		i = (i + 1) & mask
	}
	x.slots[i] = slot
}

// unindexName takes e out of the index, if it is there. It keeps its name.
func (s *Space) unindexName(e ID) {
	if s.HasGeneratedName(e) {
		return
	}
	x := &s.names
	mask := uint32(len(x.slots) - 1)
	gap := x.hash(s.Owner(e), s.Name(e)) & mask
	for ; x.slots[gap].element != e; gap = (gap + 1) & mask {
		if x.slots[gap].element == None {
			return
		}
	}
	// Move back each later entry that the gap would cut off from its home slot.
	for i := (gap + 1) & mask; x.slots[i].element != None; i = (i + 1) & mask {
		if (i-x.slots[i].hash)&mask >= (i-gap)&mask {
			x.slots[gap], gap = x.slots[i], i
		}
	}
	x.slots[gap] = nameSlot{}
	x.count--
}
