package command_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/vtcl-go/vtcl/internal/doctest"
	"github.com/vtcl-go/vtcl/transformations"
)

// TestManual runs the examples of the README and of each page of the manual,
// in a folder that has the shipped transformations as a clone does.
func TestManual(t *testing.T) {
	top := filepath.Join("..", "..", "..")
	pages, err := filepath.Glob(filepath.Join(top, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no pages: %v", err)
	}
	for _, page := range append(pages, filepath.Join(top, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			shipped := filepath.Join(dir, "transformations")
			if err := os.CopyFS(shipped, transformations.FS()); err != nil {
				t.Fatal(err)
			}
			runner := doctest.Runner{Dir: dir, Model: filepath.Join(shipped, "model.xmi")}
			if _, err := runner.Page(t.Context(), page); err != nil {
				t.Error(err)
			}
		})
	}
}
