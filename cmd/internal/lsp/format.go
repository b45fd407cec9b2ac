package lsp

import (
	"fmt"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/lang"
)

// format returns edits for only the lines that change, so that the cursor and
// marks stay.
func (a *analysis) format(queryParams) ([]textEdit, error) {
	tidy, err := lang.Format(a.src.Name, []byte(a.src.Text))
	if problems := diag.From(err); len(problems) > 0 {
		return nil, fmt.Errorf("cannot format: %s: %s", short(problems[0].Pos), problems[0].Message)
	}
	changes := udiff.Lines(a.src.Text, string(tidy))
	// Neovim 0.7 takes "\r" in an edit for text, and other editors would be left with
	// mixed line ends. So a document that has any is replaced whole.
	if d := a.workspace.documents[a.src.Name]; len(changes) > 0 && d != nil && strings.Contains(d.Text, "\r") {
		changes = []udiff.Edit{{End: len(a.src.Text), New: string(tidy)}}
	}
	edits := []textEdit{}
	for _, e := range changes {
		edits = append(edits, textEdit{rangeOf(a.span(e.Start, e.End)), e.New})
	}
	return edits, nil
}
