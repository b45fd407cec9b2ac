package command

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/internal/filekind"
)

type convertCommand struct {
	app    *cli.App
	inputs cli.Inputs
	output output
	limits cli.Limits
}

func newConvert(app *cli.App) *cobra.Command {
	c := &convertCommand{app: app}
	cmd := &cobra.Command{
		Use:   "convert MODEL... -o FILE",
		Short: "Read models and write them again, in any format",
		Long: `Read models and write them again. The extension of each file picks its format:
.vtml, .vpml, and XMI for any other.`,
		Example: `  # See a model as entities and relations.
  vtcl convert model.xmi --tidy -o model.vtml

  # Rewrite files that refer to each other, and keep them apart.
  vtcl convert books.xmi writers.xmi -m library.ecore -o out/`,
		Args: cli.Args("MODEL", "..."),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := c.output.check(cmd); err != nil {
				return err
			}
			if c.output.target == "" {
				return cli.Usagef("name a file with -o FILE, or use -o - for standard output", "missing -o")
			}
			if o := &c.output; o.options.ModelsOnly && o.target != cli.Stdio && !o.isFolder() && filekind.Of(o.target) != filekind.VTML {
				return cli.Usagef("name a .vtml file, or use -o - for standard output", "--tidy writes VTML, but -o names %s", o.target)
			}
			return app.Guard(cmd.Context(), c.limits, func(ctx context.Context) error { return c.run(ctx, paths) })
		},
	}
	c.inputs.AddMetamodelFlag(cmd)
	c.output.addFlags(cmd)
	cmd.Flags().BoolVar(&c.output.options.ModelsOnly, "tidy", false, "write short VTML for editing, without metamodels, defaults and ids")
	c.limits.AddFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}

func (c *convertCommand) run(ctx context.Context, paths []string) error {
	models, err := c.app.OpenModels(ctx, c.inputs.StoreOptions(), paths)
	if err != nil {
		return err
	}
	files, err := c.output.save(ctx, c.app, models)
	if err != nil {
		return err
	}
	c.app.Notef("%s", wrote(files))
	return nil
}
