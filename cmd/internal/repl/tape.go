package repl

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// A tape holds what a step has read from outside, so that repeating the step
// reads the same, whatever has become of the files.
type tape struct {
	recorded bool // it is complete, and is now played back
	files    map[string]reading
	times    []int64
}

type reading struct {
	content []byte
	err     error
}

func (t *tape) file(path string, read func(path string) ([]byte, error)) ([]byte, error) {
	r, ok := t.files[path]
	if !ok {
		if t.files == nil {
			t.files = map[string]reading{}
		}
		r.content, r.err = read(path)
		t.files[path] = r
	}
	return r.content, r.err
}

// now returns the time in milliseconds.
func (t *tape) now() int64 {
	if t.recorded && len(t.times) > 0 {
		first := t.times[0]
		t.times = t.times[1:]
		return first
	}
	now := time.Now().UnixMilli()
	t.times = append(t.times, now)
	return now
}

// readFile refuses a device, which might never end.
func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeDevice != 0 {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New("it is a device")}
	}
	return os.ReadFile(path)
}

// machines is where a world looks for the machines that its inputs call: beside
// the files that were loaded, the latest first, and then as vtcl run would.
type machines struct{ *world }

func (m machines) Open(string) (fs.File, error) { return nil, errors.ErrUnsupported }

func (m machines) ReadFile(name string) ([]byte, error) {
	return m.step.tape.file(filepath.FromSlash(name), func(path string) ([]byte, error) {
		for _, folder := range slices.Backward(m.folders) {
			if content, err := readFile(filepath.Join(folder, path)); err == nil {
				return content, nil
			}
		}
		return readFile(path)
	})
}
