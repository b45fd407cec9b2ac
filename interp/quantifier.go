package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp/internal/rows"
)

// A quantifier is a compiled choose or forall.
type quantifier struct {
	t     *Thread
	node  *ast.Quantifier
	owner ast.Member

	bindings visit // passes each to accept
	// columns are the slots that a binding fills. The first ones, up to keys,
	// tell one run of the body from another.
	columns []int
	keys    int
	// needed are slots that the head only reads, and whose elements a binding needs too.
	needed []int
	body   action

	source     *search    // see soleSource
	collecting *rows.Rows // nil if the first binding is enough
	spare      []*rows.Rows
}

func (s scope) quantifier(n *ast.Quantifier) action {
	s.nesting += 2
	q, p := &quantifier{t: s.t, node: n, owner: s.member}, s.newPlanner(n)
	for _, v := range n.Vars {
		s = s.declare(v.Var)
	}
	if apply, ok := n.Cond.(*ast.Apply); ok {
		p.nesting++
		application := p.application(apply, q)
		body := s.statement(n.Body)
		q.body = func(f frame) bool { return application(f) && body(f) }
	} else {
		for _, v := range n.Vars {
			q.columns = append(q.columns, v.Var.Slot)
		}
		p.condition(n.Cond)
		q.keys, q.body = len(q.columns), s.statement(n.Body)
	}
	if s.t.observer != nil {
		q.body = s.t.observer.choice(s, q)
	}
	q.bindings, q.source = p.chain(q.accept), p.soleSource(q.columns)
	switch {
	case n.Forall:
		return q.forall
	case slices.ContainsFunc(p.searches, (*search).isRandom):
		return q.chooseAtRandom(p)
	}
	for _, se := range p.searches {
		se.query.Early = true
	}
	return q.choose
}

func (se *search) isRandom() bool { return se.callee != nil && se.callee.Random }

func (q *quantifier) accept(f frame) bool {
	if q.collecting == nil {
		return false
	}
	q.collecting.Add(f, q.columns)
	return len(q.columns) > 0
}

func (q *quantifier) choose(f frame) bool {
	q.t.step(q.node)
	if exhausted := q.bindings(f); exhausted {
		return q.t.fail(q.node)
	}
	return q.body(f)
}

// collect returns all bindings in model order. The body may run the quantifier
// again, so each run has a list of its own.
func (q *quantifier) collect(f frame) *rows.Rows {
	if last := len(q.spare) - 1; last >= 0 {
		q.collecting, q.spare = q.spare[last], q.spare[:last]
	} else {
		q.collecting = new(rows.Rows)
	}
	q.collecting.Reset(q.t.space, len(q.columns))
	if q.source != nil {
		q.source.into = q.collecting
	}
	q.bindings(f)
	q.collecting.Sort()
	return q.collecting
}

func (q *quantifier) release(all *rows.Rows) {
	all.Reset(q.t.space, 0)
	q.spare = append(q.spare, all)
}

func (q *quantifier) forall(f frame) bool {
	t := q.t
	t.step(q.node)
	all, index, ok := q.collect(f), t.beginLoop(q.node, q.owner), true
	for start, end := 0, 0; ok && start < all.Len(); start = end {
		all.Prefetch(start)
		end = all.GroupEnd(start, q.keys)
		if q.loadFirst(all, start, end, f) {
			t.step(q.node)
			ok = q.body(f)
			t.loops[index].rounds++
		}
	}
	t.endLoop(index)
	q.release(all)
	return ok
}

// loadFirst binds the first of some rows whose elements all still exist.
func (q *quantifier) loadFirst(all *rows.Rows, start, end int, f frame) bool {
	for row := start; row < end; row++ {
		if all.Load(row, f, q.columns) {
			return !slices.ContainsFunc(q.needed, func(slot int) bool { return q.t.isGone(f[slot]) })
		}
	}
	return false
}

func (q *quantifier) chooseAtRandom(p *planner) action {
	t, only, plain := q.t, p.searches[0], len(p.stages) == 1 && p.lastSearch == 1
	return func(f frame) bool {
		t.step(q.node)
		if plain && only.sample(f) || q.draw(f) {
			return q.body(f)
		}
		return t.fail(q.node)
	}
}

// draw binds one of the distinct bindings, if there is any.
func (q *quantifier) draw(f frame) bool {
	all := q.collect(f)
	defer q.release(all)
	var starts []int
	for start := 0; start < all.Len(); start = all.GroupEnd(start, len(q.columns)) {
		starts = append(starts, start)
	}
	return len(starts) > 0 && all.Load(starts[q.t.random.IntN(len(starts))], f, q.columns)
}
