package matchertest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// mostVars bounds a random body, as brute force is exponential in it.
const mostVars = 5

// patterns returns a few random patterns that call each other.
func (w *world) patterns() []*matcher.Pattern {
	var all []*matcher.Pattern
	for len(all) < 4 {
		group := make([]*matcher.Pattern, pick(w.Rand, 1, 1, 1, 2))
		closure, width := len(all) > 0 && w.IntN(3) == 0, pick(w.Rand, 2, 2, 3)
		for i := range group {
			if !closure {
				width = pick(w.Rand, 0, 1, 1, 2, 2, 2, 2, 3)
			}
			group[i] = &matcher.Pattern{Name: fmt.Sprint("p", len(all)+i), Params: make([]string, width), Shareable: w.IntN(2) == 0}
		}
		for _, p := range group {
			for i := range pick(w.Rand, 1, 1, 2, 2, 3) {
				b := &builder{world: w, lower: all, group: group, params: len(p.Params), size: len(p.Params)}
				if closure {
					b.closure(i == 0)
				} else {
					b.anyBody(i > 0 && w.IntN(2) == 0)
				}
				p.Bodies = append(p.Bodies, matcher.Body{Locals: make([]string, b.size-b.params), Constraints: b.constraints})
			}
		}
		if matcher.Normalize(group...) == nil && w.staySmall(group) {
			all = append(all, group...)
		}
	}
	return all
}

// staySmall reports whether brute force can afford patterns that others will call.
func (w *world) staySmall(group []*matcher.Pattern) bool {
	const mostMatches = 120
	o := &oracle{space: w.space}
	o.reset()
	return !slices.ContainsFunc(group, func(p *matcher.Pattern) bool { return len(o.extension(p)) > mostMatches })
}

// A builder draws one body.
type builder struct {
	*world
	lower, group []*matcher.Pattern
	params, size int
	constraints  []matcher.Constraint
}

func (b *builder) add(c matcher.Constraint, vars ...matcher.Var) {
	c.Vars = vars
	b.constraints = append(b.constraints, c)
}

func (b *builder) fresh() matcher.Var {
	if b.size >= mostVars {
		return matcher.Var(b.IntN(b.size))
	}
	b.size++
	return matcher.Var(b.size - 1)
}

// variable picks a variable; seldom a new one or one that holds a relation.
func (b *builder) variable() matcher.Var {
	for b.size > 0 && b.IntN(5) > 0 {
		v := matcher.Var(b.IntN(b.size))
		if b.IntN(8) == 0 || !slices.ContainsFunc(b.constraints, func(c matcher.Constraint) bool {
			return c.Kind == matcher.Relation && c.Vars[0] == v
		}) {
			return v
		}
	}
	return b.fresh()
}

func (b *builder) variables(count int) []matcher.Var {
	var vars []matcher.Var
	for len(vars) < count {
		if v := b.variable(); !slices.Contains(vars, v) || b.IntN(4) == 0 {
			vars = append(vars, v)
		}
	}
	return vars
}

func (b *builder) maybe(types []model.ID) model.ID {
	if b.IntN(8) == 0 {
		return model.None
	}
	return b.favour(types)
}

func (b *builder) typed(v matcher.Var) {
	b.add(matcher.Constraint{Kind: matcher.Entity, Element: b.maybe(b.entityTypes)}, v)
}

func (b *builder) link(from, to matcher.Var) {
	b.add(matcher.Constraint{Kind: matcher.Relation, Element: b.maybe(b.relationTypes)}, b.fresh(), from, to)
}

func (b *builder) call(kind matcher.Kind, callees []*matcher.Pattern) {
	if len(callees) == 0 {
		return
	}
	c := matcher.Constraint{Kind: kind, Pattern: pick(b.Rand, callees...)}
	vars := b.variables(len(c.Pattern.Params))
	if kind.HasResult() {
		c.Result = pick(b.Rand, b.fresh, b.variable)()
	}
	b.add(c, vars...)
}

