// Package scripttest tries the commands as a user would, from testscript files
// and from the pages of the manual. The flag -update rewrites the expected files
// inside the former.
package scripttest

import (
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/transformations"
)

var update = flag.Bool("update", false, "rewrite the expected files of the script tests")

// Main is the TestMain of a package with script tests. It puts a program on
// the PATH for each root command, under the command's name.
func Main(m *testing.M, roots ...func(*cli.App) *cobra.Command) {
	programs := map[string]func(){}
	for _, root := range roots {
		programs[root(new(cli.App)).Name()] = func() { os.Exit(cli.Main(root)) }
	}
	testscript.Main(m, programs)
}

// Run runs the files of testdata/FOLDER, for a package in cmd/internal. Each
// has the shipped transformations in $SHIPPED, and may use "status N ARGS..."
// to run vtcl and demand an exit status.
func Run(t *testing.T, folder string) {
	shipped := copyShipped(t, "shipped")
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("..", "..", "..", "testdata", folder),
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup:               func(env *testscript.Env) error { env.Setenv("SHIPPED", shipped); return nil },
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// copyShipped copies the shipped transformations to a new folder with a name.
func copyShipped(t *testing.T, name string) string {
	folder := filepath.Join(t.TempDir(), name)
	if err := os.CopyFS(folder, transformations.FS()); err != nil {
		t.Fatal(err)
	}
	return folder
}

func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: status N ARGS...")
	}
	got := 0
	if err := ts.Exec("vtcl", args[1:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
