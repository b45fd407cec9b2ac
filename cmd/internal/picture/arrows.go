package picture

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// ArrowClasses returns the classes whose objects [ModelOptions.Arrows] can draw
// as arrows, by their fully qualified names. Each has exactly two single
// references, containments and their opposites aside.
func ArrowClasses(models *store.Store) []string {
	s := newSurvey(models, ModelOptions{})
	var names []string
	for _, class := range s.space.TypesInUse() {
		if s.space.IsEntity(class) && !s.space.IsBelow(class, s.space.Lookup("nemf.ecore")) && s.arrowReferences(class) != nil {
			names = append(names, s.space.FQN(class))
		}
	}
	return names
}

// arrowReferences returns the names of the references to the tail and the head,
// or nil if the class is no arrow.
func (s *survey) arrowReferences(class model.ID) []string {
	var names []string
	for _, feature := range s.features(append(s.space.AllSupertypes(class), class)) {
		if s.isDataType(s.space.Target(feature)) || s.space.IsAggregation(feature) || s.space.IsAggregation(s.space.Inverse(feature)) {
			continue
		}
		// Metamodels in VTML seldom state multiplicities, so there the objects decide.
		if isSingle(s.space.Multiplicity(feature)) || s.isUntyped(feature) {
			names = append(names, s.space.Name(feature))
		}
	}
	if len(names) != 2 {
		return nil
	}
	if slices.Contains([]string{"src", "source", "from"}, strings.ToLower(names[1])) {
		slices.Reverse(names)
	}
	return names
}

func isSingle(m model.Multiplicity) bool { return m == model.OneToOne || m == model.ManyToOne }

// askedReferences is arrowReferences for the classes that the options name.
func (s *survey) askedReferences(class model.ID) []string {
	names, known := s.arrows[class]
	if !known {
		if slices.ContainsFunc(s.opts.Arrows, func(name string) bool { return hasName(s.space, class, name) }) {
			names = s.arrowReferences(class)
		}
		s.arrows[class] = names
	}
	return names
}

// arrowEnds returns the relations from e to its tail and its head, which are
// None where it dangles. It reports false if e is not to be an arrow.
func (s *survey) arrowEnds(e model.ID) (ends [2]model.ID, ok bool) {
	var names []string
	for _, class := range s.space.AllTypes(e) {
		if names = s.askedReferences(class); names != nil {
			break
		}
	}
	if names == nil {
		return ends, false
	}
	// Going by names keeps the arrow while a migration retypes it piece by piece.
	for _, relation := range s.links(e, model.Outgoing) {
		end := slices.Index(names, s.typeNames(relation))
		if end < 0 {
			continue
		}
		if ends[end] != model.None || !s.space.IsEntity(s.space.Target(relation)) {
			return ends, false
		}
		ends[end] = relation
	}
	return ends, true
}

// addArrow draws an object as an edge, with its attributes as the label.
func (b *modelBuilder) addArrow(e model.ID) {
	ends, _ := b.arrowEnds(e)
	key := b.show(e, b.key(e))
	var label []string
	for _, line := range b.lines(e, key) {
		label = append(label, line.Text)
	}
	var at [2]Key
	for i, relation := range ends {
		if relation != model.None {
			b.show(relation, key)
			if back := b.opposite(relation); back != model.None {
				b.show(back, key)
			}
			at[i] = b.endAt(b.space.Target(relation))
			continue
		}
		at[i] = key + [...]Key{"-from", "-to"}[i]
		b.graph.Nodes = append(b.graph.Nodes, Node{Key: at[i], Frame: b.frameAround(e), Shape: Dot, Tooltip: "not set"})
	}
	b.graph.Edges = append(b.graph.Edges, Edge{Key: key, From: at[0], To: at[1], Head: Arrow, Label: label})
}
