package scripttest

import (
	"path/filepath"
	"testing"

	"github.com/vtcl-go/vtcl/internal/doctest"
)

// PlayPages returns the pages of the manual whose examples need vtcl-play.
func PlayPages() []string { return []string{"pictures.md", "teaching.md"} }

// Page runs the examples of a Markdown page, in a folder that has the shipped
// transformations as a clone does. It returns how many there are.
func Page(t *testing.T, page string) int {
	shipped := copyShipped(t, "transformations")
	runner := doctest.Runner{Dir: filepath.Dir(shipped), Model: filepath.Join(shipped, "model.xmi")}
	examples, err := runner.Page(t.Context(), page)
	if err != nil {
		t.Error(err)
	}
	return examples
}
