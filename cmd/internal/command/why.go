package command

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/why"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model/store"
)

func newWhy(app *cli.App) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "why SCRIPT 'PATTERN(ARG,..)' [MODEL...]",
		Short: "Explain why a pattern has a match, or none",
		Long: `Explain why a pattern has a match, or why it has none. The script does not run.

An argument is the name of an element, a literal, or _ for any value. For a match,
why shows the elements that satisfy each constraint, through calls and recursion.
For none, it shows how far each body gets, and what is in the way.

The exit status is 0 for a match, and 1 for none.`,
		Example: `  # How does n1 reach n4?
  vtcl why transitiveAll.vtcl 'path(_, n1, n4)' model.xmi

  # Why does the loop at n6 not count as an edge?
  vtcl why transitiveAll.vtcl 'edge(_, n6, n6)' model.xmi`,
	}
	in := &inquiry{positions: true}
	in.attach(app, cmd, func(ctx context.Context, models *store.Store, query *interp.Query) error {
		explanation, err := why.Explain(ctx, models, query)
		if err != nil {
			return err
		}
		if fmt.Fprint(app.Stdout, explanation); !explanation.Matches {
			return cli.Failed
		}
		return nil
	})
	return cmd
}
