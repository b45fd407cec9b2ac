package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"syscall"

	"github.com/vtcl-go/vtcl/diag"
)

// A Status is an exit status.
type Status int

// The exit statuses.
const (
	Done    Status = 0
	Failed  Status = 1 // the run failed or hit a limit, or the answer is no
	Refused Status = 2 // the command line or an input is wrong
)

// Error lets a command that has said all there is to say return a bare status.
func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Err returns the status as a command's result: nil for Done.
func (s Status) Err() error {
	if s == Done {
		return nil
	}
	return s
}

// A refusal is an error in the command line or in an input.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// Refuse marks err as the fault of an input. It returns nil for nil.
func Refuse(err error) error {
	if err == nil {
		return nil
	}
	return refusal{err}
}

// StatusOf returns the exit status for the result of a command.
func StatusOf(err error) Status {
	if err == nil {
		return Done
	}
	if status, ok := errors.AsType[Status](err); ok {
		return status
	}
	if _, ok := errors.AsType[refusal](err); ok {
		return Refused
	}
	return Failed
}

// Diagnostics returns what there is to say about err.
func Diagnostics(err error) diag.List {
	if _, bare := errors.AsType[Status](err); err == nil || bare || isClosedPipe(err) {
		return nil
	}
	if list := diag.From(err); list != nil {
		for _, d := range list {
			if d.Code == "unreadable-file" && d.Hint == "" {
				d.Hint = suggestFile(d.Pos.File)
			}
		}
		return list
	}
	if inFile, ok := errors.AsType[*fs.PathError](err); ok {
		at := diag.Position{File: inFile.Path}
		if inFile.Op == "write" {
			return diag.List{diag.Errorf(at, "unwritable-file", "cannot write the file: %v", inFile.Err)}
		}
		return diag.List{diag.Errorf(at, "unreadable-file", "cannot read the file: %v", inFile.Err).WithHint(suggestFile(inFile.Path))}
	}
	return diag.List{diag.Errorf(diag.Position{}, "failed", "%v", err)}
}

// isClosedPipe reports whether the reader of an output has gone away.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))
}

// Report prints err, which may be nil, on standard error.
func (a *App) Report(err error) { a.Print(Diagnostics(err)) }

// Print prints diagnostics on standard error.
func (a *App) Print(list diag.List) {
	for _, d := range list {
		if !a.Quiet || d.Severity == diag.Error {
			fmt.Fprint(a.Stderr, d.Render())
		}
	}
}

// Notef prints a line of progress or summary on standard error.
func (a *App) Notef(format string, args ...any) {
	if !a.Quiet {
		fmt.Fprintf(a.Stderr, format+"\n", args...)
	}
}

// Count returns a number with its noun, as in "1 error" and "2 errors".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
