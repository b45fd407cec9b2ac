package playcmd

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/cmd/internal/playground"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
	"github.com/vtcl-go/vtcl/diag"
)

// jobCommand is the hidden command that the server runs for each job.
const jobCommand = "job"

func newJob(app *cli.App) *cobra.Command {
	return &cobra.Command{
		Use: jobCommand, Hidden: true, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return job.Serve(cmd.Context(), app.Stdin, app.Stdout) },
	}
}

// serving holds the flags that play and learn share.
type serving struct {
	app       *cli.App
	port      uint16
	noBrowser bool
	steps     uint32
	limits    cli.Limits
}

// newServing adds the flags to a command. A port that stays the same lets an
// open page carry on after a restart.
func newServing(app *cli.App, cmd *cobra.Command, port uint16) *serving {
	s := &serving{app: app, limits: cli.Limits{Timeout: 10 * time.Second, MaxMemory: 512 * memory.MiB}}
	flags := cmd.Flags()
	flags.Uint16Var(&s.port, "port", port, "listen on this `PORT`, or with 0 on any that is free")
	flags.BoolVar(&s.noBrowser, "no-browser", false, "only print the address")
	flags.Uint32Var(&s.steps, "max-steps", 10_000_000, "stop a run after this `NUMBER` of statements")
	s.limits.AddFlags(cmd)
	flags.Lookup("timeout").Usage = "stop a run after this time"
	flags.Lookup("max-memory").Usage = "stop a run above this much memory"
	return s
}

// serve serves the page until Ctrl-C.
func (s *serving) serve(cmd *cobra.Command, workspaces []*playground.Workspace) error {
	if s.steps == 0 || s.limits.Timeout <= 0 {
		return cli.Usagef("", "--max-steps and --timeout must be above 0 here")
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	config := playground.Config{
		Workspaces: workspaces, Runner: job.Runner{Command: []string{self, jobCommand}},
		Limits: job.Limits{Steps: int64(s.steps), Time: s.limits.Timeout, Memory: s.limits.MaxMemory},
	}
	if dir, err := os.UserConfigDir(); err == nil {
		config.WorkDir = filepath.Join(dir, "vtcl", "work")
	}
	listener, err := s.listen(cmd.Flags().Changed("port"))
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	address := fmt.Sprintf("http://%s/", listener.Addr())
	fmt.Fprintln(s.app.Stdout, address)
	s.app.Notef("Press Ctrl-C to stop. Your work is kept.")
	if !s.noBrowser {
		go func() {
			if err := openBrowser(address); err != nil {
				s.app.Notef("No browser has opened (%v), so open the address yourself.", err)
			}
		}()
	}
	return playground.Serve(ctx, listener, config)
}

// listen takes any port if the usual one is in use.
func (s *serving) listen(chosen bool) (net.Listener, error) {
	listener, err := playground.Listen(s.port)
	if err != nil && !chosen {
		listener, err = playground.Listen(0)
	}
	if err != nil {
		return nil, cli.Refuse(diag.Errorf(diag.Position{}, "unusable-port", "%v", err).WithHint("--port 0 takes any port that is free"))
	}
	return listener, nil
}

func openBrowser(address string) error {
	command := []string{"xdg-open"}
	switch browser := os.Getenv("BROWSER"); {
	case browser != "":
		command = []string{browser}
	case runtime.GOOS == "darwin":
		command = []string{"open"}
	case runtime.GOOS == "windows":
		command = []string{"rundll32", "url.dll,FileProtocolHandler"}
	}
	return exec.Command(command[0], append(command[1:], address)...).Run()
}
