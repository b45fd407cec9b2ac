package why

import (
	"fmt"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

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
	verdict, seen := "It is not true", x.bindings(a.clause, only(values, c.Vars))
	if c.Kind == matcher.Eval {
		verdict = "Its term gives no fitting element"
	}
	_, err := c.Func(pick(values, c.Vars), nil)
	if err != nil {
		verdict = fmt.Sprintf("It ends in an error (%v)", err)
	}
	lines := []*Line{{Text: verdict + "."}}
	if seen != "" {
		lines = append([]*Line{x.remark(pick(values, c.Vars), "%s for %s.", verdict, seen)}, x.otherInputs(a)...)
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
func (x *explainer) otherInputs(a *attempt) []*Line {
	var others []string
	vars := slices.DeleteFunc(slices.Clone(a.failed.Vars), func(v matcher.Var) bool { return a.part.given[a.place[v]] != matcher.Free })
	shown := x.bindings(a.clause, only(a.values(), vars))
	x.eachSolution(a.part.probe(pick(a.place, vars)), a.part.given, true, func(sample []matcher.Value) bool {
		if seen := x.bindings(a.clause, only(pick(sample, a.place), vars)); seen != shown && !slices.Contains(others, seen) {
			others = append(others, seen)
		}
		return len(others) <= mostListed
	})
	if len(others) == 0 {
		return nil
	}
	return []*Line{{Text: "Nor does it hold for " + joined(others, "; ") + "."}}
}
