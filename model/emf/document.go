package emf

import (
	"slices"
	"sort"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// maxProblems bounds the diagnostics of one file.
const maxProblems = 100

// A document is a file that was read.
type document struct {
	name      string
	path      string // absolute
	isXMI     bool
	connected bool
	from, to  uint64 // the serials of its elements
	roots     []model.ID
	style     style

	ids        textIndex // the objects by xmi:id
	attributes textIndex // the value entities of ID attributes, by their text
	spots      column[spot]
	validated  bool
	problems   diag.List
	dropped    int // the problems beyond maxProblems
}

// A style is how a file spells what XMI leaves open. Saving follows it.
type style struct {
	xmiURI, xmiVersion string
	xmiType            bool // xmi:type rather than xsi:type
	version11          bool
	inline             bool // hrefs are in attributes, as Eclipse has them in .ecore files
	namespaces         map[*pkg]namespace
	locations          []string // xsi:schemaLocation: namespaces and addresses in turn
	extensions         string   // what xmi:XMI holds beside objects, as XML
}

type namespace struct{ prefix, uri string }

// A spot is a line and column in a document.
type spot struct{ line, column int32 }

func (d *document) position(at spot) diag.Position {
	return diag.Position{File: d.name, Line: int(at.line), Column: int(at.column)}
}

func (d *document) report(severity diag.Severity, at spot, code diag.Code, format string, args ...any) whole.Reported {
	problem := &diag.Diagnostic{}
	// Warnings cannot crowd out the first error.
	if len(d.problems) < maxProblems || severity == diag.Error && !d.problems.HasErrors() {
		problem = diag.Errorf(d.position(at), code, format, args...)
		problem.Severity, d.problems = severity, append(d.problems, problem)
	} else {
		d.dropped++
	}
	return whole.Reported{Diagnostic: problem}
}

func (d *document) errorf(at spot, code diag.Code, format string, args ...any) whole.Reported {
	return d.report(diag.Error, at, code, format, args...)
}

// flaw reports what does not stop a file from loading, but makes it invalid.
func (d *document) flaw(at spot, code diag.Code, format string, args ...any) whole.Reported {
	if d.validated {
		return d.errorf(at, code, format, args...)
	}
	return d.report(diag.Warning, at, code, format, args...)
}

func (d *document) takeProblems() diag.List {
	problems := d.problems
	problems.Sort()
	if d.dropped > 0 {
		problems = append(problems, diag.Warningf(diag.Position{File: d.name}, codeTooMany, "%d more problems are not listed", d.dropped))
	}
	d.problems, d.dropped = nil, 0
	return problems
}

// documentOf returns the document that e was read from, or nil.
func (s *Set) documentOf(e model.ID) *document {
	serial := s.space.Serial(e)
	i := sort.Search(len(s.documents), func(i int) bool { return s.documents[i].to > serial })
	if i < len(s.documents) && s.documents[i].from <= serial {
		return s.documents[i]
	}
	return nil
}

func (s *Set) documentAt(path string) *document {
	for _, d := range s.documents {
		if d.path == path && d.isXMI {
			return d
		}
	}
	return nil
}

// A File is a model file that was read.
type File struct {
	Name string
	// Roots are its root objects that still exist.
	Roots []model.ID
}

// Files returns the files in the order in which they were read.
func (s *Set) Files() []File {
	files := make([]File, len(s.documents))
	for i, d := range s.documents {
		gone := func(root model.ID) bool { return !s.space.Exists(root) || s.documentOf(root) != d }
		files[i] = File{d.name, slices.DeleteFunc(slices.Clone(d.roots), gone)}
	}
	return files
}
