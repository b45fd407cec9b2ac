package playcmd

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/playground"
	"github.com/vtcl-go/vtcl/internal/filekind"
)

const playPort = 7420

func newPlay(app *cli.App) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "play [SCRIPT [MODEL]]",
		Short: "Edit a script and step through its run, in the browser",
		Long: `Open a page on which to edit a script and its model, step through a run, and
see what patterns match. It offers every shipped transformation.

The files are read once, with the metamodels and machines beside them, and are
never written. Edits are kept for the next time, and can be downloaded.`,
		Example: `  # Browse the shipped transformations.
  vtcl play

  # Step through a script of your own.
  vtcl play migrate.vtcl old.xmi -m metamodels/`,
		Args:              checkPlayArgs,
		ValidArgsFunction: cli.CompleteScriptThenFiles,
	}
	var inputs cli.Inputs
	inputs.AddFlags(cmd)
	server := newServing(app, cmd, playPort)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		workspaces, err := playground.Examples(cmd.Context())
		if err != nil {
			return err
		}
		if len(args) > 0 {
			own, err := playground.Files(cmd.Context(), inputs, args[0], append(args, "")[1])
			if err != nil {
				return cli.Refuse(err)
			}
			workspaces = slices.Insert(workspaces, 0, own)
		}
		return server.serve(cmd, workspaces)
	}
	return cmd
}

func checkPlayArgs(cmd *cobra.Command, args []string) error {
	usage := "usage: " + cmd.UseLine()
	switch {
	case len(args) > 2:
		return cli.Usagef(usage, "play takes one script and one model")
	case slices.Contains(args, cli.Stdio):
		return cli.Usagef(usage, "play takes files, not standard input")
	case len(args) > 0 && (filekind.Of(args[0]).IsModel() || filekind.Of(args[0]) == filekind.Ecore):
		return cli.Usagef(usage, "missing SCRIPT before %s", args[0])
	}
	return nil
}
