package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/lang"
)

func numbered(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format+"\n", i, i+1)
	}
	return b.String()
}

// largeScripts returns the members of machines that grow with n, each in its own way.
func largeScripts(n int) map[string]string {
	return map[string]string{
		"statements": "rule main() = let X = 0 in seq {" + numbered(n, `update X = X * %d + %d;`) + "}",
		"rules":      numbered(n, `rule r%d(in X) = call r%d(X);`) + fmt.Sprintf("rule r%d(in X) = skip;", n),
		"patterns": numbered(n, `pattern p%d(A, S) = { find p%d(A, S); }`) +
			fmt.Sprintf("pattern p%d(A, S) = { net.Place(A); check(S); } or { find p0(A, S); }", n),
		"constraints": "pattern p(V0) = {" + numbered(n, `V%d = V%d;`) + fmt.Sprintf("net.Place(V%d); }", n),
		"else-if":     "rule main(in X) = " + numbered(n, `if (X == %d) println(%d); else`) + "skip;",
		"sum":         "rule main(in X) = println(X" + strings.Repeat(" + X", n) + ");",
		"signs":       "rule main(in X) = println(" + strings.Repeat("-!", n/2) + "X);",
		"comments":    numbered(n, `// %d %d`) + "rule main() = skip;" + strings.Repeat("/**/", n),
	}
}

func TestLargeScripts(t *testing.T) {
	scripts := largeScripts(10_000)
	const deep = 300
	scripts["ifs"] = "rule main() = " + strings.Repeat("if (true) ", deep) + "skip;" + strings.Repeat(" else skip;", deep)
	scripts["blocks"] = "rule main() = " + strings.Repeat("try seq { skip; ", deep) + strings.Repeat("}", deep)
	scripts["brackets"] = "rule main() = println(" + strings.Repeat("(1 + ", deep) + "1" + strings.Repeat(")", deep) + ");"
	for name, members := range scripts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			equal(t, "codes", codes(check(t, machine(members), nil)), "")
			if name == "statements" || name == "rules" || name == "patterns" {
				return // nothing about them is hard to lay out
			}
			if _, err := lang.Format("m.vtcl", machine(members)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestLimits(t *testing.T) {
	const many = 100_001
	for name, c := range map[string]struct{ members, want string }{
		"brackets":   {"rule a() = println(" + strings.Repeat("(", many), "nested-too-deeply"},
		"blocks":     {"rule a() = " + strings.Repeat("seq { skip; ", many), "nested-too-deeply"},
		"heads":      {"rule a() = " + strings.Repeat("iterate ", many) + "skip;", "nested-too-deeply"},
		"else":       {"rule a() = " + strings.Repeat("try seq {}; else ", many) + "skip;", "nested-too-deeply"},
		"neg":        {"pattern a() = {" + strings.Repeat("neg pattern b() = {", many), "nested-too-deeply"},
		"operators":  {"rule a() = println(1" + strings.Repeat("+1", many) + ");", "nested-too-deeply"},
		"else-if":    {"rule a() = if (true) skip;" + strings.Repeat("else if (true) skip;", many), "nested-too-deeply"},
		"one member": {"rule a() = f(" + strings.Repeat("1,", 1_000_001), "script-too-large"},
	} {
		file, diags := lang.Parse("m.vtcl", machine(c.members+" rule next() = skip;"))
		equal(t, name, codes(diags), c.want)
		equal(t, "members", len(file.Machine.Members), 2)
	}
	_, diags := lang.LoadSource("m.vtcl", make([]byte, 16<<20+1), options(nil))
	equal(t, "file", codes(diags), "script-too-large")
}

func TestErrorsAreBounded(t *testing.T) {
	for _, line := range []string{`rule a%d() = %d;`, `rule a%d() = call b%d();`, `pattern a%d(X) = { p%d.T(X); }`} {
		diags := check(t, machine(numbered(1000, line)), nil)
		equal(t, line, len(diags), 201)
		equal(t, "last code", diags[200].Code, "too-many-errors")
	}
}

// The time for a part should be about the same at both sizes.
func BenchmarkLoad(b *testing.B) {
	for _, n := range []int{5_000, 50_000} {
		for name, members := range largeScripts(n) {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				script := machine(members)
				for b.Loop() {
					if diags := check(b, script, nil); len(diags) > 0 {
						b.Fatal(diags)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/part")
			})
		}
	}
}
