package repl

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/wording"
)

// A kind says what an input asks for.
type kind uint8

const (
	commanding kind = iota
	executing       // imports, members and statements
	evaluating
	finding
	loading
	saving
)

// A step is one input, with all that it takes to repeat it.
//
// Undo repeats the earlier steps in a new world. Nothing else brings back the
// order of deleted elements along with asmfunctions, triggers and random draws.
// Steps that only look are repeated too: they load metamodels and warm up
// matchers, which decides generated names and what choose takes.
type step struct {
	kind kind
	name string // in messages
	text string // the source, or the path of a file

	tape   tape
	digest uint64 // of what the step did
	// ran is set if it got past the checks, and changed if it changed the models.
	ran, changed bool
	// torn is set if it was stopped at a point that a second run would not stop at.
	torn bool
}

func (s *step) canBeUndone() bool {
	return s.changed || s.ran && (s.kind == executing || s.kind == loading)
}

// title returns the start of a step, for a message.
func (s *step) title() string {
	const longest = 60
	switch s.kind {
	case loading:
		return ":load " + s.text
	case saving:
		return ":save " + s.text
	}
	return wording.Clip(oneLine(s.text), longest)
}

// record runs a step for the first time, and adds it to the history.
func (s *session) record(ctx context.Context, next *step) error {
	err := s.app.Guard(ctx, s.execution.Limits, func(ctx context.Context) error {
		err := s.world.apply(ctx, next, s.app)
		next.torn = next.torn || err != nil && ctx.Err() != nil
		return err
	})
	next.digest, next.tape.recorded = s.world.digest(), true
	s.history = append(s.history, next)
	return err
}

// perform is like record, but takes a step back at once if it is torn.
func (s *session) perform(ctx context.Context, next *step) error {
	err := s.record(ctx, next)
	if !next.torn || cli.IsInterrupted(err) && !s.interactive {
		return err
	}
	s.app.Report(err)
	if err := s.rewind(ctx, len(s.history)-1); err != nil {
		return err
	}
	s.app.Notef("undone: %s", next.title())
	return cli.Failed
}

func (s *session) undo(ctx context.Context, _ string) error {
	for i := len(s.history) - 1; i >= len(s.named); i-- {
		if last := s.history[i]; last.canBeUndone() || last.torn {
			err := s.rewind(ctx, i)
			if err == nil {
				s.app.Notef("undone: %s", last.title())
			}
			return err
		}
	}
	return diag.Errorf(diag.Position{}, codeCannotUndo, "there is nothing to undo")
}

// rewind keeps the first steps only. If it fails, all stays as it was.
func (s *session) rewind(ctx context.Context, kept int) error {
	// Each step has kept to the limits before, and the old world may be above them.
	unlimited := cli.Limits{MaxMemory: 1024 * memory.TiB}
	return s.app.Guard(ctx, unlimited, func(ctx context.Context) error {
		fresh, err := s.newWorld()
		if err != nil {
			return err
		}
		silent := cli.NewApp(strings.NewReader(""), io.Discard, io.Discard)
		for _, old := range s.history[:kept] {
			if old.torn {
				return cannotRepeat(old, "was stopped half-way", "save the models, and start again")
			}
			again := *old
			_ = fresh.apply(ctx, &again, silent) // an error is part of the digest
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if fresh.digest() != old.digest {
				return cannotRepeat(old, "now goes another way", "has an .ecore file been changed, added or removed?")
			}
		}
		s.world, s.history = fresh, slices.Delete(s.history, kept, len(s.history))
		return nil
	})
}

func cannotRepeat(old *step, why, hint string) error {
	return diag.Errorf(diag.Position{}, codeCannotUndo, "nothing is undone: that repeats the earlier inputs, and %q %s", old.title(), why).
		WithHint(hint)
}
