package cli

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/suggest"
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
			if !hidden && !entry.IsDir() && filekind.IsScript(below) {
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

// RefuseScripts returns the error for a script among paths that should be models.
func RefuseScripts(paths []string) error {
	if i := slices.IndexFunc(paths, filekind.IsScript); i >= 0 {
		return Usagef("a command that takes a script takes one, before the models; 'vtcl check' checks scripts",
			"%s is a script, but stands where a model should", paths[i])
	}
	return nil
}

// suggestFile returns the hint for a file that does not exist, if a neighbour
// has nearly its name, or its name with an extension.
func suggestFile(path string) string {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	dir, name := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(dir, ".")) // without them there is no hint
	extension := filepath.Ext(name)
	var stems []string
	for _, entry := range entries {
		own := filepath.Ext(entry.Name())
		stem := strings.TrimSuffix(entry.Name(), own)
		if stem == strings.TrimSuffix(name, extension) && (extension == "" || suggest.Nearest(extension, []string{own}) != "") {
			return "did you mean " + dir + entry.Name() + "?"
		} else if own == extension {
			stems = append(stems, stem)
		}
	}
	if stem := suggest.Nearest(strings.TrimSuffix(name, extension), stems); stem != "" {
		return "did you mean " + dir + stem + extension + "?"
	}
	return ""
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
