package why_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/why"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
)

var seeds = flag.Int("seeds", 200, "the number of random cases")

const randomNodes, randomPatterns = 5, 4

type generator struct{ *rand.Rand }

func (g generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g generator) node() string { return fmt.Sprint("n", g.IntN(randomNodes)) }

func (g generator) model() string {
	text := "entity(g) { m.A(n0) { m.B(n1) -> \"v\"; }\n"
	for i := 2; i < randomNodes; i++ {
		text += fmt.Sprintf("%s(n%d);\n", g.pick("m.A", "m.B"), i)
	}
	for i := range 4 + g.IntN(8) {
		ends := strings.ReplaceAll(g.node()+", "+g.node(), "n1", "n0.n1")
		text += fmt.Sprintf("%s(e%d, %s);\n", g.pick("m.A.r", "m.A.r", "m.A.s"), i, ends)
	}
	return text + "}\n"
}

// constraint returns one for pattern number p. It may call the next pattern, which makes mutual recursion.
func (g generator) constraint(p int) string {
	v := func() string { return g.pick("X", "Y", "X", "Y", "Z", "W") }
	call := func(below int) string { return fmt.Sprintf("find p%d(%s, %s)", g.IntN(below), v(), v()) }
	options := []string{
		"m.A.r(_, " + v() + ", " + v() + ")", "m.A.r(_, " + v() + ", " + v() + ")", "m.A.s(_, " + v() + ", " + v() + ")",
		call(p + 1), call(min(p+2, randomPatterns)),
		g.pick("m.A("+v()+")", "m.B("+v()+")", "m.A("+v()+") in "+g.pick(v(), "g.n0"), "instanceOf("+v()+", m.B)"),
		g.pick(v()+" = "+v(), v()+" =/= "+v(), "check(name(X) < name(Y))", `check(value(Y) == "v")`),
	}
	if p > 0 {
		options = append(options, call(p), "neg "+call(p), g.pick(call(p)+" # N; check(N > 1)", "check(X == Y || "+call(p)+")"))
	}
	return g.pick(options...)
}

func (g generator) patterns() string {
	var text string
	for p := range randomPatterns {
		var bodies []string
		starts := []string{
			g.pick("m.A(X);\nm.A(Y);\n", "m.A.r(_, X, Y);\n", "m.A.r(_, X, Y);\n", "m.A.r(_, X, Z);\nm.A(Y);\n"),
			fmt.Sprintf(g.pick("m.A.r(_, X, Z);\nfind p%d(Z, Y);\n", "find p%d(X, Z);\nm.A.s(_, Z, Y);\n", "find p%d(X, Z);\nfind p%[1]d(Z, Y);\n"), p),
		}
		for _, body := range starts[:min(2, 1+g.IntN(3))] {
			for range g.IntN(5) / 2 {
				body += g.constraint(p) + ";\n"
			}
			bodies = append(bodies, "{\n"+body+"}")
		}
		text += fmt.Sprintf("%s p%d(X, Y) = %s\n", g.pick("pattern", "shareable pattern"), p, strings.Join(bodies, " or "))
	}
	return text
}

// TestAgreesWithTheMatcher types each call that an explanation speaks of back as a query.
func TestAgreesWithTheMatcher(t *testing.T) {
	tally := map[string]int{}
	for seed := range *seeds {
		g := generator{rand.New(rand.NewPCG(uint64(seed), 0))}
		patterns, model := g.patterns(), g.model()
		w, err := newWorld(t, patterns, model, []matcher.Engine{localsearch.New, incremental.New}[seed%2])
		if err != nil {
			continue // such as recursion through neg
		}
		for range 12 {
			call := fmt.Sprintf("p%d(%s, %s)", g.IntN(randomPatterns), g.pick("_", g.node(), g.node()), g.pick("_", g.node(), g.node()))
			e := w.explain(call)
			problem := w.audit(call, e, tally)
			if name := call[:2]; blamesOnlyInjectivity(e) {
				if mustWorld(t, strings.Replace(patterns, "pattern "+name, "shareable pattern "+name, 1), model).count(call) == 0 {
					problem = "shareable does not help"
				}
			}
			if problem != "" {
				t.Fatalf("seed %d: %s\n%s\n%s\n%s", seed, problem, e, patterns, model)
			}
		}
	}
	for _, kind := range []string{"is a match", "has no match", "recursion takes", "Only injectivity", "must be no match", "number of matches"} {
		if tally[kind] < 10 {
			t.Errorf("only %d explanations say %q", tally[kind], kind)
		}
	}
}

// blamesOnlyInjectivity reports whether it is all that a body of the pattern itself lacks.
func blamesOnlyInjectivity(e *why.Explanation) bool {
	constraints := slices.Clone(e.Root.Below)
	for _, heading := range e.Root.Below {
		if heading.Mark == why.Remark {
			constraints = append(constraints, heading.Below...)
		}
	}
	return slices.ContainsFunc(constraints, func(l *why.Line) bool {
		return l.Mark == why.Fails && strings.HasPrefix(l.Below[len(l.Below)-1].Text, "Only injectivity")
	})
}

const typedCall = `(p\d\((?:(?:n\d|g|_),? ?)+\))`

var (
	claimsMatch = regexp.MustCompile(`^(?:find |\d+\. |There must be no match, but there is |.* such as )?` + typedCall + `(?:$|\.$|: see|, by body| is a match| has a match| has matches)`)
	claimsNone  = regexp.MustCompile(`^(?:neg find ` + typedCall + `$|` + typedCall + ` has no match)`)
	claimsCount = regexp.MustCompile(`^The number of matches of ` + typedCall + ` is (\d+)`)
	topics      = regexp.MustCompile(`is a match|has no match|recursion takes|Only injectivity|must be no match|number of matches`)
)

// audit returns what is wrong with an explanation, or "".
func (w *world) audit(call string, e *why.Explanation, tally map[string]int) (problem string) {
	switch failures := len(marked(e.Root, why.Fails)); {
	case e.Matches != (w.count(call) > 0):
		return "the verdict is wrong"
	case e.Matches != (failures == 0):
		return fmt.Sprintf("%d constraints fail", failures)
	case strings.Contains(e.String(), "too large") || strings.Contains(e.String(), "an error"):
		return "it has no derivation"
	}
	walk(e.Root, func(line *why.Line) {
		tally[topics.FindString(line.Text)]++
		match, none, count := claimsMatch.FindStringSubmatch(line.Text), claimsNone.FindStringSubmatch(line.Text), claimsCount.FindStringSubmatch(line.Text)
		if match != nil && w.count(match[1]) == 0 || none != nil && w.count(none[1]+none[2]) > 0 ||
			count != nil && fmt.Sprint(w.count(count[1])) != count[2] {
			problem = "this is false: " + line.Text
		}
		if line.Mark == why.Fails && len(line.Below) == 0 {
			problem = "no reason is given for: " + line.Text
		}
	})
	return problem
}

func (w *world) count(call string) int {
	count, err := w.query(call).Count(w.Context())
	if err != nil {
		w.Fatalf("%s: %v", call, err)
	}
	return count
}
