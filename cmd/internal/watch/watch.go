// Package watch repeats some work whenever a file that it depends on changes.
//
// It looks at the files several times a second. Unlike notifications, that also
// works on network and container mounts, through links, for files that do not
// exist yet, and when an editor saves by renaming.
package watch

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

const interval = 100 * time.Millisecond

// Loop calls work, and again after each change to the files that work has added,
// until ctx ends. A change cancels work that is still going on. Before each
// further call, Loop passes a file that has changed to again.
func Loop(ctx context.Context, work func(context.Context, *Files), again func(path string)) {
	for {
		files := &Files{seen: state{}}
		changed := files.round(ctx, work)
		if ctx.Err() != nil {
			return
		}
		again(changed)
	}
}

// Files are those on which one round of work depends.
type Files struct {
	mu      sync.Mutex
	seen    state
	folders []folder
}

// A state has nil for a file that is missing.
type state map[string]fs.FileInfo

type folder struct{ path, extension string }

// Add watches files from now on, whether or not they exist. Add a file before reading it.
func (f *Files) Add(paths ...string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, path := range paths {
		if _, known := f.seen[filepath.Clean(path)]; !known {
			f.seen.look(filepath.Clean(path))
		}
	}
}

// AddFolder watches the files with some extension that a folder has or gets.
func (f *Files) AddFolder(path, extension string) {
	added := folder{path, extension}
	f.Add(added.list()...)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.folders = append(f.folders, added)
}

// Wrote tells of files that the work itself has written, which is no change.
func (f *Files) Wrote(paths ...string) {
	now := f.now()
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, path := range paths {
		written, _ := os.Stat(path) // nil is the same as no other
		for watched, info := range now {
			if os.SameFile(info, written) {
				f.seen[watched] = info
			}
		}
	}
}

// round does the work once, and returns the first file that changes.
func (f *Files) round(ctx context.Context, work func(context.Context, *Files)) (changed string) {
	workCtx, cancel := context.WithCancel(ctx)
	defer cancel()
	var guard sync.WaitGroup
	guard.Go(func() {
		f.awaitChange(workCtx)
		cancel()
	})
	work(workCtx, f)
	cancel()
	guard.Wait()
	// The change that the guard has seen may have been the work's own.
	changed = f.awaitChange(ctx)
	for before := f.now(); pause(ctx); {
		after := f.now()
		if before.difference(after) == "" { // the editor has finished
			break
		}
		before = after
	}
	return changed
}

func (f *Files) awaitChange(ctx context.Context) string {
	for pause(ctx) {
		now := f.now()
		f.mu.Lock()
		changed := f.seen.difference(now)
		f.mu.Unlock()
		if changed != "" {
			return changed
		}
	}
	return ""
}

// pause waits a moment, and reports whether to go on.
func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(interval):
		return true
	}
}

func (f *Files) now() state {
	f.mu.Lock()
	defer f.mu.Unlock()
	now := state{}
	for path := range f.seen {
		now.look(path)
	}
	for _, folder := range f.folders {
		for _, path := range folder.list() {
			now.look(path)
		}
	}
	return now
}

func (f folder) list() (paths []string) {
	entries, _ := os.ReadDir(f.path) // a folder that cannot be read has no files
	for _, entry := range entries {
		// Editors keep their locks and drafts in hidden files.
		if name := entry.Name(); strings.EqualFold(filepath.Ext(name), f.extension) && !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(f.path, name))
		}
	}
	return paths
}

// look notes a file as it is now. Only a regular one counts: a folder or a device
// changes for all sorts of reasons.
func (s state) look(path string) {
	s[path] = nil
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		s[path] = info
	}
}

// difference returns a file that a later state has otherwise, or "".
func (s state) difference(later state) string {
	for _, path := range slices.Sorted(maps.Keys(later)) {
		a, b := s[path], later[path]
		if (a == nil) != (b == nil) || a != nil && (!os.SameFile(a, b) || a.Size() != b.Size() || a.Mode() != b.Mode() || !a.ModTime().Equal(b.ModTime())) {
			return path
		}
	}
	return ""
}
