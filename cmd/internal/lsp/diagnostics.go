package lsp

import (
	"maps"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
)

const (
	methodPublish   = "textDocument/publishDiagnostics"
	severityError   = 1
	severityWarning = 2
)

// publish sends the diagnostics of each document that may have new ones.
func (s *server) publish() {
	for _, path := range slices.Sorted(maps.Keys(s.documents)) {
		d := s.documents[path]
		if d.published {
			continue
		}
		d.published = true
		list := []diagnostic{}
		err := s.guard(func() error {
			a, err := s.analysis(path)
			if err == nil {
				for _, problem := range a.problems {
					list = append(list, a.diagnostic(problem))
				}
			}
			return err
		})
		if err != nil {
			list = append(list, diagnostic{Severity: severityError, Code: "internal-error", Source: "vtcl", Message: err.Error()})
		}
		send(s.out, nil, methodPublish, diagnosticsParams{d.URI, d.Version, list})
	}
}

func (s *server) close(params syncParams) {
	path := s.pathOf(params.TextDocument.URI)
	if d := s.documents[path]; d != nil {
		delete(s.documents, path)
		s.forget(path)
		send(s.out, nil, methodPublish, diagnosticsParams{d.URI, d.Version, []diagnostic{}})
	}
}

func (a *analysis) diagnostic(problem *diag.Diagnostic) diagnostic {
	d := diagnostic{Severity: severityError, Code: string(problem.Code), Source: "vtcl", Message: problem.Message}
	if problem.Severity == diag.Warning {
		d.Severity = severityWarning
	}
	relate := func(from, to diag.Position, message string) {
		if from.File != "" {
			d.Related = append(d.Related, relatedInfo{a.locate(from, to), message})
		}
	}
	if at := problem.Pos; at.File == a.src.Name {
		d.Range = rangeOf(spanOf(a.src, at, problem.End))
	} else if d.Range = rangeOf(a.cause(problem)); at.File != "" {
		relate(at, problem.End, problem.Message)
		d.Message = short(at) + ": " + d.Message
	}
	if problem.Hint != "" {
		d.Message += "\nhint: " + problem.Hint
	}
	for _, note := range problem.Notes {
		if relate(note.Pos, note.Pos, note.Message); note.Pos.File == "" {
			d.Message += "\nnote: " + note.Message
		}
	}
	return d
}

// locate is like workspace.locate for the positions of a diagnostic.
func (a *analysis) locate(from, to diag.Position) location {
	src := a.src
	if from.File != src.Name {
		src = a.workspace.source(from.File)
	}
	return a.workspace.locate(spanOf(src, from, to))
}

// cause returns the place in the script that has brought in the file of a
// problem, or else the name of its machine.
func (a *analysis) cause(problem *diag.Diagnostic) ast.Node {
	for _, note := range problem.Notes {
		if note.Pos.File == a.src.Name {
			return spanOf(a.src, note.Pos, note.Pos)
		}
	}
	for _, o := range a.index() {
		if o.machine != nil && o.machine.Src.Name == problem.Pos.File {
			return o.Span
		}
	}
	return a.program.Main.Name
}
