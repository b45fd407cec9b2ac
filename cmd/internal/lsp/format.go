package lsp

import (
	"fmt"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/lang"
)

// format returns edits for only the lines that change, so that the cursor and
// marks stay. It keeps the document's kind of line end.
func (a *analysis) format(queryParams) ([]textEdit, error) {
	tidy, err := lang.Format(a.src.Name, []byte(a.src.Text))
	if problems := diag.From(err); len(problems) > 0 {
		return nil, fmt.Errorf("cannot format: %s: %s", short(problems[0].Pos), problems[0].Message)
	}
	lineEnd := "\n"
	if d := a.workspace.documents[a.src.Name]; d != nil && strings.Contains(d.Text, "\r\n") {
		lineEnd = "\r\n"
	}
	edits := []textEdit{}
	for _, e := range udiff.Lines(a.src.Text, string(tidy)) {
		edits = append(edits, textEdit{rangeOf(a.span(e.Start, e.End)), strings.ReplaceAll(e.New, "\n", lineEnd)})
	}
	return edits, nil
}
