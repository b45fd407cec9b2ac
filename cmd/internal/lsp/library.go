package lsp

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/vtcl-go/vtcl/internal/atomicfile"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/stdlib"
)

// A library gives the embedded standard library a place on disk, because
// editors open only files. A file is written when the editor is sent there.
type library struct {
	dir       string
	extracted map[string]bool
}

func newLibrary(cacheDir string) library {
	return library{absolute(cacheDir, "stdlib"), map[string]bool{}}
}

// path returns the path of a file that a position names. Only the library's
// files have relative names there.
func (l library) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(l.dir, strings.TrimPrefix(name, "<stdlib>/"))
}

// read returns the embedded file for a path, if it is one of the library's.
func (l library) read(path string) ([]byte, bool) {
	name, ok := strings.CutPrefix(path, l.dir+string(filepath.Separator))
	if !ok {
		return nil, false
	}
	data, err := fs.ReadFile(stdlib.FS(), filepath.ToSlash(name))
	return data, err == nil
}

// extract brings the copy of a library file up to date, and ignores other paths.
func (l library) extract(path string) {
	if l.extracted[path] {
		return
	}
	data, ok := l.read(path)
	if !ok {
		return
	}
	l.extracted[path] = true
	if old, _ := os.ReadFile(path); bytes.Equal(old, data) {
		return
	}
	// If this fails, the editor says that it cannot open the file.
	_ = os.MkdirAll(filepath.Dir(path), 0o700)
	_ = os.Remove(path)
	_ = atomicfile.WriteFile(path, data)
	_ = os.Chmod(path, 0o444) // changing the copy would have no effect
}

func (l library) scripts() []string {
	paths, _ := fs.Glob(stdlib.FS(), "*"+string(filekind.Script)) // the pattern is well formed
	for i, name := range paths {
		paths[i] = l.path(name)
	}
	return paths
}
