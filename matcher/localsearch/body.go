package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/model"
)

// A body is a clause as atoms.
type body struct {
	join.Body
	clause    *rewrite.Folded
	recursive []*callAtom // the calls within the cycle of its pattern
}

// origin is what every atom has: its searcher and its constraint.
type origin struct {
	*searcher
	*matcher.Constraint
}

// Binds implements join.Atom for the atoms that bind all of their variables.
func (o origin) Binds() []matcher.Var { return o.Vars }

func (o origin) constraint() *matcher.Constraint { return o.Constraint }

func (s *searcher) newBody(p *matcher.Pattern, cl *matcher.Clause) *body {
	folded := rewrite.Fold(s.space, cl)
	b := &body{Body: join.Body{Size: len(cl.Names), Pairs: folded.Pairs}, clause: folded}
	for v, types := range folded.Types {
		for _, t := range types {
			b.Atoms = append(b.Atoms, s.newTypeAtom(matcher.Var(v), t, s.isImplied(folded, matcher.Var(v), t.Filter)))
		}
	}
	for _, c := range folded.Rest {
		atom := s.newAtom(folded, c)
		if c.Kind == matcher.Call && slices.Contains(p.Cycle(), c.Pattern) {
			call := &callAtom{origin{s, c}, true}
			atom, b.recursive = call, append(b.recursive, call)
		}
		b.Atoms = append(b.Atoms, atom)
	}
	b.Atoms = append(b.Atoms, s.hints(folded)...)
	b.Atoms = append(b.Atoms, s.textAtoms(b)...)
	b.Fixed = len(b.recursive) > 0 // the strategy rests on the modes of those calls
	return b
}

func (s *searcher) newAtom(cl *rewrite.Folded, c *matcher.Constraint) join.Atom {
	from := origin{s, c}
	switch c.Kind {
	case matcher.Relation:
		return &relationAtom{from, rewrite.TypeOf(s.space, c).Filter}
	case matcher.In, matcher.Below:
		return &containerAtom{from, s.narrowest(cl.Types[c.Vars[0]])}
	case matcher.InstanceOf, matcher.SupertypeOf:
		return &typingAtom{from}
	case matcher.Constant:
		return &constantAtom{from}
	case matcher.Call:
		return &callAtom{origin: from}
	case matcher.Check, matcher.Eval:
		return &funcAtom{dependent{from, cl.Clause}}
	}
	return &aggregateAtom{dependent{from, cl.Clause}}
}

// An assumption lets plans leave out the test on one end of a relation.
type assumption struct {
	relations *model.Filter
	side      model.Side
	holders   *model.Filter
}

// isImplied reports whether, in the model as it is, a relation of the clause
// leaves a variable no way to fail a type test.
func (s *searcher) isImplied(cl *rewrite.Folded, v matcher.Var, test *model.Filter) bool {
	for _, c := range cl.Rest {
		for _, side := range []model.Side{model.Outgoing, model.Incoming} {
			if c.Kind != matcher.Relation || c.Vars[side] != v { // Vars[1] is the source
				continue
			}
			if a := (assumption{rewrite.TypeOf(s.space, c).Filter, side, test}); s.space.AllHeldBy(a.relations, side, test) {
				s.assumed[a] = true
				return true
			}
		}
	}
	return false
}

func (s *searcher) assumptionsHold() bool {
	if s.typing == s.space.TypingVersion() {
		return true
	}
	s.typing = s.space.TypingVersion()
	for a := range s.assumed {
		if !s.space.AllHeldBy(a.relations, a.side, a.holders) {
			return false
		}
	}
	return true
}

// narrowest returns the filter among types that accepts the fewest entities.
func (s *searcher) narrowest(types []rewrite.Type) *model.Filter {
	best := s.space.Entities()
	for _, t := range types {
		if !s.space.IsRelation(t.Element) && s.stats.size(t.Filter) < s.stats.size(best) {
			best = t.Filter
		}
	}
	return best
}

// hints returns a type atom for each variable that is tested here but typed
// only inside a callee. The plan can then test it before the call, not after.
func (s *searcher) hints(cl *rewrite.Folded) []join.Atom {
	tested := make([]bool, len(cl.Names))
	for _, c := range cl.Rest {
		if c.Func != nil || c.Kind.Aggregates() {
			for _, v := range c.Vars {
				tested[v] = len(cl.Types[v]) == 0
			}
		}
	}
	var hints []join.Atom
	for _, c := range cl.Rest {
		for i, v := range c.Vars {
			if c.Kind != matcher.Call || !tested[v] {
				continue
			}
			if stated := statedType(c.Pattern, i, hintDepth); stated != nil {
				hints = append(hints, s.newTypeAtom(v, rewrite.TypeOf(s.space, stated), true))
				tested[v] = false
			}
		}
	}
	return hints
}

// hintDepth is how many calls deep statedType looks.
const hintDepth = 4

// statedType returns an Entity constraint with a type that every match of p
// satisfies in one parameter, or nil.
func statedType(p *matcher.Pattern, param, depth int) *matcher.Constraint {
	var common *matcher.Constraint
	for _, cl := range p.Clauses() {
		var stated *matcher.Constraint
		for i := 0; stated == nil && i < len(cl.Constraints); i++ {
			c := &cl.Constraints[i]
			switch position := slices.Index(c.Vars, cl.Head[param]); {
			case position < 0:
			case c.Kind == matcher.Entity && c.Element != model.None:
				stated = c
			case c.Kind == matcher.Call && depth > 0:
				stated = statedType(c.Pattern, position, depth-1)
			}
		}
		if stated == nil || common != nil && common.Element != stated.Element {
			return nil
		}
		common = stated
	}
	return common
}
