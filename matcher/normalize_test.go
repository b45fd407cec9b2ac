package matcher_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/matcher"
)

func vars(v ...matcher.Var) []matcher.Var { return v }

func newPattern(name, params, locals string, constraints ...matcher.Constraint) *matcher.Pattern {
	return &matcher.Pattern{
		Name: name, Params: strings.Fields(params),
		Bodies: []matcher.Body{{Locals: strings.Fields(locals), Constraints: constraints}},
	}
}

func entity(v matcher.Var) matcher.Constraint {
	return matcher.Constraint{Kind: matcher.Entity, Vars: vars(v)}
}

func check(v ...matcher.Var) matcher.Constraint {
	return matcher.Constraint{Kind: matcher.Check, Vars: v, Func: func([]matcher.Value, *matcher.Reads) (matcher.Value, error) {
		return matcher.Holds, nil
	}}
}

func TestNormalizeRefuses(t *testing.T) {
	paradox := newPattern("paradox", "A", "", entity(0), matcher.Constraint{Kind: matcher.Neg, Vars: vars(0)})
	paradox.Bodies[0].Constraints[1].Pattern = paradox
	needy := newPattern("needy", "A", "", check(0))
	for want, p := range map[string]*matcher.Pattern{
		"pattern paradox is recursive through a negation or count of paradox": paradox,
		"nothing gives a value to X in pattern p":                             newPattern("p", "A", "X", entity(0), check(1)),
		"nothing gives a value to X in pattern q": newPattern("q", "A", "X", entity(0),
			matcher.Constraint{Kind: matcher.Neg, Pattern: needy, Vars: vars(1)}),
		"constraint 1 in a body of pattern r is malformed": newPattern("r", "A", "", entity(1)),
		"constraint 1 in a body of pattern s is malformed": newPattern("s", "A", "", matcher.Constraint{Kind: matcher.Call}),
		"pattern t has more than 64 parameters":            newPattern("t", strings.Repeat("A ", 65), ""),
	} {
		if err := matcher.Normalize(p); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
		if (matcher.Query{Pattern: p, Args: make([]matcher.Value, len(p.Params))}).Validate() == nil {
			t.Errorf("%s can be queried after it was refused", p.Name)
		}
	}
}

func TestAnswers(t *testing.T) {
	needy := newPattern("needy", "A B", "", entity(0), check(0, 1))
	for _, test := range []struct {
		pattern *matcher.Pattern
		want    []bool // with nothing, A, B, both bound
	}{
		{needy, []bool{false, false, true, true}},
		{newPattern("swapped", "A B", "", matcher.Constraint{Kind: matcher.Call, Pattern: needy, Vars: vars(1, 0)}), []bool{false, true, false, true}},
		{newPattern("fed", "A B", "", entity(1), matcher.Constraint{Kind: matcher.Call, Pattern: needy, Vars: vars(0, 1)}), []bool{true, true, true, true}},
		{newPattern("same", "A B", "", matcher.Constraint{Kind: matcher.Equal, Vars: vars(0, 1)}), []bool{false, true, true, true}},
	} {
		if err := matcher.Normalize(test.pattern); err != nil {
			t.Fatal(err)
		}
		for mode, want := range test.want {
			if got := test.pattern.Answers(matcher.Mode(mode)); got != want {
				t.Errorf("%s.Answers(%02b) = %t", test.pattern.Name, mode, got)
			}
		}
	}
}

func TestInjectivitySkipsWhatCannotMeet(t *testing.T) {
	callee := newPattern("callee", "A B", "", entity(0), entity(1))
	p := newPattern("p", "A B", "R Inner N C", entity(0), entity(1),
		matcher.Constraint{Kind: matcher.Relation, Vars: vars(2, 0, 1)},
		matcher.Constraint{Kind: matcher.Count, Pattern: callee, Vars: vars(0, 3), Result: 4},
		matcher.Constraint{Kind: matcher.Constant, Vars: vars(5)})
	if err := matcher.Normalize(p); err != nil {
		t.Fatal(err)
	}
	var pairs [][]matcher.Var
	for _, c := range p.Clauses()[0].Constraints {
		if c.Kind == matcher.Apart {
			pairs = append(pairs, c.Vars)
		}
	}
	if want := [][]matcher.Var{{0, 1}}; !slices.EqualFunc(pairs, want, slices.Equal) {
		t.Errorf("got %v, want %v", pairs, want)
	}
}
