package interp_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model/store"
)

const sampleModel = "../transformations/model.xmi"

// whole makes a script of the members of a machine, or of the statements of main.
func whole(source string) string {
	if !regexp.MustCompile(`(?m)^\s*(rule|pattern|shareable|gtrule|asmfunction) `).MatchString(source) {
		source = "rule main() = seq { " + source + "}"
	}
	return "import nemf.packages; import nemf.ecore.datatypes; machine test { " + source + "}"
}

func compile(t testing.TB, source string, opts interp.CompileOptions) *interp.Program {
	t.Helper()
	program, err := interp.CompileSource("test.vtcl", []byte(whole(source)), opts)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func open(t testing.TB, program *interp.Program, paths ...string) *store.Store {
	t.Helper()
	models, err := program.Open(t.Context(), paths...)
	if err != nil {
		t.Fatal(err)
	}
	return models
}

func start(t testing.TB, source string, opts interp.Options) (*interp.Thread, *store.Store) {
	t.Helper()
	program := compile(t, source, interp.CompileOptions{})
	models := open(t, program, sampleModel)
	thread, err := program.Start(models, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(thread.Close)
	return thread, models
}

// brief returns the code of an error with the text that it points at.
func brief(err error) string {
	d, ok := errors.AsType[*diag.Diagnostic](err)
	if !ok {
		return fmt.Sprint(err)
	}
	line := []rune(d.Source)
	if d.End.Line == d.Pos.Line {
		line = line[:max(0, d.End.Column-1)]
	}
	return fmt.Sprintf("%s at %s", d.Code, string(line[max(0, d.Pos.Column-1):]))
}

// TestScripts runs each entry of the files in testdata/run on the sample model,
// with both matchers and with an observer. A line "=>" parts the script from
// the words that it must print. An error adds its brief form.
func TestScripts(t *testing.T) {
	settings := map[string]interp.Options{
		"localsearch":        {Matcher: localsearch.New},
		"incremental":        {Matcher: incremental.New},
		"adaptive, observed": {Observe: func(e *interp.Event) { e.Variables(); e.Bindings() }},
	}
	for name, script := range scripts(t) {
		source, want, _ := strings.Cut(script, "\n=>")
		for _, setting := range slices.Sorted(maps.Keys(settings)) {
			t.Run(name+"/"+setting, func(t *testing.T) {
				var out strings.Builder
				opts := settings[setting]
				opts.Stdout, opts.Stderr, opts.MaxSteps = &out, &out, 400_000
				thread, _ := start(t, source+"\n", opts)
				err := thread.Main(t.Context())
				if err != nil {
					out.WriteString(" " + brief(err))
				}
				if !slices.Equal(strings.Fields(out.String()), strings.Fields(want)) {
					t.Errorf("got  %s\nwant %s\nerror: %v", strings.Fields(out.String()), strings.Fields(want), err)
				}
			})
		}
	}
}

func scripts(t testing.TB) map[string]string {
	files, _ := filepath.Glob("../testdata/run/*.txtar")
	all := map[string]string{}
	for _, file := range files {
		archive, err := txtar.ParseFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, entry := range archive.Files {
			all[strings.TrimSuffix(filepath.Base(file), ".txtar")+"/"+entry.Name] = string(entry.Data)
		}
	}
	if len(all) == 0 {
		t.Fatal("found no scripts")
	}
	return all
}

// TestCodes demands that each code of this package is in the manual and in a test.
func TestCodes(t *testing.T) {
	read := func(patterns ...string) (text string) {
		for _, pattern := range patterns {
			files, _ := filepath.Glob(pattern)
			for _, file := range files {
				content, err := os.ReadFile(file)
				if err != nil {
					t.Fatal(err)
				}
				text += string(content)
			}
		}
		return text
	}
	manual, tests := read("../docs/diagnostics.md"), read("*_test.go", "../testdata/run/*.txtar")
	codes := regexp.MustCompile(`diag.Code = "(.*)"`).FindAllStringSubmatch(read("errors.go"), -1)
	if len(codes) == 0 {
		t.Fatal("found no codes")
	}
	for _, code := range codes {
		if !strings.Contains(manual, "`"+code[1]+"`") {
			t.Errorf("the manual lacks %s", code[1])
		}
		if !strings.Contains(tests, code[1]+" at") {
			t.Errorf("no test expects %s", code[1])
		}
	}
}
