// Package incremental is the matcher that keeps match sets up to date from the
// model's change feed, at a cost that follows the change and not the model.
//
// A match set is only worth keeping if it is asked for again, so a pattern is
// answered by local search at first, and joins the network of maintained tables
// once it has been asked for repeatedly. Changes are taken in at the next query.
package incremental

import (
	"errors"
	"math"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model"
)

// New returns an incremental matcher. It is a [matcher.Engine], and the result
// is a [matcher.Sampler], a [matcher.Follower] and a [matcher.Explainer] too.
func New(space *model.Space, interrupt func() error) matcher.Matcher {
	return newEngine(space, interrupt)
}

func newEngine(space *model.Space, interrupt func() error) *engine {
	search, _ := localsearch.New(space, interrupt).(searchEngine)
	return &engine{space: space, interrupt: interrupt, search: search, roots: map[*matcher.Pattern]*root{}}
}

type searchEngine interface {
	matcher.Matcher
	matcher.Explainer
	join.Meter
}

type engine struct {
	space       *model.Space
	interrupt   func() error
	search      searchEngine
	net         *network // nil until a pattern is maintained
	roots       map[*matcher.Pattern]*root
	touches     uint64
	droppedWork int
	updating    bool              // a Func that queries now must not disturb the network
	matches     [][]matcher.Value // scratch, one for each query in progress
	depth       int
	meters      []*meter // spare ones
	eager       bool     // maintain every pattern from its first query

	adaptive  bool
	allowance float64 // the work that an adaptive engine will still spend on upkeep
}

const (
	// openQueries is the number of states of the model in which a pattern is
	// asked for with no argument before it is maintained.
	openQueries = 4
	// Searching is free of debt up to this much work, and this much per match.
	freeWork, freeWorkPerMatch = 64, 16
	// A network takes about this many times the work of one search to build.
	buildFactor = 4
	// leastBudget is the work that any build may take.
	leastBudget = 1 << 20
)

// A root is the record of a pattern that has been queried.
type root struct {
	pattern   *matcher.Pattern
	recursive bool     // it, or a pattern that it calls
	net       *network // the one that node is part of
	node      *node

	version  uint64  // of the model at the last query
	opened   int     // see openQueries
	debt     float64 // search work that a table would have saved
	searches int     // over which that has built up
	nextLook float64 // the debt at which to think of building again
	failures int     // builds that went over their budget
}

func (e *engine) root(p *matcher.Pattern) *root {
	r := e.roots[p]
	if r == nil {
		r = &root{pattern: p, version: math.MaxUint64, recursive: e.adaptive && reachesRecursion(p, map[*matcher.Pattern]bool{})}
		e.roots[p] = r
	}
	return r
}

func (e *engine) Match(q matcher.Query, yield func([]matcher.Value) bool) error {
	if err := q.Validate(); err != nil {
		return err
	}
	r := e.root(q.Pattern)
	if !e.holds(r) && !e.mayMaintain(r, q) {
		return e.search.Match(q, yield)
	}
	matches, err := e.maintained(r, q.Bound())
	if err != nil {
		return err
	}
	if matches == nil {
		return e.matchBySearch(r, q, yield)
	}
	if e.depth == len(e.matches) {
		e.matches = append(e.matches, make([]matcher.Value, matcher.MaxParams))
	}
	scratch := e.matches[e.depth]
	e.depth++
	err = e.list(matches, q, scratch, yield)
	e.depth--
	return err
}

// list yields the rows that agree with the query.
func (e *engine) list(matches *table.Table, q matcher.Query, scratch []matcher.Value, yield func([]matcher.Value) bool) error {
	const pollInterval = 1 << 14
	key := scratch[:0]
	for _, arg := range q.Args {
		if arg != matcher.Free {
			key = append(key, arg)
		}
	}
	if len(key) == len(q.Args) {
		if matches.Shown(matches.Find(key)) {
			yield(key)
		}
		return nil
	}
	count := 0
	for row := range matches.Index(q.Bound()).Rows(key) {
		if count++; count%pollInterval == 0 && e.interrupt != nil {
			if err := e.interrupt(); err != nil {
				return err
			}
		}
		if !yield(append(scratch[:0], matches.Tuple(row)...)) {
			break
		}
	}
	return nil
}

// maintained returns the up-to-date matches of a pattern, building its part of
// the network if that has become worth it. It returns nil if search has to answer.
func (e *engine) maintained(r *root, mode matcher.Mode) (*table.Table, error) {
	if e.updating {
		return nil, nil
	}
	if !e.holds(r) && !e.worthBuilding(r, mode) {
		return nil, nil
	}
	e.credit(r)
	if err := e.update(r); err != nil || !e.holds(r) || e.net.inDoubt(r.node) {
		return nil, err
	}
	return r.node.Table, nil
}

