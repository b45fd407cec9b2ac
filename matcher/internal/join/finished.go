package join

import (
	"math/bits"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

const (
	// mostSearched is the size of a group that is still searched for the other given columns.
	mostSearched = 16
	// watched is the number of look-ups from which a column is chosen.
	watched = 64
	// lookAhead is the number of tuples whose look-ups are prefetched together.
	lookAhead = 8
)

// A reader looks rows up in a table that does not change until it is reset.
type reader struct {
	run    *Run
	table  *table.Table
	port   Port
	next   Step
	hashed Step

	column  int // whose groups are used; negative for none, or none yet
	sieve   int // another given column, which is tested first; or negative
	lookUps int
	last    []matcher.Value // by column, while watching
	changes []int
}

// ProbeFinished is like Probe for a table that does not change until it is reset.
func (r *Run) ProbeFinished(t *table.Table, port Port, next Step) Step {
	reader := &reader{run: r, table: t, port: port, next: next, column: -1, sieve: -1}
	if port.Given == 0 && t.Width() > 0 {
		return reader.scan
	}
	reader.last, reader.changes = make([]matcher.Value, t.Width()), make([]int, t.Width())
	return reader.lookUp
}

// scan goes in the order of the first column, so that the look-ups which follow
// move through memory in order too.
func (r *reader) scan() bool {
	if groups := r.table.Groups(0); groups != nil {
		for rest := groups.All(); len(rest) > 0; {
			size := min(len(rest), lookAhead*len(r.port.Slots))
			if r.prefetch(rest); !r.offer(rest[:size]) {
				return false
			}
			rest = rest[size:]
		}
		return true
	}
	return r.byHash()
}

// prefetch readies the groups that later steps will look up for the tuples that
// come after the next few.
func (r *reader) prefetch(tuples []matcher.Value) {
	width := len(r.port.Slots)
	part := lookAhead * width
	if len(tuples) < 3*part {
		return
	}
	for _, later := range r.run.readers {
		for column, slot := range r.port.Slots {
			// The first column is in order, so the processor fetches for it unasked.
			if column == 0 || later == nil || slot.Value != later.port.Slots[later.column].Value {
				continue
			}
			for at := part + column; at < 2*part; at += width {
				later.table.Prefetch(later.column, tuples[at], tuples[at+part])
			}
		}
	}
}

func (r *reader) lookUp() bool {
	if r.lookUps < watched {
		r.watch()
	}
	if r.column < 0 {
		return r.byHash()
	}
	groups := r.table.Groups(r.column)
	if groups == nil {
		return r.byHash()
	}
	tuples := groups.Of(*r.port.Slots[r.column].Value)
	if len(tuples) > mostSearched*len(r.port.Slots) && r.sieve >= 0 {
		return r.byHash()
	}
	return r.offer(tuples)
}

// watch settles on the given column with small groups that changes least often,
// since its group is then most often still in the cache.
func (r *reader) watch() {
	for column, slot := range r.port.Slots {
		if r.port.Given.Has(column) && *slot.Value != r.last[column] {
			r.last[column] = *slot.Value
			r.changes[column]++
		}
	}
	alone := r.port.Given.Len() == 1
	if r.lookUps++; alone || r.run.Eager {
		r.lookUps = watched
	}
	if r.lookUps < watched {
		return
	}
	for column, changes := range r.changes {
		if r.port.Given.Has(column) && (r.column < 0 || changes < r.changes[r.column]) &&
			(alone || r.table.Spread(matcher.Mode(0).With(column)) < mostSearched) {
			r.column = column
		}
	}
	if r.column >= 0 {
		r.sieve = bits.Len64(uint64(r.port.Given&^matcher.Mode(0).With(r.column))) - 1
		r.run.readers[r.run.nextReader%len(r.run.readers)] = r
		r.run.nextReader++
	}
}

func (r *reader) offer(tuples []matcher.Value) bool {
	run, slots := r.run, r.port.Slots
	for at := 0; at < len(tuples); at += len(slots) {
		if r.sieve >= 0 && tuples[at+r.sieve] != *slots[r.sieve].Value {
			continue
		}
		if r.port.Put(tuples[at:]) && (!run.Tick() || !r.next()) {
			return false
		}
	}
	return run.Tick()
}

func (r *reader) byHash() bool {
	if r.hashed == nil {
		r.hashed = r.run.Probe(r.table, r.port, nil, r.next)
	}
	return r.hashed()
}
