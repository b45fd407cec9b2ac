// Package matcher defines graph patterns, free of any syntax, and the interface
// of the engines that find their matches in a model space.
//
// Build [Pattern] values, pass them to [Normalize] once, and query them through
// any [Matcher]. Packages localsearch and incremental hold the two engines, and
// package matchertest the suite that every engine must pass.
package matcher

import (
	"fmt"

	"github.com/vtcl-go/vtcl/model"
)

// A Matcher finds matches in one model space. It is for one goroutine.
type Matcher interface {
	// Match calls yield once for each match of the query, until yield returns
	// false. The order is unspecified, but the same for the same history of
	// changes and queries. The slice is only valid during the call. Both yield
	// and a pattern's Func may run further queries; neither may change the space.
	//
	// If a Func fails on a binding that satisfies the rest of its body, and the
	// engine meets that binding, Match returns the Func's error.
	Match(q Query, yield func(match []Value) bool) error

	// Touch reports that a fact outside the space, which a Func may read, has changed.
	Touch(fact Fact)

	// Close releases whatever ties the matcher to its space.
	Close()
}

// An Engine makes a Matcher for a space. During long work the matcher calls
// interrupt every millisecond or so, and gives up with its error if it returns
// one. After that the matcher is still usable.
type Engine func(space *model.Space, interrupt func() error) Matcher

// A Query asks for the matches of a pattern that agree with some arguments.
type Query struct {
	Pattern *Pattern
	// Args holds a value or Free for each parameter. A deleted element matches nothing.
	Args []Value
	// Early is a hint that the caller is likely to stop at one of the first matches.
	Early bool
	// Collects promises that yield only reads the space and runs no query. A
	// matcher may then search on other goroutines too; yield stays on this one.
	Collects bool
}

// Validate returns an error if the query cannot be answered: an *UnboundError
// if it leaves free a parameter that the pattern cannot bind.
func (q Query) Validate() error {
	p := q.Pattern
	switch {
	case p.form == nil:
		return fmt.Errorf("pattern %s has not been normalized", p.Name)
	case len(q.Args) != len(p.Params):
		return fmt.Errorf("pattern %s has %d parameters, but the query has %d arguments", p.Name, len(p.Params), len(q.Args))
	case len(p.form.needs) == 0:
		return nil
	}
	if param, missing := p.missing(q.Bound()); missing {
		return &UnboundError{Pattern: p, Name: p.Params[param]}
	}
	return nil
}

// Bound returns the parameters for which the query has a value.
func (q Query) Bound() Mode {
	var mode Mode
	for i, arg := range q.Args {
		if arg != Free {
			mode = mode.With(i)
		}
	}
	return mode
}

// An UnboundError reports a variable to which nothing gives a value.
type UnboundError struct {
	Pattern *Pattern
	Name    string
}

func (e *UnboundError) Error() string {
	return fmt.Sprintf("nothing gives a value to %s in pattern %s", e.Name, e.Pattern.Name)
}

// A Sampler is a Matcher that may be able to draw a match without listing all.
type Sampler interface {
	// Sample returns a match drawn uniformly with draw, which gives a number
	// below n. It returns nil if there is no match or no quick way to draw one.
	// The slice is valid until the next call of any method.
	Sample(q Query, draw func(n int) int) ([]Value, error)
}

// An Explainer is a Matcher that can say how it would answer a query.
type Explainer interface {
	// Explain returns the plan as indented lines, for people to read.
	Explain(q Query) ([]string, error)
}

// A Follower is a Matcher that can report how a match set changes.
type Follower interface {
	// Follow starts a Feed from the present matches of a pattern, which must
	// be able to bind all of its parameters.
	Follow(p *Pattern) (Feed, error)
}

// A Feed reports the net changes to a match set.
type Feed interface {
	// Drain calls report for each match that has appeared or disappeared since
	// the last Drain; one that did both is left out. A match that disappeared
	// may hold deleted elements, so drain before each model.Space.Recycle.
	// The slice is only valid during the call, and report may neither query
	// the matcher nor change the space.
	Drain(report func(match []Value, appeared bool)) error

	// Close ends the feed.
	Close()
}
