package emf

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/model"
)

// survey numbers the objects, and reports what has no place in XMI at all.
func (p *plan) survey() error {
	space, since, system := p.space, p.firstRelevant(), p.systemElements()
	p.seating = newSeating(space.Limit(), min(space.Count(space.Filter(p.eObject)), int(space.Clock()-since)), len(p.classList))
	first := model.Root
	if !space.Reordered() {
		first = max(first, model.ID(since))
	}
	for e := first; e < space.Limit(); e++ {
		if err := p.poll(); err != nil {
			return err
		}
		source := space.Source(e)
		if p.numbers.get(source) != 0 {
			continue // a relation of an object, which is looked at with that
		}
		switch m := p.meaning(e); {
		case since > 0 && space.Serial(e) < since:
		case m.class != nil && !m.class.Abstract:
			if p.addObject(e, m.class); space.Value(e) != "" && p.isWanted(e) {
				p.losses.add(loss{reason: objectValue, class: m.class}, e)
			}
		case source != model.None && p.classOf(source) != nil, m.kind != Other && m.kind != Object:
		case space.Exists(e) && p.isWanted(e) && !system[e]:
			p.surveyStray(e, m)
		}
	}
	return nil
}

// firstRelevant returns the serial from which objects matter. Older ones than
// the wanted roots only do if a relation joins one to a newer object.
func (p *plan) firstRelevant() uint64 {
	space, since := p.space, min(p.to.Since, p.space.Clock())
	if since == 0 || p.to.Outputs != nil {
		return 0
	}
	for e := range space.Limit() {
		from, to := space.Ends(e)
		if from != model.None && (space.Serial(from) < since) != (space.Serial(to) < since) && p.classOf(from) != nil && p.classOf(to) != nil {
			return 0
		}
	}
	return since
}

func (p *plan) isWanted(e model.ID) bool {
	return p.space.Serial(e) >= p.to.Since && (p.to.Outputs != nil || p.documentOf(e) == nil)
}

func (p *plan) surveyStray(e model.ID, m *meaning) {
	types := p.space.Types(e)
	switch {
	case m.class != nil:
		p.losses.add(loss{reason: abstractObject, class: m.class}, e)
	case p.space.IsRelation(e):
		if !slices.Contains(types, p.next) {
			p.losses.add(loss{reason: strayRelation}, e)
		}
	case p.isAttributeValue(e):
	case len(types) == 0:
		p.losses.add(loss{reason: untypedEntity}, e)
	default:
		p.foreign = cmp.Or(p.foreign, e)
		p.losses.add(loss{reason: foreignEntity}, e)
	}
}

func (p *plan) isAttributeValue(e model.ID) bool {
	for _, run := range p.space.Scan(&p.scratch, e, model.Incoming, p.space.Relations()) {
		if slices.ContainsFunc(run, func(r model.ID) bool { return p.Kind(r) == Attribute }) {
			return true
		}
	}
	return false
}
