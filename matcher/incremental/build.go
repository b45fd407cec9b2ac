package incremental

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// pattern returns the node of a pattern's matches, adding it and all that it
// reads to the network, which must be flushed. An error is errUnmaintainable, or
// that of the run; only the second leaves the network unusable.
func (net *network) pattern(p *matcher.Pattern) (*node, error) {
	if n := net.patterns[p]; n != nil {
		return n, nil
	}
	group := p.Cycle()
	if group == nil {
		group = []*matcher.Pattern{p}
	}
	clauses := make([][]matcher.Clause, len(group))
	for i, member := range group {
		var err error
		if clauses[i], err = net.closedClauses(member); err != nil {
			return nil, err
		}
		if err := net.addCallees(clauses[i], group); err != nil {
			return nil, err
		}
	}
	nodes := make([]*node, len(group))
	for i, member := range group {
		nodes[i] = &node{Table: table.New(len(member.Params))}
		net.patterns[member] = nodes[i]
	}
	var rules []*rule
	for i, member := range group {
		for k := range clauses[i] {
			rules = append(rules, net.rule(nodes[i], &clauses[i][k], member.Cycle()))
		}
	}
	if p.Cycle() == nil {
		net.addStage(plain{nodes[0]}, rules...)
	} else {
		net.addStage(newCycle(nodes), rules...)
	}
	return net.patterns[p], net.run.Err
}

