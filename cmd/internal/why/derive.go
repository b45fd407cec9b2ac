package why

import (
	"encoding/binary"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// mostWays bounds the memory of the search for a derivation.
const mostWays = 4_000_000

// A goal is a tuple that may be a match.
type goal struct {
	call
	proof   *way   // nil until it is known to be one
	waiting []*way // those that have it as a premise
}

// A way is how a body would give a match, if those that it takes from its own
// recursion are matches.
type way struct {
	goal     *goal
	body     *body
	premises []*goal // by recursive call
	missing  int     // how many have no proof yet
}

// A body is a clause, taken apart for derivations.
type body struct {
	clause    *matcher.Clause
	number    int
	recursive []*matcher.Constraint
	rest      part  // all other constraints; nothing is given
	premises  probe // finds values for the recursive calls, once the parameters have theirs
}

// A derivation searches breadth first from a match for the matches that it rests
// on. It never asks the matcher about a recursive call that it can follow itself,
// so a chain costs its length and not the square of that.
type derivation struct {
	*explainer
	bodies map[*matcher.Pattern][]*body
	goals  map[goalKey]*goal
	queue  []*goal
	ways   int
}

type goalKey struct {
	pattern *matcher.Pattern
	args    string
}

// derive returns a match and those that it rests on through recursion, each once
// and with a proof that leads to no cycle. For linear recursion they are as few as
// can be. It returns nil if the search is too large.
func (x *explainer) derive(match call) []*goal {
	d := &derivation{explainer: x, bodies: map[*matcher.Pattern][]*body{}, goals: map[goalKey]*goal{}}
	root := d.goal(match)
	for i := 0; i < len(d.queue) && root.proof == nil; i++ {
		d.expand(d.queue[i])
	}
	if root.proof == nil {
		return nil
	}
	var steps []*goal
	listed := map[*goal]bool{}
	for stack := []*goal{root}; len(stack) > 0; {
		g := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !listed[g] {
			listed[g], steps = true, append(steps, g)
			for _, premise := range slices.Backward(g.proof.premises) {
				stack = append(stack, premise)
			}
		}
	}
	return steps
}

func (d *derivation) goal(c call) *goal {
	var packed []byte
	for _, arg := range c.args {
		packed = binary.LittleEndian.AppendUint32(packed, uint32(arg))
	}
	key := goalKey{c.pattern, string(packed)}
	if d.goals[key] == nil {
		d.goals[key] = &goal{call: c}
		d.queue = append(d.queue, d.goals[key])
	}
	return d.goals[key]
}

// expand notes the ways to a goal, until one of them proves it.
func (d *derivation) expand(g *goal) {
	if d.bodies[g.pattern] == nil {
		d.bodies[g.pattern] = bodiesOf(g.call)
	}
	for _, b := range d.bodies[g.pattern] {
		given, ok := b.given(g.args)
		if !ok || g.proof != nil || d.ways >= mostWays {
			continue
		}
		d.eachSolution(b.premises, given, len(b.recursive) == 0, func(values []matcher.Value) bool {
			d.addWay(g, b, values)
			return g.proof == nil && d.ways < mostWays
		})
	}
}

func (d *derivation) addWay(g *goal, b *body, values []matcher.Value) {
	d.ways++
	w := &way{goal: g, body: b}
	for _, c := range b.recursive {
		premise := d.goal(call{pattern: c.Pattern, args: pick(values, c.Vars)})
		if w.premises = append(w.premises, premise); premise.proof == nil {
			w.missing++
			premise.waiting = append(premise.waiting, w)
		}
	}
	if w.missing == 0 {
		w.prove()
	}
}

// prove takes a complete way as the proof of its goal, and so with each that this completes.
func (w *way) prove() {
	for complete := []*way{w}; len(complete) > 0; complete = complete[1:] {
		g := complete[0].goal
		if g.proof != nil {
			continue
		}
		g.proof = complete[0]
		for _, next := range g.waiting {
			if next.missing--; next.missing == 0 {
				complete = append(complete, next)
			}
		}
	}
}

// bodiesOf takes apart the bodies of a pattern, those with the least recursion first.
func bodiesOf(c call) []*body {
	var bodies []*body
	for i := range c.pattern.Clauses() {
		b := &body{clause: &c.pattern.Clauses()[i], number: i + 1}
		var wanted []matcher.Var
		for k, constraint := range b.clause.Constraints {
			if constraint.Kind == matcher.Call && slices.Contains(c.pattern.Cycle(), constraint.Pattern) {
				b.recursive, wanted = append(b.recursive, &b.clause.Constraints[k]), append(wanted, constraint.Vars...)
			} else {
				b.rest = b.rest.with(constraint)
			}
		}
		search := b.rest
		search.given, _ = b.given(c.args)
		if !b.leadsTo(wanted) {
			for _, constraint := range b.recursive {
				search = search.with(*constraint)
			}
		}
		b.premises = search.probe(wanted)
		bodies = append(bodies, b)
	}
	slices.SortStableFunc(bodies, func(a, b *body) int { return len(a.recursive) - len(b.recursive) })
	return bodies
}

// given returns the arguments by Var, and whether those for one variable agree.
func (b *body) given(args []matcher.Value) ([]matcher.Value, bool) {
	values := make([]matcher.Value, len(b.clause.Names))
	for i, v := range b.clause.Head {
		values[v] = args[i]
	}
	return values, slices.Equal(pick(values, b.clause.Head), args)
}

// leadsTo reports whether the constraints that are not recursive lead from the
// parameters to some variables, with no need to try every element for one.
func (b *body) leadsTo(wanted []matcher.Var) bool {
	bound := make([]bool, len(b.clause.Names))
	for _, v := range b.clause.Head {
		bound[v] = true
	}
	for before := []bool(nil); !slices.Equal(before, bound); {
		before = slices.Clone(bound)
		for i := range b.rest.constraints {
			c := &b.rest.constraints[i]
			if b.clause.Ready(c, bound) && (c.ModeOf(bound) != 0 || c.Kind == matcher.Constant || !generates(c)) {
				c.Bind(bound)
			}
		}
	}
	return !slices.Contains(pick(bound, wanted), false)
}

// valuesIn returns what the variables of its body take in a way.
func (x *explainer) valuesIn(w *way) []matcher.Value {
	known := w.body.rest
	known.given, _ = w.body.given(w.goal.args)
	for i, c := range w.body.recursive {
		for k, v := range c.Vars {
			known.given[v] = w.premises[i].args[k]
		}
	}
	if values, ok := x.solve(known); ok {
		return values
	}
	return known.given
}
