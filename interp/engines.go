package interp

import (
	"cmp"
	"errors"
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model"
)

// An engineKind is one of the matchers that a thread starts on demand.
type engineKind uint8

const (
	searching engineKind = iota
	maintaining
	adapting // for a pattern that no annotation speaks of
	imposed  // Options.Matcher
	engineKinds
)

// engineFor chooses the matcher for a pattern that a machine asks for.
func (t *Thread) engineFor(p *ast.Pattern, asker *ast.Machine) engineKind {
	switch wanted := cmp.Or(p.Matcher, asker.Matcher, t.syntax.Main.Matcher); {
	case t.opts.Matcher != nil:
		return imposed
	case wanted == ast.LocalSearch:
		return searching
	case wanted == ast.Incremental || p.Random: // only a table can be drawn from without listing it
		return maintaining
	}
	return adapting
}

func (t *Thread) matcher(kind engineKind) matcher.Matcher {
	if t.matchers[kind] == nil {
		engines := [engineKinds]matcher.Engine{
			searching: localsearch.New, maintaining: incremental.New, adapting: incremental.NewAdaptive, imposed: t.opts.Matcher,
		}
		t.matchers[kind] = engines[kind](t.space, t.interrupt)
	}
	return t.matchers[kind]
}

// follower returns the matcher for triggers.
func (t *Thread) follower() matcher.Follower {
	if t.opts.Matcher != nil {
		if follower, ok := t.matcher(imposed).(matcher.Follower); ok {
			return follower
		}
	}
	return t.matcher(maintaining).(matcher.Follower)
}

// touch tells the matchers of a change outside the space that a check may have read.
func (t *Thread) touch(fact matcher.Fact) {
	for _, m := range t.matchers {
		if m != nil {
			m.Touch(fact)
		}
	}
}

func (t *Thread) closeMatchers() {
	t.triggers.closeFeeds()
	for kind, m := range t.matchers {
		if m != nil {
			m.Close()
			t.matchers[kind] = nil
		}
	}
}

// encode returns an argument for a query, or false for a deleted element. A
// handle that it makes lasts until t.handles is cut back.
func (t *Thread) encode(v value.Value) (matcher.Value, bool) {
	switch n := v.Int(); {
	case v.Kind() == value.Element:
		e := v.Element(t.space)
		return matcher.ElementValue(e), e != model.None
	case v.Kind() == value.Undef:
		return matcher.Free, true
	case v.Kind() == value.Integer && n >= 0 && n <= matcher.MaxNumber:
		return matcher.NumberValue(int(n)), true
	}
	handle := slices.IndexFunc(t.handles, func(known value.Value) bool { return known.Kind() == v.Kind() && value.Equal(known, v) })
	if handle < 0 {
		handle, t.handles = len(t.handles), append(t.handles, v)
	}
	return matcher.HandleValue(handle), true
}

func (t *Thread) decode(v matcher.Value) value.Value {
	if handle, ok := v.Handle(); ok {
		return t.handles[handle]
	}
	if n, ok := v.Number(); ok {
		return value.OfInt(int64(n))
	}
	return value.OfElement(t.space, v.Element())
}

// matchError turns the error of a matcher into an abort at the place of the query.
func (t *Thread) matchError(at ast.Node, err error) *abort {
	if a, ok := errors.AsType[*abort](err); ok {
		placed := *a // the matcher may keep the error
		if call, ok := at.(*ast.PatternCall); ok && a.at == nil {
			placed.message += ", inside a match of " + t.title(call.Pattern)
		}
		placed.at = cmp.Or(a.at, at)
		return &placed
	}
	if unbound, ok := errors.AsType[*matcher.UnboundError](err); ok {
		return errorAt(at, report.UnboundArgument, "the argument for %s has no value, and pattern %s cannot find one", unbound.Name, unbound.Pattern.Name)
	}
	return &abort{at: at, code: codeUnmatchablePattern, message: err.Error(), cause: err}
}
