package interp

import (
	"cmp"
	"container/heap"
	"encoding/binary"
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// A firing is a match for which a trigger has yet to run.
type firing struct {
	trigger   *trigger
	match     []value.Value
	key       string // in trigger.waiting
	turn      uint64
	cancelled bool // the change was undone before its turn
}

// collectFirings puts what the changes so far have caused on the agenda.
func (t *Thread) collectFirings() {
	for _, tr := range t.triggers.live {
		var caused []*firing
		t.matching++
		err := tr.feed.Drain(func(match []matcher.Value, appeared bool) {
			if !t.fitsArguments(tr.rule.Pre, match) {
				return
			}
			key := t.keyOf(match)
			if appeared != tr.rule.Trigger.Fall {
				due := &firing{trigger: tr, key: key, match: make([]value.Value, len(match))}
				for i, v := range match {
					due.match[i] = t.decode(v)
				}
				tr.waiting[key], caused = due, append(caused, due)
			} else if due := tr.waiting[key]; due != nil {
				due.cancelled = true
				delete(tr.waiting, key)
			}
		})
		t.matching--
		if err != nil {
			panic(t.matchError(tr.rule.Pre, err))
		}
		slices.SortFunc(caused, func(a, b *firing) int { return slices.CompareFunc(a.match, b.match, value.Compare) })
		for _, due := range caused {
			t.triggers.due.add(due)
		}
	}
}

// fitsArguments reports whether a match has the constants of a call, and one
// value for a variable that is passed twice.
func (t *Thread) fitsArguments(call *ast.PatternCall, match []matcher.Value) bool {
	for i, arg := range call.Args {
		if ref, ok := arg.(*ast.ElemRef); ok {
			if match[i].Element() != t.elements[ref] {
				return false
			}
			continue
		}
		first := slices.IndexFunc(call.Args, func(other ast.Term) bool { return ast.VarOf(other) == ast.VarOf(arg) })
		if match[first] != match[i] {
			return false
		}
	}
	return true
}

// keyOf identifies a match, also after the IDs of its elements are used again.
func (t *Thread) keyOf(match []matcher.Value) string {
	key := make([]byte, 0, 64)
	for _, v := range match {
		key = binary.AppendUvarint(key, uint64(v))
		if e := v.Element(); e != model.None {
			key = binary.AppendUvarint(key, t.space.Serial(e))
		}
	}
	return string(key)
}

// An agenda is a queue of firings: the highest priority first, and then the oldest.
type agenda struct {
	firings []*firing
	turns   uint64
}

func (a *agenda) add(due *firing) {
	a.turns++
	due.turn = a.turns
	a.restore(due)
}

func (a *agenda) restore(due *firing) { heap.Push(a, due) }
func (a *agenda) take() *firing       { return heap.Pop(a).(*firing) }

func (a *agenda) takeAll() (all []*firing) {
	all, a.firings = a.firings, nil
	return all
}

// The rest is heap.Interface.

func (a *agenda) Len() int      { return len(a.firings) }
func (a *agenda) Swap(i, j int) { a.firings[i], a.firings[j] = a.firings[j], a.firings[i] }
func (a *agenda) Push(due any)  { a.firings = append(a.firings, due.(*firing)) }

func (a *agenda) Less(i, j int) bool {
	x, y := a.firings[i], a.firings[j]
	return cmp.Or(cmp.Compare(y.trigger.rule.Trigger.Priority, x.trigger.rule.Trigger.Priority), cmp.Compare(x.turn, y.turn)) < 0
}

func (a *agenda) Pop() any {
	last := a.firings[len(a.firings)-1]
	a.firings = slices.Delete(a.firings, len(a.firings)-1, len(a.firings))
	return last
}
