package suite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/atomicfile"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model/diff"
	"github.com/vtcl-go/vtcl/model/store"
)

const (
	mostDifferences = 20
	updateHint      = "if the result is right, --update accepts it"
)

// expect compares a result with the file that a setting names, and under
// Update makes the result the new content of that file.
func (t *trial) expect(ctx context.Context, setting *ast.AnnotationArg, got []byte, compare func(path string, want []byte) error) error {
	path := t.test.path(setting)
	want, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = setting.Value.Errorf(codeBadTest, "there is no file %s", path).WithHint("--update writes it from the result")
	case err != nil:
		return err
	default:
		err = compare(path, want)
	}
	if !t.Update || ctx.Err() != nil {
		return err
	}
	if err != nil {
		if err := t.update(path, got, err); err != nil {
			return err
		}
	}
	t.fixed = append(t.fixed, path)
	return nil
}

func (t *trial) update(path string, content []byte, mismatch error) error {
	if filekind.IsScript(path) || slices.ContainsFunc(t.fixed, func(other string) bool { return cli.SameFile(path, other) }) {
		problems := cli.Diagnostics(mismatch)
		problems[0].Hint = "--update leaves " + path + " alone: it is a script or an input, or an earlier test expects it as it is"
		return problems
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return &fs.PathError{Op: "write", Path: path, Err: errors.Unwrap(err)}
	}
	if err := atomicfile.WriteFile(path, content); err != nil {
		return err
	}
	t.result.Updated = append(t.result.Updated, path)
	return nil
}

func (t *trial) checkOutput(ctx context.Context) error {
	setting := t.test.output
	if t.output.dropped > 0 {
		return setting.Errorf(codeWrongOutput, "the test printed more than %d MiB, which is too much to compare", outputLimit>>20)
	}
	return t.expect(ctx, setting, t.output.text, func(path string, content []byte) error {
		got, want := linesOf(t.output.text), linesOf(bytes.TrimPrefix(content, []byte("\uFEFF")))
		if slices.Equal(got, want) {
			return nil
		}
		i := 0
		for i < len(got) && i < len(want) && got[i] == want[i] {
			i++
		}
		d := setting.Errorf(codeWrongOutput, "the output differs from %s at line %d", path, i+1).WithHint(updateHint)
		d.Notes = []diag.Note{{Message: "got  " + quoteLine(got, i)}, {Message: "want " + quoteLine(want, i)}}
		return d
	})
}

// linesOf treats both kinds of line end alike, since a checkout may change them.
func linesOf(text []byte) []string {
	return slices.Collect(strings.Lines(strings.ReplaceAll(string(text), "\r\n", "\n")))
}

func quoteLine(lines []string, i int) string {
	if i >= len(lines) {
		return "no more lines"
	}
	return fmt.Sprintf("%.500q", lines[i])
}

// checkModel compares the models as they would be saved, not as they are in the space.
func (t *trial) checkModel(ctx context.Context, models *store.Store) error {
	setting := t.test.expected
	var saved bytes.Buffer
	warnings, err := models.Write(ctx, &saved, t.test.path(setting), store.SaveOptions{Roots: t.test.roots, ModelsOnly: true})
	for _, warning := range warnings {
		warning.Pos = cmp.Or(warning.Pos, setting.Pos())
	}
	if t.result.Warnings = append(t.result.Warnings, warnings...); err != nil {
		return err
	}
	got, err := t.read(ctx, t.test.path(setting), saved.Bytes())
	if err != nil {
		return setting.Errorf(codeWrongModel, "the result cannot be read back: %s", cli.Diagnostics(err)[0].Message)
	}
	return t.expect(ctx, setting, saved.Bytes(), func(path string, content []byte) error {
		want, err := t.read(ctx, path, content)
		if err != nil {
			return err
		}
		result, err := diff.Compare(ctx, want, got, diff.Options{IgnoreOrder: t.test.ignoreOrder})
		if err != nil || result.Equal() {
			return err
		}
		d := setting.Errorf(codeWrongModel, "%s from %s to the result", wording.Count(len(result.Differences), "difference"), path)
		d.Notes = describe(want, result.Differences)
		return d.WithHint(updateHint)
	})
}

func (t *trial) read(ctx context.Context, name string, content []byte) (*store.Store, error) {
	options := t.storeOptions()
	options.Positions = true
	models, err := store.New(options)
	if err == nil {
		_, err = models.LoadReader(ctx, name, bytes.NewReader(content))
	}
	return models, err
}

// describe points into the expected model only, as the result is in no file.
func describe(want *store.Store, differences []diff.Difference) []diag.Note {
	var notes []diag.Note
	for i, d := range differences {
		if i == mostDifferences {
			return append(notes, diag.Note{Message: fmt.Sprintf("... and %d more", len(differences)-i)})
		}
		at, _ := want.Position(d.A)
		notes = append(notes, diag.Note{Message: d.String(), Pos: diag.Position{File: at.File, Line: at.Line}})
	}
	return notes
}
