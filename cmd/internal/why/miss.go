package why

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/matcher"
)

// misses shows the nearest miss of each body, for a call that has no match and
// is made from inside some patterns.
func (x *explainer) misses(c call, around []*matcher.Pattern) []*Line {
	var lines []*Line
	for i := range c.pattern.Clauses() {
		a := x.attempt(c.pattern, &c.pattern.Clauses()[i], callerOf(c))
		x.refine(a, around)
		heading := &Line{Text: bodyName(c.pattern, i+1) + " fails at once:"}
		if bindings := x.bindings(a.clause, a.values()); bindings != "" && !a.unequal {
			heading = x.remark(a.values(), "%s comes nearest with %s:", bodyName(c.pattern, i+1), bindings)
		}
		heading.Below = x.attemptLines(a, around)
		if a.unequal {
			heading.Below = []*Line{x.unequal(c, i)}
		}
		if len(c.pattern.Clauses()) > 1 {
			lines = append(lines, heading)
		} else {
			lines, heading.Below = append([]*Line{heading}, heading.Below...), nil
		}
	}
	return lines
}

// attemptLines lists the constraints that hold, and then what is in the way.
func (x *explainer) attemptLines(a *attempt, around []*matcher.Pattern) []*Line {
	var lines []*Line
	values := a.values()
	for i := range a.clause.Constraints {
		if c := &a.clause.Constraints[i]; c.Kind != matcher.Apart && a.holdsWhole(c) {
			x.constraintLine(&lines, c, values, c.Text)
		}
	}
	if c := a.failed; c != nil {
		lines = append(lines, &Line{
			Mark: Fails, Text: c.Text, Pos: c.Pos,
			Elements: appendElements(nil, pick(values, c.Vars)), Below: x.obstacle(a, around),
		})
	}
	if len(a.clashes) > 0 {
		lines = append(lines, x.injectivity(a))
	}
	return lines
}

// holdsWhole reports whether all the constraints hold that come from the same piece of source as c.
func (a *attempt) holdsWhole(c *matcher.Constraint) bool {
	for i := range a.clause.Constraints {
		if other := &a.clause.Constraints[i]; other.Kind != matcher.Apart && other.Pos == c.Pos && !slices.Contains(a.held, other) {
			return false
		}
	}
	return true
}

func (x *explainer) injectivity(a *attempt) *Line {
	line := &Line{Mark: Fails, Text: "injectivity: different variables must take different elements", Pos: a.pattern.Pos}
	for _, c := range a.clashes[:min(len(a.clashes), mostListed)] {
		line.Below = append(line.Below, x.same(a.clause, c, a.values()))
		line.Elements = appendElements(line.Elements, pick(a.values(), c.Vars))
	}
	if a.failed == nil {
		name, _ := nameOf(a.pattern)
		name = name[strings.LastIndexByte(name, '.')+1:]
		line.Below = append(line.Below, &Line{Text: fmt.Sprintf(`Only injectivity is in the way here. To allow this, write "shareable pattern %s".`, name)})
	}
	return line
}

// same says that the two variables of a constraint have one value.
func (x *explainer) same(cl *matcher.Clause, c *matcher.Constraint, values []matcher.Value) *Line {
	names, both := pick(cl.Names, c.Vars), values[c.Vars[0]]
	if slices.Contains(names, "") || names[0] == names[1] {
		return x.remark(pick(values, c.Vars), "Both are %s.", x.typed(both))
	}
	return x.remark(pick(values, c.Vars), "%s and %s are both %s.", names[0], names[1], x.typed(both))
}

// unequal shows that the arguments rule out the "A = B" of a body.
func (x *explainer) unequal(c call, body int) *Line {
	var given []string
	for i, arg := range c.args {
		if arg != matcher.Free {
			given = append(given, c.pattern.Params[i]+" = "+x.value(arg))
		}
	}
	line := &Line{Mark: Fails, Elements: appendElements(nil, c.args), Below: []*Line{
		x.remark(c.args, "This makes one variable of parameters that differ: %s.", strings.Join(given, ", ")),
	}}
	var equations []string
	if c.pattern.Bodies != nil { // see nameOf
		for _, constraint := range c.pattern.Bodies[body].Constraints {
			if constraint.Kind == matcher.Equal {
				equations, line.Pos = append(equations, constraint.Text), cmp.Or(line.Pos, constraint.Pos)
			}
		}
	}
	line.Text = cmp.Or(strings.Join(equations, "; "), "an equation")
	return line
}
