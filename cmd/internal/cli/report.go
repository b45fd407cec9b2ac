package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"syscall"

	"github.com/vtcl-go/vtcl/diag"
)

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
