package localsearch

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
)

// A pattern is what a searcher knows of a matcher.Pattern.
type pattern struct {
	*searcher
	source  *matcher.Pattern
	bodies  []*body
	goals   map[matcher.Mode]*goal
	guesses map[matcher.Mode]join.Estimate
	routes  map[matcher.Mode]*route
	memo    memo
	// The fixpoints of a cycle, kept at its first pattern.
	whole, partial *fixpoint
}

func (s *searcher) pattern(source *matcher.Pattern) *pattern {
	p := s.patterns[source]
	if p == nil {
		p = &pattern{searcher: s, source: source, goals: map[matcher.Mode]*goal{}}
		p.memo.reset, p.memo.marks = p.memo.clear, make([]marks, p.width())
		s.patterns[source] = p
		clauses := s.inliner.Clauses(source)
		for i := range clauses {
			p.bodies = append(p.bodies, s.newBody(source, &clauses[i]))
		}
	}
	return p
}

func (p *pattern) width() int { return len(p.source.Params) }

// A strategy is a way to find the matches of a goal.
type strategy uint8

const (
	byPlans    strategy = iota // run the plan of each body
	byWalk                     // see walk
	byFixpoint                 // see fixpoint
)

// A goal is a pattern with a set of bound parameters that it can answer for.
type goal struct {
	pattern  *pattern
	mode     matcher.Mode
	plans    []*join.Plan // by body
	strategy strategy
	estimate join.Estimate
	entry    *entry
	mayShare bool // its plans look large, and nothing has yet shown sharing to be of no use
}

func (p *pattern) goal(mode matcher.Mode) *goal {
	if g := p.goals[mode]; g != nil {
		return g
	}
	g := &goal{pattern: p, mode: mode, estimate: join.Estimate{Cost: 1, Repeats: len(p.bodies) > 1, How: "call"}}
	p.goals[mode] = g
	for _, b := range p.bodies {
		plan := b.plan(mode)
		g.plans, g.mayShare = append(g.plans, plan), g.mayShare || p.split(plan) != nil
		g.estimate.Rows += plan.Rows
		g.estimate.Cost += plan.Cost
		g.estimate.Repeats = g.estimate.Repeats || plan.Repeats
	}
	if p.source.Cycle() != nil {
		g.strategy, g.estimate = g.recursiveStrategy(), p.guess(mode)
		g.estimate.Repeats = g.strategy == byPlans
	}
	if mode.Len() == p.width() {
		g.estimate.Rows, g.estimate.Single = min(g.estimate.Rows, 0.5), true
	}
	return g
}

func (b *body) plan(mode matcher.Mode) *join.Plan {
	return join.PlanFor(&b.Body, join.Marks(b.Size, join.Select(b.clause.Head, mode)), b.clause.Head)
}

// guess estimates a recursive pattern as a multiple of its bodies that are not.
func (p *pattern) guess(mode matcher.Mode) join.Estimate {
	const rounds, unknownRows, unknownTotal = 8, 16, 1e6
	if estimate, ok := p.guesses[mode]; ok {
		return estimate
	}
	estimate := join.Estimate{Repeats: true, How: "call"}
	for _, b := range p.bodies {
		if len(b.recursive) == 0 {
			plan := b.plan(mode)
			estimate.Rows += rounds * plan.Rows
			estimate.Cost += 2 * rounds * plan.Cost
		}
	}
	if estimate.Cost == 0 {
		estimate.Rows = unknownRows
		if mode == 0 {
			estimate.Rows = unknownTotal
		}
		estimate.Cost = rounds * estimate.Rows
	}
	if p.guesses == nil {
		p.guesses = map[matcher.Mode]join.Estimate{}
	}
	p.guesses[mode] = estimate
	return estimate
}

func (g *goal) recursiveStrategy() strategy {
	if g.mode == 0 {
		return byFixpoint
	}
	if g.pattern.route(g.mode) != nil {
		return byWalk
	}
	// One round by plans may bind enough for the calls to be walks.
	for _, plan := range g.plans {
		for _, stage := range plan.Stages {
			call, ok := stage.Atom.(*callAtom)
			if ok && call.recursive && call.pattern(call.Pattern).route(call.ModeOf(stage.Bound)) == nil {
				return byFixpoint
			}
		}
	}
	return byPlans
}

// search compiles the strategy of the goal.
func (g *goal) search(port join.Port, next join.Step) join.Step {
	switch g.strategy {
	case byWalk:
		return newWalk(g.pattern.route(g.mode), port, next).start
	case byFixpoint:
		return g.solve(port, next)
	}
	steps := make([]join.Step, len(g.plans))
	for i, plan := range g.plans {
		steps[i] = g.pattern.compileBody(g.pattern.bodies[i], plan, port, next)
	}
	if len(steps) == 1 {
		return steps[0]
	}
	// Like a sweep, start with the body that was last stopped in.
	first := 0
	return func() bool {
		for range steps {
			if !steps[first]() {
				return false
			}
			first = (first + 1) % len(steps)
		}
		first = 0
		return true
	}
}

// compileBody runs a plan in a frame of its own, between the ends of a port.
func (s *searcher) compileBody(b *body, plan *join.Plan, port join.Port, next join.Step) join.Step {
	type transfer struct {
		from *matcher.Value
		to   join.Slot
	}
	frame := make(join.Frame, b.Size)
	given := frame.Port(join.Select(b.clause.Head, port.Given), nil).Slots
	var inputs, outputs []transfer
	for i, v := range b.clause.Head {
		if port.Given.Has(i) {
			inputs = append(inputs, transfer{port.Slots[i].Value, given[len(inputs)]})
		} else {
			outputs = append(outputs, transfer{&frame[v], port.Slots[i]})
		}
	}
	through := func(transfers []transfer, next join.Step) join.Step {
		return func() bool {
			for i := range transfers {
				if !transfers[i].to.Put(*transfers[i].from) {
					return true
				}
			}
			return next()
		}
	}
	return through(inputs, plan.Compile(s.run, frame, through(outputs, next)))
}
