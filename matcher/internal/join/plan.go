package join

import (
	"math"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// An Atom is one constraint as an engine evaluates it. In its methods, bound
// marks the variables that have values before it; they must not keep it.
type Atom interface {
	// Binds returns the variables that it gives values to, unless they have them.
	Binds() []matcher.Var
	// Estimate says what it would take; ok is false if it cannot run yet.
	Estimate(bound []bool) (estimate Estimate, ok bool)
	// Compile returns the step that runs next once for each of its results.
	Compile(frame Frame, bound []bool, next Step) Step
}

// An Estimate is what one evaluation of an atom is expected to take and give.
type Estimate struct {
	Rows, Cost float64
	Single     bool   // there is never more than one result
	Repeats    bool   // a result may come more than once
	How        string // the operation, for people to read
}

// A Pair is two variables that must differ: if Strict in any value, else only
// as elements.
type Pair struct {
	A, B   matcher.Var
	Strict bool
}

// A Body is a conjunction. A pair with a variable that nothing binds is ignored.
type Body struct {
	Size  int // the number of variables
	Atoms []Atom
	Pairs []Pair
	Fixed bool // the atoms must run just as they are planned
}

// A Stage is one atom in its place in a plan.
type Stage struct {
	Atom Atom
	Estimate
	Bound []bool  // before it
	Runs  float64 // how often it is expected to be evaluated
}

// A Plan is a body in the order of its evaluation.
type Plan struct {
	Stages []Stage
	// Cut is the stage from which one result is enough, as the outputs are bound.
	Cut        int
	Rows, Cost float64
	Repeats    bool // the same outputs may come more than once

	body    *Body
	outputs []matcher.Var
	bound   []bool // after all stages

	gate       Gate
	beforeGate int // the number of stages
}

// Binds reports whether the variables all have values at the end of the plan.
func (p *Plan) Binds(vars []matcher.Var) bool { return allBound(vars, p.bound) }

const (
	// Plans cheaper than this are not worth improving.
	trivialCost = 200
	// Bodies larger than these look ahead at the first choice only, or never.
	fullLookahead, firstLookahead = 16, 64
)

// PlanAll returns a plan that finds every binding of all variables once. Each
// atom must be able to run once those before it have.
func PlanAll(body *Body, bound []bool) *Plan {
	outputs := make([]matcher.Var, body.Size)
	for v := range outputs {
		outputs[v] = matcher.Var(v)
	}
	return PlanFor(body, bound, outputs)
}

// PlanFor returns a plan that finds each binding of the outputs at least once,
// or nil if some atom can never run.
func PlanFor(body *Body, bound []bool, outputs []matcher.Var) *Plan {
	return complete(newDraft(body, bound), bound, outputs)
}

// complete makes a plan of a draft that began with bound. At each choice between
// atoms that bind something it tries them all, finishing each try greedily.
func complete(chosen *draft, bound []bool, outputs []matcher.Var) *Plan {
	body, best := chosen.body, chosen.clone()
	if !best.finish() {
		return nil
	}
	bestCost := best.tally(bound, outputs, nil)
	for bestCost > trivialCost && len(body.Atoms) <= firstLookahead && !chosen.addTests() {
		for i := range body.Atoms {
			estimate, ok := chosen.estimate(i)
			if !ok || i == best.order[len(chosen.order)] {
				continue
			}
			try := chosen.clone()
			try.add(i, estimate)
			try.finish()
			if cost := try.tally(bound, outputs, nil); cost < bestCost {
				best, bestCost = try, cost
			}
		}
		if len(body.Atoms) > fullLookahead {
			break
		}
		next := len(chosen.order)
		chosen.add(best.order[next], best.estimates[next])
	}
	plan := &Plan{body: body, outputs: outputs, bound: best.bound}
	plan.Cost = best.tally(bound, outputs, plan)
	return plan
}

// A draft is the start of a plan.
type draft struct {
	body      *Body
	bound     []bool
	done      []bool
	order     []int
	estimates []Estimate
}

func newDraft(body *Body, bound []bool) *draft {
	return &draft{body: body, bound: slices.Clone(bound), done: make([]bool, len(body.Atoms))}
}

func (d *draft) clone() *draft {
	return &draft{d.body, slices.Clone(d.bound), slices.Clone(d.done), slices.Clone(d.order), slices.Clone(d.estimates)}
}

func (d *draft) estimate(i int) (Estimate, bool) {
	if d.done[i] {
		return Estimate{}, false
	}
	return d.body.Atoms[i].Estimate(d.bound)
}

func (d *draft) add(i int, estimate Estimate) {
	d.done[i] = true
	d.order, d.estimates = append(d.order, i), append(d.estimates, estimate)
	for _, v := range d.body.Atoms[i].Binds() {
		d.bound[v] = true
	}
}

// addBest adds the ready atom with the lowest score, among the tests or the others.
func (d *draft) addBest(tests bool, score func(Estimate) float64) bool {
	best, bestEstimate, bestScore := -1, Estimate{}, 0.0
	for i, atom := range d.body.Atoms {
		if d.done[i] || allBound(atom.Binds(), d.bound) != tests {
			continue
		}
		if estimate, ok := atom.Estimate(d.bound); ok && (best < 0 || score(estimate) < bestScore) {
			best, bestEstimate, bestScore = i, estimate, score(estimate)
		}
	}
	if best >= 0 {
		d.add(best, bestEstimate)
	}
	return best >= 0
}

// addTests adds the ready atoms that bind nothing, those that reject most for
// their cost first, and reports whether the draft is complete.
func (d *draft) addTests() bool {
	for more := true; more; {
		more = d.addBest(true, func(e Estimate) float64 { return (e.Rows - 1) / (e.Cost + 0.1) })
	}
	return len(d.order) == len(d.done)
}

// finish completes the draft greedily, and reports whether that is possible.
func (d *draft) finish() bool {
	for !d.addTests() {
		if !d.addBest(false, func(e Estimate) float64 { return e.Rows + e.Cost }) {
			return false
		}
	}
	return true
}

// tally returns the cost of a complete draft, and fills in plan unless it is nil.
func (d *draft) tally(start []bool, outputs []matcher.Var, plan *Plan) float64 {
	// However selective the estimates say a start is, what follows it is not free.
	const fewestRuns = 0.05
	bound := slices.Clone(start)
	cut, runs, cost := len(d.order), 1.0, 0.0
	var runsAtCut, costAtCut float64
	for position, i := range d.order {
		atom, estimate := d.body.Atoms[i], d.estimates[position]
		if cut > position && allBound(outputs, bound) && !allBound(atom.Binds(), bound) {
			cut, runsAtCut, costAtCut = position, runs, cost
		}
		if plan != nil {
			plan.Stages = append(plan.Stages, Stage{atom, estimate, slices.Clone(bound), runs})
			plan.Repeats = plan.Repeats || position < cut && repeats(atom, estimate, bound, outputs)
		}
		cost += runs * estimate.Cost
		runs = min(max(runs*estimate.Rows, fewestRuns), math.MaxFloat32)
		for _, v := range atom.Binds() {
			bound[v] = true
		}
	}
	if cut < len(d.order) && runs > runsAtCut {
		// The search past the cut ends at the first of its several results.
		cost = costAtCut + max((cost-costAtCut)*runsAtCut/runs, runsAtCut*float64(len(d.order)-cut))
		runs = runsAtCut
	}
	if plan != nil {
		plan.Cut, plan.Rows = cut, runs
	}
	return cost + runs
}

// repeats reports whether an atom may give several results that agree on the outputs.
func repeats(atom Atom, estimate Estimate, bound []bool, outputs []matcher.Var) bool {
	return !estimate.Single && (estimate.Repeats || slices.ContainsFunc(atom.Binds(), func(v matcher.Var) bool {
		return !bound[v] && !slices.Contains(outputs, v)
	}))
}

func allBound(vars []matcher.Var, bound []bool) bool {
	for _, v := range vars {
		if !bound[v] {
			return false
		}
	}
	return true
}

// Marks returns a slice of size flags in which those of vars are set.
func Marks(size int, vars []matcher.Var) []bool {
	marks := make([]bool, size)
	for _, v := range vars {
		marks[v] = true
	}
	return marks
}

// Select returns the variables at some positions.
func Select(vars []matcher.Var, positions matcher.Mode) []matcher.Var {
	var selected []matcher.Var
	for i, v := range vars {
		if positions.Has(i) {
			selected = append(selected, v)
		}
	}
	return selected
}

// ModeOf returns the positions of the variables that are bound.
func ModeOf(vars []matcher.Var, bound []bool) matcher.Mode {
	return (&matcher.Constraint{Vars: vars}).ModeOf(bound)
}
