package command

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
)

// release is set by the linker's -X flag in a packaged build.
var release string

func newVersion(app *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:               "version",
		Short:             "Print the version",
		Long:              "Print the version of vtcl, the Go release that built it, and the platform.",
		Example:           "  vtcl version",
		Args:              cli.Args(),
		ValidArgsFunction: cobra.NoFileCompletions,
		Run:               func(*cobra.Command, []string) { printVersion(app) },
	}
}

func printVersion(app *cli.App) {
	fmt.Fprintf(app.Stdout, "vtcl %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