func (net *network) addCallees(clauses []matcher.Clause, group []*matcher.Pattern) error {
	for _, cl := range clauses {
		for _, c := range cl.Constraints {
			if c.Pattern != nil && !slices.Contains(group, c.Pattern) {
				if _, err := net.pattern(c.Pattern); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// addStage fills the nodes of a stage by their rules, and keeps them so.
func (net *network) addStage(s stage, rules ...*rule) {
	for _, r := range rules {
		if net.run.Err != nil || !r.deriveAll() {
			return
		}
		r.install()
	}
	net.stages = append(net.stages, s)
	s.settle(net)
}

// rule turns a clause, whose callees have their nodes, into a rule for head.
func (net *network) rule(head *node, cl *matcher.Clause, cycle []*matcher.Pattern) *rule {
	folded := rewrite.Fold(net.space, cl)
	r := &rule{net: net, head: head, headVars: cl.Head, size: len(cl.Names), pairs: folded.Pairs}
	r.atoms = net.structuralAtoms(folded)
	var aggregates []atom
	recursive := false
	for _, c := range folded.Rest {
		switch {
		case c.Kind == matcher.Call:
			r.atoms = append(r.atoms, net.read(net.patterns[c.Pattern], c.Vars))
			recursive = recursive || slices.Contains(cycle, c.Pattern)
		case c.Kind.Aggregates():
			aggregates = append(aggregates, net.gaugeAtom(cl, c))
		case c.Func != nil:
			r.atoms = append(r.atoms, net.verdictAtom(c))
		}
	}
	r.grounded = cycle != nil && !recursive
	if len(aggregates) > 0 && !recursive {
		r.project(aggregates)
	} else {
		r.atoms = append(r.atoms, aggregates...)
	}
	return r
}

func (net *network) read(n *node, vars []matcher.Var) *rows {
	return &rows{node: n, vars: vars, run: net.run}
}

// project adds aggregates to the rule. If the other atoms have variables that
// nothing else needs, it first gives them a node of their own without those, so
// that a flip of an aggregate meets one row there and not all its derivations.
func (r *rule) project(aggregates []atom) {
	first := &rule{net: r.net, size: r.size}
	bound := make([]bool, r.size)
	rest := slices.Clone(r.atoms)
	for taken := -1; taken < len(first.atoms); {
		taken = len(first.atoms)
		rest = slices.DeleteFunc(rest, func(a atom) bool {
			_, ready := a.Estimate(bound)
			if ready {
				first.atoms = append(first.atoms, a)
				for _, v := range a.Binds() {
					bound[v] = true
				}
			}
			return ready
		})
	}
	rest = append(rest, aggregates...)
	needed := slices.Clone(r.headVars)
	for _, a := range rest {
		needed = append(needed, a.seeds()...)
	}
	var pairs []join.Pair
	for _, pair := range r.pairs {
		if !bound[pair.A] || !bound[pair.B] {
			pairs, needed = append(pairs, pair), append(needed, pair.A, pair.B)
		}
	}
	dropped := false
	for v, isNeeded := range join.Marks(r.size, needed) {
		if bound[v] && isNeeded {
			first.headVars = append(first.headVars, matcher.Var(v))
		}
		dropped = dropped || bound[v] && !isNeeded && !isSubjectOfRelation(first.atoms, matcher.Var(v))
	}
	if !dropped || len(first.atoms) < 2 || len(first.headVars) > matcher.MaxParams {
		r.atoms = append(r.atoms, aggregates...)
		return
	}
	first.head, first.pairs = &node{Table: table.New(len(first.headVars))}, r.pairs
	r.net.addStage(plain{first.head}, first)
	rest = append(rest, r.net.read(first.head, first.headVars))
	r.atoms, r.pairs = rest, pairs
}

// isSubjectOfRelation reports whether v is a relation, which seldom has a
// parallel one, so that dropping it merges no rows.
func isSubjectOfRelation(atoms []atom, v matcher.Var) bool {
	return slices.ContainsFunc(atoms, func(a atom) bool {
		read, ok := a.(*rows)
		return ok && read.Width() == 3 && read.KeyWidth() == 1 && read.vars[0] == v
	})
}

func (net *network) gaugeAtom(cl *matcher.Clause, c *matcher.Constraint) *lookup {
	var key []matcher.Var
	for _, v := range c.Vars {
		if !cl.Inner[v] && !slices.Contains(key, v) {
			key = append(key, v)
		}
	}
	g := &gauge{node: &node{Table: table.New(len(key))}, limit: 1}
	if c.Kind == matcher.Count {
		g.limit = matcher.MaxNumber
	}
	callee := net.read(net.patterns[c.Pattern], c.Vars)
	net.addStage(g, &rule{net: net, head: g.node, headVars: key, size: len(cl.Names), atoms: []atom{callee}})
	return net.lookup(g.node, c, key, g.read, func(count matcher.Value) bool { return count == matcher.NumberValue(0) })
}

func (net *network) verdictAtom(c *matcher.Constraint) *lookup {
	v := &verdict{node: &node{Table: table.New(len(c.Vars))}, net: net, constraint: c, reads: table.New(2)}
	net.verdicts = append(net.verdicts, v)
	return net.lookup(v.node, c, c.Vars, v.read, func(result matcher.Value) bool { return result != matcher.Free })
}

func (net *network) lookup(
	n *node, c *matcher.Constraint, args []matcher.Var,
	read func([]matcher.Value) matcher.Value, holds func(matcher.Value) bool,
) *lookup {
	a := &lookup{node: n, args: args, read: read, holds: holds, run: net.run}
	if c.Kind.HasResult() {
		a.result = []matcher.Var{c.Result}
	}
	return a
}

// structuralAtoms returns reads of sources for the constraints on the space. A
// type test becomes part of the sources that have its variable, where it can.
func (net *network) structuralAtoms(cl *rewrite.Folded) []atom {
	var atoms []atom
	covered := make([]bool, len(cl.Names))
	types := func(v matcher.Var, fallback ...rewrite.Type) typeSet {
		covered[v] = true
		return slices.Concat(cl.Types[v], fallback)
	}
	anyElement := rewrite.Type{Filter: net.space.Elements()}
	for _, c := range cl.Rest {
		f, vars := fact{kind: c.Kind}, c.Vars
		switch c.Kind {
		case matcher.Relation:
			f.subject = append(typeSet{rewrite.TypeOf(net.space, c)}, types(vars[0])...)
			f.ends = [2]typeSet{types(vars[1]), types(vars[2])}
		case matcher.In, matcher.Below:
			f.subject, f.element = types(vars[0], anyElement), cl.Constants[vars[1]]
		case matcher.InstanceOf:
			f.subject = types(vars[0], anyElement)
		case matcher.SupertypeOf:
			f.subject, vars = typeSet{anyElement}, []matcher.Var{vars[1], vars[0]}
		case matcher.Constant:
			f.subject, f.element = typeSet{anyElement}, c.Element
		default:
			continue
		}
		atoms = append(atoms, net.read(net.source(f).node, vars))
	}
	for v, stated := range cl.Types {
		if len(stated) > 0 && !covered[v] {
			atoms = append(atoms, net.read(net.source(fact{kind: matcher.Entity, subject: stated}).node, []matcher.Var{matcher.Var(v)}))
		}
	}
	return atoms
}
