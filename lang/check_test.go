package lang_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/lang"
)

// A checkCase is one file of an archive in testdata/check. One whose name ends
// in .vtcl is only there to be called. Any other is loaded and bound: as it is
// if its name starts with "file ", and else as the inside of a machine.
//
// A line ends in "// want CODE TEXT" for each diagnostic that it gets, where
// TEXT is part of the message, the hint or a note.
type checkCase struct {
	name   string
	script []byte
	files  map[string]string
}

func checkCases(t testing.TB) []checkCase {
	paths, err := filepath.Glob("testdata/check/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no cases: ", err)
	}
	var cases []checkCase
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files := map[string]string{}
		for _, f := range archive.Files {
			text := strings.ReplaceAll(string(f.Data), "\r\n", "\n")
			c := checkCase{strings.TrimSuffix(filepath.Base(path), ".txtar") + "/" + f.Name, []byte(text), files}
			if strings.HasSuffix(f.Name, ".vtcl") {
				files[f.Name] = text
				continue
			} else if !strings.HasPrefix(f.Name, "file ") {
				c.script = machine(text)
			}
			cases = append(cases, c)
		}
	}
	return cases
}

func check(t testing.TB, script []byte, files map[string]string) diag.List {
	p, diags := lang.LoadSource("m.vtcl", script, options(files))
	_, more := newWorld(t).bind(p)
	return append(diags, more...)
}

func TestDiagnostics(t *testing.T) {
	for _, c := range checkCases(t) {
		t.Run(c.name, func(t *testing.T) {
			diags := check(t, c.script, c.files)
			for i, line := range strings.Split(string(c.script), "\n") {
				for _, want := range strings.Split(line, "// want ")[1:] {
					code, text, _ := strings.Cut(strings.TrimSpace(want), " ")
					at := slices.IndexFunc(diags, func(d *diag.Diagnostic) bool {
						said := fmt.Sprint(d.Message, d.Hint, d.Notes)
						return (d.Pos.Line == i+1 || d.Pos.File != "m.vtcl") && string(d.Code) == code && strings.Contains(said, text)
					})
					if at < 0 {
						t.Errorf("line %d: missing %s", i+1, want)
						continue
					}
					diags = slices.Delete(diags, at, at+1)
				}
			}
			for _, d := range diags {
				t.Error("unexpected ", d.Render())
			}
		})
	}
}

func TestEveryCodeIsDocumented(t *testing.T) {
	source, err := os.ReadFile("../internal/report/codes.go")
	if err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile("../docs/diagnostics.md")
	if err != nil {
		t.Fatal(err)
	}
	declared := regexp.MustCompile(`diag.Code = "(.*)"`).FindAllStringSubmatch(string(source), -1)
	if len(declared) == 0 {
		t.Fatal("no codes found")
	}
	for _, code := range declared {
		if !strings.Contains(string(page), "| `"+code[1]+"` |") {
			t.Errorf("docs/diagnostics.md has no row for %s", code[1])
		}
	}
}

func TestDiagnosticPointsAtTheText(t *testing.T) {
	diags := check(t, []byte("machine m {\n\trule main() = println(\"é\" + Wörld);\n}"), nil)
	equal(t, "rendered", diags[0].Render(), `m.vtcl:2:30: error[undeclared-variable]: undeclared variable Wörld
    2 | 	rule main() = println("é" + Wörld);
      | 	                            ^^^^^
  hint: declare it with let, choose or forall
`)
}

func TestWarningsAreNotErrors(t *testing.T) {
	diags := check(t, machine(`
		pattern a(P) = { net.Place(P); net.Token(T); }
		pattern b(P, T) = { net.Token(P); net.Place.out(R, P, T); }
		pattern c(P) = { find b(P, P); }`), nil)
	equal(t, "codes", codes(diags), "variable-used-once passed-twice impossible-end")
	equal(t, "has errors", diags.HasErrors(), false)
}
