package command

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/scaffold"
	"github.com/vtcl-go/vtcl/cmd/internal/table"
	"github.com/vtcl-go/vtcl/internal/suggest"
)

func newInit(app *cli.App) *cobra.Command {
	var from string
	var list bool
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Start a folder with a script, a model and a test",
		Long: `Write a small script with its metamodel, a model and tests into a folder, or into
the current one. With --from, copy out one of the shipped transformations instead,
with the files that it needs. No file is ever replaced.`,
		Example: `  vtcl init myproject

  # Start from a shipped transformation.
  vtcl init --list
  vtcl init --from transitiveAll`,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch copies := cmd.Flags().Changed("from"); {
			case len(args) > 1:
				return cli.Args("DIR")(cmd, args)
			case list && (copies || len(args) > 0):
				return cli.Usagef("", "--list writes nothing, so it takes no --from and no folder")
			case list:
				return listShipped(app)
			case copies:
				template, err := findShipped(from)
				if err != nil {
					return err
				}
				return startFolder(app, template, args)
			}
			template, err := scaffold.Starter()
			if err != nil {
				return err
			}
			return startFolder(app, template, args)
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "copy the shipped transformation of this `NAME`")
	cmd.Flags().BoolVar(&list, "list", false, "list the shipped transformations")
	_ = cmd.RegisterFlagCompletionFunc("from", completeShipped) // fails only for a missing flag
	app.AddQuiet(cmd)
	return cmd
}

func listShipped(app *cli.App) error {
	all, err := scaffold.Shipped()
	if err != nil {
		return err
	}
	return table.Table{Columns: []string{"Name", "What it does"}, Rows: len(all), Cell: func(row, column int) table.Cell {
		return table.Cell{Text: []string{all[row].Name, all[row].Headline()}[column]}
	}}.WriteText(app.Stdout)
}

func completeShipped(*cobra.Command, []string, string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	all, _ := scaffold.Shipped() // an error leaves nothing to offer
	for _, t := range all {
		names = append(names, cobra.CompletionWithDesc(t.Name, t.Headline()))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func findShipped(name string) (scaffold.Template, error) {
	all, err := scaffold.Shipped()
	if err != nil {
		return scaffold.Template{}, err
	}
	if i := slices.IndexFunc(all, func(t scaffold.Template) bool { return t.IsCalled(name) }); i >= 0 {
		return all[i], nil
	}
	var names []string
	for _, t := range all {
		names = append(names, strings.Split(t.Name, "/")...)
	}
	return scaffold.Template{}, cli.Usagef(cmp.Or(suggest.Hint(name, names), "'vtcl init --list' lists them"), "no shipped transformation is called %q", name)
}

// startFolder writes a template, and says what to do with it.
func startFolder(app *cli.App, template scaffold.Template, args []string) error {
	folder := "."
	if len(args) > 0 {
		folder = filepath.Clean(args[0])
	}
	written, err := template.Write(folder)
	if err != nil {
		return err
	}
	for _, path := range written {
		app.Notef("wrote %s", path)
	}
	if folder == "." {
		app.Notef("Now try:")
	} else {
		app.Notef("Now try, in %s:", folder)
	}
	app.Notef("  %s", template.Command)
	if template.HasTests() {
		app.Notef("  vtcl test")
	}
	return nil
}
