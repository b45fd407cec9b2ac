package incremental

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
	"github.com/vtcl-go/vtcl/model"
)

// A network holds the maintained tables: sources that mirror facts of the space,
// verdicts that remember Funcs, and above them the stages that rules derive.
type network struct {
	space   *model.Space
	run     *join.Run
	stop    func()
	inliner rewrite.Inliner
	buffer  model.Buffer

	sources  []*source
	verdicts []*verdict
	stages   []stage // each after all that it reads
	patterns map[*matcher.Pattern]*node
	touched  dependencies
	changed  bool

	planEpoch int
	doubts    int // over all nodes

	// The flip that is being passed on:
	sign     int
	flipping table.Row
}

// A stage brings what its nodes show in line with what has been derived for
// them. It returns false if the run has been stopped.
type stage interface{ settle(net *network) bool }

func newNetwork(space *model.Space, interrupt func() error, beforeRecycling func()) *network {
	net := &network{space: space, run: join.NewRun(interrupt), patterns: map[*matcher.Pattern]*node{}}
	net.touched.facts = table.New(1)
	net.stop = space.Watch(func(c model.Change) {
		if c.Kind == model.Recycling {
			beforeRecycling()
			return
		}
		net.changed = true
		net.touched.noteElement(c.Element)
		net.noteChange(c)
	})
	return net
}

// flush takes in all changes so far, unless the run is stopped.
func (net *network) flush() {
	if !net.changed {
		return
	}
	net.changed = false
	net.noteStaleVerdicts()
	if !net.refreshSources() || !net.refreshVerdicts() {
		return
	}
	for _, s := range net.stages {
		if !s.settle(net) {
			return
		}
	}
}

// inDoubt reports whether n or anything that it reads has doubts.
func (net *network) inDoubt(n *node) bool {
	if net.doubts == 0 {
		return false
	}
	seen := map[*node]bool{n: true}
	for queue := []*node{n}; len(queue) > 0; queue = queue[1:] {
		if queue[0].doubts > 0 {
			return true
		}
		for _, input := range queue[0].inputs {
			if !seen[input] {
				seen[input] = true
				queue = append(queue, input)
			}
		}
	}
	return false
}

func (net *network) doubt(n *node, change int) {
	n.doubts += change
	net.doubts += change
}

// A plain stage is one node that is not recursive: a row is shown exactly while
// it has a derivation.
type plain struct{ *node }

func (s plain) settle(net *network) bool {
	if len(s.pending) == 0 {
		return true
	}
	// Hiding first keeps what the readers derive in passing small.
	for _, row := range s.pending {
		if s.Shown(row) && s.support[row].total == 0 && !net.flip(s.node, row, -1) {
			return false
		}
	}
	for _, row := range s.pending {
		if !s.Shown(row) && s.support[row].total > 0 && !net.flip(s.node, row, +1) {
			return false
		}
	}
	s.settled()
	return true
}