func (e *engine) holds(r *root) bool { return r.net != nil && r.net == e.net }

// worthBuilding notes a query, and reports whether to stop searching for it.
func (e *engine) worthBuilding(r *root, mode matcher.Mode) bool {
	if r.debt < r.nextLook || !r.pattern.Answers(0) {
		return false
	}
	// While the model stands still, local search remembers enough by itself.
	if version := e.space.Version() + e.touches; version != r.version {
		r.version = version
		if mode == 0 && !e.adaptive {
			r.opened++
		}
	} else if !e.eager {
		return false
	}
	if e.eager || r.opened >= openQueries {
		return true
	}
	return r.debt > freeWork && r.debt > buildFactor*e.search.Cost(r.pattern)
}

// update takes in the changes so far, and adds r to the network if need be.
// Stopped half-way the network is of no use, so then it is dropped.
func (e *engine) update(r *root) error {
	if e.net == nil {
		e.net = newNetwork(e.space, e.interrupt, e.beforeRecycling)
		e.net.run.Eager = e.eager
	}
	net := e.net
	e.updating = true
	defer func() { e.updating = false }()
	kept := e.upkeep()
	if kept && net.run.Err == nil && r != nil && r.net != net && net.run.Within(e.budget(r), func() { e.build(r) }) {
		r.failures++
		r.nextLook, kept = 2*r.debt+freeWork, false
	}
	if !kept || net.run.Err != nil {
		e.drop()
	}
	return net.run.Err
}

// budget bounds a build, for a pattern may have far more derivations, all of
// which the network counts, than the search needs to find its matches.
func (e *engine) budget(r *root) float64 {
	const slack = 16
	work := max(e.search.Cost(r.pattern), r.debt, float64(e.space.Len()))
	return math.Ldexp(slack*work+leastBudget, r.failures)
}

func (e *engine) build(r *root) {
	node, err := e.net.pattern(r.pattern)
	switch {
	case err == nil:
		r.net, r.node = e.net, node
		e.allowance += r.debt
	case errors.Is(err, errUnmaintainable):
		r.nextLook = math.Inf(1)
	}
}

// beforeRecycling clears the network of deleted elements while their IDs are
// still theirs. An interruption only drops it, and will show again soon enough.
func (e *engine) beforeRecycling() { _ = e.update(nil) }

func (e *engine) drop() {
	if e.net != nil {
		e.net.stop()
		e.droppedWork += e.net.run.Work
		e.net = nil
		for _, r := range e.roots {
			r.net, r.node = nil, nil
		}
	}
}

func (e *engine) Touch(fact matcher.Fact) {
	e.touches++
	e.search.Touch(fact)
	if e.net != nil {
		e.net.touchFact(fact)
	}
}

func (e *engine) Close() {
	e.drop()
	e.search.Close()
}

// Work returns all that the matcher has done, as a join.Meter does.
func (e *engine) Work() int {
	if e.net == nil {
		return e.droppedWork + e.search.Work()
	}
	return e.droppedWork + e.search.Work() + e.net.run.Work
}

// Sample draws from a maintained pattern, for a query with no argument.
func (e *engine) Sample(q matcher.Query, draw func(n int) int) ([]matcher.Value, error) {
	// Below this share of rows in use, walking the matches beats drawing rows.
	const sparse = 64
	if err := q.Validate(); err != nil || q.Bound() != 0 {
		return nil, err
	}
	matches, err := e.maintained(e.root(q.Pattern), 0)
	if matches == nil || matches.Len() == 0 {
		return nil, err
	}
	row := table.NoRow
	if int(matches.Limit()) > sparse*matches.Len() {
		all := matches.Index(0)
		row = all.First(nil)
		for range draw(matches.Len()) {
			row = all.Next(row)
		}
	}
	for !matches.Shown(row) {
		row = table.Row(draw(int(matches.Limit())))
	}
	return matches.Tuple(row), nil
}

// Explain says whether the query would be looked up or searched for, and how.
func (e *engine) Explain(q matcher.Query) ([]string, error) {
	plan, err := e.search.Explain(q)
	if err != nil {
		return nil, err
	}
	if e.adaptive && !e.holds(e.root(q.Pattern)) {
		return plan, nil
	}
	if e.holds(e.root(q.Pattern)) {
		return []string{q.Pattern.Name + " is kept up to date, so its matches are looked up"}, nil
	}
	return append([]string{q.Pattern.Name + " is not kept up to date until it is asked for repeatedly; the search is:"}, plan...), nil
}
