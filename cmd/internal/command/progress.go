package command

import (
	"fmt"
	"sync"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
)

// A progress is what the status line of a run shows.
type progress struct {
	hide func()

	mu    sync.Mutex
	phase string
	rule  string // that is running, if known
	steps int64
}

func showProgress(app *cli.App) *progress {
	p, start := &progress{phase: "loading"}, time.Now()
	p.hide = app.ShowStatus(func() string {
		p.mu.Lock()
		defer p.mu.Unlock()
		elapsed := time.Since(start).Round(time.Second)
		if p.rule == "" {
			return fmt.Sprintf("%v: %s", elapsed, p.phase)
		}
		return fmt.Sprintf("%v: running %s, step %d (Ctrl-C stops)", elapsed, p.rule, p.steps)
	})
	return p
}

func (p *progress) enter(phase string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.phase, p.rule = phase, ""
}

// running is for [interp.Options.Progress].
func (p *progress) running(steps int64, rule string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.steps, p.rule = steps, rule
}
