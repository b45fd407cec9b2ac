package store

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/wording"
)

// maxListed is how many types a summary names.
const maxListed = 6

// Changes sums up what happened to the models. Loading is no change, and neither
// is an element that came and went.
type Changes struct {
	// Types counts the entities that were added to or taken from each direct type,
	// attribute values aside. If there are none, it counts the relations.
	Types []TypeChange
	// Edits counts the other changes to what was there: of values, names, ends,
	// parents, supertypes and markers.
	Edits int
}

// A TypeChange counts the instances that a type gained and lost.
type TypeChange struct {
	// Type is an fqn without "nemf.packages.", or "entity" or "relation" for none.
	Type           string
	Added, Removed int
}

// Any reports whether a model changed.
func (c Changes) Any() bool { return len(c.Types) > 0 || c.Edits > 0 }

// String returns a summary such as "+14 graph1.Edge, -1 graph1.Node, 2 edits".
func (c Changes) String() string {
	var parts []string
	for _, t := range c.Types[:min(len(c.Types), maxListed)] {
		if t.Added > 0 {
			parts = append(parts, fmt.Sprintf("+%d %s", t.Added, t.Type))
		}
		if t.Removed > 0 {
			parts = append(parts, fmt.Sprintf("-%d %s", t.Removed, t.Type))
		}
	}
	if more := len(c.Types) - maxListed; more > 0 {
		parts = append(parts, wording.Count(more, "more type"))
	}
	if c.Edits > 0 {
		parts = append(parts, wording.Count(c.Edits, "edit"))
	}
	return cmp.Or(strings.Join(parts, ", "), "no change")
}

// Mark sets the point that [Store.Changes] and [NewRoots] refer to. Call it just
// before a run.
func (s *Store) Mark() {
	if s.journal != nil {
		s.journal.stop()
	}
	s.journal = &journal{store: s, since: s.space.Clock(), byType: map[typeKey]*tally{}}
	s.journal.stop = s.space.Watch(s.journal.notice)
}

// Changes returns what has happened since [Store.Mark].
func (s *Store) Changes() Changes {
	if s.journal == nil {
		return Changes{}
	}
	var entities, relations []TypeChange
	for _, t := range s.journal.byType {
		switch {
		case t == nil || t.Added == 0 && t.Removed == 0:
		case t.ofRelations:
			relations = append(relations, t.TypeChange)
		default:
			entities = append(entities, t.TypeChange)
		}
	}
	if entities == nil {
		entities = relations
	}
	slices.SortFunc(entities, func(a, b TypeChange) int { return strings.Compare(a.Type, b.Type) })
	return Changes{entities, s.journal.edits}
}
