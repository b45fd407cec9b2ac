package playground

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/textenc"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

const ownGroup = "Your own"

// The largest files that are read.
const (
	maxScript = memory.MiB
	maxFile   = 32 * memory.MiB
)

// Files returns the workspace of a script and a model, whose path may be empty.
// It reads them now, with the machines and metamodels in their reach, and never
// again. The script may have errors, but the model must load.
func Files(ctx context.Context, in cli.Inputs, scriptPath, modelPath string) (*Workspace, error) {
	script, err := readFile(scriptPath, maxScript)
	if err != nil {
		return nil, err
	}
	models, err := store.New(in.StoreOptions(scriptPath))
	if err != nil {
		return nil, err
	}
	var sample job.File
	if modelPath != "" {
		sample.Name = filepath.Base(modelPath)
		if sample.Data, err = readFile(modelPath, maxFile); err != nil {
			return nil, err
		}
		if _, err := models.Load(ctx, modelPath); err != nil {
			return nil, err
		}
	}
	library, err := readLibrary(in, scriptPath, modelPath, models)
	if err != nil {
		return nil, err
	}
	addMachines(library, in, scriptPath, script)
	name := filepath.Base(scriptPath)
	w := &Workspace{
		ID: "file", Title: name, ScriptName: name, Script: textenc.Decode(script),
		group: ownGroup, summary: strings.TrimSpace(scriptPath + " " + modelPath), sources: job.Sources{Library: library},
	}
	return w, w.complete(ctx, sample, "file", absolute(scriptPath), absolute(modelPath))
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil && path != "" {
		return whole
	}
	return path
}

// readLibrary reads what a run would look at, in the order of its search: of
// two files with one name, the first wins.
func readLibrary(in cli.Inputs, scriptPath, modelPath string, models *store.Store) (map[string][]byte, error) {
	library := map[string][]byte{}
	metamodels := slices.Concat(in.Metamodels, loadedMetamodels(models))
	if modelPath != "" {
		metamodels = append(metamodels, filepath.Dir(modelPath))
	}
	for _, path := range metamodels {
		if name := filepath.Base(path); cli.IsDir(path) {
			addFolder(library, os.DirFS(path), filekind.Ecore)
		} else if library[name] == nil {
			var err error
			if library[name], err = readFile(path, maxFile); err != nil {
				return nil, err
			}
		}
	}
	for _, dir := range append([]string{filepath.Dir(scriptPath)}, in.Include...) {
		addFolder(library, os.DirFS(dir), filekind.Script, filekind.Ecore)
	}
	return library, nil
}

// loadedMetamodels returns the files on disk that a store has taken packages
// from, which a model's xsi:schemaLocation may have put anywhere.
func loadedMetamodels(models *store.Store) []string {
	var paths []string
	space := models.Space()
	for _, pkg := range space.Neighbours(nil, space.Lookup("nemf.packages"), model.Children) {
		at, _ := models.Position(pkg)
		if info, err := os.Stat(at.File); err == nil && info.Mode().IsRegular() {
			paths = append(paths, at.File)
		}
	}
	return paths
}

// addMachines adds those that the script finds in the folders of their namespaces.
func addMachines(library map[string][]byte, in cli.Inputs, scriptPath string, script []byte) {
	folders := append([]string{filepath.Dir(scriptPath)}, in.Include...)
	_, _ = lang.LoadSource(scriptPath, script, lang.Options{
		Include: in.Include, Library: stdlib.FS(), Natives: stdlib.Signatures(),
		ReadFile: func(path string) ([]byte, error) {
			data, err := readFile(path, maxFile)
			for _, folder := range folders {
				if name, _ := filepath.Rel(folder, path); err == nil && filepath.IsLocal(name) && library[filepath.ToSlash(name)] == nil {
					library[filepath.ToSlash(name)] = data
				}
			}
			return data, err
		},
	})
}

// addFolder adds the files of a folder that are of some kinds. It
// passes over what cannot be read, since the script may not need it.
func addFolder(library map[string][]byte, folder fs.FS, kinds ...filekind.Kind) {
	entries, _ := fs.ReadDir(folder, ".")
	for _, entry := range entries {
		name := entry.Name()
		if library[name] != nil || !slices.Contains(kinds, filekind.Of(name)) {
			continue
		}
		if info, err := fs.Stat(folder, name); err != nil || !info.Mode().IsRegular() || info.Size() > int64(maxFile) {
			continue
		}
		if data, err := fs.ReadFile(folder, name); err == nil {
			library[name] = data
		}
	}
}

func readFile(path string, limit memory.Size) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if len(data) > int(limit) {
		return nil, diag.Errorf(diag.Position{File: path}, "too-large-to-play", "the playground takes such a file up to %v", limit).
			WithHint("vtcl run takes larger ones")
	}
	return data, err
}
