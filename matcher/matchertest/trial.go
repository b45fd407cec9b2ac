package matchertest

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// A trial tries every assignment to the variables of one body.
type trial struct {
	*oracle
	pattern   *matcher.Pattern
	body      matcher.Body
	values    tuple                   // by variable; Free until assigned
	class     []matcher.Var           // the lowest variable that each is Equal to
	outer     []bool                  // by class: it does not range inside aggregates
	injective []bool                  // by class
	touching  [][]*matcher.Constraint // by class: those that can refute a partial assignment
	order     []matcher.Var           // the outer classes
}

func newTrial(o *oracle, p *matcher.Pattern, body matcher.Body) *trial {
	size := len(p.Params) + len(body.Locals)
	t := &trial{oracle: o, pattern: p, body: body, values: make(tuple, size), outer: make([]bool, size), injective: make([]bool, size)}
	t.findClasses()
	use := func(v matcher.Var) {
		if class := t.class[v]; !t.outer[class] {
			t.outer[class], t.order = true, append(t.order, class)
		}
	}
	exempt := make([]bool, size)
	t.touching = make([][]*matcher.Constraint, size)
	for i, c := range body.Constraints {
		for _, v := range c.Vars {
			if c.Kind != matcher.Equal && !c.Kind.Aggregates() {
				use(v)
				if c.Func == nil {
					t.touching[t.class[v]] = append(t.touching[t.class[v]], &body.Constraints[i])
				}
			}
			exempt[v] = exempt[v] || c.Kind == matcher.Constant
		}
		if c.Kind.HasResult() {
			use(c.Result)
			exempt[c.Result] = true
		}
	}
	for v := range size {
		if v < len(p.Params) {
			use(matcher.Var(v))
		}
		if !p.Shareable && (v < len(p.Params) || !exempt[v]) {
			t.injective[t.class[v]] = true
		}
	}
	return t
}

func (t *trial) findClasses() {
	for v := range t.values {
		t.class = append(t.class, matcher.Var(v))
	}
	for range t.body.Constraints {
		for _, c := range t.body.Constraints {
			if c.Kind != matcher.Equal {
				continue
			}
			a, b := &t.class[c.Vars[0]], &t.class[c.Vars[1]]
			*a, *b = min(*a, *b), min(*a, *b)
		}
	}
}

func (t *trial) run(found func(tuple)) {
	for _, c := range t.body.Constraints {
		if c.Kind.Aggregates() && c.Kind.HasResult() {
			t.admitCounts(c)
		}
	}
	t.assign(t.order, found)
}

// admitCounts puts each result that an aggregate can have into the domain.
func (t *trial) admitCounts(c matcher.Constraint) {
	t.admit(matcher.NumberValue(0))
	for _, match := range t.extension(c.Pattern) {
		for i, v := range c.Vars {
			if t.outer[t.class[v]] {
				t.set(t.class[v], match[i])
			}
		}
		t.admit(t.aggregate(c))
		clear(t.values)
	}
}

// candidates returns the values worth trying for a class: if it is passed to a
// call, those that the callee's matches have there; else all.
func (t *trial) candidates(class matcher.Var) []matcher.Value {
	for _, c := range t.body.Constraints {
		position := slices.IndexFunc(c.Vars, func(v matcher.Var) bool { return t.class[v] == class })
		if c.Kind != matcher.Call || position < 0 {
			continue
		}
		var values []matcher.Value
		for _, match := range t.extension(c.Pattern) {
			if t.fits(c.Vars, match) && !slices.Contains(values, match[position]) {
				values = append(values, match[position])
			}
		}
		return values
	}
	return t.domain
}

func (t *trial) assign(open []matcher.Var, found func(tuple)) {
	if len(open) == 0 {
		t.conclude(found)
		return
	}
	class := open[0]
	for _, value := range t.candidates(class) {
		if t.isTaken(class, value) {
			continue
		}
		t.set(class, value)
		if !slices.ContainsFunc(t.touching[class], t.refutes) {
			t.assign(open[1:], found)
		}
		t.set(class, matcher.Free)
	}
}

