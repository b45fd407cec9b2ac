// Package command defines the commands of vtcl. Each only reads its flags and
// wires other packages together.
package command

import (
	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
)

// Root returns the vtcl command.
func Root(app *cli.App) *cobra.Command {
	root := &cobra.Command{
		Use:   "vtcl",
		Short: "Run VTCL graph transformations on EMF models",
		Long: `vtcl runs programs in VTCL, the graph transformation language of VIATRA2, on EMF
models.

The exit status is 0 when all is well, 1 if a run failed or the answer is no, and
2 if an input was refused.`,
		Example: `  # Transform a model. The result goes to model.out.xmi.
  vtcl run transitiveAll.vtcl model.xmi

  # New to graph transformation? Take the course.
  vtcl learn`,
	}
	if len(app.Args) > 0 && app.Args[0] == "run" { // setting up the others would take as long as a short run
		root.AddCommand(newRun(app))
		return root
	}
	addGroup(root, "scripts", "Scripts:",
		newInit(app),
		newRun(app),
		newCheck(app),
		newWhy(app),
		newTest(app),
		newREPL(app),
		newFmt(app),
		newLSP(app),
	)
	addGroup(root, "models", "Models:",
		newQuery(app),
		newConvert(app),
		newValidate(app),
		newDiff(app),
	)
	addGroup(root, "learning", "Learning:",
		newHandover(app, "learn", "Take a course in graph transformation, in the browser"),
		newHandover(app, "play", "Edit a script and step through its run, in the browser"),
		newHandover(app, "view", "Draw a model, a metamodel, a pattern, a gtrule or a difference"),
	)
	root.AddCommand(newVersion(app))
	return root
}

func addGroup(root *cobra.Command, id, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: id, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = id
		root.AddCommand(cmd)
	}
}
