package command

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
)

type checkCommand struct {
	app      *cli.App
	inputs   cli.Inputs
	findings findings
}

func newCheck(app *cli.App) *cobra.Command {
	c := &checkCommand{app: app}
	cmd := &cobra.Command{
		Use:   "check SCRIPT|DIR... [MODEL...]",
		Short: "Find the mistakes in scripts without running them",
		Long: `Report every error and warning of some scripts. A folder stands for all .vtcl
files below it. Models (.xmi, .vtml, .vpml) are only needed for the metamodels
that they hold or point to.

The exit status is 2 if a script has an error.`,
		Example: `  vtcl check transitiveAll.vtcl

  # For another tool, with metamodels that are not beside the scripts.
  vtcl check scripts/ -m metamodels/ --format json`,
		Args:              cli.Args("SCRIPT", "..."),
		ValidArgsFunction: cli.CompleteScripts,
		RunE:              func(cmd *cobra.Command, args []string) error { return c.run(cmd.Context(), args) },
	}
	c.inputs.AddFlags(cmd)
	c.findings.addFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}

func isModel(path string) bool { return filekind.Of(path).IsModel() }

func (c *checkCommand) run(ctx context.Context, args []string) error {
	modelPaths := slices.DeleteFunc(slices.Clone(args), func(path string) bool { return !isModel(path) })
	scripts, err := cli.FindScripts(slices.DeleteFunc(args, isModel))
	if err != nil {
		return err
	}
	if len(scripts) == 0 {
		return cli.Usagef("'vtcl validate' checks models", "there is no script to check")
	}
	var all diag.List
	seen := map[string]bool{} // scripts that share a library share its errors
	for _, script := range scripts {
		for _, d := range c.check(ctx, script, modelPaths) {
			if !seen[d.Error()] {
				seen[d.Error()], all = true, append(all, d)
			}
		}
	}
	return c.findings.report(c.app, all, subjectOf(scripts, "script"), cli.Refused)
}

func (c *checkCommand) check(ctx context.Context, script string, modelPaths []string) diag.List {
	name, source, err := c.app.ReadScript(script)
	if err != nil {
		return cli.Diagnostics(err)
	}
	models, err := c.app.OpenModels(ctx, c.inputs.StoreOptions(script), modelPaths)
	if err != nil {
		return cli.Diagnostics(err)
	}
	return c.inputs.Check(name, source, models)
}
