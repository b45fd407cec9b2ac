package store

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/atomicfile"
	"github.com/vtcl-go/vtcl/model/emf"
)

// Roots says which root objects go into XMI. VTML and VPML always hold the whole space.
type Roots int

const (
	// AllRoots saves every root.
	AllRoots Roots = iota
	// NewRoots saves those created since [Store.Mark].
	NewRoots
)

// SaveOptions adjust saving.
type SaveOptions struct {
	Roots Roots
	// Strict turns the warnings into errors, and then nothing is written.
	Strict bool
	// ModelsOnly makes VTML short and easy to edit. It leaves out the metamodels
	// that .ecore files provide, and what only XMI has, such as ids.
	ModelsOnly bool
}

// Saved tells what saving did.
type Saved struct {
	Files []string
	// Warnings tell what XMI could not hold as it is in the space.
	Warnings diag.List
}

// Save writes the models to one file. If target is a folder or ends with a
// slash, it keeps the loaded files apart in there, and gives the new roots of
// other packages a file PACKAGE.xmi.
//
// A file is replaced only once all are complete, so a failure changes none.
func (s *Store) Save(ctx context.Context, target string, opts SaveOptions) (Saved, error) {
	if s.noFiles {
		return Saved{}, errNoFiles(target)
	}
	info, err := os.Stat(target)
	if err == nil && info.IsDir() || target != "" && os.IsPathSeparator(target[len(target)-1]) {
		return s.saveInFolder(ctx, target, opts)
	}
	return s.saveFiles(ctx, s.allInto(target), opts, false)
}

// SaveInPlace writes each loaded file again. A new root joins the first file
// with roots of its package, or else the first file.
func (s *Store) SaveInPlace(ctx context.Context, opts SaveOptions) (Saved, error) {
	names := s.fileNames()
	switch {
	case len(names) == 0:
		return Saved{}, diag.Errorf(diag.Position{}, codeBadTarget, "no model was loaded, so none can be saved in place")
	case s.noFiles:
		return Saved{}, errNoFiles(names[0])
	case opts.Roots == NewRoots:
		return Saved{}, diag.Errorf(diag.Position{}, codeBadTarget, "saving only the new roots in place would wipe out the models that were loaded").
			WithHint("name another file with -o, or keep them with --roots all")
	}
	return s.saveFiles(ctx, emf.Destination{Outputs: names, Fresh: func(string) string { return names[0] }}, opts, false)
}

// Write writes the models to w, in the format that name picks; "" is XMI. It
// writes nothing unless all is well.
func (s *Store) Write(ctx context.Context, w io.Writer, name string, opts SaveOptions) (diag.List, error) {
	var content bytes.Buffer
	to := s.allInto(name)
	to.Create = func(string) (io.Writer, error) { return &content, nil }
	warnings, err := s.write(ctx, to, opts)
	if err == nil {
		_, err = content.WriteTo(w)
	}
	return warnings, err
}

func errNoFiles(path string) error {
	return fileError(&fs.PathError{Err: fs.ErrPermission}, path, codeUnwritable, "write")
}

func (s *Store) fileNames() []string {
	names := []string{}
	for _, f := range s.Files() {
		names = append(names, f.Name)
	}
	return names
}

func (s *Store) allInto(name string) emf.Destination {
	return emf.Destination{Outputs: slices.Repeat([]string{name}, len(s.Files())), Fresh: func(string) string { return name }}
}

func (s *Store) saveInFolder(ctx context.Context, dir string, opts SaveOptions) (Saved, error) {
	outputs := belowCommonFolder(s.fileNames())
	for i, name := range outputs {
		outputs[i] = filepath.Join(dir, name)
	}
	fresh := func(pkg string) string {
		stem := filepath.Join(dir, strings.NewReplacer("/", "_", `\`, "_", ":", "_", ".", "_").Replace(pkg))
		for slices.Contains(outputs, stem+".xmi") || s.isLoaded(stem+".xmi") {
			stem += ".out"
		}
		return stem + ".xmi"
	}
	if i := slices.IndexFunc(outputs, s.isLoaded); i >= 0 && opts.Roots == AllRoots {
		return Saved{}, diag.Errorf(diag.Position{File: outputs[i]}, codeBadTarget, "saving into %s would overwrite this input", dir).
			WithHint("name another folder, or use --in-place")
	}
	return s.saveFiles(ctx, emf.Destination{Outputs: outputs, Fresh: fresh}, opts, true)
}

func (s *Store) isLoaded(path string) bool {
	info, err := os.Stat(path)
	return err == nil && s.hasLoaded(info)
}

// belowCommonFolder returns the paths relative to the innermost folder that holds them all.
func belowCommonFolder(paths []string) []string {
	parts := make([][]string, len(paths))
	common := 0
	for i, path := range paths {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		if parts[i] = strings.Split(path[len(filepath.VolumeName(path)):], string(filepath.Separator)); i == 0 {
			common = len(parts[0]) - 1
		}
		for common >= len(parts[i]) || !slices.Equal(parts[i][:common], parts[0][:common]) {
			common--
		}
	}
	relative := make([]string, len(paths))
	for i := range parts {
		relative[i] = filepath.Join(parts[i][common:]...)
	}
	return relative
}

func (s *Store) saveFiles(ctx context.Context, to emf.Destination, opts SaveOptions, makeDirs bool) (saved Saved, err error) {
	var files []*atomicfile.File
	var made []string
	to.Create = func(name string) (io.Writer, error) {
		if makeDirs {
			made = append(made, missingDirs(filepath.Dir(name))...)
			if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
				return nil, err
			}
		}
		f, err := atomicfile.Create(name)
		if err == nil {
			files, saved.Files = append(files, f), append(saved.Files, name)
		}
		return f, err
	}
	if saved.Warnings, err = s.write(ctx, to, opts); err == nil {
		err = context.Cause(ctx)
	}
	if err == nil {
		err = atomicfile.CommitAll(files...)
	}
	if err == nil {
		return saved, nil
	}
	for _, f := range files {
		f.Abort()
	}
	for _, dir := range slices.Backward(made) {
		_ = os.Remove(dir) // it stays if something else has appeared in it
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok && !errors.Is(err, syscall.EPIPE) {
		err = fileError(err, failure.Path, codeUnwritable, "write")
	}
	return Saved{}, err
}

// missingDirs returns the folders that dir needs, outermost first.
func missingDirs(dir string) []string {
	if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return nil
	}
	return append(missingDirs(filepath.Dir(dir)), dir)
}

func (s *Store) write(ctx context.Context, to emf.Destination, opts SaveOptions) (diag.List, error) {
	defer s.journal.pause()()
	names := slices.Compact(slices.Clone(to.Outputs))
	if len(names) == 0 {
		names = []string{to.Fresh("model")}
	}
	if i := slices.IndexFunc(names, holdsWholeSpace); i >= 0 {
		if len(names) > 1 {
			return nil, diag.Errorf(diag.Position{File: names[i]}, codeBadTarget, "this format holds the whole model space, so it cannot be kept apart from the other files").
				WithHint("name one file with -o")
		}
		w, err := to.Create(names[0])
		if err != nil {
			return nil, err
		}
		return nil, s.writeSpace(ctx, names[0], w, opts)
	}
	if opts.Roots == NewRoots {
		if to.Outputs = nil; s.journal != nil {
			to.Since = s.journal.since
		}
	}
	warnings, err := s.emf.Write(ctx, to)
	if opts.Strict && len(warnings) > 0 {
		for _, warning := range warnings {
			warning.Severity = diag.Error
		}
		return nil, warnings
	}
	return warnings, err
}
