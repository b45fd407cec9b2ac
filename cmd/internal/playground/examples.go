package playground

import (
	"context"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/transformations"
)

const (
	firstExample = "transitiveAll"
	sampleModel  = "model.xmi"
)

const scratchScript = `// A place for a script of your own. The tab "Model" has the graph that it runs on.
import nemf.packages;

machine scratch {
  pattern node(Node) = { graph1.Node(Node); }

  rule main() = forall Node with find node(Node) do println(name(Node));
}
`

// Examples returns a workspace for each shipped transformation, and one to start
// a script in. The first is a good one to begin with.
func Examples(ctx context.Context) ([]*Workspace, error) {
	files := transformations.FS()
	var all []*Workspace
	for _, pattern := range []string{"*.vtcl", "*/*.vtcl"} {
		names, _ := fs.Glob(files, pattern) // the patterns are sound
		for _, name := range names {
			if strings.HasSuffix(name, "_test.vtcl") || path.Dir(name) == "testdata" {
				continue
			}
			w, err := example(ctx, files, name)
			if err != nil {
				return nil, err
			}
			if w.ID == firstExample {
				all = slices.Insert(all, 0, w)
			} else {
				all = append(all, w)
			}
		}
	}
	sample, err := fs.ReadFile(files, sampleModel)
	if err != nil {
		return nil, err
	}
	scratch := &Workspace{
		ID: "scratch", Title: "scratch", ScriptName: "scratch.vtcl", Script: scratchScript,
		group: ownGroup, summary: "A place for a script of your own.",
	}
	return append(all, scratch), scratch.complete(ctx, job.File{Name: sampleModel, Data: sample}, "scratch")
}

// example takes the model and the arguments from the command in the script's
// first comment.
func example(ctx context.Context, files fs.FS, name string) (*Workspace, error) {
	folder, err := fs.Sub(files, path.Dir(name))
	if err != nil {
		return nil, err
	}
	library := map[string][]byte{}
	addFolder(library, folder, filekind.Script, filekind.Ecore)
	w := &Workspace{
		ID: strings.TrimSuffix(name, ".vtcl"), ScriptName: path.Base(name), Script: string(library[path.Base(name)]),
		group: "Larger workloads", sources: job.Sources{Library: library},
	}
	if w.Title = path.Base(w.ID); w.Title == w.ID {
		w.group = "The Hello World tasks"
	}
	firstParagraph, _, _ := strings.Cut(w.Script, "\n//\n")
	w.summary, _, _ = strings.Cut(strings.TrimSpace(strings.ReplaceAll("\n"+firstParagraph, "\n//", "")), ". ")

	var model job.File
	_, command, _ := strings.Cut(w.Script, "vtcl run "+w.ScriptName)
	command, _, _ = strings.Cut(command, "\n")
	for words := strings.Fields(command); len(words) > 0; words = words[1:] {
		if !strings.HasPrefix(words[0], "-") {
			model.Name = words[0]
			if model.Data, err = fs.ReadFile(folder, model.Name); err != nil {
				return nil, err
			}
		} else if len(words) > 1 {
			if words[0] == "--arg" {
				w.Args = append(w.Args, words[1])
			}
			words = words[1:]
		}
	}
	// With the arguments of their comments, these build more than a picture holds.
	if small, ok := map[string]string{"petrinet/ring": "4", "sierpinski/sierpinski": "2"}[w.ID]; ok {
		w.Args = []string{small}
	}
	return w, w.complete(ctx, model, "example", w.ID)
}
