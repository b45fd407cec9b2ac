package incremental

import (
	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
)

// A gauge is the stage behind one Neg, Count or Exists. Its rows are the values
// of the bound arguments, each derived once per match of the callee. Its rule
// reads not the number of derivations but the one that was last published.
type gauge struct {
	*node
	limit     int64   // counts above it read the same
	published []int32 // by Row
}

func (g *gauge) read(key []matcher.Value) matcher.Value {
	if row := g.Find(key); int(row) < len(g.published) {
		return matcher.NumberValue(int(g.published[row]))
	}
	return matcher.NumberValue(0)
}

func (g *gauge) settle(net *network) bool {
	for _, row := range g.pending {
		g.published = bigslice.Cover(g.published, int(row))
		old, count := g.published[row], int32(min(g.support[row].total, g.limit))
		if old == count {
			continue
		}
		g.published[row] = count
		if !net.propagate(g.node, row, matcher.NumberValue(int(old)), -1) ||
			!net.propagate(g.node, row, matcher.NumberValue(int(count)), +1) {
			return false
		}
	}
	g.settled()
	return true
}

// A lookup is the atom of a function that the network maintains, a gauge or a
// verdict: from the values of some variables to one value.
type lookup struct {
	*node
	args []matcher.Var
	// result takes the value. If it is empty, holds decides instead.
	result []matcher.Var
	holds  func(matcher.Value) bool
	read   func(key []matcher.Value) matcher.Value
	run    *join.Run
}

func (a *lookup) Binds() []matcher.Var { return a.result }

func (a *lookup) Estimate(bound []bool) (join.Estimate, bool) {
	estimate := join.Estimate{Rows: 0.5, Cost: 2, Single: true}
	if len(a.result) > 0 && !bound[a.result[0]] {
		estimate.Rows = 1
	}
	return estimate, join.ModeOf(a.args, bound).Len() == len(a.args)
}

func (a *lookup) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	key, accept := frame.Gather(a.args), a.accept(frame, bound, next)
	return func() bool { return a.run.Tick() && accept(a.read(key.Tuple())) }
}

// accept compiles what follows from the function's having a value.
func (a *lookup) accept(frame join.Frame, bound []bool, next join.Step) func(matcher.Value) bool {
	if len(a.result) > 0 {
		result := frame.Port(a.result, bound).Slots[0]
		return func(v matcher.Value) bool { return v == matcher.Free || v == failed || !result.Put(v) || next() }
	}
	return func(v matcher.Value) bool {
		if v == failed {
			return a.run.Doubting(errFailedCheck, next)
		}
		return !a.holds(v) || next()
	}
}

func (a *lookup) input() *node { return a.node }

func (a *lookup) seeds() []matcher.Var { return append(a.args[:len(a.args):len(a.args)], a.result...) }

func (a *lookup) seed(frame join.Frame, next join.Step) func([]matcher.Value, matcher.Value) bool {
	args, accept := frame.Port(a.args, nil), a.accept(frame, join.Marks(len(frame), a.args), next)
	return func(key []matcher.Value, value matcher.Value) bool { return !args.Put(key) || accept(value) }
}
