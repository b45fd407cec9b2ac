// Package playcmd defines the commands of vtcl-play. Each only reads its flags
// and wires other packages together.
package playcmd

import (
	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
)

// Root returns the vtcl-play command. People reach it through vtcl, so its help
// and its messages go by that name.
func Root(app *cli.App) *cobra.Command {
	root := &cobra.Command{
		Use:               "vtcl-play",
		Long:              "vtcl-play holds the commands of vtcl that draw pictures or open a browser.",
		Annotations:       map[string]string{cobra.CommandDisplayNameAnnotation: "vtcl"},
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.AddCommand(newView(app), newPlay(app), newLearn(app), newJob(app))
	return root
}
