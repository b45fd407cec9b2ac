package join

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// Probe compiles a loop over the shown rows of t that fit the port, except *skip.
func (r *Run) Probe(t *table.Table, port Port, skip *table.Row, next Step) Step {
	if skip == nil {
		skip = new(table.Row)
	}
	if keyMode := Leading(t.KeyWidth()); port.Given&keyMode == keyMode {
		key := port.Gather(keyMode)
		whole := t.KeyWidth() == t.Width()
		return func() bool {
			row := t.Find(key.Tuple())
			return r.Tick() && (!t.Shown(row) || row == *skip || !whole && !port.Put(t.Tuple(row)) || next())
		}
	}
	p := &prober{run: r, table: t, index: t.Index(port.Given), key: port.Gather(port.Given), skip: skip, next: next}
	for column, slot := range port.Slots {
		if !port.Given.Has(column) {
			p.outputs = append(p.outputs, output{slot, column})
		}
	}
	return p.step
}

// A prober goes through one group of an index.
type prober struct {
	run     *Run
	table   *table.Table
	index   *table.Index
	key     Gather
	outputs []output
	skip    *table.Row
	next    Step
	long    bool // it has met a long group, so others may be packed
}

type output struct {
	Slot
	column int
}

func (p *prober) step() bool {
	first := p.index.First(p.key.Tuple())
	if first == table.NoRow {
		return true
	}
	if p.long {
		if packed := p.index.Packed(first); packed != nil {
			return p.readPacked(first, packed)
		}
	}
	count := 0
	for row := first; count == 0 || row != first; row = p.index.Next(row) {
		if count++; !p.offer(row, p.table.Tuple(row)) {
			return p.stopAt(first, row)
		}
	}
	if count >= table.LongGroup || p.run.Eager {
		p.long = true
		p.index.Pack(first, p.run.Eager)
	}
	return true
}

func (p *prober) readPacked(first table.Row, packed []matcher.Value) bool {
	stride := 1 + p.table.Width()
	if len(p.outputs) == 1 && p.outputs[0].Binds { // the usual case, and the innermost loop of many a join
		run, next, skip, to, column := p.run, p.next, p.skip, p.outputs[0].Value, 1+p.outputs[0].column
		for at := 0; at < len(packed); at += stride {
			row := table.Row(packed[at])
			if *to = packed[at+column]; !run.Tick() || row != *skip && !next() {
				return p.stopAt(first, row)
			}
		}
		return true
	}
	for ; len(packed) > 0; packed = packed[stride:] {
		if row := table.Row(packed[0]); !p.offer(row, packed[1:]) {
			return p.stopAt(first, row)
		}
	}
	return true
}

func (p *prober) offer(row table.Row, tuple []matcher.Value) bool {
	fits := row != *p.skip
	for i := range p.outputs {
		fits = fits && p.outputs[i].Put(tuple[p.outputs[i].column])
	}
	return p.run.Tick() && (!fits || p.next())
}

func (p *prober) stopAt(first, row table.Row) bool {
	if row != first {
		p.index.StartAt(row)
	}
	return false
}
