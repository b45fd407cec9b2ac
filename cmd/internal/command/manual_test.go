package command_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/scripttest"
)

// TestManual runs the examples of the README and of each page of the manual.
func TestManual(t *testing.T) {
	top := filepath.Join("..", "..", "..")
	pages, err := filepath.Glob(filepath.Join(top, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no pages: %v", err)
	}
	for _, page := range append(pages, filepath.Join(top, "README.md")) {
		if slices.Contains(scripttest.PlayPages(), filepath.Base(page)) {
			continue // package playcmd runs it
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			scripttest.Page(t, page)
		})
	}
}
