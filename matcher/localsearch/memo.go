package localsearch

import (
	"math"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// A memo holds all matches of a pattern, once searching for some of them has
// cost as much as listing all. Neither way can then be much worse than the other.
type memo struct {
	cache
	matches  *table.Table
	batch    *table.Batch
	list     join.Step // fills matches
	complete bool
	marks    []marks // by parameter
	spent    float64 // on searches since the model last changed
	retry    float64 // what must have been spent before the next try
}

func (m *memo) clear() {
	m.complete, m.spent, m.retry = false, 0, 0
	for i := range m.marks {
		m.marks[i].bits = nil
	}
	if m.matches != nil {
		m.matches.Reset()
	}
}

// walkingWork is what a walk may spend on each match without that counting
// towards a listing, which would have to spend as much.
const walkingWork = 16

// open compiles the step that puts each match of the goal into the port: from
// the memo if that is complete, else by search. Either is compiled on first use.
func (g *goal) open(port join.Port, next join.Step) join.Step {
	p, run := g.pattern, g.pattern.run
	var (
		search, probe join.Step
		since         int
	)
	settle := func() {
		p.memo.spent += float64(run.Work - since)
	}
	metered := func() bool {
		settle()
		if g.strategy == byWalk {
			p.memo.spent = max(0, p.memo.spent-walkingWork)
		}
		more := next()
		since = run.Work
		return more
	}
	return func() bool {
		if !p.memo.complete && !p.listIfDue() {
			return false
		}
		if p.memo.complete {
			if probe == nil {
				probe = run.ProbeFinished(p.memo.matches, port, next)
			}
			return probe()
		}
		if search == nil {
			search = g.search(port, metered)
		}
		p.use(&p.memo.cache)
		if g.mode == 0 && !run.Early && !g.foresee() {
			return false
		}
		since = run.Work
		more := run.Tick() && search()
		settle()
		return more
	}
}

// listIfDue returns false if the search has to stop.
func (p *pattern) listIfDue() bool {
	return p.memo.spent <= p.memo.retry || p.memo.spent <= p.leastRent() || p.memo.complete || p.run.Trying || p.tryListing()
}

// leastRent is the work on a pattern below which it is never listed.
func (s *searcher) leastRent() float64 {
	if s.run.Eager {
		return 0
	}
	return 512
}

// foresee readies the callees for a whole run of the goal's plans. It returns
// false if the search has to stop.
func (g *goal) foresee() bool {
	for _, plan := range g.plans {
		for _, stage := range plan.Stages[:plan.Cut] {
			switch a := stage.Atom.(type) {
			case *aggregateAtom:
				if !a.markIfDue(stage) {
					return false
				}
			case *callAtom:
				a.charge(stage.Runs * stage.Cost)
			}
		}
	}
	return true
}

// charge counts work on the callee in advance, if it is much more than listing it would take.
func (a *callAtom) charge(expected float64) {
	callee := a.pattern(a.Pattern)
	if a.Pattern.Cycle() != nil || !a.Pattern.Answers(0) || expected <= 2*callee.goal(0).estimate.Cost {
		return
	}
	callee.use(&callee.memo.cache)
	callee.memo.spent += expected
}

// tryListing completes the memo if that looks worth it, within a budget in case
// the estimate is wrong. It returns false if the search has to stop.
func (p *pattern) tryListing() bool {
	m, run := &p.memo, p.run
	if !p.source.Answers(0) {
		m.retry = math.Inf(1)
		return true
	}
	if cost := p.listingCost(); m.spent < cost {
		m.retry = cost
		return true
	}
	budget := 3 * m.spent
	if p.source.Cycle() != nil {
		budget = m.spent // its size is anyone's guess
	}
	m.retry = 4 * m.spent
	early, outerDoubt := run.Early, run.Doubt
	run.Early, run.Doubt = false, nil
	exhausted := run.Within(budget, p.listAll)
	run.Early, run.Doubt = early, outerDoubt
	if run.Err != nil && !run.Interrupted() {
		// A check has failed, maybe on a match that nobody is asking for.
		run.Err, m.retry = nil, math.Inf(1)
	} else if !exhausted && run.Err == nil {
		m.complete = true
	}
	return run.Err == nil
}

// listingCost estimates the work of listAll. Plans count a callee anew at each
// call, which over many levels is far too much; so a pattern that cannot have
// many matches gets its try early.
func (p *pattern) listingCost() float64 {
	const few, workPerTuple = 1 << 22, 8
	cost := p.goal(0).estimate.Cost
	if tuples := math.Pow(float64(p.space.Len()), float64(p.width())); tuples < few {
		return min(cost, workPerTuple*max(tuples, float64(p.space.Len())))
	}
	return cost
}

func (p *pattern) listAll() {
	m := &p.memo
	if p.source.Cycle() != nil {
		f := p.fixpoint(0)
		m.matches = f.answers(p).Table
		f.demand(p.goal(0), nil)
		return
	}
	if m.list == nil {
		m.matches = table.New(p.width())
		match := make(join.Frame, p.width())
		m.batch = m.matches.NewBatch()
		m.list = p.goal(0).search(match.WholePort(0), func() bool { return p.record(m.batch, match) })
	}
	whole, done := p.goal(0), false
	m.matches.Reserve(int(min(whole.estimate.Rows, float64(p.space.Len()/4))))
	if whole.sharable() {
		done = whole.share(make([]matcher.Value, p.width()), func(match []matcher.Value) bool { return p.record(m.batch, match) })
	} else {
		done = m.list()
	}
	if m.batch.Insert(); !done {
		m.matches.Reset()
	}
}

// record offers a match to a batch, unless it is in doubt.
func (s *searcher) record(batch *table.Batch, match []matcher.Value) bool {
	if s.run.Doubt != nil {
		return s.run.Fail(s.run.Doubt)
	}
	batch.Offer(match)
	return true
}
