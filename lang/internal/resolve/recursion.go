package resolve

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
)

// An edge is a call from one pattern to another.
type edge struct {
	from    *ast.Pattern
	call    *ast.PatternCall
	through string // what makes the call non-monotonic: "neg", "#", "check" or ""
}

// A callGraph holds the calls among some patterns.
type callGraph struct {
	patterns []*ast.Pattern
	out, in  map[*ast.Pattern][]edge
}

func newCallGraph(patterns []*ast.Pattern) callGraph {
	g := callGraph{patterns, map[*ast.Pattern][]edge{}, map[*ast.Pattern][]edge{}}
	for _, p := range patterns {
		for _, body := range p.Bodies {
			eachCall(body, func(call *ast.PatternCall, through string) {
				if e := (edge{p, call, through}); call.Pattern != nil {
					g.out[p], g.in[call.Pattern] = append(g.out[p], e), append(g.in[call.Pattern], e)
				}
			})
		}
	}
	return g
}

// eachCall visits the calls of a body, but not those of its inline patterns.
func eachCall(body *ast.Body, visit func(call *ast.PatternCall, through string)) {
	ast.Inspect(body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FindConstraint:
			through := ""
			if n.Negated {
				through = "neg"
			} else if n.Count != nil {
				through = "#"
			}
			visit(n.Call, through)
			return false
		case *ast.PatternCall:
			visit(n, "check")
		}
		return true
	})
}

// components numbers the strongly connected components, by Kosaraju's method.
func (g callGraph) components() map[*ast.Pattern]int {
	var order []*ast.Pattern
	seen := map[*ast.Pattern]bool{}
	var descend func(*ast.Pattern)
	descend = func(p *ast.Pattern) {
		if !seen[p] {
			seen[p] = true
			for _, e := range g.out[p] {
				descend(e.call.Pattern)
			}
			order = append(order, p)
		}
	}
	for _, p := range g.patterns {
		descend(p)
	}
	component := make(map[*ast.Pattern]int, len(order))
	var ascend func(*ast.Pattern, int)
	ascend = func(p *ast.Pattern, number int) {
		if _, done := component[p]; !done {
			component[p] = number
			for _, e := range g.in[p] {
				ascend(e.from, number)
			}
		}
	}
	for number, p := range slices.Backward(order) {
		ascend(p, number)
	}
	return component
}

// checkRecursion marks recursive patterns, and refuses cycles that have no
// least fixpoint.
func (r *resolver) checkRecursion(g callGraph) {
	component := g.components()
	for _, p := range g.patterns {
		for _, e := range g.out[p] {
			if component[e.call.Pattern] != component[p] {
				continue
			}
			p.Recursive = true
			if e.through != "" && !r.log.Full() {
				r.log.Errorf(e.call.Name, report.NegativeRecursion, "pattern %s depends on itself through %s", p.Name.Name, e.through).
					Hint("only a plain find may be recursive; move the recursion into a pattern of its own").
					Note(p.Name, "the cycle is %s", g.cycle(e))
			}
		}
	}
}

// cycle describes a shortest cycle that starts with an edge.
func (g callGraph) cycle(first edge) string {
	const shown = 8
	next := map[*ast.Pattern]*ast.Pattern{first.from: nil} // the way back to the start
	for queue := []*ast.Pattern{first.from}; len(queue) > 0; queue = queue[1:] {
		for _, e := range g.in[queue[0]] {
			if _, seen := next[e.from]; !seen {
				next[e.from], queue = queue[0], append(queue, e.from)
			}
		}
	}
	names := []string{first.from.Name.Name}
	for p := first.call.Pattern; p != nil; p = next[p] {
		names = append(names, p.Name.Name)
	}
	if len(names) > shown {
		names = append(names[:shown-1], "...", names[0])
	}
	return strings.Join(names, " -> ")
}

// An obstacle keeps a pattern from being a postcondition.
type obstacle struct {
	at   ast.Node
	what string
}

// obstacles holds, for each pattern that a postcondition inlines, its first
// obstacle or nil.
type obstacles map[*ast.Pattern]*obstacle

// checkPostconditions returns the patterns that postconditions inline.
func (r *resolver) checkPostconditions() obstacles {
	inlined := obstacles{}
	for _, m := range r.members {
		if rule, ok := m.(*ast.GTRule); ok && rule.Post != nil {
			if o := inlined.first(rule.Post.Pattern); o != nil {
				r.log.Errorf(rule.Post.Name, report.BadPostcondition, "a postcondition cannot use %s", o.what).
					Hint("it must say exactly what exists afterwards").
					Note(o.at, "%s is used here", o.what)
			}
		}
	}
	return inlined
}

func (known obstacles) first(p *ast.Pattern) *obstacle {
	if o, ok := known[p]; ok || p == nil {
		return o
	}
	known[p] = known.search(p)
	return known[p]
}

func (known obstacles) search(p *ast.Pattern) *obstacle {
	switch {
	case p.Recursive:
		return &obstacle{p.Name, "recursion"}
	case len(p.Bodies) > 1:
		return &obstacle{p.Bodies[1], `"or"`}
	case p.Broken:
		return nil
	}
	for _, c := range p.Bodies[0].Constraints {
		find, ok := c.(*ast.FindConstraint)
		switch {
		case !ok || find.Negated:
		case find.Count != nil:
			return &obstacle{find.Count, `"#"`}
		default:
			if o := known.first(find.Call.Pattern); o != nil {
				return o
			}
		}
	}
	return nil
}
