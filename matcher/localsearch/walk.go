package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// A walk answers a tail-recursive goal by visiting, breadth first, the calls
// that it leads to, and passing on what their exits find. A fixpoint would store
// the answers of each of those calls: on a chain, the square of its length.
//
// Hops may also demand that an answer differs from the elements on the way, or
// has a type. An answer that plainly does is passed on at once. Any other is
// checked by a query with all parameters bound, as another way may allow it.
type walk struct {
	*searcher
	route *route
	port  join.Port
	next  join.Step
	// outerDoubt is set aside during the walk, which minds only its own.
	outerDoubt error

	visits  []*visits // by stop
	queue   []visit
	depth   int          // of the present visit
	avoided *table.Table // element, and the least depth of a hop that avoids it
	seen    *table.Table
	key     join.Gather
	outputs []join.Slot
	confirm join.Step

	doubtful []func() // hops put off because a check failed
	doubt    error
	inDoubt  bool
}

// visits holds the calls of one stop, and its compiled bodies.
type visits struct {
	*table.Table
	steps []func(args []matcher.Value) bool
}

type visit struct {
	stop, depth int32
	row         table.Row
}

func newWalk(r *route, port join.Port, next join.Step) *walk {
	w := &walk{
		searcher: r.stops[0].pattern.searcher, route: r, port: port,
		avoided: table.NewKeyed(2, 1), key: port.Gather(port.Given),
	}
	w.next = func() bool { return w.run.Doubting(w.outerDoubt, next) }
	for i, slot := range port.Slots {
		if !port.Given.Has(i) {
			w.outputs = append(w.outputs, slot)
		}
	}
	w.seen = table.New(len(w.outputs))
	for _, s := range r.stops {
		v := &visits{Table: table.New(s.mode.Len())}
		for _, b := range s.exits {
			v.steps = append(v.steps, w.compileExit(s, b))
		}
		for _, h := range s.hops {
			v.steps = append(v.steps, w.compileHop(s, h))
		}
		w.visits = append(w.visits, v)
	}
	return w
}

func (w *walk) start() bool {
	w.depth, w.outerDoubt, w.run.Doubt = -1, w.run.Doubt, nil
	w.enqueue(0, w.key.Tuple())
	more := w.drain()
	if more && len(w.doubtful) > 0 {
		// Only now take the hops whose checks failed: whatever they add is in doubt.
		w.inDoubt = true
		for _, take := range w.doubtful {
			take()
		}
		more = w.run.Doubting(w.doubt, w.drain)
	}
	w.doubtful, w.inDoubt, w.run.Doubt = nil, false, w.outerDoubt
	w.seen.Reset()
	w.avoided.Reset()
	for _, v := range w.visits {
		v.Reset()
	}
	return more
}

// drain makes the visits in the queue, and those that they lead to.
func (w *walk) drain() bool {
	more := true
	for i := 0; more && i < len(w.queue) && (len(w.outputs) > 0 || w.seen.Len() == 0); i++ {
		at := w.queue[i]
		v := w.visits[at.stop]
		w.depth = int(at.depth)
		for _, step := range v.steps {
			more = more && w.run.Tick() && step(v.Tuple(at.row))
		}
	}
	w.queue = w.queue[:0]
	return more
}

func (w *walk) take(h *hop, args, avoided []matcher.Value) {
	if w.enqueue(h.to, args) {
		for _, v := range avoided {
			w.avoided.Add([]matcher.Value{v, matcher.Value(w.depth + 1)})
		}
	}
}

func (w *walk) enqueue(stop int, args []matcher.Value) bool {
	row, added := w.visits[stop].Add(args)
	if added {
		w.queue = append(bigslice.Grow(w.queue, 1), visit{int32(stop), int32(w.depth + 1), row})
	}
	return added
}

// enter compiles a plan that starts from the bound arguments of a call.
func (w *walk) enter(s *stop, b *body, plan *join.Plan, emit func(join.Frame) join.Step) func([]matcher.Value) bool {
	frame := make(join.Frame, b.Size)
	given, step := frame.Port(join.Select(b.clause.Head, s.mode), nil), plan.Compile(w.run, frame, emit(frame))
	return func(args []matcher.Value) bool { return !given.Put(args) || step() }
}

func (w *walk) compileHop(s *stop, h *hop) func([]matcher.Value) bool {
	return w.enter(s, h.body, h.plan, func(frame join.Frame) join.Step {
		args, avoided := frame.Gather(h.args), frame.Gather(h.avoided)
		return func() bool {
			if w.run.Doubt == nil || w.inDoubt {
				w.take(h, args.Tuple(), avoided.Tuple())
				return true
			}
			laterArgs, laterAvoided := slices.Clone(args.Tuple()), slices.Clone(avoided.Tuple())
			w.doubt, w.doubtful = w.run.Doubt, append(w.doubtful, func() { w.take(h, laterArgs, laterAvoided) })
			return true
		}
	})
}

func (w *walk) compileExit(s *stop, b *body) func([]matcher.Value) bool {
	return w.enter(s, b, b.plan(s.mode), func(frame join.Frame) join.Step {
		answer := frame.Gather(join.Select(b.clause.Head, ^s.mode))
		return func() bool { return w.offer(answer.Tuple()) }
	})
}

func (w *walk) offer(answer []matcher.Value) bool {
	if w.run.Doubt == nil && !w.seen.Insert(answer) || w.run.Doubt != nil && w.seen.Find(answer) != table.NoRow {
		return true
	}
	for i, slot := range w.outputs {
		if !slot.Put(answer[i]) {
			return true
		}
	}
	if w.depth == 0 || w.plainlyAllowed(answer) {
		return w.next()
	}
	if w.confirm == nil {
		whole := join.Port{Slots: slices.Clone(w.port.Slots), Given: join.Leading(len(w.port.Slots))}
		for i := range whole.Slots {
			whole.Slots[i].Binds = false
		}
		g := w.route.stops[0].pattern.goal(whole.Given)
		w.confirm = w.run.Once(func(hit join.Step) join.Step { return g.open(whole, hit) }, w.next)
	}
	return w.confirm()
}

// plainlyAllowed reports whether no hop so far could have ruled out the answer.
func (w *walk) plainlyAllowed(answer []matcher.Value) bool {
	for i := range answer {
		if row := w.avoided.Find(answer[i : i+1]); row != table.NoRow && int(w.avoided.Tuple(row)[1]) <= w.depth {
			return false
		}
	}
	for _, t := range w.route.types {
		if !w.space.Is(answer[t.rank].Element(), t.filter) {
			return false
		}
	}
	for _, pair := range w.route.pairs {
		if answer[pair[0]] == answer[pair[1]] {
			return false
		}
	}
	return true
}
