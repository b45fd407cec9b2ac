package watch_test

import (
	"context"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/watch"
)

// A rig runs a loop in a folder of its own, on a simulated clock.
type rig struct {
	*testing.T
	mu      sync.Mutex
	writes  int
	reasons []string
}

func start(t *testing.T, work func(*rig, context.Context, *watch.Files), script func(*rig)) {
	t.Chdir(t.TempDir())
	synctest.Test(t, func(t *testing.T) {
		r := &rig{T: t}
		r.write("input")
		go watch.Loop(t.Context(), func(ctx context.Context, files *watch.Files) { work(r, ctx, files) }, func(path string) {
			r.mu.Lock()
			defer r.mu.Unlock()
			r.reasons = append(r.reasons, path)
		})
		r.expect()
		script(r)
	})
}

// write gives a file a size that none has had.
func (r *rig) write(path string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.writes++
	r.check(os.WriteFile(path, []byte(strings.Repeat("x", r.writes)), 0o666))
}

func (r *rig) check(err error) {
	if err != nil {
		r.Error(err)
	}
}

// expect lets time pass, and checks for which files the work has been repeated meanwhile.
func (r *rig) expect(reasons ...string) {
	r.Helper()
	time.Sleep(3 * time.Second)
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Equal(r.reasons, reasons) {
		r.Errorf("repeated for %q, want %q", r.reasons, reasons)
	}
	r.reasons = nil
}

func TestEveryWayToChangeAFile(t *testing.T) {
	start(t, func(_ *rig, _ context.Context, files *watch.Files) {
		files.Add("input", "later")
		files.AddFolder(".", ".ecore")
	}, func(r *rig) {
		r.write("input")
		r.expect("input")
		r.write("draft")
		r.write(".#lock.ecore")
		r.expect()
		r.check(os.Rename("draft", "input"))
		r.expect("input")
		r.check(os.Remove("input"))
		r.expect("input")
		r.write("later")
		r.expect("later")
		r.write("new.ecore")
		r.expect("new.ecore")
	})
}

func TestOwnOutputIsNoChange(t *testing.T) {
	start(t, func(r *rig, _ context.Context, files *watch.Files) {
		files.Add("input")
		files.AddFolder(".", ".ecore")
		r.write("out.ecore")
		time.Sleep(time.Second) // so that the change is seen before it is owned up to
		files.Wrote("./out.ecore")
	}, func(r *rig) {
		r.write("input")
		r.expect("input")
		r.expect()
	})
}

func TestChangeStopsEndlessWork(t *testing.T) {
	start(t, func(_ *rig, ctx context.Context, files *watch.Files) {
		files.Add("input")
		<-ctx.Done()
	}, func(r *rig) {
		r.write("input")
		r.expect("input")
	})
}