func (b *builder) anyBody(recursive bool) {
	for range 1 + b.IntN(3) {
		b.anyConstraint()
	}
	for recursive {
		b.call(matcher.Call, b.group)
		recursive = b.IntN(4) == 0
	}
	for v := range matcher.Var(b.params) {
		// Brute force pays for each parameter that ranges over everything.
		bound := slices.ContainsFunc(b.constraints, func(c matcher.Constraint) bool {
			return slices.Contains(c.Vars, v) && (c.Kind.Structural() || c.Kind == matcher.Call) || c.Kind.HasResult() && c.Result == v
		})
		if b.IntN(4) == 0 || !bound && (v > 0 || b.IntN(2) == 0) {
			b.typed(v)
		}
	}
}

func (b *builder) anyConstraint() {
	pair := func(kinds ...matcher.Kind) {
		b.add(matcher.Constraint{Kind: pick(b.Rand, kinds...)}, b.variables(2)...)
	}
	switch b.IntN(16) {
	case 0:
		b.typed(b.variable())
	case 1, 2, 3, 4:
		ends := b.variables(2)
		b.link(ends[0], ends[1])
	case 5:
		pair(matcher.In, matcher.Below, matcher.InstanceOf, matcher.SupertypeOf)
	case 6:
		pair(matcher.Equal, matcher.Unequal, matcher.Apart)
	case 7:
		v, constant := b.variable(), b.fresh()
		b.add(matcher.Constraint{Kind: matcher.Constant, Element: pick(b.Rand, b.constants...)}, constant)
		b.add(matcher.Constraint{Kind: pick(b.Rand, matcher.In, matcher.Below, matcher.InstanceOf, matcher.Equal)}, v, constant)
	case 8, 9, 10:
		b.call(matcher.Call, b.lower)
	case 11, 12:
		b.call(matcher.Neg, b.lower)
	case 13:
		b.call(pick(b.Rand, matcher.Count, matcher.Count, matcher.Exists), b.lower)
	default:
		b.function()
	}
}

// closure draws a body of a reachability pattern, in one of the ways that people
// write it. Engines treat these specially, and chance alone seldom forms one.
func (b *builder) closure(exit bool) {
	const from, to matcher.Var = 0, 1
	withRest := func(from, to matcher.Var) []matcher.Var { return []matcher.Var{from, to, 2}[:b.params] }
	step := func(from, to matcher.Var) {
		if callee := pick(b.Rand, b.lower...); len(callee.Params) == b.params && b.IntN(3) == 0 {
			b.add(matcher.Constraint{Kind: matcher.Call, Pattern: callee}, withRest(from, to)...)
			return
		}
		b.link(from, to)
		if b.params == 3 {
			b.add(matcher.Constraint{Kind: matcher.Below}, from, 2)
		}
	}
	recur := func(from, to matcher.Var) {
		b.add(matcher.Constraint{Kind: matcher.Call, Pattern: pick(b.Rand, b.group...)}, withRest(from, to)...)
	}
	if exit && b.IntN(4) > 0 {
		step(from, to)
		return
	}
	middle := b.fresh()
	halves := [][2]func(from, to matcher.Var){{step, step}, {step, recur}, {step, recur}, {recur, step}, {recur, recur}}
	chosen := halves[0]
	if !exit {
		chosen = pick(b.Rand, halves[1:]...)
	}
	chosen[0](from, middle)
	chosen[1](middle, to)
	for b.IntN(3) == 0 {
		pick(b.Rand, b.anyConstraint, func() { b.typed(pick(b.Rand, from, middle, to)) })()
	}
}

var errRefused = errors.New("the check refuses this value")

