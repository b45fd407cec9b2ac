package playground

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/cmd/internal/picture/render"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
)

const serveFlag = "-serve-job"

func TestMain(m *testing.M) {
	render.WorkIfAsked()
	if len(os.Args) == 2 && os.Args[1] == serveFlag {
		if err := job.Serve(context.Background(), os.Stdin, os.Stdout); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		os.Exit(0)
	}
	m.Run()
}

// patience is how long a test waits on a busy machine.
const patience = 2 * time.Minute

func generousLimits() job.Limits {
	return job.Limits{Steps: 1 << 50, Time: patience, Memory: memory.GiB}
}

// A site is a running server.
type site struct {
	url  string // without a slash at the end
	port uint16
	stop func()
}

// start serves on a port, or with 0 on any.
func start(t *testing.T, workspaces []*Workspace, workDir string, port uint16) site {
	t.Helper()
	listener := must(Listen(port))(t)
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan struct{})
	config := Config{workspaces, job.Runner{Command: []string{must(os.Executable())(t), serveFlag}}, generousLimits(), workDir}
	go func() {
		defer close(ended)
		if err := Serve(ctx, listener, config); err != nil {
			t.Error(err)
		}
	}()
	s := site{url: "http://" + listener.Addr().String(), stop: func() { cancel(); <-ended }}
	must(fmt.Sscanf(s.url, "http://127.0.0.1:%d", &s.port))(t)
	t.Cleanup(s.stop)
	return s
}

func must[T any](result T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
}

// writeFiles writes texts by their paths into a new folder, which it returns.
func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		must(0, os.MkdirAll(filepath.Dir(path), 0o700))(t)
		must(0, os.WriteFile(path, []byte(text), 0o600))(t)
	}
	return dir
}
