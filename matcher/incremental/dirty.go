package incremental

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/model"
)

// noteChange marks the subjects whose rows a change may alter. The feed reports
// a loss before it happens and a gain after, so whatever a source accepts on
// either side of a change, it accepts now.
func (net *network) noteChange(c model.Change) {
	switch c.Kind {
	case model.Created, model.Deleted, model.SourceChanged, model.TargetChanged:
		for _, s := range net.sources {
			net.mark(s, c.Element)
		}
	case model.Moved:
		net.noteMove(c.Element)
	case model.TypeAdded, model.TypeRemoved:
		net.noteRetyping([]model.ID{c.Element}, c.Other)
	case model.SupertypeAdded, model.SupertypeRemoved:
		net.noteRetyping(net.space.Instances(c.Element), c.Other)
		for _, s := range net.sources {
			if s.kind == matcher.SupertypeOf {
				net.markAll(s, append(net.space.AllSubtypes(c.Element), c.Element))
			}
		}
	}
}

func (net *network) mark(s *source, e model.ID) {
	if !s.subject.accepts(net.space, e) || s.kind == matcher.Constant && e != s.element {
		return
	}
	// Without a query, the same subjects could pile up without end.
	if len(s.dirty) == cap(s.dirty) && len(s.dirty) > 1<<12 {
		slices.Sort(s.dirty)
		s.dirty = slices.Compact(s.dirty)
		s.dirty = slices.Grow(s.dirty, len(s.dirty))
	}
	s.dirty = append(s.dirty, e)
}

func (net *network) markAll(s *source, elements []model.ID) {
	for _, e := range elements {
		net.mark(s, e)
	}
}

func (net *network) noteMove(e model.ID) {
	var subtree []model.ID
	for _, s := range net.sources {
		switch s.kind {
		case matcher.In:
			net.mark(s, e)
		case matcher.Below:
			if subtree == nil {
				subtree = []model.ID{e}
				for i := 0; i < len(subtree); i++ {
					subtree = net.space.Neighbours(subtree, subtree[i], model.Children)
				}
			}
			net.markAll(s, subtree)
		}
	}
}

// noteRetyping handles elements that gain or lose typ with its supertypes.
func (net *network) noteRetyping(elements []model.ID, typ model.ID) {
	affected := func(t rewrite.Type) bool {
		return t.Element == typ || t.Element != model.None && net.space.IsSupertype(t.Element, typ)
	}
	for _, s := range net.sources {
		net.markAll(s, elements)
		for end, side := range []model.Side{model.Outgoing, model.Incoming} {
			if !slices.ContainsFunc(s.ends[end], affected) {
				continue
			}
			for _, e := range elements {
				for _, run := range net.space.Scan(&net.buffer, e, side, s.subject[0].Filter) {
					net.markAll(s, run)
				}
			}
		}
	}
}
