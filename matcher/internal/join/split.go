package join

import "github.com/vtcl-go/vtcl/matcher"

// A Split is a place at which the work of a plan can be divided: by the value
// that a stage gives to a variable.
type Split struct {
	Stage int
	Var   matcher.Var
}

// SplitAt returns the first split with some number of bindings, or nil.
func (p *Plan) SplitAt(bindings float64) *Split {
	for i, stage := range p.Stages[:p.Cut] {
		for _, v := range stage.Atom.Binds() {
			if !stage.Bound[v] && stage.Runs*stage.Rows >= bindings {
				return &Split{i, v}
			}
		}
	}
	return nil
}

// A Gate compiles a step that decides whether next runs.
type Gate func(frame Frame, next Step) Step

// Gated returns the plan with a gate after a stage. No detour leads around it.
func (p *Plan) Gated(stage int, gate Gate) *Plan {
	gated := *p
	gated.gate, gated.beforeGate = gate, stage+1
	return &gated
}