func (t *trial) set(class matcher.Var, value matcher.Value) {
	for v := range t.values {
		if t.class[v] == class {
			t.values[v] = value
		}
	}
}

func (t *trial) isTaken(class matcher.Var, value matcher.Value) bool {
	return t.injective[class] && value.Element() != model.None &&
		slices.ContainsFunc(t.order, func(other matcher.Var) bool { return t.injective[other] && t.values[other] == value })
}

// conclude judges a complete assignment.
func (t *trial) conclude(found func(tuple)) {
	var doubt error
	holds := true
	for _, c := range t.body.Constraints {
		var result matcher.Value
		switch {
		case c.Func != nil:
			var err error
			if result, err = c.Func(t.args(c), nil); err != nil {
				doubt = err
				continue
			}
		case c.Kind.Aggregates():
			result = t.aggregate(c)
		default:
			holds = holds && !t.refutes(&c)
			continue
		}
		if c.Kind.HasResult() {
			t.admit(result)
			holds = holds && result == t.values[c.Result]
		}
		holds = holds && result != matcher.Free
	}
	if holds && doubt != nil {
		t.errs[t.pattern] = doubt
	} else if holds {
		found(t.values[:len(t.pattern.Params)])
	}
}

func (t *trial) args(c matcher.Constraint) tuple {
	args := make(tuple, len(c.Vars))
	for i, v := range c.Vars {
		args[i] = t.values[v]
	}
	return args
}

func (t *trial) aggregate(c matcher.Constraint) matcher.Value {
	count := 0
	for _, match := range t.extension(c.Pattern) {
		if t.fits(c.Vars, match) {
			count++
		}
	}
	switch {
	case c.Kind == matcher.Count:
		return matcher.NumberValue(count)
	case c.Kind == matcher.Exists:
		return matcher.NumberValue(min(count, 1))
	case count == 0:
		return matcher.Holds
	}
	return matcher.Free
}

// fits reports whether a callee's match agrees with what has been assigned, and
// with itself where one variable is passed twice.
func (t *trial) fits(vars []matcher.Var, match tuple) bool {
	for i, v := range vars {
		if t.values[v] != matcher.Free && t.values[v] != match[i] {
			return false
		}
		for k, earlier := range vars[:i] {
			if t.class[earlier] == t.class[v] && match[k] != match[i] {
				return false
			}
		}
	}
	return true
}

// refutes reports whether c is false whatever the open variables may take.
func (t *trial) refutes(c *matcher.Constraint) bool {
	if c.Kind == matcher.Call {
		return !slices.ContainsFunc(t.extension(c.Pattern), func(match tuple) bool { return t.fits(c.Vars, match) })
	}
	space, first, last := t.space, t.values[c.Vars[0]], t.values[c.Vars[len(c.Vars)-1]]
	a, b := first.Element(), last.Element()
	typed := func() bool { return c.Element == model.None || slices.Contains(space.AllTypes(a), c.Element) }
	if c.Kind == matcher.Relation && first != matcher.Free {
		ends := tuple{first, matcher.ElementValue(space.Source(a)), matcher.ElementValue(space.Target(a))}
		return !space.IsRelation(a) || !typed() || !t.fits(c.Vars, ends)
	}
	if first == matcher.Free || last == matcher.Free {
		return false
	}
	switch c.Kind {
	case matcher.Entity:
		return !space.IsEntity(a) || !typed()
	case matcher.InstanceOf:
		return !slices.Contains(space.AllTypes(a), b)
	case matcher.SupertypeOf:
		return !slices.Contains(space.AllSupertypes(b), a)
	case matcher.In:
		return b == model.None || space.Parent(a) != b
	case matcher.Below:
		return b == model.None || !space.IsBelow(a, b)
	case matcher.Constant:
		return a == model.None || a != c.Element
	case matcher.Unequal:
		return first == last
	case matcher.Apart:
		return a != model.None && a == b
	}
	return false
}
