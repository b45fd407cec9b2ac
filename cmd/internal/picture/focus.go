package picture

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// Find returns the entities of a model that a person may mean by a text: a
// name, which may be qualified, an xmi:id, or ATTRIBUTE=VALUE.
func Find(models *store.Store, text string) []model.ID {
	s := newSurvey(models, ModelOptions{Raw: true})
	feature, value, isAttribute := strings.Cut(text, "=")
	holds := func(r model.ID) bool { return s.space.Value(s.space.Target(r)) == value && s.typeNames(r) == feature }
	var found []model.ID
	for e := range s.entities {
		if hasName(s.space, e, text) || models.ID(e) == text || isAttribute && slices.ContainsFunc(s.links(e, model.Outgoing), holds) {
			found = append(found, e)
		}
	}
	return found
}

// Example returns a text for which [Find] finds something inside a model, or "".
func Example(models *store.Store) string {
	s := newSurvey(models, ModelOptions{HideRoot: true})
	for e := range s.entities {
		if s.role(e) != asBox {
			continue
		}
		if !s.space.HasGeneratedName(e) {
			return s.space.Name(e)
		}
		for _, relation := range s.links(e, model.Outgoing) {
			if value := s.space.Value(s.space.Target(relation)); value != "" && !models.IsDefault(relation) {
				return s.typeNames(relation) + "=" + value
			}
		}
		return cmp.Or(models.ID(e), s.space.Name(e))
	}
	return ""
}

// entities yields those that are neither built in nor from an Ecore metamodel,
// each before its children.
func (s *survey) entities(yield func(model.ID) bool) {
	for stack := []model.ID{model.Root}; len(stack) > 0; {
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if slices.Contains(s.system, e) {
			continue
		}
		if !s.isFolder(e) && !yield(e) {
			return
		}
		first := len(stack)
		stack = s.space.Neighbours(stack, e, model.Children)
		slices.Reverse(stack[first:])
	}
}

// A selection holds the boxes and the arrow objects that a picture shows.
type selection struct {
	*survey
	order      []model.ID
	has        map[model.ID]bool
	arrowCount int
}

// selectEntities chooses what the options ask for. It gives up as soon as that
// is too much.
func (s *survey) selectEntities() (*selection, error) {
	chosen := &selection{survey: s, has: map[model.ID]bool{}}
	if len(s.opts.Focus) > 0 {
		return chosen, chosen.addAround(s.opts.Focus, s.opts.Depth)
	}
	for e := range s.entities {
		chosen.add(e)
		if err := chosen.checkSize(); err != nil {
			return nil, err
		}
	}
	if len(chosen.order) == 0 && len(s.types) > 0 { // types are all there is to see
		s.types, s.roles = nil, map[model.ID]role{}
		return s.selectEntities()
	}
	return chosen, nil
}

func (s *selection) checkSize() error {
	if s.opts.Unlimited {
		return nil
	}
	return CheckSize(len(s.order)-s.arrowCount, s.arrowCount)
}

func (s *survey) isDrawn(e model.ID) bool {
	return s.space.IsEntity(e) && (s.role(e) == asBox || s.role(e) == asArrow)
}

// add selects e if it is a box or an arrow, and with an arrow its ends.
func (s *selection) add(e model.ID) {
	if s.has[e] || !s.isDrawn(e) {
		return
	}
	s.order, s.has[e] = append(s.order, e), true
	if s.role(e) == asArrow {
		s.arrowCount++
		for _, end := range s.arrowTargets(e) {
			s.add(end)
		}
	}
}

func (s *survey) arrowTargets(arrow model.ID) []model.ID {
	ends, _ := s.arrowEnds(arrow)
	return []model.ID{s.space.Target(ends[0]), s.space.Target(ends[1])}
}

// addAround selects what is at most depth steps from a seed. It does not go on
// from a container, since two steps would then reach every sibling.
func (s *selection) addAround(seeds []model.ID, depth int) error {
	frontier := slices.Clone(seeds)
	for _, seed := range seeds {
		if s.role(seed) == asLine {
			seed = s.space.Parent(seed)
		}
		s.add(seed)
	}
	for ; depth > 0 && len(frontier) > 0; depth-- {
		var next []model.ID
		for _, e := range frontier {
			for _, other := range s.neighbours(e) {
				known := len(s.order)
				if s.add(other); !s.holds(other, e) {
					next = append(next, s.order[known:]...)
				}
				if err := s.checkSize(); err != nil {
					return err
				}
			}
		}
		frontier = next
	}
	s.addArrowsBetween()
	return s.checkSize()
}

func (s *selection) addArrowsBetween() {
	isLeftOut := func(e model.ID) bool { return s.isDrawn(e) && !s.has[e] }
	for _, e := range s.order {
		for _, relation := range s.links(e, model.Incoming) {
			arrow := s.space.Source(relation)
			if isLeftOut(arrow) && s.role(arrow) == asArrow && !slices.ContainsFunc(s.arrowTargets(arrow), isLeftOut) {
				s.add(arrow)
			}
		}
	}
}

// holds reports whether e is in container, as its child or by a containment.
func (s *survey) holds(container, e model.ID) bool {
	return s.space.Parent(e) == container || slices.ContainsFunc(s.between(container, e), s.isContainment)
}

// neighbours returns what is one step from e, maybe with repeats.
func (s *survey) neighbours(e model.ID) []model.ID {
	others := append(s.children(e), s.space.Parent(e))
	for _, relation := range s.links(e, model.Outgoing) {
		others = append(others, s.space.Target(relation))
	}
	for _, relation := range s.links(e, model.Incoming) {
		others = append(others, s.space.Source(relation))
	}
	return others
}

// leftOut counts the neighbours of e that only the focus keeps out.
func (s *selection) leftOut(e model.ID) int {
	if len(s.opts.Focus) == 0 {
		return 0
	}
	others := s.neighbours(e)
	slices.Sort(others)
	return len(slices.DeleteFunc(slices.Compact(others), func(other model.ID) bool { return s.has[other] || !s.isDrawn(other) }))
}
