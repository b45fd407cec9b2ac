package playcmd

import (
	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/playground"
)

const learnPort = 7421

func newLearn(app *cli.App) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "learn [DIR]",
		Short: "Take a course in graph transformation, in the browser",
		Long: `Open a course that leads from println to gtrules and recursion. Each lesson has
a short text, an exercise with a check, hints and a solution. Your answers are
kept for the next time.

DIR is a folder of lessons to take in place of the built-in ones.`,
		Example: `  # Start the course, or go on with it.
  vtcl learn`,
	}
	server := newServing(app, cmd, learnPort)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		lessons, err := loadCourse(cmd.Context(), args)
		if err != nil {
			return err
		}
		workspaces, err := playground.Lessons(cmd.Context(), lessons)
		if err != nil {
			return cli.Refuse(err)
		}
		return server.serve(cmd, workspaces)
	}
	addCourseFlags(app, cmd)
	return cmd
}
