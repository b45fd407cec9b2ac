package incremental

import (
	"errors"
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
	"github.com/vtcl-go/vtcl/model"
)

// failed is the remembered result of a Func that returned an error. No Func
// returns a handle, so it is free for this.
const failed = matcher.Value(model.MaxID) + 1

// everything is the key of Reads.Everything; see verdict.reads.
const everything = failed

var errFailedCheck = errors.New("a check has failed")

// A verdict remembers the results of the Func of one Check or Eval, for the
// arguments that joins have come across, and what each result depends on.
//
// A derivation can only have been counted if its results are remembered. So a
// join that counts derivations out takes a missing result for "does not hold",
// and never evaluates anything in a model that has moved on.
type verdict struct {
	*node
	net        *network
	constraint *matcher.Constraint
	results    []matcher.Value // by Row
	// reads holds (key, row) for what a row depends on besides its arguments.
	// A key is an element, a fact as a number, or everything.
	reads   *table.Table
	scratch matcher.Reads
	stale   []table.Row
}

func factKey(fact matcher.Fact) matcher.Value {
	return matcher.NumberValue(int(fact & matcher.MaxNumber))
}

func (v *verdict) read(args []matcher.Value) matcher.Value {
	row := v.Find(args)
	if row == table.NoRow {
		if v.net.sign < 0 || !v.allLive(args) {
			return matcher.Free
		}
		row, _ = v.Add(args)
		v.Show(row)
		v.results = bigslice.Cover(v.results, int(row))
		v.store(row, v.evaluate(row))
	}
	return v.results[row]
}

func (v *verdict) allLive(args []matcher.Value) bool {
	return !slices.ContainsFunc(args, func(arg matcher.Value) bool { return !join.Live(v.net.space, arg) })
}

// evaluate runs the Func for a row, and records what it has read.
func (v *verdict) evaluate(row table.Row) matcher.Value {
	args, reads := v.Tuple(row), &v.scratch
	*reads = matcher.Reads{Elements: reads.Elements[:0], Facts: reads.Facts[:0]}
	result, err := v.constraint.Func(args, reads)
	if err != nil {
		result = failed
	} else if !join.Live(v.net.space, result) {
		result = matcher.Free
	}
	dependOn := func(key matcher.Value) {
		v.net.touched.watch(key.Element())
		if !slices.Contains(args, key) || key.Element() == model.None {
			v.reads.Insert([]matcher.Value{key, matcher.Value(row)})
		}
	}
	for _, arg := range args {
		v.net.touched.watch(arg.Element())
	}
	for _, e := range append(reads.Elements, result.Element()) {
		if e != model.None {
			dependOn(matcher.ElementValue(e))
		}
	}
	for _, fact := range reads.Facts {
		dependOn(factKey(fact))
	}
	if reads.Everything {
		dependOn(everything)
	}
	return result
}

func (v *verdict) store(row table.Row, result matcher.Value) {
	// A failed Check lets the join go on in doubt; a failed Eval has no value to go on with.
	if v.constraint.Kind == matcher.Eval {
		if v.results[row] == failed {
			v.net.doubt(v.node, -1)
		}
		if result == failed {
			v.net.doubt(v.node, +1)
		}
	}
	v.results[row] = result
}

// noteStale collects the rows that depend on key.
func (v *verdict) noteStale(key matcher.Value) {
	keys := []matcher.Value{key}
	if key.Element() != model.None {
		for column := range v.Width() {
			v.stale = slices.AppendSeq(v.stale, v.Index(matcher.Mode(0).With(column)).Rows(keys))
		}
	}
	if v.reads.Len() > 0 {
		for read := range v.reads.Index(0b01).Rows(keys) {
			v.stale = append(v.stale, table.Row(v.reads.Tuple(read)[1]))
		}
	}
}

// refresh evaluates the stale rows again, and drops those of deleted elements.
func (v *verdict) refresh() bool {
	slices.Sort(v.stale)
	for _, row := range slices.Compact(v.stale) {
		v.forgetReads(row)
		old, result, live := v.results[row], matcher.Free, v.allLive(v.Tuple(row))
		if live {
			result = v.evaluate(row)
		}
		v.store(row, result)
		if !v.net.run.Tick() ||
			result != old && (!v.net.propagate(v.node, row, old, -1) || !v.net.propagate(v.node, row, result, +1)) {
			return false
		}
		if !live {
			v.Remove(row)
		}
	}
	v.stale = v.stale[:0]
	return true
}

func (v *verdict) forgetReads(row table.Row) {
	for key := []matcher.Value{matcher.Value(row)}; v.reads.Len() > 0; {
		read := v.reads.Index(0b10).First(key)
		if read == table.NoRow {
			return
		}
		v.reads.Remove(read)
	}
}

// dependencies collects the changes that some verdict may depend on.
type dependencies struct {
	watched  []uint64 // a bit for each element; cleared when it is touched
	elements []model.ID
	facts    *table.Table
}

func (d *dependencies) watch(e model.ID) {
	d.watched = bigslice.Cover(d.watched, int(e/64))
	d.watched[e/64] |= 1 << (e % 64)
}

func (d *dependencies) noteElement(e model.ID) {
	if word := int(e / 64); word < len(d.watched) && d.watched[word]&(1<<(e%64)) != 0 {
		d.watched[word] &^= 1 << (e % 64)
		d.elements = append(d.elements, e)
	}
}

func (net *network) touchFact(fact matcher.Fact) {
	if len(net.verdicts) > 0 {
		net.changed = true
		net.touched.facts.Insert([]matcher.Value{factKey(fact)})
	}
}

// noteStaleVerdicts must run before any join of a flush: results that those
// joins add are fresh.
func (net *network) noteStaleVerdicts() {
	touched := &net.touched
	for _, v := range net.verdicts {
		v.noteStale(everything)
		for _, e := range touched.elements {
			v.noteStale(matcher.ElementValue(e))
		}
		for row := table.Row(1); row < touched.facts.Limit(); row++ {
			v.noteStale(touched.facts.Tuple(row)[0])
		}
	}
	touched.elements = touched.elements[:0]
	touched.facts.Reset()
}

func (net *network) refreshVerdicts() bool {
	for _, v := range net.verdicts {
		if !v.refresh() {
			return false
		}
	}
	return true
}
