package command_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/command"
)

// A script test cannot hold these bytes.
func TestFmtRewritesEncodings(t *testing.T) {
	const machine = "\nmachine m {}\n"
	for _, test := range []struct {
		before, after, message string
		status                 cli.Status
	}{
		{"\uFEFF// é\r", "// é", "", cli.Done},
		{"// \xe9", "// é", "warning[unknown-encoding]", cli.Done},
		{"// \x81\x40", "// \x81\x40", "error[unknown-encoding]", cli.Refused},
		{"\uFEFF// \xe9", "\uFEFF// \xe9", "error[unknown-encoding]", cli.Refused},
	} {
		path := filepath.Join(t.TempDir(), "m.vtcl")
		if err := os.WriteFile(path, []byte(test.before+machine), 0o600); err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		app := cli.NewApp(nil, &out, &out)
		status := app.Execute(command.Root(app), []string{"fmt", "-w", path})
		got, _ := os.ReadFile(path)
		said := strings.Contains(out.String(), test.message) && (out.Len() == 0) == (test.message == "")
		if status != test.status || string(got) != test.after+machine || !said {
			t.Errorf("%q: status %d, file %q, output %q", test.before, status, got, &out)
		}
	}
}
