package playcmd

import (
	"context"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/course"
	"github.com/vtcl-go/vtcl/cmd/internal/table"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/docs/tutorial"
)

// courseFlags are those with which "vtcl learn" needs no browser.
type courseFlags struct {
	app                    *cli.App
	lesson, target, format string
	list                   bool
	pageFlags              []string // the command's other flags
}

// addCourseFlags adds --check, --list and --init to the command "learn". Its own
// RunE is left the command lines without them, which have at most one argument.
func addCourseFlags(app *cli.App, cmd *cobra.Command) {
	c := &courseFlags{app: app, format: "text"}
	flags := cmd.Flags()
	flags.VisitAll(func(flag *pflag.Flag) { c.pageFlags = append(c.pageFlags, flag.Name) })
	flags.StringVar(&c.lesson, "check", "", "check the scripts that follow against this `LESSON`, by number or name")
	flags.BoolVar(&c.list, "list", false, "list the lessons, and report what is wrong with them")
	flags.StringVar(&c.target, "init", "", "copy the built-in course into this new `DIR`")
	cli.AddChoice(cmd, &c.format, "format", "how --check reports", "text", "csv", "json")
	cmd.Example += `

  # Grade some answers to lesson 3, and those to a lesson of your own as a table.
  vtcl learn --check 3 ann.vtcl bob.vtcl
  vtcl learn mycourse --check 1 answers/*.vtcl --format csv

  # Start a course of your own from the built-in one, and look for faults in it.
  vtcl learn --init mycourse
  vtcl learn mycourse --list`

	serve := cmd.RunE
	cmd.Args = c.checkUsage
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case flags.Changed("check"):
			return c.grade(cmd.Context(), args)
		case flags.Changed("init"):
			return c.copyCourse()
		case c.list:
			return c.listLessons(cmd.Context(), args)
		}
		return serve(cmd, args)
	}
}

func (c *courseFlags) checkUsage(cmd *cobra.Command, args []string) error {
	check, copying := cmd.Flags().Changed("check"), cmd.Flags().Changed("init")
	_, scripts := splitFolder(args)
	pageFlag := slices.IndexFunc(c.pageFlags, cmd.Flags().Changed)
	switch {
	case pageFlag >= 0 && (check || copying || c.list):
		return cli.Usagef("", "--%s is for the page, and does not go with --check, --list or --init", c.pageFlags[pageFlag])
	case check && copying || c.list && (check || copying):
		return cli.Usagef("", "give only one of --check, --list and --init")
	case check && len(scripts) == 0:
		return cli.Usagef("for example: vtcl learn --check 3 answer.vtcl", "--check needs a lesson and at least one script")
	case check:
		return nil
	case cmd.Flags().Changed("format"):
		return cli.Usagef("", "--format goes with --check")
	case copying && (len(args) > 0 || c.target == ""):
		return cli.Usagef("for example: vtcl learn --init mycourse", "--init takes one folder")
	case len(args) > 1:
		return cli.Usagef("to grade scripts, add --check LESSON", "learn takes at most one folder of lessons")
	}
	return nil
}

// splitFolder tells the folder of a course, if there is one, from the scripts after it.
func splitFolder(args []string) (folder, scripts []string) {
	if len(args) > 0 && cli.IsDir(args[0]) {
		return args[:1], args[1:]
	}
	return nil, args
}

// loadCourse reads the folder that args names, or with none the built-in course.
func loadCourse(ctx context.Context, args []string) (*course.Course, error) {
	if len(args) == 0 {
		return course.Load(ctx, tutorial.FS(), "tutorial")
	}
	lessons, err := course.LoadDir(ctx, args[0])
	return lessons, cli.Refuse(err)
}

func (c *courseFlags) listLessons(ctx context.Context, args []string) error {
	loaded, err := loadCourse(ctx, args)
	if err != nil {
		return err
	}
	return table.Table{Columns: []string{"lesson", "title"}, Rows: len(loaded.Lessons), Cell: func(row, column int) table.Cell {
		lesson := loaded.Lessons[row]
		return []table.Cell{{Text: lesson.ID}, {Text: lesson.Title}}[column]
	}}.WriteText(c.app.Stdout)
}

func (c *courseFlags) copyCourse() error {
	if entries, _ := os.ReadDir(c.target); len(entries) > 0 { // other faults show in the copying
		return cli.Usagef("name a new or empty folder", "%s has files in it already", c.target)
	}
	if err := os.CopyFS(c.target, tutorial.FS()); err != nil {
		return diag.Errorf(diag.Position{File: c.target}, "unwritable-file", "cannot copy the course: %v", err)
	}
	c.app.Notef("wrote the course to %s", c.target)
	return nil
}
