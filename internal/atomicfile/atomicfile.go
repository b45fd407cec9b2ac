// Package atomicfile writes files so that a failure, a kill or a full disk
// leaves the old content whole.
package atomicfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	maxLinks = 40
	// maxStem keeps a temporary name within the file system's limit.
	maxStem = 100
	// writebackSize is how much is written before the disk gets a head start on the final sync.
	writebackSize = 2 << 20
)

// A File collects the new content of a path. Nothing shows at the path before
// [File.Commit], unless the path is a device or a pipe, which is written directly.
type File struct {
	file     *os.File
	path     string // as the caller spelled it
	target   string // with symbolic links followed; empty if written directly
	replaces bool
	unsynced int // bytes written since the disk was last set to work
	done     bool
}

// WriteFile replaces the content of path with data.
func WriteFile(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Abort()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Commit()
}

// Create starts new content for path. An existing file keeps its mode, and a
// symbolic link stays a link. The caller should defer [File.Abort].
func Create(path string) (*File, error) {
	f := &File{path: path}
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, f.fail(err)
	}
	target, err := follow(path)
	switch {
	case err != nil:
	case old != nil && (!old.Mode().IsRegular() || isDescriptor(target)):
		f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	default:
		f.target, f.replaces = target, old != nil
		err = f.openTemporary(old)
	}
	if err != nil {
		return nil, f.fail(err)
	}
	return f, nil
}

func (f *File) openTemporary(old fs.FileInfo) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		// A rename would replace even a file that its owner has protected.
		if mode = old.Mode().Perm(); mode&0o222 == 0 {
			return fs.ErrPermission
		}
	}
	dir, stem := filepath.Split(f.target)
	stem = strings.ToValidUTF8(stem[:min(len(stem), maxStem)], "")
	name := dir + "." + stem + "." + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	f.file = file
	if old != nil {
		// This undoes the umask. A file system without modes may refuse, harmlessly.
		_ = file.Chmod(mode)
	}
	return nil
}

// follow returns the end of a chain of symbolic links, which need not exist.
func follow(path string) (string, error) {
	for range maxLinks {
		dir, err := filepath.EvalSymlinks(filepath.Dir(path))
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, filepath.Base(path))
		link, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		if path = link; !filepath.IsAbs(link) {
			path = filepath.Join(dir, link)
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// isDescriptor reports whether path names an open file of a process, as
// /dev/stdout does. Renaming over the file behind it would cut the process off.
func isDescriptor(path string) bool {
	dir := filepath.Dir(path)
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
}

// Write adds to the new content.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	if f.unsynced += n; f.replaces && f.unsynced >= writebackSize {
		f.unsynced = 0
		startWriteback(f.file)
	}
	return n, f.fail(err)
}

// Commit puts the new content in place.
func (f *File) Commit() error { return CommitAll(f) }

// CommitAll commits several files. It replaces none before all are complete.
func CommitAll(files ...*File) error {
	for _, f := range files {
		defer f.Abort()
	}
	for _, f := range files {
		if err := f.complete(); err != nil {
			return f.fail(err)
		}
	}
	for _, f := range files {
		if f.target != "" {
			if err := os.Rename(f.file.Name(), f.target); err != nil {
				return f.fail(err)
			}
		}
		f.done = true
	}
	return nil
}

func (f *File) complete() error {
	// Only where there is old content can a power cut lose anything.
	if f.replaces {
		if err := f.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	return f.file.Close()
}

// Abort discards the new content. After Commit it does nothing.
func (f *File) Abort() {
	if f.done {
		return
	}
	f.done = true
	_ = f.file.Close() // the content is unwanted, so nothing can be lost
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

// fail words err with the caller's path instead of the temporary one.
func (f *File) fail(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: f.path, Err: err}
}
