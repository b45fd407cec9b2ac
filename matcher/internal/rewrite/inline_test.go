package rewrite

import (
	"testing"

	"github.com/vtcl-go/vtcl/matcher"
)

func TestChainOfCallsStaysSmall(t *testing.T) {
	with := func(c matcher.Constraint) *matcher.Pattern {
		c.Vars = []matcher.Var{0}
		return &matcher.Pattern{Params: []string{"X"}, Bodies: []matcher.Body{{Constraints: []matcher.Constraint{c}}}}
	}
	chain := []*matcher.Pattern{with(matcher.Constraint{Kind: matcher.Entity})}
	for i := range 1000 {
		chain = append(chain, with(matcher.Constraint{Kind: matcher.Call, Pattern: chain[i]}))
	}
	if err := matcher.Normalize(chain...); err != nil {
		t.Fatal(err)
	}
	var in Inliner
	if got := in.Clauses(chain[20])[0].Constraints; len(got) != 1 || got[0].Kind != matcher.Entity {
		t.Errorf("a short chain is not inlined: %v", got)
	}
	for i, p := range chain {
		if vars := len(in.Clauses(p)[0].Names); vars > 500 {
			t.Fatalf("link %d has %d variables", i, vars)
		}
	}
}
