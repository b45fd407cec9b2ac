package lang_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/lang"
)

func seeds(t testing.TB) [][]byte {
	var scripts [][]byte
	for _, c := range checkCases(t) {
		scripts = append(scripts, c.script)
	}
	for _, file := range formatCases(t).Files {
		scripts = append(scripts, file.Data)
	}
	return scripts
}

func FuzzScript(f *testing.F) {
	for _, script := range seeds(f) {
		f.Add(script)
	}
	f.Fuzz(throughEveryPhase)
}

// Changing whole tokens gets further into the grammar than changing bytes does.
func TestMutatedScripts(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	keywords := strings.Fields(`in out below with do xor if else find apply neg or rule pattern gtrule asmfunction
		machine import shareable precondition action seq let call update new check delete instanceOf entity _ @ - ! / # ( ) { } ; ,`)
	for _, script := range seeds(t) {
		tokens, _ := scan.Tokens(string(script))
		var words []string
		for _, token := range tokens {
			words = append(words, string(script[token.Start:token.End]))
		}
		for range *rounds / 4 {
			mutant := slices.Clone(words)
			for range 1 + random.IntN(2) {
				at := random.IntN(len(mutant))
				other, keyword := words[random.IntN(len(words))], keywords[random.IntN(len(keywords))]
				mutant[at] = []string{"", other, keyword, keyword + " " + mutant[at]}[random.IntN(4)]
			}
			throughEveryPhase(t, []byte(strings.Join(mutant, " ")))
		}
	}
}

// throughEveryPhase checks what must hold for any bytes at all.
func throughEveryPhase(t *testing.T, script []byte) {
	for _, d := range check(t, script, nil) {
		if d.Code == "" || d.Pos.Line == 0 || d.Render() == "" {
			t.Errorf("incomplete diagnostic: %#v", d)
		}
	}
	file, diags := lang.Parse("m.vtcl", script)
	checkSpans(t, file)
	if len(diags) == 0 {
		stable(t, string(script))
	}
	_, inside, _ := strings.Cut(string(script), "{")
	fragment, _ := lang.ParseFragment("input", []byte(inside))
	_, _, _ = mustLoad(t, "").Extend(fragment, []string{"X"})
	if term, diags := lang.ParseTerm("term", []byte(inside)); (term == nil) != diags.HasErrors() {
		t.Errorf("ParseTerm gave %v and %v", term, diags)
	}
	if call, diags := lang.ParsePatternCall("call", []byte(inside)); (call == nil) != diags.HasErrors() {
		t.Errorf("ParsePatternCall gave %v and %v", call, diags)
	}
}

// checkSpans checks that each node lies within its parent.
func checkSpans(t *testing.T, parent ast.Node) {
	ast.Inspect(parent, func(n ast.Node) bool {
		if n == parent {
			return true
		}
		if in, out := n.Loc(), parent.Loc(); in.Start < out.Start || in.End > out.End || in.Start > in.End {
			t.Errorf("%T %q is not within %T %q", n, in.Text(), parent, out.Text())
		}
		checkSpans(t, n)
		return false
	})
}
