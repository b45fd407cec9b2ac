package command

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/table"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
	"github.com/vtcl-go/vtcl/model/store"
)

// An inquiry holds the flags of a command that asks about one pattern.
type inquiry struct {
	inputs    cli.Inputs
	execution cli.Execution
	positions bool // the answer needs to know where each object is in its file
}

// attach makes cmd take SCRIPT PATTERN [MODEL...], and pass the query to answer.
func (in *inquiry) attach(app *cli.App, cmd *cobra.Command, answer func(context.Context, *store.Store, *interp.Query) error) {
	in.inputs.AddFlags(cmd)
	in.execution.AddFlags(cmd)
	app.AddQuiet(cmd)
	cmd.Args, cmd.ValidArgsFunction = cli.Args("SCRIPT", "PATTERN", "..."), cli.CompleteScriptThenFiles
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		script, pattern, modelPaths := args[0], args[1], args[2:]
		if isModel(pattern) {
			return cli.Usagef("usage: "+cmd.UseLine(), "missing PATTERN before %s", pattern)
		}
		return app.Guard(cmd.Context(), in.execution.Limits, func(ctx context.Context) error {
			program, err := app.Compile(ctx, in.inputs, script, modelPaths)
			if err != nil {
				return err
			}
			options := in.inputs.StoreOptions(script)
			options.Positions = in.positions
			models, err := app.OpenModels(ctx, options, modelPaths)
			if err != nil {
				return err
			}
			thread, err := app.Start(program, models, in.execution.Options(app))
			if err != nil {
				return err
			}
			defer thread.Close()
			query, err := thread.Query(pattern)
			if err != nil {
				return cli.Refuse(err)
			}
			return answer(ctx, models, query)
		})
	}
}

type queryCommand struct {
	inquiry
	app            *cli.App
	count, explain bool
	format         string
}

func newQuery(app *cli.App) *cobra.Command {
	c := &queryCommand{app: app, format: "table"}
	cmd := &cobra.Command{
		Use:   "query SCRIPT PATTERN [MODEL...]",
		Short: "List the matches of a pattern",
		Long: `List the matches of a pattern, in model order. The script does not run.

PATTERN is a name, or a call whose arguments are names of elements, literals, or _
for any value. An element is shown by its full name, and the value of an attribute
by its text.`,
		Example: `  vtcl query transitiveAll.vtcl graphPatterns.edgeFromTo model.xmi

  # How many nodes does n1 point to?
  vtcl query transitiveAll.vtcl 'graphPatterns.edgeFromTo(n1, _)' model.xmi --count`,
	}
	cmd.Flags().BoolVar(&c.count, "count", false, "print only the number of matches")
	cmd.Flags().BoolVar(&c.explain, "explain", false, "print the search plan, and no matches")
	cli.AddChoice(cmd, &c.format, "format", "how to print the matches", "table", "csv", "json")
	c.attach(app, cmd, c.answer)
	return cmd
}

func (c *queryCommand) answer(ctx context.Context, models *store.Store, query *interp.Query) error {
	switch {
	case c.explain:
		lines, err := query.Explain(ctx)
		if err == nil {
			fmt.Fprintln(c.app.Stdout, strings.Join(lines, "\n"))
		}
		return err
	case c.count:
		count, err := query.Count(ctx)
		if err == nil {
			fmt.Fprintln(c.app.Stdout, count)
		}
		return err
	}
	matches, err := query.Matches(ctx)
	if err != nil {
		return err
	}
	result := table.Table{Columns: query.Params, Rows: matches.Len(), Cell: func(row, column int) table.Cell {
		return cellOf(models, matches.At(row, column))
	}}
	switch c.format {
	case "csv":
		return result.WriteCSV(c.app.Stdout)
	case "json":
		return result.WriteJSON(c.app.Stdout)
	}
	if err := result.WriteText(c.app.Stdout); err != nil {
		return err
	}
	switch {
	case matches.Len() == 0 && len(models.Files()) == 0:
		c.app.Notef("0 matches; %s", noModel)
	case matches.Len() == 0:
		c.app.Notef("0 matches; 'vtcl why' with the same arguments tells why")
	case matches.Len() == 1:
		c.app.Notef("1 match")
	default:
		c.app.Notef("%d matches", matches.Len())
	}
	return nil
}

func cellOf(models *store.Store, v value.Value) table.Cell {
	space := models.Space()
	if e := v.Element(space); e != model.None && (models.Kind(e) == emf.Value || models.Kind(e) == emf.Literal) {
		return table.Cell{Text: space.Value(e)}
	}
	text, _ := value.Print(space, v) // a match holds no deleted element
	return table.Cell{Text: text, Literal: (v.IsNumber() || v.Kind() == value.Boolean) && json.Valid([]byte(text))}
}
