package emf

import "github.com/vtcl-go/vtcl/model"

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

// fetchIDs starts fetching the xmi:ids of some objects, and overwrites those.
func (f *facts) fetchIDs(objects []uint32) {
	for i, object := range objects {
		objects[i] = max(1, f.ids.get(model.ID(object))) - 1
	}
	fetchTexts(f.idTexts, objects)
}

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
