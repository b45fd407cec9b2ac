package cli

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Stdio is the file name that stands for standard input or output.
const Stdio = "-"

// stdinName stands for standard input in messages.
const stdinName = "<stdin>"

// scriptReadLimit lies above the size at which the parser refuses a script. It
// keeps a file without end from filling the memory before that.
const scriptReadLimit = 128 << 20

// ReadScript returns the text of a file or of standard input, and the name that
// messages give it.
func (a *App) ReadScript(path string) (name string, source []byte, err error) {
	name, from := stdinName, a.Stdin
	if path != Stdio {
		file, err := os.Open(path)
		if err != nil {
			return path, nil, Refuse(err)
		}
		defer file.Close() //nolint:errcheck // only read
		name, from = path, file
	}
	source, err = io.ReadAll(io.LimitReader(from, scriptReadLimit))
	return name, source, Refuse(err)
}

// FindScripts returns paths with each folder replaced by the .vtcl files below
// it, in lexical order. It passes over hidden files and folders.
func FindScripts(paths []string) ([]string, error) {
	var scripts []string
	for _, path := range paths {
		if path == Stdio || !IsDir(path) {
			scripts = append(scripts, path)
			continue
		}
		// With the separator, a link to a folder is followed.
		top := filepath.Clean(path) + string(filepath.Separator)
		err := filepath.WalkDir(top, func(below string, entry fs.DirEntry, err error) error {
			if err != nil || below == top {
				return err
			}
			hidden := strings.HasPrefix(entry.Name(), ".")
			if hidden && entry.IsDir() {
				return filepath.SkipDir
			}
			if !hidden && !entry.IsDir() && strings.EqualFold(filepath.Ext(below), ".vtcl") {
				scripts = append(scripts, below)
			}
			return nil
		})
		if err != nil {
			return nil, Refuse(err)
		}
	}
	return scripts, nil
}

// IsDir reports whether path leads to a folder.
func IsDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
