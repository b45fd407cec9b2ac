package command

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model/diff"
)

type diffCommand struct {
	app     *cli.App
	inputs  cli.Inputs
	options diff.Options
	format  string
	limits  cli.Limits
}

func newDiff(app *cli.App) *cobra.Command {
	c := &diffCommand{app: app, format: "text"}
	cmd := &cobra.Command{
		Use:   "diff A B",
		Short: "Compare two models as graphs",
		Long: `Compare two models as graphs, whatever their formats, ids and reference styles,
and list what changed from A to B.

The exit status is 0 if they are the same, 1 if they differ, and 2 if one cannot
be read.`,
		Example: `  # See what a transformation did.
  vtcl diff model.xmi model.out.xmi

  # Accept the same objects in another order.
  vtcl diff --ignore-order expected.xmi model.out.xmi`,
		Args: cli.Args("A", "B"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if paths[0] == cli.Stdio && paths[1] == cli.Stdio {
				return cli.Usagef("name a file for one of them", "A and B cannot both be standard input")
			}
			return app.Guard(cmd.Context(), c.limits, func(ctx context.Context) error { return c.run(ctx, paths) })
		},
	}
	c.inputs.AddMetamodelFlag(cmd)
	cmd.Flags().BoolVar(&c.options.IgnoreOrder, "ignore-order", false, "compare lists and roots whatever their order")
	cmd.Flags().BoolVar(&c.options.IgnoreNames, "ignore-names", false, "do not compare the names of plain VTML and VPML elements")
	cli.AddChoice(cmd, &c.format, "format", "a line for each difference, or JSON", "text", "json")
	c.limits.AddFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}

func (c *diffCommand) run(ctx context.Context, paths []string) error {
	// Each model also finds the metamodels that lie beside the other.
	options := c.inputs.StoreOptions(paths...)
	options.Positions = true
	a, err := c.app.OpenModels(ctx, options, paths[:1])
	if err != nil {
		return err
	}
	b, err := c.app.OpenModels(ctx, options, paths[1:])
	if err != nil {
		return err
	}
	result, err := diff.Compare(ctx, a, b, c.options)
	if err != nil {
		return err
	}
	if err := c.print(result.Differences); err != nil {
		return err
	}
	if result.Equal() {
		c.app.Notef("no differences")
		return nil
	}
	c.app.Notef("%s", wording.Count(len(result.Differences), "difference"))
	return cli.Failed
}

type jsonDifference struct {
	jsonPosition
	Kind    string `json:"kind"`
	Subject string `json:"subject"`
	Feature string `json:"feature,omitempty"`
	From    string `json:"from,omitempty"`
	To      string `json:"to,omitempty"`
}

func (c *diffCommand) print(differences []diff.Difference) error {
	if c.format == "json" {
		entries := make([]jsonDifference, len(differences))
		for i, d := range differences {
			entries[i] = jsonDifference{jsonPosition(d.Pos), d.Kind.String(), d.Subject, d.Feature, d.From, d.To}
		}
		return writeJSON(c.app.Stdout, entries)
	}
	for _, d := range differences {
		where := ""
		if d.Pos.Line > 0 {
			where = fmt.Sprintf("%s:%d: ", d.Pos.File, d.Pos.Line)
		}
		if _, err := fmt.Fprintf(c.app.Stdout, "%s%s\n", where, d); err != nil {
			return err
		}
	}
	return nil
}
