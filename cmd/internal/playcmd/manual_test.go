package playcmd_test

import (
	"path/filepath"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/scripttest"
)

// TestManual runs the examples of the pages that need vtcl-play.
func TestManual(t *testing.T) {
	for _, page := range scripttest.PlayPages() {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			if scripttest.Page(t, filepath.Join("..", "..", "..", "docs", page)) == 0 {
				t.Error("the page has no examples")
			}
		})
	}
}
