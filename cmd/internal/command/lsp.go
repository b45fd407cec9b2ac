package command

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/lsp"
)

func newLSP(app *cli.App) *cobra.Command {
	options := lsp.Options{Log: app.Stderr}
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor with diagnostics, completion and navigation",
		Long: `Speak the Language Server Protocol on standard input and output.

An editor starts this command. It gets the diagnostics of "vtcl check" as you
type, and completion, hover, definition, references, rename, symbols, semantic
tokens and formatting.`,
		Example: `  # The command for your editor's settings.
  vtcl lsp

  # The same, for a project whose metamodels and libraries lie elsewhere.
  vtcl lsp -m model/shop.ecore -I lib`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error {
			cache, err := os.UserCacheDir()
			if err != nil {
				if cache, err = os.MkdirTemp("", "vtcl"); err != nil {
					return err
				}
				defer os.RemoveAll(cache) //nolint:errcheck // it holds only copies
			}
			options.CacheDir = filepath.Join(cache, "vtcl")
			return lsp.Serve(app.Stdin, unbuffered{app}, options)
		},
	}
	options.Inputs.AddFlags(cmd)
	cmd.Flags().Bool("stdio", true, "use the standard streams; some editors always ask for that")
	return cmd
}

// unbuffered is standard output without the moment of delay.
type unbuffered struct{ app *cli.App }

func (u unbuffered) Write(p []byte) (int, error) {
	n, _ := u.app.Stdout.Write(p) // Flush repeats the error
	return n, u.app.Flush()
}
