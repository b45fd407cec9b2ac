package join

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// A junction is a stage where another atom could have gone first. Plans rest on
// averages, so at a hub the planned atom may have a million results and the
// other none. Once the stage has been far dearer than planned, the junction
// tries both for a while before it commits to one. A cycle through a hub then
// costs what its cheaper side does.
type junction struct {
	run   *Run
	plan  *Plan
	stage int
	frame Frame
	usual Step // the planned stage and all after it
	last  Step // what follows the last stage

	surprise int // the work from which a run is unusual
	worst    int // that of the last unusual run
	caution  int // the runs left in which to try first
	planned  *way
	others   []*way
}

// A way is an atom that could go first.
type way struct {
	stage  int
	try    Step
	found  bool
	detour Step // the atom and all the others after it; nil if that gains nothing
	judged bool // detour has been worked out
}

const (
	leastSurprise, surpriseFactor = 256, 4
	// Another atom is taken if it needs this many times less work than the planned one.
	advantage = 8
)

// junction returns usual, with a junction around it if the stage is one.
func (p *Plan) junction(run *Run, frame Frame, stage int, usual, last Step) Step {
	planned := p.Stages[stage]
	if planned.Single || p.body.Fixed {
		return usual
	}
	j := &junction{run: run, plan: p, stage: stage, frame: frame, usual: usual, last: last, planned: &way{stage: stage}}
	isBound := func(v matcher.Var) bool { return planned.Bound[v] }
	for i := stage + 1; i < len(p.Stages); i++ {
		if atom := p.Stages[i].Atom; slices.ContainsFunc(atom.Binds(), isBound) {
			if estimate, ok := atom.Estimate(planned.Bound); ok && !estimate.Single {
				j.others = append(j.others, &way{stage: i})
			}
		}
	}
	if j.others == nil {
		return usual
	}
	const most = 1 << 30
	j.surprise = int(min(most, leastSurprise+surpriseFactor*(planned.Cost+planned.Rows*float64(len(p.Stages)-stage))))
	if run.Eager {
		j.surprise = 0
	}
	return j.step
}

func (j *junction) step() bool {
	if j.caution > 0 {
		j.caution--
		if shortcut := j.shortcut(); shortcut != nil {
			j.caution = max(j.caution, j.worst/advantage)
			return shortcut()
		} else if j.run.Err != nil {
			return false
		}
	}
	start := j.run.Work
	more := j.usual()
	if spent := j.run.Work - start; spent > j.surprise {
		j.worst, j.caution = spent, 1+spent/advantage
	}
	return more
}

// shortcut returns a step that is better than the usual one for the present
// bindings, or nil. It spends a fraction of what the usual one has cost.
func (j *junction) shortcut() Step {
	for budget := 4; budget <= j.worst/advantage || j.run.Eager && budget == 4; budget *= 4 {
		if !j.run.Eager && j.ends(j.planned, advantage*budget) {
			return nil
		}
		for _, other := range j.others {
			switch {
			case j.run.Err != nil:
				return nil
			case !j.ends(other, budget):
			case !other.found:
				return func() bool { return true }
			case j.detour(other) != nil:
				return other.detour
			}
		}
	}
	return nil
}

// ends reports whether an atom gives all its results within a budget.
func (j *junction) ends(w *way, budget int) bool {
	run := j.run
	if w.try == nil {
		w.try = j.plan.Stages[w.stage].Atom.Compile(j.frame, j.plan.Stages[j.stage].Bound, func() bool {
			w.found = true
			return true
		})
	}
	trying, doubt := run.Trying, run.Doubt
	w.found, run.Trying = false, true
	exhausted := run.Within(float64(budget), func() { w.try() })
	run.Trying, run.Doubt = trying, doubt
	if run.Err != nil && !run.Interrupted() { // a Func has failed, maybe on nothing that the plan would meet
		run.Err, exhausted = nil, true
	}
	return !exhausted && run.Err == nil
}

// detour plans the remaining atoms from another one. That gains nothing unless
// more is then known of the planned atom's variables.
func (j *junction) detour(w *way) Step {
	if w.judged {
		return w.detour
	}
	w.judged = true
	p, planned := j.plan, j.plan.Stages[j.stage]
	rest := &Body{Size: p.body.Size, Pairs: p.body.Pairs}
	for _, stage := range p.Stages[j.stage:] {
		rest.Atoms = append(rest.Atoms, stage.Atom)
	}
	first := newDraft(rest, planned.Bound)
	estimate, _ := first.estimate(w.stage - j.stage)
	first.add(w.stage-j.stage, estimate)
	other := complete(first, planned.Bound, p.outputs)
	if other == nil || other.Repeats && !p.Repeats && j.stage < p.Cut {
		return nil
	}
	later := other.Stages[slices.IndexFunc(other.Stages, func(s Stage) bool { return s.Atom == planned.Atom })]
	if slices.ContainsFunc(planned.Atom.Binds(), func(v matcher.Var) bool { return later.Bound[v] && !planned.Bound[v] }) {
		w.detour = other.Compile(j.run, j.frame, j.last)
	}
	return w.detour
}
