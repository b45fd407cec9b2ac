package emf

import "context"

// pollInterval is how many steps a long loop takes between looks at its context.
const pollInterval = 1 << 12

// A poller watches a context at little cost.
type poller struct {
	ctx   context.Context
	steps uint
}

func (p *poller) poll() error {
	if p.steps++; p.steps%pollInterval != 1 {
		return nil
	}
	return context.Cause(p.ctx)
}
