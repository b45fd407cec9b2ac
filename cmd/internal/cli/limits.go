package cli

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/diag"
)

// grace is how long work has to stop by itself. It takes longer only if it is
// blocked, as on a pipe that nobody serves.
const grace = 2 * time.Second

const codeInterrupted diag.Code = "interrupted"

// IsInterrupted reports whether err is that of work which Ctrl-C has stopped.
func IsInterrupted(err error) bool {
	return slices.ContainsFunc(diag.From(err), func(d *diag.Diagnostic) bool { return d.Code == codeInterrupted })
}

// Limits bound the time and the memory of a command. Zero means no limit on
// time, and the default limit on memory.
type Limits struct {
	Timeout   time.Duration
	MaxMemory memory.Size
}

// AddFlags gives a command --timeout and --max-memory.
func (l *Limits) AddFlags(cmd *cobra.Command) {
	cmd.Flags().Var((*durationFlag)(&l.Timeout), "timeout", "stop after this time, such as 30s")
	cmd.Flags().Var((*sizeFlag)(&l.MaxMemory), "max-memory", "stop above this much memory, such as 2GiB (default 3/4 of the machine's)")
}

// Guard runs work with a context that ends at a limit or at Ctrl-C, and whose
// cause is then a diagnostic. Work that goes on regardless ends the process.
func (a *App) Guard(ctx context.Context, limits Limits, work func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	done := make(chan struct{})
	defer close(done)
	go a.supervise(limits, cancel, done)

	err := work(ctx)
	if err == nil || ctx.Err() == nil {
		return err
	}
	// Whatever the work made of being stopped, the input is not at fault.
	cause := context.Cause(ctx)
	said, reason := diag.From(err), diag.From(cause)
	if reason != nil && slices.ContainsFunc(said, func(d *diag.Diagnostic) bool { return d.Code == reason[0].Code }) {
		return said
	}
	return cause
}

// supervise cancels for the first reason to stop, and aborts if that is not heeded.
func (a *App) supervise(limits Limits, cancel context.CancelCauseFunc, done <-chan struct{}) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)

	var deadline <-chan time.Time
	if limits.Timeout > 0 {
		deadline = time.After(limits.Timeout)
	}
	exceeded, critical := make(chan memory.Size, 1), make(chan struct{})
	go memory.Watch{
		Limit:    limits.MaxMemory,
		Exceeded: func(limit memory.Size) { exceeded <- limit },
		Critical: func() { close(critical) },
	}.Run(done)

	var reason *diag.Diagnostic
	select {
	case <-done:
		return
	case <-signals:
		reason = diag.Errorf(diag.Position{}, codeInterrupted, "interrupted")
	case <-deadline:
		reason = diag.Errorf(diag.Position{}, "timeout", "stopped at the time limit of %v", limits.Timeout).
			WithHint("--timeout sets the limit")
	case limit := <-exceeded:
		reason = diag.Errorf(diag.Position{}, "memory-limit", "stopped at the memory limit of %v", limit).
			WithHint("--max-memory sets the limit")
	}
	last := *reason // the work may add to the cause
	cancel(reason)

	select {
	case <-done:
		return
	case <-critical:
	case <-time.After(grace):
	}
	a.abort(&last)
}
