package model

import "slices"

// A ChangeKind says what happened to an element.
type ChangeKind uint8

// The kinds of change. Those that take something away are published just
// before they happen, so that what goes can still be read; the others just
// after.
const (
	Created          ChangeKind = iota + 1
	Deleted                     // before; once for each element that goes, while all are still there
	Moved                       // Other is the old parent
	SourceChanged               // Other is the old source
	TargetChanged               // Other is the old target
	Renamed                     // Old is the old name
	ValueChanged                // Old is the old value
	TypeAdded                   // Other is the type
	TypeRemoved                 // before; Other is the type
	SupertypeAdded              // Other is the supertype
	SupertypeRemoved            // before; Other is the supertype
	MarkerChanged               // the multiplicity, aggregation flag or inverse of a relation
	Recycling                   // before; no Element: the IDs of deleted elements are about to be used again
)

// A Change is one entry of the change feed.
type Change struct {
	Kind    ChangeKind
	Element ID
	Other   ID
	Old     string
}

type watcher struct{ notify func(Change) }

// Watch has notify called for every change until stop is called. It may read
// the space but not change it.
func (s *Space) Watch(notify func(Change)) (stop func()) {
	w := &watcher{notify}
	s.watchers = append(s.watchers, w)
	return func() {
		s.watchers = slices.DeleteFunc(slices.Clone(s.watchers), func(other *watcher) bool { return other == w })
	}
}

func (s *Space) publish(c Change) {
	s.version++
	s.notify(c)
}

func (s *Space) notify(c Change) {
	for _, w := range s.watchers {
		w.notify(c)
	}
}
