package why

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/matcher"
)

// A long recursion shows its first and last steps, and the constraints of fewer still.
const (
	firstSteps, lastSteps = 6, 3
	firstDetailed         = 2
)

// witness shows why a tuple is a match. The outermost one is shown in full, and
// those that it calls without their variables and their tests of types.
func (x *explainer) witness(match call, depth int) []*Line {
	steps := x.derive(match)
	switch len(steps) {
	case 0:
		return []*Line{{Text: "Its derivation is too large to show."}}
	case 1:
		proof := steps[0].proof
		values := x.valuesIn(proof)
		lines := x.proofLines(proof, values, nil, depth)
		if bindings := x.bindings(proof.body.clause, values); depth == 0 && bindings != "" {
			return slices.Insert(lines, 0, x.remark(values, "%s holds with %s:", bodyName(match.pattern, proof.body.number), bindings))
		}
		return lines
	}
	lines := []*Line{{Text: fmt.Sprintf("The recursion takes %d steps:", len(steps))}}
	folded := len(steps) - firstSteps - lastSteps
	for i := 0; i < len(steps); i++ {
		if i == firstSteps && folded > 1 {
			lines = append(lines, &Line{Text: fmt.Sprintf("... %d more steps", folded)})
			i += folded
		}
		g := steps[i]
		line := x.remark(g.args, "%d. %s, by body %d", i+1, x.callText(g.call), g.proof.body.number)
		if i < firstDetailed || i == len(steps)-1 {
			line.Below = x.proofLines(g.proof, x.valuesIn(g.proof), steps, depth+1)
		}
		lines = append(lines, line)
	}
	return lines
}

func bodyName(p *matcher.Pattern, number int) string {
	if len(p.Clauses()) == 1 {
		return "The body"
	}
	return fmt.Sprintf("Body %d", number)
}

// proofLines lists the constraints of a way with elements in place of the variables.
func (x *explainer) proofLines(w *way, values []matcher.Value, steps []*goal, depth int) []*Line {
	var lines []*Line
	cl := w.body.clause
	for i := range cl.Constraints {
		c := &cl.Constraints[i]
		if c.Kind == matcher.Apart || c.Kind == matcher.Entity && depth > 0 {
			continue
		}
		line := x.constraintLine(&lines, c, values, x.filledIn(c.Text, cl, values))
		switch callee, premise := callOf(cl, c, values), slices.Index(w.body.recursive, c); {
		case premise >= 0:
			line.Text += fmt.Sprintf(": see step %d", slices.Index(steps, w.premises[premise])+1)
		case c.Kind == matcher.Call, c.Kind == matcher.Exists && values[c.Result] == matcher.NumberValue(1):
			line.Below = append(line.Below, x.reasonsFor(callee, depth+1)...)
		case c.Kind == matcher.Count:
			line.Below = x.counted(callee)
		}
	}
	return lines
}

// constraintLine returns the line for a constraint, which it adds unless an
// earlier part of the same piece of source has.
func (x *explainer) constraintLine(lines *[]*Line, c *matcher.Constraint, values []matcher.Value, text string) *Line {
	i := slices.IndexFunc(*lines, func(l *Line) bool { return l.Pos == c.Pos && l.Text == text })
	if i < 0 {
		i, *lines = len(*lines), append(*lines, &Line{Mark: Holds, Text: text, Pos: c.Pos})
	}
	line := (*lines)[i]
	line.Elements = appendElements(line.Elements, pick(values, c.Vars))
	return line
}

// reasonsFor shows why a call has a match, unless that is not worth the space.
func (x *explainer) reasonsFor(c call, depth int) []*Line {
	if slices.Contains(c.args, matcher.Free) {
		matches := x.someMatches(c, 1)
		if len(matches) == 0 {
			return nil
		}
		c = call{pattern: c.pattern, args: matches[0]}
	}
	if instead, ok := x.open(c, depth); !ok {
		return instead
	}
	return x.witness(c, depth)
}

// open reports whether to look into a call. If not, it returns what to say instead.
func (x *explainer) open(c call, depth int) (instead []*Line, ok bool) {
	text := x.callText(c)
	switch {
	case x.shown[text]:
		return []*Line{{Text: "(as above)"}}, false
	case len(x.shown) >= mostCalls || depth > deepest:
		return []*Line{{Text: "(left out; ask why " + text + ")"}}, false
	}
	x.shown[text] = true
	return nil, true
}

// filledIn returns the source of a constraint with values in place of its variables.
func (x *explainer) filledIn(source string, cl *matcher.Clause, values []matcher.Value) string {
	var text strings.Builder
	tokens, _ := scan.Tokens(source)
	done := 0
	for i, token := range tokens[:len(tokens)-1] {
		name, next := source[token.Start:token.End], tokens[i+1]
		v := slices.Index(cl.Names, name)
		if v < 0 || name == "_" || values[v] == matcher.Free || source[next.Start:next.End] == "(" {
			continue
		}
		text.WriteString(source[done:token.Start] + x.value(values[v]))
		done = int(token.End)
	}
	return text.String() + source[done:]
}
