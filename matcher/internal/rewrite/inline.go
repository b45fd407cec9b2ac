// Package rewrite turns clauses into the equivalent forms that the engines plan.
package rewrite

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// inlineLimit is the size of a clause from which no more calls are inlined.
const inlineLimit = 96

// An Inliner replaces the calls that are cheaper done in place. It remembers
// its results; the zero value is ready.
type Inliner struct {
	clauses map[*matcher.Pattern][]matcher.Clause
}

// Clauses returns the clauses of p, with each call inlined whose callee is one
// conjunction that hides nothing but relations. Any other callee projects away
// entities, so its matches may be far fewer than the ways to find them.
func (in *Inliner) Clauses(p *matcher.Pattern) []matcher.Clause {
	if clauses, ok := in.clauses[p]; ok {
		return clauses
	}
	clauses := slices.Clone(p.Clauses())
	for k, cl := range clauses {
		for i := len(cl.Constraints) - 1; i >= 0; i-- {
			c := cl.Constraints[i]
			if c.Kind != matcher.Call || c.Pattern.Cycle() != nil || len(c.Pattern.Clauses()) != 1 {
				continue
			}
			if callee := in.Clauses(c.Pattern)[0]; hidesOnlyRelations(callee) && weight(cl)+weight(callee) <= inlineLimit {
				cl = Splice(cl, i, callee)
			}
		}
		clauses[k] = cl
	}
	if in.clauses == nil {
		in.clauses = map[*matcher.Pattern][]matcher.Clause{}
	}
	in.clauses[p] = clauses
	return clauses
}

// weight is the size of a clause. Its variables count too, since each splice
// leaves some unused, and a long chain of calls would pile them up.
func weight(cl matcher.Clause) int {
	const varsPerConstraint = 4
	count := 0
	for _, c := range cl.Constraints {
		if c.Kind != matcher.Apart {
			count++
		}
	}
	return max(count, len(cl.Names)/varsPerConstraint)
}

func hidesOnlyRelations(cl matcher.Clause) bool {
	harmless := slices.Clone(cl.Inner)
	for _, v := range cl.Head {
		harmless[v] = true
	}
	for _, c := range cl.Constraints {
		if c.Kind == matcher.Relation || c.Kind == matcher.Constant {
			harmless[c.Vars[0]] = true
		} else if c.Kind.HasResult() {
			harmless[c.Result] = true
		}
	}
	return !slices.Contains(harmless, false)
}

// Splice returns cl with the call at index i replaced by a clause of its
// callee. The constraints before i keep their places.
func Splice(cl matcher.Clause, i int, callee matcher.Clause) matcher.Clause {
	args, offset := cl.Constraints[i].Vars, matcher.Var(len(cl.Names))
	spliced := matcher.Clause{
		Head:        cl.Head,
		Names:       slices.Concat(cl.Names, callee.Names),
		Inner:       slices.Concat(cl.Inner, callee.Inner),
		Constraints: slices.Concat(cl.Constraints[:i], cl.Constraints[i+1:]),
	}
	for _, c := range callee.Constraints {
		spliced.Constraints = append(spliced.Constraints, Rename(c, func(v matcher.Var) matcher.Var { return v + offset }))
	}
	// Each parameter is its argument; a parameter that stands twice joins two arguments.
	same := make([]matcher.Var, len(spliced.Names))
	for v := range same {
		same[v] = matcher.Var(v)
	}
	for position, param := range callee.Head {
		keep, drop := same[args[position]], same[param+offset]
		for v := range same {
			if same[v] == drop {
				same[v] = keep
			}
		}
	}
	for v, kept := range same {
		spliced.Inner[v] = spliced.Inner[v] || kept != matcher.Var(v) // no longer used
	}
	rename := func(v matcher.Var) matcher.Var { return same[v] }
	spliced.Head = Rename(matcher.Constraint{Vars: cl.Head}, rename).Vars
	for k, c := range spliced.Constraints {
		spliced.Constraints[k] = Rename(c, rename)
	}
	return spliced
}

// Rename returns c with other variables.
func Rename(c matcher.Constraint, rename func(matcher.Var) matcher.Var) matcher.Constraint {
	c.Vars = slices.Clone(c.Vars)
	for i, v := range c.Vars {
		c.Vars[i] = rename(v)
	}
	if c.Kind.HasResult() {
		c.Result = rename(c.Result)
	}
	return c
}
