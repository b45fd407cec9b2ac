// Package suite runs the rules that scripts mark with @test, and reports on them.
package suite

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model/store"
)

const (
	annotation = "test"

	codeBadTest     diag.Code = "bad-test"
	codeNoTests     diag.Code = "no-tests"
	codeWrongModel  diag.Code = "wrong-model"
	codeWrongOutput diag.Code = "wrong-output"
	codeNoError     diag.Code = "missing-error"
)

// A Test is a rule with the settings of its annotation.
type Test struct {
	program *interp.Program
	rule    *ast.Rule

	inputs           []string
	expected, output *ast.AnnotationArg // nil if not given
	errorCode        *ast.AnnotationArg // likewise
	roots            store.Roots
	ignoreOrder      bool
}

// Name returns the name of the rule.
func (t *Test) Name() string { return t.rule.Name.Name }

func (t *Test) file() string { return t.rule.Src.Name }

// path returns the file that a setting names, which is relative to the test's own.
func (t *Test) path(setting *ast.AnnotationArg) string {
	path := filepath.FromSlash(setting.Value.Name)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(t.file()), path)
}

// Tests returns those of a script, in order. A script without any is an error.
func Tests(program *interp.Program) ([]*Test, error) {
	var tests []*Test
	var problems diag.List
	machine := program.Syntax().Main
	for _, member := range machine.Members {
		marked := false
		for _, a := range member.Declaration().Annotations {
			if a.Name.Name != annotation && suggest.Nearest(a.Name.Name, []string{annotation}) == "" {
				continue
			}
			test, err := newTest(program, member, a)
			if err == nil && marked {
				err = a.Errorf(codeBadTest, "a rule can have only one @test").WithHint("write a second rule that calls this one")
			}
			marked, tests, problems = true, append(tests, test), append(problems, diag.From(err)...)
		}
	}
	if len(tests) == 0 {
		return nil, noTests(machine)
	}
	if len(problems) > 0 {
		return nil, problems
	}
	return tests, nil
}

func noTests(machine *ast.Machine) error {
	hint := "mark a rule with @test"
	if file := machine.Src.Name; !filekind.IsTest(file) {
		hint += ", or name a file such as " + strings.TrimSuffix(file, filepath.Ext(file)) + filekind.TestSuffix
	}
	return machine.Name.Errorf(codeNoTests, "machine %s has no tests", machine.Name.Name).WithHint(hint)
}

func newTest(program *interp.Program, member ast.Member, a *ast.Annotation) (*Test, error) {
	rule, ok := member.(*ast.Rule)
	switch {
	case !strings.EqualFold(a.Name.Name, annotation):
		return nil, a.Name.Errorf(codeBadTest, "@%s marks no test", a.Name.Name).WithHint("did you mean @test?")
	case !ok:
		return nil, a.Errorf(codeBadTest, "only a rule can be a test").WithHint("write a rule that uses this " + member.Keyword())
	case rule.Arity() > 0:
		return nil, rule.Name.Errorf(codeBadTest, "a test takes no parameters")
	}
	t := &Test{program: program, rule: rule, roots: usualRoots(program, rule)}
	var problems diag.List
	for _, setting := range a.Args {
		problems = append(problems, diag.From(t.set(a, setting))...)
	}
	return t, problems.Err()
}

// usualRoots returns what vtcl run would save of a script whose main a test calls.
func usualRoots(program *interp.Program, test *ast.Rule) store.Roots {
	roots := program.Roots()
	ast.Inspect(test, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallRule); ok && call.Rule.Name.Name == "main" && call.Rule.Machine.NewRoots {
			roots = store.NewRoots
		}
		return true
	})
	return roots
}

func (t *Test) set(a *ast.Annotation, setting *ast.AnnotationArg) (err error) {
	key := strings.ToLower(setting.Key.Name)
	switch {
	case key != "input" && a.Arg(key) != setting:
		return setting.Key.Errorf(codeBadTest, "%s is given twice", setting.Key.Name)
	case setting.Value.Name == "":
		return setting.Value.Errorf(codeBadTest, "%s is empty", setting.Key.Name)
	case (key == "roots" || key == "order") && a.Arg("expected") == nil:
		return setting.Key.Errorf(codeBadTest, "%s means nothing without an expected model", setting.Key.Name)
	}
	switch key {
	case "input":
		t.inputs = append(t.inputs, t.path(setting))
	case "expected":
		t.expected = setting
	case "output":
		t.output = setting
	case "error":
		t.errorCode = setting
	case "order":
		t.ignoreOrder, err = either(setting, "compare", "ignore")
	case "roots":
		var onlyNew bool
		t.roots = store.AllRoots
		if onlyNew, err = either(setting, "all", "new"); onlyNew {
			t.roots = store.NewRoots
		}
	default:
		keys := []string{"input", "expected", "roots", "order", "output", "error"}
		hint := suggest.Hint(key, keys)
		if hint == "" {
			hint = "it has " + strings.Join(keys, ", ")
		}
		err = setting.Key.Errorf(codeBadTest, "@test has no setting %s", setting.Key.Name).WithHint(hint)
	}
	return err
}

// either reports whether a setting has the second of its two values.
func either(setting *ast.AnnotationArg, first, second string) (bool, error) {
	i := slices.Index([]string{first, second}, strings.ToLower(setting.Value.Name))
	if i < 0 {
		return false, setting.Value.Errorf(codeBadTest, "%s must be %s or %s", setting.Key.Name, first, second)
	}
	return i == 1, nil
}