// function adds a Check or an Eval, with every way to depend on something.
func (b *builder) function() {
	w, s := b.world, b.space
	check := func(text string, arity int, test func(args tuple, reads *matcher.Reads) bool) {
		b.add(matcher.Constraint{Kind: matcher.Check, Text: text, Func: func(args tuple, reads *matcher.Reads) (matcher.Value, error) {
			if text == "fails on c" && s.Value(args[0].Element()) == "c" {
				return matcher.Free, errRefused
			}
			if test(args, reads) {
				return matcher.Holds, nil
			}
			return matcher.Free, nil
		}}, b.variables(arity)...)
	}
	hint := func(arg int, ofName bool, text func(args tuple) string) {
		c := &b.constraints[len(b.constraints)-1]
		c.Hints = append(c.Hints, matcher.Hint{Arg: arg, OfName: ofName, Text: func(args tuple) (string, bool) {
			return text(args), text(args) != "b"
		}})
	}
	switch b.IntN(9) {
	case 8:
		check("named as the value", 2, func(args tuple, _ *matcher.Reads) bool {
			return args[0].Element() != model.None && s.Name(args[0].Element()) == s.Value(args[1].Element())
		})
		hint(0, true, func(args tuple) string { return s.Value(args[1].Element()) })
	case 0:
		check(pick(b.Rand, "value is a", "fails on c"), 1, func(args tuple, _ *matcher.Reads) bool { return s.Value(args[0].Element()) == "a" })
	case 1:
		check("same value", 2, func(args tuple, _ *matcher.Reads) bool {
			return args[0].Element() != model.None && s.Value(args[0].Element()) == s.Value(args[1].Element())
		})
		hint(0, false, func(args tuple) string { return s.Value(args[1].Element()) })
	case 2:
		check("value is wanted", 1, func(args tuple, reads *matcher.Reads) bool {
			reads.NoteFact(wantedFact)
			return args[0].Element() != model.None && s.Value(args[0].Element()) == w.wanted
		})
		hint(0, false, func(tuple) string { return w.wanted })
	case 3:
		check("owner is not named a", 1, func(args tuple, reads *matcher.Reads) bool {
			owner := s.Owner(args[0].Element())
			reads.NoteElement(owner)
			return s.Name(owner) != "a"
		})
	case 4:
		check("even size", 0, func(_ tuple, reads *matcher.Reads) bool {
			reads.NoteEverything()
			return s.Len()%2 == 0
		})
	case 5, 6:
		check("odd, or no aggregation", 1, func(args tuple, _ *matcher.Reads) bool {
			if n, ok := args[0].Number(); ok {
				return n%2 == 1
			}
			return !s.IsAggregation(args[0].Element())
		})
	default:
		b.add(matcher.Constraint{Kind: matcher.Eval, Text: "owner", Result: b.variable(), Func: func(args tuple, _ *matcher.Reads) (matcher.Value, error) {
			return matcher.ElementValue(s.Owner(args[0].Element())), nil
		}}, b.variable())
	}
}

// describe returns the patterns as text, for the report of a failure.
func describe(patterns []*matcher.Pattern) string {
	kinds := strings.Fields("- Entity Relation InstanceOf SupertypeOf In Below Constant Equal Unequal Apart Call Neg Count Exists Check Eval")
	var b strings.Builder
	for _, p := range patterns {
		fmt.Fprintf(&b, "%s/%d, shareable %t\n", p.Name, len(p.Params), p.Shareable)
		for _, body := range p.Bodies {
			b.WriteString("  {")
			for _, c := range body.Constraints {
				fmt.Fprintf(&b, " %s %s", kinds[c.Kind], c.Text)
				if c.Pattern != nil {
					b.WriteString(c.Pattern.Name)
				} else if c.Element != model.None {
					fmt.Fprint(&b, "#", c.Element)
				}
				fmt.Fprint(&b, c.Vars)
				if c.Kind.HasResult() {
					fmt.Fprint(&b, "=", c.Result)
				}
				b.WriteString(";")
			}
			b.WriteString(" }\n")
		}
	}
	return b.String()
}
