package join

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// Compile returns the step that runs the plan in frame, and emit for each result.
func (p *Plan) Compile(run *Run, frame Frame, emit Step) Step {
	atCut := emit
	if p.Cut < len(p.Stages) {
		atCut = run.Once(func(hit Step) Step { return p.compileStages(run, frame, p.Cut, len(p.Stages), hit, hit) }, emit)
	}
	return p.separate(frame, nil, p.boundBefore(0), p.compileStages(run, frame, 0, p.Cut, atCut, emit))
}

func (p *Plan) boundBefore(stage int) []bool {
	if stage == len(p.Stages) {
		return p.bound
	}
	return p.Stages[stage].Bound
}

// compileStages runs next after some stages. A detour, which does all the
// stages that are left, runs last.
func (p *Plan) compileStages(run *Run, frame Frame, from, to int, next, last Step) Step {
	for i := to - 1; i >= from; i-- {
		stage := p.Stages[i]
		next = p.separate(frame, stage.Bound, p.boundBefore(i+1), next)
		if i+1 == p.beforeGate {
			next = p.gate(frame, next)
		}
		if next = stage.Atom.Compile(frame, stage.Bound, next); i >= p.beforeGate {
			next = p.junction(run, frame, i, next, last)
		}
	}
	return next
}

// A pairTest is a Pair in a frame.
type pairTest struct {
	a, b   *matcher.Value
	strict bool
}

func (t pairTest) fails() bool { return *t.a == *t.b && (t.strict || t.a.Element() != model.None) }

// separate tests the pairs that are bound after a stage and were not before it.
func (p *Plan) separate(frame Frame, before, after []bool, next Step) Step {
	var tests []pairTest
	for _, pair := range p.body.Pairs {
		if after[pair.A] && after[pair.B] && (before == nil || !before[pair.A] || !before[pair.B]) {
			tests = append(tests, pairTest{&frame[pair.A], &frame[pair.B], pair.Strict})
		}
	}
	if len(tests) == 0 {
		return next
	}
	if t := tests[0]; len(tests) == 1 {
		return func() bool { return t.fails() || next() }
	}
	return func() bool {
		for i := range tests {
			if tests[i].fails() {
				return true
			}
		}
		return next()
	}
}
