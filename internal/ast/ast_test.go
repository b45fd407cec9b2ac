package ast_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/srctext"
	"github.com/vtcl-go/vtcl/lang"
)

func TestSourcePositions(t *testing.T) {
	src := srctext.New("f", "é1\n\nlast")
	for offset, want := range map[int]string{0: "f:1:1 é1", 2: "f:1:2 é1", 3: "f:1:3 é1", 4: "f:2:1 ", 9: "f:3:5 last"} {
		pos := src.Position(offset)
		if got := pos.String() + " " + src.LineText(pos.Line); got != want {
			t.Errorf("offset %d: got %q, want %q", offset, got, want)
		}
	}
}

func TestZeroSpanHasNoPlace(t *testing.T) {
	if got := (ast.Span{}).Errorf("code", "text").Error(); got != "error[code]: text" {
		t.Errorf("got %q", got)
	}
}

func TestPathAndCallee(t *testing.T) {
	const script = `machine m { rule a(in X : t.u) = if (true) call a(X + 1); }`
	program, diags := lang.LoadSource("m.vtcl", []byte(script), lang.Options{})
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	for at, want := range map[string]string{
		"t.u": "Machine Rule ElemRef",
		"X +": "Machine Rule If CallRule:a Binary VarRef",
	} {
		var got []string
		for _, n := range ast.Path(program.Main, strings.Index(script, at)) {
			step := strings.TrimPrefix(fmt.Sprintf("%T", n), "*ast.")
			if callee, _ := ast.Callee(n); callee != nil {
				step += ":" + callee.Declaration().Name.Name
			}
			got = append(got, step)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("at %q: got %v, want %s", at, got, want)
		}
	}
}
