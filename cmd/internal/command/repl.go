package command

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/repl"
)

func newREPL(app *cli.App) *cobra.Command {
	var inputs cli.Inputs
	var execution cli.Execution
	cmd := &cobra.Command{
		Use:   "repl [MODEL|SCRIPT...]",
		Short: "Try patterns and rules one at a time",
		Long: `Load models and the definitions of scripts, and then take definitions, statements,
terms and queries one at a time. Any change can be undone, and no file is written
but by :save. Type :help there for the rest.

The limits apply to each input. If the input is not a terminal, there is no prompt,
and the exit status is 1 if any input went wrong.`,
		Example: `  vtcl repl model.xmi transitiveAll.vtcl

  echo 'find graphPatterns.edgeFromTo(n1, To)' | vtcl repl model.xmi`,
		Args: cli.Args("..."),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if slices.Contains(paths, cli.Stdio) {
				return cli.Usagef("name a file", "standard input is for what you type")
			}
			return repl.Run(cmd.Context(), app, inputs, execution, paths)
		},
	}
	inputs.AddFlags(cmd)
	execution.AddFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}
