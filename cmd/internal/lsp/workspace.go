package lsp

import (
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/srctext"
	"github.com/vtcl-go/vtcl/internal/textenc"
)

// A workspace is the files as the editor sees them. All its paths are absolute.
type workspace struct {
	inputs    cli.Inputs
	folders   []string
	library   library
	documents map[string]*document // the open ones, by path
}

// A document is a script that is open in the editor.
type document struct {
	textDocument
	analysis  *analysis // nil when out of date
	published bool      // the editor has the current diagnostics
}

func newWorkspace(opts Options) *workspace {
	w := &workspace{library: newLibrary(opts.CacheDir), documents: map[string]*document{}}
	w.addInputs("", opts.Inputs)
	return w
}

func (w *workspace) addInputs(base string, more cli.Inputs) {
	for _, path := range more.Metamodels {
		w.inputs.Metamodels = append(w.inputs.Metamodels, absolute(base, path))
	}
	for _, path := range more.Include {
		w.inputs.Include = append(w.inputs.Include, absolute(base, path))
	}
}

func absolute(base, path string) string {
	if !filepath.IsAbs(path) {
		path = filepath.Join(base, path)
	}
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

func (w *workspace) configure(params initializeParams) {
	if w.addFolders(params.WorkspaceFolders); len(w.folders) == 0 {
		w.addFolders([]workspaceFolder{{params.RootURI}})
	}
	w.addInputs(w.root(), cli.Inputs(params.Options))
}

// root returns the folder that relative paths start from.
func (w *workspace) root() string {
	if len(w.folders) == 0 {
		return ""
	}
	return w.folders[0]
}

func (w *workspace) addFolders(folders []workspaceFolder) {
	for _, folder := range folders {
		if path, ok := filePath(folder.URI); ok {
			w.folders = append(w.folders, path)
		}
	}
}

func (w *workspace) changeFolders(params foldersParams) {
	for _, folder := range params.Event.Removed {
		gone, _ := filePath(folder.URI)
		w.folders = slices.DeleteFunc(w.folders, func(path string) bool { return path == gone })
	}
	w.addFolders(params.Event.Added)
	w.forgetAll()
}

// pathOf returns the path of a document. One that is no file, such as a new
// buffer, counts as lying in the root.
func (w *workspace) pathOf(uri string) string {
	if path, ok := filePath(uri); ok {
		return path
	}
	for path, d := range w.documents {
		if d.URI == uri {
			return path
		}
	}
	return absolute(w.root(), url.QueryEscape(uri))
}

func (w *workspace) open(params syncParams) {
	path := w.pathOf(params.TextDocument.URI)
	w.documents[path] = &document{textDocument: params.TextDocument}
	w.forget(path)
}

func (w *workspace) change(params syncParams) {
	path := w.pathOf(params.TextDocument.URI)
	d := w.documents[path]
	if d == nil {
		return
	}
	for _, c := range params.ContentChanges {
		start, end := 0, len(d.Text)
		if c.Range != nil {
			start, end = offsetOf(d.Text, c.Range.Start), offsetOf(d.Text, c.Range.End)
		}
		d.Text = d.Text[:start] + c.Text + d.Text[max(start, end):]
	}
	d.Version = params.TextDocument.Version
	w.forget(path)
}

// forget drops the analyses that depend on a file.
func (w *workspace) forget(path string) {
	for _, d := range w.documents {
		if d.analysis == nil || slices.Contains(d.analysis.sought, path) {
			d.analysis, d.published = nil, false
		}
	}
}

func (w *workspace) forgetAll() {
	for _, d := range w.documents {
		d.analysis, d.published = nil, false
	}
}

// read returns a file as the editor has it, or else as it is on disk.
func (w *workspace) read(path string) ([]byte, error) {
	if d := w.documents[path]; d != nil {
		// The parser drops a byte order mark, but the editor counts it as a column.
		if rest, ok := strings.CutPrefix(d.Text, "\uFEFF"); ok {
			return []byte(" " + rest), nil
		}
		return []byte(d.Text), nil
	}
	if data, ok := w.library.read(path); ok {
		return data, nil
	}
	// Opening a pipe or a device could block the server for good.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrInvalid}
	}
	return os.ReadFile(path)
}

// source returns the text of a file that a position names. It is empty if the
// file cannot be read.
func (w *workspace) source(name string) *ast.Source {
	data, _ := w.read(w.library.path(name))
	return srctext.New(name, textenc.Decode(data))
}

// locate returns a place that the editor can open.
func (w *workspace) locate(n ast.Node) location {
	path := w.library.path(n.Loc().Src.Name)
	if d := w.documents[path]; d != nil {
		return location{d.URI, rangeOf(n)}
	}
	w.library.extract(path)
	return location{fileURI(path), rangeOf(n)}
}

// scripts returns the paths of the open scripts, of those beside them and in
// the include folders, and of those below the workspace's folders.
func (w *workspace) scripts() []string {
	paths := slices.Collect(maps.Keys(w.documents))
	folders := slices.Clone(w.inputs.Include)
	for _, path := range paths {
		folders = append(folders, filepath.Dir(path))
	}
	for _, folder := range sortedSet(folders) {
		paths = append(paths, scriptsIn(folder, false)...)
	}
	for _, folder := range w.folders {
		paths = append(paths, scriptsIn(folder, true)...)
	}
	return sortedSet(paths)
}

// scriptsIn passes over what is hidden or cannot be read.
func scriptsIn(folder string, deep bool) []string {
	var paths []string
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir() && deep:
			paths = append(paths, scriptsIn(path, deep)...)
		case !entry.IsDir() && filekind.IsScript(path):
			paths = append(paths, path)
		}
	}
	return paths
}

func sortedSet(list []string) []string {
	slices.Sort(list)
	return slices.Compact(list)
}
