package command

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model/store"
)

type validateCommand struct {
	app      *cli.App
	inputs   cli.Inputs
	findings findings
	limits   cli.Limits
}

func newValidate(app *cli.App) *cobra.Command {
	c := &validateCommand{app: app}
	cmd := &cobra.Command{
		Use:   "validate MODEL...",
		Short: "Check models against their metamodels",
		Long: `Check models against their metamodels: types, values, bounds, containment,
duplicate ids and dangling references. The files are loaded together, so they may
refer to each other.

The exit status is 1 if a model is not valid, and 2 if one cannot be read at all.`,
		Example: `  # Check what a transformation wrote.
  vtcl validate model.out.xmi

  # Name a metamodel that is not beside the model.
  vtcl validate books.xmi -m metamodels/library.ecore`,
		Args: cli.Args("MODEL", "..."),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if slices.Contains(paths, cli.Stdio) {
				return cli.Usagef("name a file", "validate cannot read standard input")
			} else if err := cli.RefuseScripts(paths); err != nil {
				return err
			}
			return app.Guard(cmd.Context(), c.limits, func(ctx context.Context) error { return c.run(ctx, paths) })
		},
	}
	c.inputs.AddMetamodelFlag(cmd)
	c.findings.addFlags(cmd)
	c.limits.AddFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}

func (c *validateCommand) run(ctx context.Context, paths []string) error {
	problems, err := c.validate(ctx, paths)
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		return c.findings.report(c.app, cli.Diagnostics(err), subjectOf(paths, "model"), cli.Refused)
	}
	return c.findings.report(c.app, problems, subjectOf(paths, "model"), cli.Failed)
}

func (c *validateCommand) validate(ctx context.Context, paths []string) (diag.List, error) {
	models, err := store.New(c.inputs.StoreOptions())
	if err != nil {
		return nil, err
	}
	return models.Validate(ctx, paths...)
}
