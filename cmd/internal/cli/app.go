// Package cli holds what the commands of vtcl and vtcl-play share: the standard
// streams, exit statuses, common flags, run limits, and opening a script with
// its models.
//
// A command returns an error and leaves the printing to [Main]. A plain error
// ends with [Failed]; [Refuse] and [Usagef] make one that ends with [Refused].
package cli

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/diag"
)

// An App is a command's view of the process.
type App struct {
	// Args are those of the process, after its name. Only [Main] sets them.
	Args  []string
	Stdin io.Reader
	// Stdout and Stderr are buffered, and safe for concurrent use. What is
	// written to them appears in order, and within a moment.
	Stdout, Stderr io.Writer
	// Quiet drops warnings and notes.
	Quiet bool

	console *console
	// abort ends the process when work that was told to stop does not.
	abort func(reason *diag.Diagnostic)
}

// Main runs the command line of the process, and returns its exit status.
func Main(root func(*App) *cobra.Command) int {
	memory.GrowStack()
	memory.Pace()
	app := NewApp(os.Stdin, os.Stdout, os.Stderr)
	app.Args = os.Args[1:]
	app.abort = func(reason *diag.Diagnostic) {
		// This goes around the console, which may be the very thing that is stuck.
		fmt.Fprint(os.Stderr, reason.Render())
		os.Exit(int(Failed))
	}
	return int(app.Execute(root(app), app.Args))
}

// NewApp returns an App on the given streams.
func NewApp(stdin io.Reader, stdout, stderr io.Writer) *App {
	c := new(console)
	return &App{
		Stdin:   stdin,
		Stdout:  &stream{console: c, file: stdout},
		Stderr:  &stream{console: c, file: stderr, lossy: true},
		console: c,
		abort:   func(*diag.Diagnostic) {},
	}
}

// Flush writes what is buffered, and returns the first error that standard
// output has met. Call it before handing the terminal to other code.
func (a *App) Flush() error { return a.console.flush() }

// Execute runs the command that args select, and reports its error.
func (a *App) Execute(root *cobra.Command, args []string) Status {
	err := a.execute(root, args)
	if flushErr := a.Flush(); err == nil {
		err = flushErr
	}
	a.Report(err)
	_ = a.Flush() // only standard error is left, which has nowhere to complain
	return StatusOf(err)
}

func (a *App) execute(root *cobra.Command, args []string) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = internalError(value)
		}
	}()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for os.Args
	root.SetIn(a.Stdin)
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)
	return executeWithUsageErrors(root)
}

// internalError describes a panic by its value and the place that raised it.
// It must be called by the deferred function that recovered.
func internalError(value any) *diag.Diagnostic {
	d := diag.Errorf(diag.Position{}, "internal-error", "%v", value).
		WithHint("this is a bug in vtcl; please report it with the command and its input files")
	var callers [32]uintptr
	const ownFrames = 3 // runtime.Callers, this function and the deferred one
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers[:])])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if !strings.HasPrefix(frame.Function, "runtime.") {
			d.Notes = []diag.Note{{Message: fmt.Sprintf("in %s, line %d", frame.Function, frame.Line)}}
			break
		}
	}
	return d
}
