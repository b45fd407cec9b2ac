package playground

import (
	"context"
	"io/fs"
	"path"
	"slices"

	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
	"github.com/vtcl-go/vtcl/cmd/internal/shipped"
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
	scripts, err := shipped.Scripts()
	if err != nil {
		return nil, err
	}
	var all []*Workspace
	for _, script := range scripts {
		w, err := example(ctx, files, script)
		if err != nil {
			return nil, err
		}
		if w.ID == firstExample {
			all = slices.Insert(all, 0, w)
		} else {
			all = append(all, w)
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

func example(ctx context.Context, files fs.FS, script shipped.Script) (*Workspace, error) {
	folder, err := fs.Sub(files, path.Dir(script.Name))
	if err != nil {
		return nil, err
	}
	library, name := map[string][]byte{}, path.Base(script.File())
	addFolder(library, folder, filekind.Script, filekind.Ecore)
	w := &Workspace{
		ID: script.Name, Title: path.Base(script.Name), ScriptName: name, Script: string(library[name]), Args: script.Args,
		group: "The Hello World tasks", summary: script.Summary + ".", sources: job.Sources{Library: library},
	}
	if script.HasOwnFolder() {
		w.group = "Larger workloads"
	}
	model := job.File{Name: script.Model}
	if model.Name != "" {
		if model.Data, err = fs.ReadFile(folder, model.Name); err != nil {
			return nil, err
		}
	}
	// With the arguments of their comments, these build more than a picture holds.
	if small, ok := map[string]string{"petrinet/ring": "4", "sierpinski/sierpinski": "2"}[w.ID]; ok {
		w.Args = []string{small}
	}
	return w, w.complete(ctx, model, "example", w.ID)
}
