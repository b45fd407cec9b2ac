// Package diag defines the one diagnostic type that scripts, models and runs
// report through.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Position is a place in a file. Line and Column count from 1, and Column
// counts characters. A zero Line or Column is unknown.
type Position struct {
	File   string
	Line   int
	Column int
}

// String returns "file:line:col" without the parts that are unknown.
func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Severity tells a refusal from advice.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
)

// String returns "error" or "warning".
func (s Severity) String() string {
	if s == Warning {
		return "warning"
	}
	return "error"
}

// A Code names a kind of diagnostic, such as "unknown-type". Codes are stable;
// messages are not.
type Code string

// A Note adds a related place or fact, such as a frame of the call stack.
type Note struct {
	Pos     Position
	Message string
}

// A Diagnostic is one error or warning.
type Diagnostic struct {
	Severity Severity
	Code     Code
	Pos      Position
	End      Position // just past the offending text; zero if unknown
	Message  string
	Source   string // the text of the line at Pos; empty if unknown
	Hint     string
	Notes    []Note
}

// Errorf returns an error diagnostic.
func Errorf(pos Position, code Code, format string, args ...any) *Diagnostic {
	return &Diagnostic{Code: code, Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Warningf returns a warning diagnostic.
func Warningf(pos Position, code Code, format string, args ...any) *Diagnostic {
	d := Errorf(pos, code, format, args...)
	d.Severity = Warning
	return d
}

// WithHint sets the hint and returns d.
func (d *Diagnostic) WithHint(hint string) *Diagnostic {
	d.Hint = hint
	return d
}

// Error returns the diagnostic as one line.
func (d *Diagnostic) Error() string {
	line := fmt.Sprintf("%s[%s]: %s", d.Severity, d.Code, d.Message)
	if where := d.Pos.String(); where != "" {
		return where + ": " + line
	}
	return line
}

// A List holds the diagnostics of one phase.
type List []*Diagnostic

// HasErrors reports whether the list holds more than warnings.
func (l List) HasErrors() bool {
	return slices.ContainsFunc(l, func(d *Diagnostic) bool { return d.Severity == Error })
}

// Err returns the list as an error, or nil if it holds only warnings.
func (l List) Err() error {
	if !l.HasErrors() {
		return nil
	}
	return l
}

// Error returns one line for each diagnostic.
func (l List) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the first Diagnostic.
func (l List) Unwrap() []error {
	errs := make([]error, len(l))
	for i, d := range l {
		errs[i] = d
	}
	return errs
}

// Sort orders the list by file and position.
func (l List) Sort() {
	slices.SortStableFunc(l, func(a, b *Diagnostic) int {
		return cmp.Or(
			cmp.Compare(a.Pos.File, b.Pos.File),
			cmp.Compare(a.Pos.Line, b.Pos.Line),
			cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
}

// From returns the diagnostics that err wraps, or nil if it wraps none.
func From(err error) List {
	if l, ok := errors.AsType[List](err); ok {
		return l
	}
	if d, ok := errors.AsType[*Diagnostic](err); ok {
		return List{d}
	}
	return nil
}
