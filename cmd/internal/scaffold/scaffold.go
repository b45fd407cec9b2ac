// Package scaffold fills a folder with a starter project, or with one of the
// shipped transformations.
package scaffold

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/transformations"
)

//go:embed starter
var starter embed.FS

// A Template is a script with the files that it needs.
type Template struct {
	// Name is the path of the script, without its extension.
	Name string
	// Summary and Command come from the script's first comment.
	Summary, Command string
	// Files are slash-separated, and relative to the folder of the script.
	Files []string

	from fs.FS
}

// Starter returns a script with a metamodel, a model and tests.
func Starter() (Template, error) { return newTemplate(starter, "starter/plan.vtcl") }

// Shipped returns a template for each script in package transformations.
func Shipped() ([]Template, error) {
	var all []Template
	for _, pattern := range []string{"*.vtcl", "*/*.vtcl"} {
		scripts, _ := fs.Glob(transformations.FS(), pattern) // the patterns are well formed
		for _, script := range slices.DeleteFunc(scripts, filekind.IsTest) {
			t, err := newTemplate(transformations.FS(), script)
			if err != nil {
				return nil, err
			}
			all = append(all, t)
		}
	}
	return all, nil
}

// newTemplate takes the whole folder of a script that has one of its own, and
// else the script with the models that its command names.
func newTemplate(files fs.FS, script string) (Template, error) {
	source, err := fs.ReadFile(files, script)
	if err != nil {
		return Template{}, err
	}
	t := Template{Name: strings.TrimSuffix(script, ".vtcl")}
	t.Summary, t.Command = readHeader(string(source))
	if t.from, err = fs.Sub(files, path.Dir(script)); err != nil {
		return Template{}, err
	}
	hasOwnFolder := path.Dir(script) != "."
	err = fs.WalkDir(t.from, ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (hasOwnFolder || slices.Contains(strings.Fields(t.Command), file)) {
			t.Files = append(t.Files, file)
		}
		return err
	})
	return t, err
}

// readHeader returns the first clause of a script's first comment, and the command there.
func readHeader(source string) (summary, command string) {
	summary, _, _ = strings.Cut(strings.TrimPrefix(source, "// "), "\n")
	summary, _, _ = strings.Cut(summary, ": ")
	_, command, _ = strings.Cut(source, "//     ")
	command, _, _ = strings.Cut(command, "\n")
	return strings.TrimSuffix(summary, "."), command
}

// IsCalled reports whether a name is that of the script, with or without its
// folder and its extension, or that of its folder.
func (t Template) IsCalled(name string) bool {
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".vtcl"), "/")
	return name == t.Name || slices.Contains(strings.Split(t.Name, "/"), name)
}

// HasTests reports whether there is a file of tests among the files.
func (t Template) HasTests() bool { return slices.ContainsFunc(t.Files, filekind.IsTest) }
