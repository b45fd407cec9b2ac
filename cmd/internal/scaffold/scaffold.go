// Package scaffold fills a folder with a starter project, or with one of the
// shipped transformations.
package scaffold

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/shipped"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/transformations"
)

//go:embed starter
var starter embed.FS

// A Template is a script with the files that it needs.
type Template struct {
	shipped.Script
	// Files are slash-separated, and relative to the folder of the script.
	Files []string

	from fs.FS
}

// Starter returns a script with a metamodel, a model and tests.
func Starter() (Template, error) {
	script, err := shipped.Read(starter, "starter/plan.vtcl")
	if err != nil {
		return Template{}, err
	}
	return newTemplate(starter, script)
}

// Shipped returns a template for each script in package transformations.
func Shipped() ([]Template, error) {
	scripts, err := shipped.Scripts()
	if err != nil {
		return nil, err
	}
	all := make([]Template, len(scripts))
	for i, script := range scripts {
		if all[i], err = newTemplate(transformations.FS(), script); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// newTemplate takes the whole folder of a script that has one of its own, and
// else the script with its model.
func newTemplate(files fs.FS, script shipped.Script) (Template, error) {
	folder, err := fs.Sub(files, path.Dir(script.Name))
	if err != nil {
		return Template{}, err
	}
	t := Template{Script: script, from: folder}
	err = fs.WalkDir(folder, ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (script.HasOwnFolder() || file == script.File() || file == script.Model) {
			t.Files = append(t.Files, file)
		}
		return err
	})
	return t, err
}

// Headline returns the summary up to its first colon, to fit a line of a list.
func (t Template) Headline() string {
	headline, _, _ := strings.Cut(t.Summary, ": ")
	return headline
}

// IsCalled reports whether a name is that of the script, with or without its
// folder and its extension, or that of its folder.
func (t Template) IsCalled(name string) bool {
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".vtcl"), "/")
	return name == t.Name || slices.Contains(strings.Split(t.Name, "/"), name)
}

// HasTests reports whether there is a file of tests among the files.
func (t Template) HasTests() bool { return slices.ContainsFunc(t.Files, filekind.IsTest) }
