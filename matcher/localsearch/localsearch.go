// Package localsearch is the matcher that searches the model afresh for each
// query. It keeps no matches up to date, so changes cost it next to nothing.
//
// It plans each pattern for the parameters that are bound, from the sizes that
// the model has at the time. While the model stays as it is, it remembers the
// matches of a pattern whose calls have cost more than listing it would.
package localsearch

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// New returns a local-search matcher. It is a [matcher.Engine], and the result
// is a [matcher.Explainer] too.
func New(space *model.Space, interrupt func() error) matcher.Matcher {
	return &engine{space: space, interrupt: interrupt}
}

type engine struct {
	space     *model.Space
	interrupt func() error
	texts     textIndexes
	eager     bool // see join.Run
	// A compiled plan cannot be entered twice, so a query that runs inside
	// another has a searcher of its own.
	searchers []*searcher
	depth     int
	touches   uint64
}

func (e *engine) searcher() *searcher {
	if e.depth == len(e.searchers) {
		e.searchers = append(e.searchers, newSearcher(e.space, e.interrupt, &e.texts))
		e.searchers[e.depth].run.Eager = e.eager
	}
	s := e.searchers[e.depth]
	s.refresh(e.space.Version() + e.touches)
	return s
}

func (e *engine) Match(q matcher.Query, yield func([]matcher.Value) bool) error {
	if err := q.Validate(); err != nil {
		return err
	}
	hasHandle := false
	for _, arg := range q.Args {
		if element := arg.Element(); element != model.None && !e.space.Exists(element) {
			return nil
		}
		_, isHandle := arg.Handle()
		hasHandle = hasHandle || isHandle
	}
	s := e.searcher()
	e.depth++
	err := s.match(q, yield)
	e.depth--
	if hasHandle || err != nil {
		s.forget()
	}
	return err
}

func (e *engine) Touch(matcher.Fact) { e.touches++ }

func (e *engine) Close() { e.texts.close() }

// Work implements join.Meter.
func (e *engine) Work() int {
	work := 0
	for _, s := range e.searchers {
		work += s.run.Work
	}
	return work
}

// Cost implements join.Meter.
func (e *engine) Cost(p *matcher.Pattern) float64 {
	return e.searcher().pattern(p).goal(0).estimate.Cost
}
