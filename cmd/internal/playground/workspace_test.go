package playground

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/course"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/internal/expect"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
	"github.com/vtcl-go/vtcl/docs/tutorial"
	"github.com/vtcl-go/vtcl/transformations"
)

// do does a job on a workspace in this process, with the model as it is after the run.
func do(t *testing.T, w *Workspace, kind job.Kind, script string) job.Reply {
	t.Helper()
	input := job.Input{Script: script, Model: w.Model, Args: w.Args, At: -1, Format: "vtml"}
	return job.Do(t.Context(), job.Request{Kind: kind, Input: input, Sources: w.sources, Limits: generousLimits()})
}

func lessons(t *testing.T) []*Workspace {
	t.Helper()
	return must(Lessons(t.Context(), must(course.Load(t.Context(), tutorial.FS(), "tutorial"))(t)))(t)
}

func TestEveryShippedScriptIsOffered(t *testing.T) {
	t.Parallel()
	offered := map[string]bool{}
	for _, w := range must(Examples(t.Context()))(t) {
		offered[w.ID+".vtcl"] = true
		checked := do(t, w, job.Check, w.Script)
		if len(checked.Problems) > 0 || w.summary == "" || strings.Contains(w.summary, "//") {
			t.Fatalf("%s has the summary %q and the problems %+v", w.ID, w.summary, checked.Problems)
		}
		expect.Equal(t, w.ID+": arguments", len(w.Args), len(checked.Outline.Params))
		if result := do(t, w, job.Export, w.Script); result.Export == nil || len(*result.Export) < 100 {
			t.Errorf("%s leaves no model: %+v", w.ID, result.Problems)
		}
	}
	must(0, fs.WalkDir(transformations.FS(), ".", func(name string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(name, ".vtcl") && !strings.Contains(name, "test") && !offered[name] {
			t.Errorf("%s is not offered", name)
		}
		return err
	}))(t)
}

func TestEveryLessonIsGradedFromItsOwnFiles(t *testing.T) {
	t.Parallel()
	for _, w := range lessons(t) {
		for script, want := range map[string]bool{w.Lesson.Solution: true, w.Script: false} {
			reply := do(t, w, job.Grade, script)
			if reply.Verdict == nil || reply.Verdict.Passed != want {
				t.Errorf("%s: want passed to be %v, got %+v and %+v", w.ID, want, reply.Verdict, reply.Problems)
			}
		}
	}
}

func ecore(name string) string {
	return fmt.Sprintf(`<ecore:EPackage xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore"
  name="%s" nsURI="urn:%[1]s" nsPrefix="p"><eClassifiers xsi:type="ecore:EClass" name="Thing"/></ecore:EPackage>`, name)
}

func TestFilesAreReadOnce(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"scripts/main.vtcl": "import nemf.packages; machine main { rule main() = let T = undef in seq {\r\n" +
			`new(near.Thing(T) in nemf.resources); new(given.Thing(T) in nemf.resources); call deep.helper.run(T); } }`,
		"scripts/deep/helper.vtcl": `namespace deep; machine helper { rule run(in T) = rename(T, "helped"); }`,
		"scripts/unused.vtcl":      `machine unused { rule run() = skip; }`,
		"scripts/near.ecore":       ecore("near"),
		"given.ecore":              ecore("given"),
		"elsewhere/far.ecore":      ecore("far"),
		"models/one.xmi": `<p:Thing xmlns:p="urn:far" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
			xsi:schemaLocation="urn:far ../elsewhere/far.ecore"/>`,
	})
	in := cli.Inputs{Metamodels: []string{filepath.Join(dir, "given.ecore")}}
	w := must(Files(t.Context(), in, filepath.Join(dir, "scripts/main.vtcl"), filepath.Join(dir, "models/one.xmi")))(t)
	must(0, os.RemoveAll(dir))(t)

	expect.Equal(t, "model name", w.ModelName, "one.vtml")
	expect.Equal(t, "carriage returns", strings.Count(w.Script, "\r"), 0)
	reply := do(t, w, job.Export, strings.Replace(w.Script, "call deep", "call unused.run(); call deep", 1))
	if reply.Export == nil {
		t.Fatalf("problems: %+v", reply.Problems)
	}
	for _, part := range []string{"far", "near", "Thing(helped)"} {
		expect.Contains(t, *reply.Export, part)
	}
}

func TestLargeModelIsNotEdited(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"m.vtcl":   `machine m { rule main() = rename(big, "seen"); }`,
		"big.vtml": "entity(big);" + strings.Repeat(" ", maxEditable),
	})
	w := must(Files(t.Context(), cli.Inputs{}, filepath.Join(dir, "m.vtcl"), filepath.Join(dir, "big.vtml")))(t)
	expect.Equal(t, "fixed", w.ModelFixed, true)
	expect.Contains(t, *do(t, w, job.Export, w.Script).Export, "entity(seen)")
}
