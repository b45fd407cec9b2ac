package scaffold

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
)

func TestWriteAddsWhatIsMissingAndReplacesNothing(t *testing.T) {
	template, err := Starter()
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	expect := func(step string, files int, status cli.Status) {
		t.Helper()
		if written, err := template.Write(folder); len(written) != files || cli.StatusOf(err) != status {
			t.Fatalf("%s: wrote %q with the error %v, want %d files and %v", step, written, err, files, status)
		}
	}
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	model, script := filepath.Join(folder, "model.xmi"), filepath.Join(folder, "plan.vtcl")

	expect("empty folder", len(template.Files), cli.Done)
	expect("all is there", 0, cli.Done)
	check(os.Remove(model))
	expect("one is missing", 1, cli.Done)

	check(os.Remove(model))
	check(os.WriteFile(script, []byte("mine"), 0o666))
	expect("one is edited", 0, cli.Refused)
	if _, err := os.Stat(model); err == nil || !holds(script, []byte("mine")) {
		t.Error("a refused write has changed the folder")
	}
}
