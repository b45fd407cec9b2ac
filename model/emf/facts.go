package emf

import (
	"hash/maphash"
	"strings"

	"github.com/vtcl-go/vtcl/model"
)

// facts are what files say of elements beyond what the space holds. The change
// feed removes a fact when its element goes, so an ID may be used again.
type facts struct {
	flags    column[flag]
	mates    column[model.ID] // the opposite relation, while neither has changed
	ids      column[uint32]   // the xmi:id in idTexts
	idTexts  textList
	extras   map[model.ID]*extra
	hasNulls bool

	meanings []meaning // by shape
	scratch  model.Buffer
	unwatch  func()
}

type flag uint8

const (
	// implied marks a relation that its file did not spell out: a default, or
	// the other side of a pair.
	implied flag = 1 << iota
	// orphaned marks a relation whose mate was deleted or changed.
	orphaned
	// lone marks a relation that was read with no mate, and cannot have one.
	lone
	// linked marks a containment that was read as a reference to a root.
	linked
	// null marks a value that was an xsi:nil in a list.
	null
	// hasExtra marks an object that is in facts.extras.
	hasExtra
)

// An extra holds the rare things that a file says of an object.
type extra struct {
	nils       []string // the features that are xsi:nil
	empties    []string // the unsettable features that are set to nothing
	attributes string   // of XMI itself, such as xmi:uuid, as XML
	extensions string   // xmi:Extension elements, as XML
}

func (f *facts) extraOf(object model.ID) *extra {
	if f.extras[object] == nil {
		if f.extras == nil {
			f.extras = map[model.ID]*extra{}
		}
		f.extras[object] = &extra{}
		f.mark(object, hasExtra)
	}
	return f.extras[object]
}

func (f *facts) mark(e model.ID, with flag) { f.flags.set(e, f.flags.get(e)|with) }

func (f *facts) markNull(value model.ID) {
	f.mark(value, null)
	f.hasNulls = true
}

func (f *facts) setID(object model.ID, id string) { f.ids.set(object, f.idTexts.add(id)) }

func (f *facts) pair(a, b model.ID) {
	f.mates.set(a, b)
	f.mates.set(b, a)
}

// watch starts following the feed, unless that is under way.
func (s *Set) watch() {
	if s.unwatch == nil {
		s.unwatch = s.space.Watch(s.notice)
	}
}

// unwatched runs a function that only adds to the space, without the cost of the feed.
func (s *Set) unwatched(add func()) {
	s.watch()
	s.unwatch()
	s.unwatch = func() {}
	add()
	s.unwatch = nil
	s.watch()
}

func (s *Set) notice(c model.Change) {
	switch e := c.Element; c.Kind {
	case model.Deleted:
		if s.flags.get(e)&hasExtra != 0 {
			delete(s.extras, e)
		}
		s.ids.set(e, 0)
		s.unsettle(e, 0)
	case model.SourceChanged, model.TargetChanged, model.TypeAdded, model.TypeRemoved:
		s.unsettle(e, hasExtra|null|linked)
	case model.ValueChanged:
		s.flags.set(e, s.flags.get(e)&^null)
	case model.SupertypeAdded, model.SupertypeRemoved:
		s.meanings = nil
	}
}

// unsettle forgets how e was read, but for some flags.
func (s *Set) unsettle(e model.ID, keep flag) {
	s.flags.set(e, s.flags.get(e)&keep)
	if mate := s.mates.get(e); mate != model.None {
		s.mates.set(e, model.None)
		if s.mates.set(mate, model.None); mate != e {
			s.mark(mate, orphaned)
		}
	}
}

const columnPage = 1 << 12

// A column holds a small value for each element. A page of zeros takes no memory.
type column[T comparable] struct{ pages []*[columnPage]T }

func (c *column[T]) get(e model.ID) (value T) {
	if page := int(e / columnPage); page < len(c.pages) && c.pages[page] != nil {
		return c.pages[page][e%columnPage]
	}
	return value
}

func (c *column[T]) set(e model.ID, value T) {
	page := int(e / columnPage)
	if page >= len(c.pages) || c.pages[page] == nil {
		var zero T
		if value == zero {
			return
		}
		c.pages = grown(c.pages, page)
		c.pages[page] = new([columnPage]T)
	}
	c.pages[page][e%columnPage] = value
}

// A textList numbers texts from 1. Number 0 is the empty text.
type textList []string

func (l *textList) add(text string) uint32 {
	*l = append(*l, text)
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
	x.slots = make([]textSlot, max(64, 2*len(old)))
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
