// Package why explains why a pattern has a match, or why it has none.
//
// It takes the bodies of the pattern apart, and has the matcher search for
// smaller patterns that are made of their constraints.
package why

import (
	"context"
	"slices"

	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// An Explanation is the answer to one query.
type Explanation struct {
	Matches bool
	// Root gives the verdict, and has the reasons below it.
	Root *Line
	// Legend tells about the elements that the lines name, in model order.
	Legend []Element
}

// A Mark says whether a line stands for a constraint that holds.
type Mark uint8

// The marks.
const (
	Remark Mark = iota // no constraint
	Holds
	Fails
)

// A Line is one statement, with those that back it.
type Line struct {
	Mark Mark
	Text string
	// Pos is that of a constraint, and else zero.
	Pos diag.Position
	// Elements are those that the line is about.
	Elements []model.ID
	Below    []*Line
}

// An Element is an entry of the legend.
type Element struct {
	ID         model.ID
	Name, Type string
	// Details gives its text, its ends, or its attributes and references.
	Details string
	// Pos is where its file has it, if the store keeps positions.
	Pos diag.Position
}

// Explain answers a query on the models of its thread. For a match it shows a
// derivation, and for none the nearest miss of each body.
func Explain(ctx context.Context, models *store.Store, query *interp.Query) (*Explanation, error) {
	var result *Explanation
	err := query.With(ctx, func(m matcher.Matcher, q matcher.Query) error {
		x := &explainer{
			models: models, space: models.Space(), words: describe.New(models), matcher: m,
			arguments: map[matcher.Value]value.Value{},
			named:     map[model.ID]bool{},
			shown:     map[string]bool{},
		}
		for i, arg := range q.Args {
			x.arguments[arg] = query.Args[i]
		}
		asked := call{pattern: q.Pattern, args: q.Args}
		matches := x.someMatches(asked, 1)
		if x.err != nil {
			return x.err
		}
		result = x.explain(asked, matches)
		if ctx.Err() != nil {
			return x.err
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case result == nil:
		return &Explanation{Root: &Line{Text: "There is no match, because an argument has been deleted."}}, nil
	}
	return result, nil
}

// One explanation looks into at most so many calls, and so deep.
const mostCalls, deepest = 40, 12

type explainer struct {
	models  *store.Store
	space   *model.Space
	words   *describe.Describer
	matcher matcher.Matcher
	err     error // the matcher's first; after it, nothing matches

	arguments map[matcher.Value]value.Value // what the query's handles stand for
	named     map[model.ID]bool             // for the legend
	shown     map[string]bool               // the calls that have been looked into
}

// explain gives the reasons for a call's first match, or for its having none.
func (x *explainer) explain(c call, matches [][]matcher.Value) *Explanation {
	x.shown[x.callText(c)] = true
	result := new(Explanation)
	if len(matches) == 0 {
		result.Root = x.remark(c.args, "%s has no match.", x.callText(c))
		result.Root.Below = x.misses(c, nil)
	} else {
		match := call{pattern: c.pattern, args: matches[0]}
		result.Matches, result.Root = true, x.remark(match.args, "%s is a match.", x.callText(match))
		if !slices.Equal(match.args, c.args) {
			result.Root.Text = x.callText(c) + " has a match, such as " + x.callText(match) + "."
		}
		result.Root.Below = x.witness(match, 0)
	}
	if x.err != nil { // such as that of a callee's check, on elements which the whole query rules out
		result.Root.Below = []*Line{x.remark(nil, "The search for the reasons ends in an error: %v", x.err)}
		clear(x.named)
	}
	for _, e := range result.Root.Elements {
		x.named[e] = true
	}
	result.Legend = x.legend()
	return result
}
