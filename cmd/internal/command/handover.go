package command

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
)

// companion is the program that holds the commands whose libraries would slow
// the start of every other one.
const companion = "vtcl-play"

// newHandover returns a command that leaves its work, its help and its
// completion to the command of the same name in the companion.
func newHandover(app *cli.App, name, short string) *cobra.Command {
	cmd := &cobra.Command{
		Use:                name,
		Short:              short,
		DisableFlagParsing: true,
		ValidArgsFunction:  completeInCompanion,
		RunE: func(_ *cobra.Command, args []string) error {
			return handOver(name, args...)
		},
	}
	cmd.SetHelpFunc(func(*cobra.Command, []string) { app.Report(handOver(name, "--help")) })
	return cmd
}

// findCompanion looks beside this program, where the matching version is, and
// then on the PATH.
func findCompanion(name string) (string, error) {
	var places []string
	if self, err := os.Executable(); err == nil {
		if target, err := filepath.EvalSymlinks(self); err == nil {
			self = target
		}
		places = append(places, filepath.Join(filepath.Dir(self), companion))
	}
	for _, place := range append(places, companion) {
		if path, err := exec.LookPath(place); err == nil {
			return path, nil
		}
	}
	return "", diag.Errorf(diag.Position{}, "missing-program",
		"'vtcl %s' needs the program %s, which is neither beside vtcl nor on the PATH", name, companion).
		WithHint("install both programs from the source folder: go install ./cmd/...")
}

// handOver turns this process into the companion, which so inherits the
// streams and the signals, and gives the exit status.
func handOver(name string, args ...string) error {
	path, err := findCompanion(name)
	if err != nil {
		return err
	}
	args = append([]string{name}, args...)
	if runtime.GOOS == "windows" {
		err = runAsChild(path, args)
	} else {
		err = syscall.Exec(path, append([]string{path}, args...), os.Environ())
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return cli.Status(exit.ExitCode())
	}
	if err != nil {
		return diag.Errorf(diag.Position{}, "missing-program", "cannot start %s: %v", path, err)
	}
	return nil
}

// runAsChild stands in where a process cannot be replaced. Ctrl-C reaches the
// child through the console, so the parent only has to outlive it.
func runAsChild(path string, args []string) error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	child := exec.Command(path, args...)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	return child.Run()
}

// completeInCompanion relays cobra's answer: a line for each completion, and
// then the directive after a colon.
func completeInCompanion(cmd *cobra.Command, args []string, word string) ([]cobra.Completion, cobra.ShellCompDirective) {
	path, err := findCompanion(cmd.Name())
	if err != nil {
		return nil, cobra.ShellCompDirectiveDefault
	}
	request := slices.Concat([]string{cobra.ShellCompRequestCmd, cmd.Name()}, args, []string{word})
	answer, err := exec.Command(path, request...).Output()
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	lines := strings.Split(strings.TrimSpace(string(answer)), "\n")
	last := len(lines) - 1
	directive, err := strconv.Atoi(strings.TrimPrefix(lines[last], ":"))
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	return lines[:last], cobra.ShellCompDirective(directive)
}
