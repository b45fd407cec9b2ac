package repl

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model/emf"
	"github.com/vtcl-go/vtcl/model/store"
)

func (w *world) load(ctx context.Context, path string) error {
	content, err := w.step.tape.file(path, readFile)
	if err != nil {
		return err
	}
	w.folders = append(w.folders, filepath.Dir(path))
	if filekind.IsScript(path) {
		return w.loadScript(ctx, path, content)
	}
	if slices.ContainsFunc(w.models.Files(), func(f emf.File) bool { return filepath.Clean(f.Name) == filepath.Clean(path) }) {
		return diag.Errorf(diag.Position{File: path}, codeBadCommand, "this model is loaded already")
	}
	warnings, err := w.models.LoadReader(ctx, path, bytes.NewReader(content))
	w.app.Print(slices.DeleteFunc(warnings, w.missesNamedFile))
	w.step.ran, w.step.torn = true, err != nil // a part of it may be in the space
	return err
}

// missesNamedFile tells a warning about a model whose turn is yet to come.
func (w *world) missesNamedFile(d *diag.Diagnostic) bool {
	return d.Code == "file-not-loaded" &&
		slices.ContainsFunc(w.named, func(path string) bool { return strings.Contains(d.Message, filepath.Base(path)) })
}

// loadScript takes in the imports and members of a script as if they were typed.
func (w *world) loadScript(ctx context.Context, path string, content []byte) error {
	file, problems := lang.Parse(path, content)
	if problems.HasErrors() {
		return problems
	}
	w.models.AddDir(filepath.Dir(path))
	name := path
	if earlier := w.loads[path]; earlier > 0 { // each input needs a name of its own
		name = fmt.Sprintf("%s#%d", path, earlier+1)
	}
	err := w.execute(ctx, name, withoutMachine(file))
	if w.step.ran {
		w.loads[path]++
		w.app.Notef("%s: %s", path, wording.Count(len(file.Machine.Members), "definition"))
	}
	return err
}

// withoutMachine returns the text of a script with blanks for all but its
// imports and members, which so keep their lines and columns.
func withoutMachine(file *ast.File) string {
	var text strings.Builder
	source, done := file.Src.Text, 0
	keep := func(prefix string, span ast.Span, suffix string) {
		gap := strings.Map(func(r rune) rune {
			if r == '\n' || r == '\t' {
				return r
			}
			return ' '
		}, source[done:span.Start])
		text.WriteString(strings.TrimSuffix(gap, strings.Repeat(" ", len(prefix))) + prefix + span.Text() + suffix)
		done = span.End
	}
	for _, name := range file.Imports {
		keep("import ", name.Span, ";")
	}
	for _, member := range file.Machine.Members {
		keep("", member.Loc(), "")
	}
	return text.String()
}

func (w *world) save(ctx context.Context, path string) error {
	before := w.space.Clock()
	if w.step.tape.recorded {
		// No file is written again, but some formats use up names while they are written.
		if w.step.ran {
			_, err := w.models.Write(ctx, io.Discard, path, store.SaveOptions{})
			return err
		}
		return nil
	}
	saved, err := w.models.Save(ctx, path, store.SaveOptions{})
	w.step.ran = w.space.Clock() != before
	w.app.Print(saved.Warnings)
	if err == nil {
		w.app.Notef("wrote %s", cmp.Or(strings.Join(saved.Files, ", "), "nothing"))
	}
	return err
}
