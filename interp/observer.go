package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// An observer feeds Options.Observe. Without one, no code for events is compiled.
type observer struct {
	t       *Thread
	sites   map[ast.Node]*Site
	current *Site // what is causing changes
	event   Event
	stop    func()
}

func newObserver(t *Thread) *observer {
	o := &observer{t: t, sites: map[ast.Node]*Site{}}
	o.stop = t.space.Watch(func(c model.Change) {
		if t.ctx != nil && c.Kind != model.Recycling {
			o.emit(Event{Kind: Change, Site: o.current, Change: c})
		}
	})
	return o
}

func (o *observer) emit(e Event) {
	o.event = e
	o.event.Depth = len(o.t.calls)
	o.t.opts.Observe(&o.event)
}

// emitBetween emits an event that comes between two changes, where the observer
// can end the run.
func (o *observer) emitBetween(at ast.Node, e Event) {
	if o.emit(e); o.t.ctx.Err() != nil {
		o.t.checkLimits(at)
	}
}

// siteOf returns nil for nil.
func (o *observer) siteOf(n ast.Node) *Site {
	site := o.sites[n]
	if site != nil || n == nil {
		return site
	}
	span, site := headOf(n), &Site{Kind: "statement"}
	switch n := n.(type) {
	case ast.Member:
		span, site.Kind, site.Name = n.Declaration().Name.Span, keywordOf(n), o.t.nameOf(n)
	case *ast.PatternCall:
		if n.Inline {
			span = n.Name.Span
		}
	}
	if span.Src != nil {
		site.Pos, site.End, site.Text = span.Pos(), span.Src.Position(span.End), oneLine(span.Text())
	}
	o.sites[n] = site
	return site
}

func (o *observer) statement(s scope, n ast.Stmt, run action) action {
	site := o.siteOf(n)
	return func(f frame) bool {
		o.current = site
		e := Event{Kind: Statement, Site: site, frame: f, visible: s.visible}
		o.emitBetween(n, e)
		ok := run(f)
		e.Kind, e.Failed = Done, !ok
		o.emitBetween(n, e)
		return ok
	}
}

// choice returns the body of q with an event before it.
func (o *observer) choice(s scope, q *quantifier) action {
	site, body := o.siteOf(q.node), q.body
	var bound []*ast.Var
	var unset []int
	for _, v := range q.node.Vars {
		if slices.Contains(q.columns, v.Var.Slot) {
			bound = append(bound, v.Var)
		} else {
			unset = append(unset, v.Var.Slot)
		}
	}
	return func(f frame) bool {
		for _, slot := range unset { // it still has the result of the round before
			clear(f[slot : slot+1])
		}
		o.emitBetween(q.node, Event{Kind: Choice, Site: site, frame: f, visible: s.visible, bound: bound})
		return body(f)
	}
}

func (o *observer) call(r *routine, f frame, from ast.Node) bool {
	e := Event{Kind: Enter, Site: o.siteOf(from), Target: o.siteOf(r.member), frame: f, bound: r.inputs}
	o.emitBetween(r.member, e)
	if rule, ok := r.member.(*ast.GTRule); ok && rule.Post != nil {
		o.current = o.siteOf(rule.Post)
	}
	ok := r.body(f)
	e.Kind, e.Failed = Leave, !ok
	o.emitBetween(r.member, e)
	return ok
}

func (o *observer) search(se *search, kind EventKind) {
	if se.callee != nil && !se.inCheck {
		o.emit(Event{Kind: kind, Site: o.siteOf(se.at), Target: o.siteOf(se.callee), Matches: se.found})
	}
}
