// Package report holds the diagnostic codes of scripts, and collects the
// diagnostics of one phase.
package report

import (
	"fmt"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
)

// Limit bounds the errors, and the warnings, that one phase reports.
const Limit = 200

// A Log collects diagnostics. The zero value is ready.
type Log struct {
	list             diag.List
	errors, warnings int
}

// Errorf adds an error at a node.
func (l *Log) Errorf(at ast.Node, code diag.Code, format string, args ...any) Entry {
	l.errors++
	switch {
	case l.errors <= Limit:
		return l.add(at.Loc().Errorf(code, format, args...))
	case l.errors == Limit+1:
		l.add(at.Loc().Errorf(TooManyErrors, "there are more than %d errors; the rest are not shown", Limit))
	}
	return Entry{}
}

// Warningf is like Errorf for a warning.
func (l *Log) Warningf(at ast.Node, code diag.Code, format string, args ...any) Entry {
	if l.warnings++; l.warnings > Limit {
		return Entry{}
	}
	return l.add(at.Loc().Warningf(code, format, args...))
}

// An Entry adds to a diagnostic in a log. If the log has dropped the
// diagnostic, its methods do nothing.
type Entry struct{ d *diag.Diagnostic }

// Hint sets the hint.
func (e Entry) Hint(hint string) Entry { return e.FindHint(func() string { return hint }) }

// FindHint sets a hint that is costly to find.
func (e Entry) FindHint(find func() string) Entry {
	if e.d != nil {
		e.d.Hint = find()
	}
	return e
}

// Note adds a related place, or with the zero Span just a fact.
func (e Entry) Note(at ast.Node, format string, args ...any) Entry {
	if e.d != nil {
		e.d.Notes = append(e.d.Notes, diag.Note{Pos: at.Loc().Pos(), Message: fmt.Sprintf(format, args...)})
	}
	return e
}

// Append adds errors that are already made.
func (l *Log) Append(errors diag.List) {
	l.errors += len(errors)
	l.list = append(l.list, errors...)
}

func (l *Log) add(d *diag.Diagnostic) Entry {
	l.list = append(l.list, d)
	return Entry{d}
}

// Errors returns how many errors there have been.
func (l *Log) Errors() int { return l.errors }

// Full reports whether further errors are dropped, so that it is not worth
// searching for a hint.
func (l *Log) Full() bool { return l.errors > Limit }

// List returns the diagnostics in the order of their positions.
func (l *Log) List() diag.List {
	l.list.Sort()
	return l.list
}
