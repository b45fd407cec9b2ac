package incremental

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// An atom is one read of a node by a rule.
type atom interface {
	join.Atom
	input() *node
	// seeds returns the variables that seed binds.
	seeds() []matcher.Var
	// seed compiles the start of a join from one flipped row.
	seed(frame join.Frame, next join.Step) func(tuple []matcher.Value, value matcher.Value) bool
}

// A rule derives a row of its head from each binding that satisfies its atoms.
type rule struct {
	net      *network
	head     *node
	headVars []matcher.Var
	size     int
	atoms    []atom
	pairs    []join.Pair
	grounded bool // the head is recursive, and this rule is not
}

// install makes the rule follow its inputs.
func (r *rule) install() {
	for i, a := range r.atoms {
		input := a.input()
		input.readers = append(input.readers, &delta{rule: r, seed: i, epoch: -1})
		r.head.inputs = append(r.head.inputs, input)
	}
}

// deriveAll counts in all that the inputs show now.
func (r *rule) deriveAll() bool {
	body := &join.Body{Size: r.size, Pairs: r.pairs}
	for _, a := range r.atoms {
		body.Atoms = append(body.Atoms, a)
	}
	r.net.sign = +1
	return r.compile(body, make(join.Frame, r.size), nil)()
}

func (r *rule) compile(body *join.Body, frame join.Frame, bound []matcher.Var) join.Step {
	net, head, tuple := r.net, r.head, frame.Gather(r.headVars)
	batch := head.NewBatch()
	search := join.PlanAll(body, join.Marks(r.size, bound)).Compile(net.run, frame, func() bool {
		switch {
		case net.run.Doubt != nil:
			net.doubt(head, net.sign)
		case !batch.Pays() && (!net.run.Eager || head.Limit() < 3 || head.Width() == 0):
			head.derive(tuple.Tuple(), net.sign, r.grounded)
		case batch.Add(tuple.Tuple()):
			head.deriveBatch(batch, net.sign, r.grounded)
		}
		return true
	})
	return func() bool {
		batch.Begin()
		done := search()
		if batch.Len() > 0 {
			head.deriveBatch(batch, net.sign, r.grounded)
		}
		return done
	}
}

// A delta is a rule as it is run for a flip in the input of one of its atoms.
type delta struct {
	*rule
	seed  int
	epoch int // of the plan
	start func(tuple []matcher.Value, value matcher.Value) bool
}

func (d *delta) run(tuple []matcher.Value, value matcher.Value) bool {
	if d.epoch != d.net.planEpoch {
		d.plan()
	}
	return d.start(tuple, value)
}

func (d *delta) plan() {
	seed := d.atoms[d.seed]
	body := &join.Body{Size: d.size, Pairs: d.pairs}
	for i, a := range d.atoms {
		// A derivation that uses the row twice is counted at its first use only.
		if read, ok := a.(*rows); ok && i < d.seed && read.node == seed.input() {
			a = &rows{read.node, read.vars, read.run, &d.net.flipping}
		}
		if i != d.seed {
			body.Atoms = append(body.Atoms, a)
		}
	}
	frame := make(join.Frame, d.size)
	d.start, d.epoch = seed.seed(frame, d.compile(body, frame, seed.seeds())), d.net.planEpoch
}

// rows is the atom that reads the shown rows of a node.
type rows struct {
	*node
	vars []matcher.Var
	run  *join.Run
	skip *table.Row
}

func (a *rows) Binds() []matcher.Var { return a.vars }

func (a *rows) Estimate(bound []bool) (join.Estimate, bool) {
	// A table that is small today may not stay so: prefer a look-up even then.
	const smallest, scanPenalty = 8, 4
	mode, key := join.ModeOf(a.vars, bound), join.Leading(a.KeyWidth())
	switch {
	case mode&key == key:
		return join.Estimate{Rows: 0.8, Cost: 1, Single: true}, true
	case mode == 0:
		size := float64(a.Len() + smallest)
		if slices.Contains(bound, true) {
			return join.Estimate{Rows: size, Cost: scanPenalty * size}, true
		}
		return join.Estimate{Rows: size, Cost: size}, true
	}
	spread := a.spread(mode) + 1/float64(1+mode.Len())
	return join.Estimate{Rows: spread, Cost: 1 + spread}, true
}

func (a *rows) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	return a.run.Probe(a.Table, frame.Port(a.vars, bound), a.skip, next)
}

func (a *rows) input() *node { return a.node }

func (a *rows) seeds() []matcher.Var { return a.vars }

func (a *rows) seed(frame join.Frame, next join.Step) func([]matcher.Value, matcher.Value) bool {
	port := frame.Port(a.vars, nil)
	return func(tuple []matcher.Value, _ matcher.Value) bool { return !port.Put(tuple) || next() }
}
