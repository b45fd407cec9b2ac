package command_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/scaffold"
)

// TestShippedScriptsRunAsTheySay copies each into an empty folder, and runs the
// command in its first comment there.
func TestShippedScriptsRunAsTheySay(t *testing.T) {
	templates, err := scaffold.Shipped()
	if err != nil || len(templates) == 0 {
		t.Fatalf("found no scripts: %v", err)
	}
	for _, template := range templates {
		t.Run(template.Name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			commands := []string{"vtcl init --from " + template.Name, template.Command + " --strict"}
			if template.HasTests() {
				commands = append(commands, "vtcl test")
			}
			for _, command := range commands {
				cmd := exec.CommandContext(t.Context(), "vtcl", strings.Fields(command)[1:]...)
				cmd.Dir = dir
				if output, err := cmd.CombinedOutput(); err != nil || strings.Contains(string(output), "warning") {
					t.Fatalf("%s: %v\n%s", command, err, output)
				}
			}
		})
	}
}
