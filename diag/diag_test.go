package diag_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
)

func TestRender(t *testing.T) {
	d := diag.Errorf(diag.Position{File: "a.vtcl", Line: 2, Column: 3}, "unknown-type", "no type %s", "Nod")
	d.End = diag.Position{Line: 2, Column: 6}
	d.Source = "\t Nod(N);\x1b"
	d.Notes = []diag.Note{{Pos: diag.Position{File: "a.vtcl", Line: 9}, Message: "in rule main"}}
	want := "a.vtcl:2:3: error[unknown-type]: no type Nod\n" +
		"    2 | \t Nod(N);\uFFFD\n" +
		"      | \t ^^^\n" +
		"  hint: did you mean Node?\n" +
		"  in rule main (a.vtcl:9)\n"
	if got := d.WithHint("did you mean Node?").Render(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRenderKeepsTheCaretUnderALongLine(t *testing.T) {
	d := diag.Errorf(diag.Position{File: "m.xmi", Line: 1, Column: 5001}, "x", "bad")
	d.Source = strings.Repeat("a", 5000) + "B" + strings.Repeat("c", 5000)
	lines := strings.Split(d.Render(), "\n")
	if len(lines[1]) > 200 || strings.Index(lines[1], "B") != strings.Index(lines[2], "^") {
		t.Errorf("got\n%s\n%s", lines[1], lines[2])
	}
}

func TestListIsAnErrorOnlyWithErrors(t *testing.T) {
	list := diag.List{diag.Warningf(diag.Position{File: "a", Line: 7}, "w", "careful")}
	if list.Err() != nil {
		t.Error("warnings alone made an error")
	}
	list = append(list, diag.Errorf(diag.Position{File: "a", Line: 3}, "e", "wrong"))
	list.Sort()
	got := diag.From(fmt.Errorf("wrapped: %w", list.Err())).Error()
	if want := "a:3: error[e]: wrong\na:7: warning[w]: careful"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
