package matcher

import (
	"fmt"
	"slices"
)

// Normalize checks the patterns and all that they call, and readies them for
// every engine. It passes over those that are ready already. It refuses a
// malformed constraint, recursion through Neg, Count or Exists, and (with an
// *UnboundError) a variable that nothing can bind.
func Normalize(patterns ...*Pattern) error {
	for _, group := range components(patterns) {
		if err := normalizeGroup(group); err != nil {
			for _, p := range group {
				p.form = nil
			}
			return err
		}
	}
	return nil
}

// normalizeGroup handles one component of the call graph, after its callees.
func normalizeGroup(group []*Pattern) error {
	var cycle []*Pattern
	if len(group) > 1 || slices.Contains(callees(group[0]), group[0]) {
		cycle = group
	}
	for _, p := range group {
		if len(p.Params) > MaxParams {
			return fmt.Errorf("pattern %s has more than %d parameters", p.Name, MaxParams)
		}
		p.form = &form{cycle: cycle}
		for _, body := range p.Bodies {
			if err := validate(p, body); err != nil {
				return err
			}
			p.form.clauses = append(p.form.clauses, normalForm(p, body))
		}
	}
	if err := findNeeds(group); err != nil {
		return err
	}
	if len(cycle) == 1 {
		linearize(cycle[0])
	}
	return nil
}

func validate(p *Pattern, body Body) error {
	outOfRange := func(v Var) bool { return v < 0 || int(v) >= len(p.Params)+len(body.Locals) }
	for i, c := range body.Constraints {
		if !c.wellFormed() || slices.ContainsFunc(c.Vars, outOfRange) || c.Kind.HasResult() && outOfRange(c.Result) {
			return fmt.Errorf("constraint %d in a body of pattern %s is malformed", i+1, p.Name)
		}
		if c.Kind.Aggregates() && slices.Contains(p.form.cycle, c.Pattern) {
			return fmt.Errorf("pattern %s is recursive through a negation or count of %s", p.Name, c.Pattern.Name)
		}
	}
	return nil
}

func (c *Constraint) wellFormed() bool {
	switch c.Kind {
	case Call, Neg, Count, Exists:
		return c.Pattern != nil && len(c.Vars) == len(c.Pattern.Params)
	case Check, Eval:
		return c.Pattern == nil && c.Func != nil
	case Entity, Constant:
		return c.Pattern == nil && len(c.Vars) == 1
	case Relation:
		return c.Pattern == nil && len(c.Vars) == 3
	case InstanceOf, SupertypeOf, In, Below, Equal, Unequal, Apart:
		return c.Pattern == nil && len(c.Vars) == 2
	}
	return false
}

func normalForm(p *Pattern, body Body) Clause {
	names := slices.Concat(p.Params, body.Locals)
	merged := mergeEqual(len(names), body)
	cl := Clause{Head: merged[:len(p.Params)], Names: names, Inner: make([]bool, len(names))}
	outer := make([]bool, len(names))
	for _, v := range cl.Head {
		outer[v] = true
	}
	for _, c := range body.Constraints {
		if c.Kind == Equal {
			continue
		}
		c.Vars = slices.Clone(c.Vars)
		for i, v := range c.Vars {
			c.Vars[i] = merged[v]
			outer[merged[v]] = outer[merged[v]] || !c.Kind.Aggregates()
		}
		if c.Kind.HasResult() {
			c.Result = merged[c.Result]
			outer[c.Result] = true
		}
		cl.Constraints = append(cl.Constraints, c)
	}
	for v := range names {
		cl.Inner[v] = !outer[v]
	}
	if !p.Shareable {
		cl.addInjectivity(merged, exemptVars(p, body))
	}
	return cl
}

// mergeEqual maps each variable to the lowest one that it equals.
func mergeEqual(count int, body Body) []Var {
	merged := make([]Var, count)
	for v := range merged {
		merged[v] = Var(v)
	}
	for _, c := range body.Constraints {
		if c.Kind != Equal {
			continue
		}
		a, b := merged[c.Vars[0]], merged[c.Vars[1]]
		for v := range merged {
			if merged[v] == max(a, b) {
				merged[v] = min(a, b)
			}
		}
	}
	return merged
}

// exemptVars marks the locals that stand for a constant or a result.
func exemptVars(p *Pattern, body Body) []bool {
	exempt := make([]bool, len(p.Params)+len(body.Locals))
	for _, c := range body.Constraints {
		if c.Kind == Constant {
			exempt[c.Vars[0]] = true
		} else if c.Kind.HasResult() {
			exempt[c.Result] = true
		}
	}
	clear(exempt[:len(p.Params)])
	return exempt
}

// addInjectivity separates each pair of variables that could meet on one element.
func (cl *Clause) addInjectivity(merged []Var, exempt []bool) {
	var injective []Var
	for v, class := range merged {
		if !exempt[v] && !cl.Inner[class] && !slices.Contains(injective, class) {
			injective = append(injective, class)
		}
	}
	sorts := cl.sorts()
	for i, a := range injective {
		for _, b := range injective[i+1:] {
			if sorts[a]&sorts[b]&^numberSort != 0 {
				cl.Constraints = append(cl.Constraints, Constraint{Kind: Apart, Vars: []Var{a, b}})
			}
		}
	}
}

// A sort is a set of the kinds of value that a variable may take.
type sort uint8

const (
	entitySort sort = 1 << iota
	relationSort
	numberSort
	anySort = entitySort | relationSort | numberSort
)

func (cl *Clause) sorts() []sort {
	sorts := slices.Repeat([]sort{anySort}, len(cl.Names))
	for _, c := range cl.Constraints {
		switch c.Kind {
		case Entity, In, Below:
			for _, v := range c.Vars {
				sorts[v] &= entitySort
			}
		case Relation:
			sorts[c.Vars[0]] &= relationSort
		case Count, Exists:
			sorts[c.Result] &= numberSort
		case Call:
			// A callee in the same cycle may not have all of its clauses yet.
			if callee := c.Pattern.form; callee != nil && callee.cycle == nil {
				for i, v := range c.Vars {
					sorts[v] &= callee.sortOf(i)
				}
			}
		}
	}
	return sorts
}

func (f *form) sortOf(param int) sort {
	if f.sorts == nil {
		f.sorts = make([]sort, MaxParams)
		for i := range f.clauses {
			sorts := f.clauses[i].sorts()
			for position, v := range f.clauses[i].Head {
				f.sorts[position] |= sorts[v]
			}
		}
	}
	return f.sorts[param]
}
