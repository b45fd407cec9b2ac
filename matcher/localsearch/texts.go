package localsearch

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
	"github.com/vtcl-go/vtcl/model"
)

// A textIndex finds elements by the hash of their value, or of their name. It
// leaves out empty values and generated names.
type textIndex struct {
	*table.Table // element, hash
	space        *model.Space
	ofNames      bool
	stop         func()
}

// textIndexes holds those of one engine, each from its first use on.
type textIndexes struct{ values, names *textIndex }

func (all *textIndexes) get(space *model.Space, ofNames bool) *textIndex {
	kept := &all.values
	if ofNames {
		kept = &all.names
	}
	if *kept == nil {
		x := &textIndex{Table: table.NewKeyed(2, 1), space: space, ofNames: ofNames}
		for e := range space.Limit() {
			x.add(e)
		}
		x.stop, *kept = space.Watch(x.notice), x
	}
	return *kept
}

func (all *textIndexes) close() {
	for _, x := range []*textIndex{all.values, all.names} {
		if x != nil {
			x.stop()
		}
	}
}

func (x *textIndex) add(e model.ID) {
	text := ""
	if !x.ofNames {
		text = x.space.Value(e)
	} else if !x.space.HasGeneratedName(e) {
		text = x.space.Name(e)
	}
	if text != "" {
		x.Insert([]matcher.Value{matcher.ElementValue(e), hashText(text)})
	}
}

func (x *textIndex) notice(c model.Change) {
	switch c.Kind {
	case model.Created:
		x.add(c.Element)
	case model.Deleted, model.Renamed, model.ValueChanged:
		if row := x.Find([]matcher.Value{matcher.ElementValue(c.Element)}); row != table.NoRow {
			x.Remove(row)
		}
		if c.Kind != model.Deleted {
			x.add(c.Element)
		}
	}
}

// hashText is FNV-1a. A seeded hash would change the order of matches from run to run.
func hashText(text string) matcher.Value {
	hash := uint32(2166136261)
	for i := range len(text) {
		hash = (hash ^ uint32(text[i])) * 16777619
	}
	return matcher.Value(hash)
}

// A textAtom lists the candidates that a hint of a check allows. The check
// itself stays in the plan.
type textAtom struct {
	origin
	hint   matcher.Hint
	filter *model.Filter // one that the element has to pass anyway
}

func (a *textAtom) Binds() []matcher.Var { return a.Vars[a.hint.Arg:][:1] }

func (a *textAtom) Estimate(bound []bool) (join.Estimate, bool) {
	// The cost leaves a short scan to be done without building the index.
	const cost = 24
	if bound[a.Vars[a.hint.Arg]] {
		return join.Estimate{Rows: 1, Single: true}, true
	}
	estimate := join.Estimate{Rows: 1, Cost: cost, How: "look up the text"}
	if a.run.Eager {
		estimate.Cost = 0
	}
	return estimate, a.ModeOf(bound).Len() == len(a.Vars)-1
}

func (a *textAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	subject := a.Vars[a.hint.Arg]
	if bound[subject] {
		return next
	}
	var (
		hash   matcher.Value
		lookUp join.Step
	)
	args, slot := frame.Gather(a.Vars), join.Slot{Value: &frame[subject], Binds: true}
	w := &sweep{searcher: a.searcher, visit: func(e model.ID) bool { return !put(slot, e) || next() }}
	return func() bool {
		frame[subject] = matcher.Free
		text, known := a.hint.Text(args.Tuple())
		if !known || text == "" || a.hint.OfName && model.LooksGenerated(text) {
			return w.over(a.space.Extent(&w.Buffer, a.filter))
		}
		if lookUp == nil {
			port := join.Port{Slots: []join.Slot{slot, {Value: &hash}}, Given: matcher.Mode(0).With(1)}
			lookUp = a.run.Probe(a.texts.get(a.space, a.hint.OfName).Table, port, nil, next)
		}
		hash = hashText(text)
		return a.run.Tick() && lookUp()
	}
}

// textAtoms returns an atom for each hint among the constraints of a clause.
func (s *searcher) textAtoms(b *body) []join.Atom {
	var atoms []join.Atom
	for _, c := range b.clause.Rest {
		for _, hint := range c.Hints {
			a := &textAtom{origin{s, c}, hint, s.space.Elements()}
			if types := b.clause.Types[c.Vars[hint.Arg]]; len(types) > 0 {
				a.filter = slices.MinFunc(types, func(x, y rewrite.Type) int { return cmp.Compare(s.stats.size(x.Filter), s.stats.size(y.Filter)) }).Filter
			}
			atoms = append(atoms, a)
		}
	}
	return atoms
}
