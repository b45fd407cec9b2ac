package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
)

const (
	// leastShared is the number of bindings from which two cores share them.
	leastShared = 1 << 14
	// They take turns by blocks of this many IDs, so that each reads memory in order.
	blockBits = 10
)

// A sharing is one search by two cores. Each goes through all bindings of the
// first stages, but on from there only with its own half. The helper's matches
// are passed on at points that depend on the work done, never on time, and it
// is used on a single core too. So the order is the same in every run, anywhere.
type sharing struct {
	run    *join.Run
	width  int
	emit   func([]matcher.Value) bool
	helper *helper
	start  int // run.Work at the outset
	helped int // the helper's work so far, which run.Work includes
	ended  bool
}

// sharable reports whether a search for the goal is worth a second core, and can take one.
func (g *goal) sharable() bool {
	if s := g.pattern.searcher; !g.mayShare || s.sharing || s.run.Trying || g.estimate.Single {
		return false
	}
	g.mayShare = g.pattern.isPlain(map[*pattern]bool{})
	return g.mayShare
}

// tryShare searches on two cores if that is the first search since the model
// changed, and the goal is sharable. Later ones leave the memo its chance.
func (g *goal) tryShare(args []matcher.Value, emit func([]matcher.Value) bool) (shared bool) {
	p := g.pattern
	if p.memo.complete || p.memo.spent > 0 || !g.sharable() {
		return false
	}
	start := p.run.Work
	g.share(args, emit)
	p.use(&p.memo.cache)
	p.memo.spent += float64(p.run.Work - start)
	return true
}

func (s *searcher) split(plan *join.Plan) *join.Split {
	if s.run.Eager {
		return plan.SplitAt(0)
	}
	return plan.SplitAt(leastShared)
}

// isPlain reports whether a search for the pattern only reads the space, and
// needs no work that both cores would have to do whole. It leaves all callees
// ready, since making them may change the space's filters.
func (p *pattern) isPlain(seen map[*pattern]bool) bool {
	if seen[p] {
		return true
	}
	seen[p] = true
	return p.source.Cycle() == nil && !slices.ContainsFunc(p.bodies, func(b *body) bool {
		return slices.ContainsFunc(b.clause.Rest, func(c *matcher.Constraint) bool {
			return c.Func != nil || c.Kind == matcher.InstanceOf || c.Kind == matcher.SupertypeOf ||
				c.Pattern != nil && !p.pattern(c.Pattern).isPlain(seen)
		})
	})
}

// share is like a search for a sharable goal. Its matches may come more than once if they Repeat.
func (g *goal) share(args []matcher.Value, emit func([]matcher.Value) bool) bool {
	s := g.pattern.searcher
	if !g.listCallees() {
		return false
	}
	sh := &sharing{run: s.run, width: len(args), emit: emit, helper: newHelper(g), start: s.run.Work}
	splits := make([]*join.Split, len(g.plans))
	for i, plan := range g.plans {
		twin := sh.helper.goal.plans[i]
		if mine, other := s.split(plan), s.split(twin); mine != nil && other != nil && *mine == *other && plan.Repeats == twin.Repeats {
			splits[i] = mine
		}
	}
	s.sharing = true
	go sh.helper.search(splits, slices.Clone(args))
	defer func() {
		sh.helper.dismiss()
		s.sharing, g.mayShare = false, s.run.Work-sh.start >= leastShared || s.run.Eager
	}()
	return g.searchHalf(0, splits, slices.Clone(args), emit, sh.keepUp) && sh.takeReports(func() bool { return true })
}

// listCallees completes the memos that are bound to pay, so that both cores can read them.
func (g *goal) listCallees() bool {
	return g.foresee() && !slices.ContainsFunc(g.plans, func(plan *join.Plan) bool {
		return slices.ContainsFunc(plan.Stages, func(stage join.Stage) bool {
			call, ok := stage.Atom.(*callAtom)
			return ok && !call.pattern(call.Pattern).listIfDue()
		})
	})
}

// searchHalf runs the plans for half 0 or 1, and calls between before each of its
// own bindings. A plan with no split belongs to half 0.
func (g *goal) searchHalf(half matcher.Value, splits []*join.Split, match join.Frame, emit func([]matcher.Value) bool, between join.Step) bool {
	p, shift := g.pattern, blockBits
	if p.run.Eager {
		shift = 0
	}
	for i, plan := range g.plans {
		if splits[i] != nil {
			plan = plan.Gated(splits[i].Stage, func(frame join.Frame, next join.Step) join.Step {
				v := &frame[splits[i].Var]
				return func() bool { return *v>>shift&1 != half || between() && next() }
			})
		} else if half != 0 {
			continue
		}
		if !p.compileBody(p.bodies[i], plan, match.WholePort(g.mode), func() bool { return emit(match) })() {
			return false
		}
	}
	return true
}

// keepUp takes reports while the helper's are well behind this core's own work.
func (sh *sharing) keepUp() bool { return !sh.isAhead() || sh.takeReports(sh.isAhead) }

func (sh *sharing) isAhead() bool {
	const lead = reportSize * reportsAhead / 2
	return !sh.ended && sh.run.Work-sh.start-sh.helped > sh.helped+lead
}

// takeReports waits for reports and passes their matches on, as long as wanted says so.
func (sh *sharing) takeReports(wanted func() bool) bool {
	for wanted() {
		r, open := <-sh.helper.reports
		if sh.ended = !open; sh.ended {
			break
		}
		for match := range slices.Chunk(r.matches, sh.width) {
			if !sh.emit(match) {
				return false
			}
		}
		if !sh.run.Charge(r.work - sh.helped) {
			return false
		}
		sh.helped = r.work
	}
	return true
}
