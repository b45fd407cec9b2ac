// Package whole holds what the packages that go over a whole model space have
// in common: the text formats and the comparison of models.
package whole

import (
	"context"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
)

// The codes for what a text format cannot hold.
const (
	CodeBadCharacter diag.Code = "bad-character"
	CodeChangedRoot  diag.Code = "changed-root"
)

// Elements returns every element but the root, in the order of creation.
func Elements(space *model.Space) []model.ID {
	elements := make([]model.ID, 0, space.Len())
	for e := model.Root + 1; e < space.Limit(); e++ {
		if space.Exists(e) {
			elements = append(elements, e)
		}
	}
	if space.Reordered() {
		space.Sort(elements)
	}
	return elements
}

// IsGenerated reports whether a name has the form of a generated one: "uN" and
// a number, maybe with the suffixes that a space or VIATRA2 adds.
func IsGenerated(name string) bool {
	rest, ok := strings.CutPrefix(name, "uN")
	number, suffixes, _ := strings.Cut(rest, "_")
	return ok && number != "" && strings.Trim(number, "0123456789") == "" && strings.Trim(suffixes, "0123456789abcdef_") == ""
}

// GivenName returns the name of e, or "" if it is a generated one.
func GivenName(space *model.Space, e model.ID) string {
	if space.HasGeneratedName(e) || IsGenerated(space.Name(e)) {
		return ""
	}
	return space.Name(e)
}

// Kind returns "an entity" or "a relation".
func Kind(space *model.Space, e model.ID) string {
	if space.IsRelation(e) {
		return "a relation"
	}
	return "an entity"
}

// CheckRoot returns an error if the root has a value or a type, for which no
// format has a place.
func CheckRoot(space *model.Space) error {
	if space.Value(model.Root) == "" && len(space.Types(model.Root))+len(space.Supertypes(model.Root)) == 0 {
		return nil
	}
	return diag.Errorf(diag.Position{}, CodeChangedRoot, "the root of the model space has a value or a type, which no file can hold")
}

// Poll returns why ctx has ended, or nil. It looks only at every 1024th step of
// a loop, the first among them.
func Poll(ctx context.Context, step int) error {
	if step%1024 != 0 {
		return nil
	}
	return context.Cause(ctx)
}

// maxProblems bounds the diagnostics of one file.
const maxProblems = 100

// A Log collects the problems of one file.
type Log struct{ list diag.List }

// A Reported problem is on record, and can still be added to.
type Reported struct{ Diagnostic *diag.Diagnostic }

// Hint gives the problem a hint.
func (r Reported) Hint(text string) { r.Diagnostic.Hint = text }

// Add records a problem, unless the log is full.
func (l *Log) Add(d *diag.Diagnostic) Reported {
	if !l.Full() {
		l.list = append(l.list, d)
	}
	return Reported{d}
}

// Full reports whether more problems would be dropped.
func (l *Log) Full() bool { return len(l.list) >= maxProblems }

// List returns the problems in the order of their positions.
func (l *Log) List() diag.List {
	l.list.Sort()
	if !l.Full() {
		return l.list
	}
	file := diag.Position{File: l.list[0].Pos.File}
	return append(l.list, diag.Warningf(file, "too-many-problems", "only the first %d problems are listed", maxProblems))
}
