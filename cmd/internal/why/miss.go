package why

import (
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
		if bindings := x.bindings(a.clause, a.values(), nil); bindings != "" && !a.unequal {
			heading = x.remark(a.values(), "%s comes nearest with %s:", bodyName(c.pattern, i+1), bindings)
		}
		heading.Below = x.attemptLines(a, around)
		if a.unequal {
			heading.Below = x.unequalLines(c, i)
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

// unequalLines shows the "A = B" of a body that different arguments rule out.
func (x *explainer) unequalLines(c call, body int) []*Line {
	var lines []*Line
	if body < len(c.pattern.Bodies) {
		for _, constraint := range c.pattern.Bodies[body].Constraints {
			if constraint.Kind == matcher.Equal {
				lines = append(lines, &Line{Mark: Fails, Text: constraint.Text, Pos: constraint.Pos})
			}
		}
	}
	var given []string
	for i, arg := range c.args {
		if arg != matcher.Free {
			given = append(given, c.pattern.Params[i]+" = "+x.value(arg))
		}
	}
	return append(lines, x.remark(c.args, "The body makes one variable of parameters that differ: %s.", strings.Join(given, ", ")))
}

// obstacle says why the failed constraint of an attempt does not hold.
func (x *explainer) obstacle(a *attempt, around []*matcher.Pattern) []*Line {
	c, values := a.failed, a.values()
	if slices.ContainsFunc(c.Vars, func(v matcher.Var) bool { return values[v] == matcher.Free && a.part.bound()[a.place[v]] }) {
		return nil // the body has too many variables for all to be known
	}
	callee := callOf(a.clause, c, values)
	switch c.Kind {
	case matcher.Call:
		return x.failingCall(a, callee, around)
	case matcher.Neg:
		return x.forbidden(callee, len(around))
	case matcher.Count:
		return append(x.counted(callee), x.remark(nil, "It has to be %s.", x.value(values[c.Result])))
	case matcher.Check, matcher.Eval:
		return x.failingFunc(a, around)
	case matcher.Unequal:
		return []*Line{x.same(a.clause, c, values)}
	}
	return x.facts(renamed(*c, a.place), a.sample)
}

func (x *explainer) failingCall(a *attempt, callee call, around []*matcher.Pattern) []*Line {
	inside := append(slices.Clip(around), a.pattern)
	if slices.Contains(inside, callee.pattern) {
		line := x.remark(callee.args, "%s has no match.", x.callText(callee))
		return append([]*Line{line}, x.relatives(callee)...)
	}
	return x.unmatched(callee, inside)
}

// unmatched says that a call has no match, and why.
func (x *explainer) unmatched(c call, around []*matcher.Pattern) []*Line {
	lines := []*Line{x.remark(c.args, "%s has no match.", x.callText(c))}
	if instead, ok := x.open(c, len(around)); !ok {
		return append(lines, instead...)
	}
	return append(lines, x.misses(c, around)...)
}

// relatives shows how far a recursive call gets: its matches with one of its
// arguments left open. Going into it would only repeat the same bodies.
func (x *explainer) relatives(c call) []*Line {
	var lines []*Line
	for i, arg := range c.args {
		wider := call{c.pattern, slices.Clone(c.args), c.twins}
		wider.args[i] = matcher.Free
		mode := matcher.Query{Args: wider.args}.Bound()
		if arg == matcher.Free || mode == 0 || !c.pattern.Answers(mode) {
			continue
		}
		var found []matcher.Value
		x.eachMatch(wider, true, func(match []matcher.Value) bool {
			if !slices.Contains(found, match[i]) {
				found = append(found, match[i])
			}
			return len(found) <= mostListed
		})
		if len(found) > 0 {
			lines = append(lines, x.remark(found, "%s has matches, with %s = %s.", x.callText(wider), c.pattern.Params[i], x.list(found)))
		}
	}
	return lines
}

// forbidden shows what a neg has matched.
func (x *explainer) forbidden(c call, depth int) []*Line {
	matches := x.someMatches(c, 1)
	if len(matches) == 0 {
		return nil
	}
	match := call{pattern: c.pattern, args: matches[0]}
	line := x.remark(match.args, "There must be no match, but there is %s.", x.callText(match))
	return append([]*Line{line}, x.reasonsFor(match, depth+1)...)
}

// counted gives the number of the matches of a call, and the first few.
func (x *explainer) counted(c call) []*Line {
	count, line := 0, new(Line)
	x.eachMatch(c, false, func(match []matcher.Value) bool {
		if count++; count <= mostListed {
			line.Below = append(line.Below, x.remark(match, "%s", x.callText(call{pattern: c.pattern, args: match})))
		}
		return true
	})
	if count > mostListed {
		line.Below = append(line.Below, &Line{Text: fmt.Sprintf("... %d more", count-mostListed)})
	}
	line.Text = fmt.Sprintf("The number of matches of %s is %d.", x.callText(c), count)
	return []*Line{line}
}

// failingFunc shows the values that a check has seen, or the term after an "in".
func (x *explainer) failingFunc(a *attempt, around []*matcher.Pattern) []*Line {
	c, values := a.failed, a.values()
	verdict, seen := "It is not true", x.bindings(a.clause, values, c.Vars)
	if c.Kind == matcher.Eval {
		verdict = "Its term gives no fitting element"
	}
	_, err := c.Func(pick(values, c.Vars), nil)
	if err != nil {
		verdict = fmt.Sprintf("It ends in an error (%v)", err)
	}
	lines := []*Line{{Text: verdict + "."}}
	if seen != "" {
		lines = append([]*Line{x.remark(pick(values, c.Vars), "%s for %s.", verdict, seen)}, x.otherInputs(a, seen)...)
	}
	for _, feeder := range a.held {
		if !feeder.Kind.Aggregates() || !feeder.Kind.HasResult() || !slices.Contains(c.Vars, feeder.Result) {
			continue
		}
		switch callee := callOf(a.clause, feeder, values); {
		case feeder.Kind == matcher.Count:
			lines = append(lines, x.counted(callee)...)
		case values[feeder.Result] == matcher.NumberValue(0):
			lines = append(lines, x.unmatched(callee, append(slices.Clip(around), a.pattern))...)
		default:
			lines = append(lines, x.remark(callee.args, "%s has a match.", x.callText(callee)))
			lines = append(lines, x.reasonsFor(callee, len(around)+1)...)
		}
	}
	return lines
}

// otherInputs lists some more values on which the failed check of an attempt was tried.
func (x *explainer) otherInputs(a *attempt, shown string) []*Line {
	var others []string
	vars := a.failed.Vars
	x.eachSolution(a.part.probe(pick(a.place, vars)), a.part.given, true, func(sample []matcher.Value) bool {
		if seen := x.bindings(a.clause, pick(sample, a.place), vars); seen != shown && !slices.Contains(others, seen) {
			others = append(others, seen)
		}
		return len(others) <= mostListed
	})
	if len(others) == 0 {
		return nil
	}
	return []*Line{{Text: "Nor does it hold for " + joined(others, "; ") + "."}}
}
