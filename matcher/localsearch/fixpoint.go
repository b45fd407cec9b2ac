package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// A fixpoint evaluates a cycle of recursive patterns bottom-up, but only for the
// arguments that have been demanded (magic sets). Each new demand or answer is
// joined with what is known, once (semi-naive evaluation).
type fixpoint struct {
	*searcher
	cache
	whole     bool // calls demand all matches of their callee where they can
	relations []*relation
	byPattern map[*pattern]*relation
	byGoal    map[*goal]*relation
}

// A relation is a growing table of answers or demands, and the rules that read it.
type relation struct {
	*table.Table
	joined table.Row // the rules have seen the rows up to this one
	rules  []func(tuple []matcher.Value) bool
}

// fixpoint returns the one for the goals of p's cycle that have a mode like this.
func (p *pattern) fixpoint(mode matcher.Mode) *fixpoint {
	leader := p.pattern(p.source.Cycle()[0])
	kept := &leader.partial
	if mode == 0 {
		kept = &leader.whole
	}
	if *kept == nil {
		f := &fixpoint{searcher: p.searcher, whole: mode == 0, byPattern: map[*pattern]*relation{}, byGoal: map[*goal]*relation{}}
		f.reset = f.clear
		*kept = f
	}
	return *kept
}

func (f *fixpoint) clear() {
	for _, r := range f.relations {
		r.Reset()
		r.joined = table.NoRow
	}
}

// solve compiles the byFixpoint strategy.
func (g *goal) solve(port join.Port, next join.Step) join.Step {
	f, key := g.pattern.fixpoint(g.mode), port.Gather(g.mode)
	probe := f.run.Probe(f.answers(g.pattern).Table, port, nil, next)
	return func() bool { return f.demand(g, key.Tuple()) && probe() }
}

// demand completes the answers of a goal for the values of its bound parameters.
func (f *fixpoint) demand(g *goal, key []matcher.Value) bool {
	f.demands(g).Insert(key)
	f.use(&f.cache)
	outerDoubt, early := f.run.Doubt, f.run.Early
	f.run.Doubt, f.run.Early = nil, false
	done := f.saturate()
	f.run.Doubt, f.run.Early = outerDoubt, early
	return done
}

// saturate runs the rules until nothing is new. If stopped, it can be resumed.
func (f *fixpoint) saturate() bool {
	for progress := true; progress; {
		progress = false
		for _, r := range f.relations {
			for ; r.joined+1 < r.Limit(); r.joined++ {
				progress = true
				for _, rule := range r.rules {
					if !f.run.Tick() || !rule(r.Tuple(r.joined+1)) {
						return false
					}
				}
			}
		}
	}
	return true
}

func (f *fixpoint) newRelation(width int) *relation {
	r := &relation{Table: table.New(width)}
	f.relations = append(f.relations, r)
	return r
}

func (f *fixpoint) answers(p *pattern) *relation {
	if f.byPattern[p] == nil {
		f.byPattern[p] = f.newRelation(p.width())
	}
	return f.byPattern[p]
}

// demands returns the demands of a goal, and sets up its rules on first use: for
// each body, one that answers, and one for each recursive call that demands of
// it whatever the plan has bound by then.
func (f *fixpoint) demands(g *goal) *relation {
	if r := f.byGoal[g]; r != nil {
		return r
	}
	demands := f.newRelation(g.mode.Len())
	f.byGoal[g] = demands
	for i, b := range g.pattern.bodies {
		atoms := []join.Atom{&relationRead{f.run, demands, join.Select(b.clause.Head, g.mode), nil}}
		for _, stage := range g.plans[i].Stages {
			atom := stage.Atom
			if call, ok := atom.(*callAtom); ok && call.recursive {
				callee, mode := f.pattern(call.Pattern), call.ModeOf(stage.Bound)
				if f.whole && call.Pattern.Answers(0) {
					f.addRule(b, atoms[:1], f.demands(callee.goal(0)), nil, false)
				} else {
					f.addRule(b, atoms, f.demands(callee.goal(mode)), join.Select(call.Vars, mode), false)
				}
				atom = &relationRead{f.run, f.answers(callee), call.Vars, callee}
			}
			atoms = append(atoms, atom)
		}
		f.addRule(b, atoms, f.answers(g.pattern), b.clause.Head, true)
	}
	return demands
}

// addRule makes each new row of a relation among atoms add to head.
func (f *fixpoint) addRule(b *body, atoms []join.Atom, head *relation, headVars []matcher.Var, isAnswer bool) {
	for i, atom := range atoms {
		seed, ok := atom.(*relationRead)
		if !ok {
			continue
		}
		rest := &join.Body{Size: b.Size, Pairs: b.Pairs, Atoms: slices.Concat(atoms[:i], atoms[i+1:])}
		frame := make(join.Frame, b.Size)
		port, tuple := frame.Port(seed.vars, nil), frame.Gather(headVars)
		batch := head.NewBatch()
		step := join.PlanFor(rest, join.Marks(b.Size, seed.vars), headVars).Compile(f.run, frame, func() bool {
			if isAnswer {
				return f.record(batch, tuple.Tuple())
			}
			head.Insert(tuple.Tuple())
			return true
		})
		seed.rules = append(seed.rules, func(row []matcher.Value) bool {
			batch.Begin()
			done := !port.Put(row) || step()
			batch.Insert()
			return done
		})
	}
}

// A relationRead is an atom that reads the answers of a pattern, or demands.
type relationRead struct {
	run *join.Run
	*relation
	vars    []matcher.Var
	pattern *pattern // nil for demands
}

func (a *relationRead) Binds() []matcher.Var { return a.vars }

func (a *relationRead) Estimate(bound []bool) (join.Estimate, bool) {
	const unknownRows = 1e6
	switch mode := join.ModeOf(a.vars, bound); {
	case mode.Len() == len(a.vars):
		return test(0.5), true
	case a.pattern != nil && a.pattern.source.Answers(mode):
		return follow(a.pattern.guess(mode).Rows, "look up"), true
	}
	return follow(unknownRows, "look up"), true
}

func (a *relationRead) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	return a.run.Probe(a.Table, frame.Port(a.vars, bound), nil, next)
}
