package interp

import (
	"context"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp/internal/rows"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
)

// A Query asks for the matches of one pattern in a thread's models.
type Query struct {
	// Params are the names of the pattern's parameters.
	Params []string
	// Args has a value for each, or undef for any. It may be changed between uses.
	Args []value.Value

	t    *Thread
	call *ast.PatternCall
}

// Query prepares a query such as "edge" or `graphPatterns.edgeFromTo(n1, _)`.
// An argument is "_", a literal, or the name of an element: its fqn, or as much
// of the end of that as tells it from the others.
func (t *Thread) Query(call string) (*Query, error) {
	n, problems := lang.ParsePatternCall("<pattern>", []byte(call))
	if problems.HasErrors() {
		return nil, problems
	}
	syntax, problems := t.syntax.Reach(n)
	if problems.HasErrors() {
		return nil, problems
	}
	if _, err := t.link(syntax); err != nil {
		return nil, err
	}
	q := &Query{Params: ast.Names(n.Pattern.Params), Args: make([]value.Value, n.Pattern.Arity()), t: t, call: n}
	for i, arg := range n.Args {
		var err error
		if q.Args[i], err = t.queryArgument(arg); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// With lends use the matcher and the query in the matcher's own terms, for tools
// that look inside a match. It does not call use if an argument has been deleted.
func (q *Query) With(ctx context.Context, use func(matcher.Matcher, matcher.Query) error) error {
	t := q.t
	return t.guard(ctx, func() {
		query := matcher.Query{Pattern: t.pattern(q.call.Pattern)}
		defer func() { t.handles = nil }()
		for _, arg := range q.Args {
			encoded, exists := t.encode(arg)
			if !exists {
				return
			}
			query.Args = append(query.Args, encoded)
		}
		t.matching++
		err := use(t.matcher(t.engineFor(q.call.Pattern, t.syntax.Main)), query)
		t.matching--
		if err != nil {
			panic(t.matchError(q.call, err))
		}
	})
}

// Count returns the number of matches.
func (q *Query) Count(ctx context.Context) (int, error) {
	count := 0
	err := q.With(ctx, func(m matcher.Matcher, query matcher.Query) error {
		query.Collects = true
		return m.Match(query, func([]matcher.Value) bool { count++; return true })
	})
	return count, err
}

// Explain returns the matcher's plan as indented lines, for people to read.
func (q *Query) Explain(ctx context.Context) (lines []string, err error) {
	err = q.With(ctx, func(m matcher.Matcher, query matcher.Query) (err error) {
		if explainer, ok := m.(matcher.Explainer); ok {
			lines, err = explainer.Explain(query)
		}
		return err
	})
	return lines, err
}

// Matches holds the result of a query, in model order.
type Matches struct {
	rows rows.Rows
}

// Matches returns all matches.
func (q *Query) Matches(ctx context.Context) (*Matches, error) {
	all, match, slots := new(Matches), make(frame, len(q.Params)), make([]int, len(q.Params))
	for i := range slots {
		slots[i] = i
	}
	all.rows.Reset(q.t.space, len(q.Params))
	err := q.With(ctx, func(m matcher.Matcher, query matcher.Query) error {
		query.Collects = true
		return m.Match(query, func(found []matcher.Value) bool {
			for i, v := range found {
				match[i] = q.t.decode(v)
			}
			all.rows.Add(match, slots)
			return true
		})
	})
	if err != nil {
		return nil, err
	}
	all.rows.Sort()
	return all, nil
}

// Len returns the number of matches.
func (m *Matches) Len() int { return m.rows.Len() }

// At returns the value that a match has for a parameter, counting both from 0.
// An element that has been deleted since is undef.
func (m *Matches) At(match, param int) value.Value { return m.rows.At(match, param) }
