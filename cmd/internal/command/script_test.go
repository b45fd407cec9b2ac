package command_test

import (
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/command"
	"github.com/vtcl-go/vtcl/transformations"
)

var update = flag.Bool("update", false, "rewrite the expected files in testdata/cli")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"vtcl": func() { os.Exit(cli.Main(command.Root)) }})
}

// TestScripts runs the files of testdata/cli. Each has the shipped
// transformations in $SHIPPED, and may use "status N ARGS..." to run vtcl and
// demand an exit status.
func TestScripts(t *testing.T) {
	shipped := filepath.Join(t.TempDir(), "shipped")
	if err := os.CopyFS(shipped, transformations.FS()); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("..", "..", "..", "testdata", "cli"),
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup:               func(env *testscript.Env) error { env.Setenv("SHIPPED", shipped); return nil },
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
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
