package job

import (
	"cmp"
	"fmt"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
)

// A Place is a stretch of a file, counted as in [diag.Position].
type Place struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
}

func placeOf(start, end diag.Position) Place {
	return Place{start.File, start.Line, start.Column, end.Line, end.Column}
}

// A Problem is a diagnostic.
type Problem struct {
	Severity string    `json:"severity"`
	Code     diag.Code `json:"code"`
	Place    Place     `json:"place"`
	Message  string    `json:"message"`
	Notes    []string  `json:"notes,omitempty"` // the hint comes first
}

func problems(list diag.List) []Problem {
	var all []Problem
	for _, d := range list {
		p := Problem{Severity: d.Severity.String(), Code: d.Code, Place: placeOf(d.Pos, d.End), Message: d.Message}
		if d.Hint != "" {
			p.Notes = []string{d.Hint}
		}
		for _, note := range d.Notes {
			if note.Pos.Line > 0 {
				note.Message += fmt.Sprintf(" (%s:%d)", cmp.Or(note.Pos.File, d.Pos.File), note.Pos.Line)
			}
			p.Notes = append(p.Notes, note.Message)
		}
		all = append(all, p)
	}
	return all
}

func problemsOf(err error) []Problem { return problems(cli.Diagnostics(err)) }

// failure returns the reply of a job that has come to nothing.
func failure(err error) Reply { return Reply{Problems: problemsOf(err)} }

func (j *job) report(list diag.List) { j.reply.Problems = append(j.reply.Problems, problems(list)...) }
