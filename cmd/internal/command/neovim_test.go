package command_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestNeovim edits a script in a real editor, with the shipped set-up.
func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil {
		t.Skip("Neovim is not installed")
	}
	root, err := filepath.Abs(filepath.Join("..", "..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	nvim := exec.CommandContext(t.Context(), "nvim", "--headless", "--clean", "-n",
		"--cmd", "lua vim.opt.runtimepath:append(vim.env.PLUGIN)", "-c", "lua dofile(vim.env.DRIVER)", "-c", "cquit")
	home := t.TempDir()
	nvim.Dir = t.TempDir()
	nvim.Env = append(os.Environ(), "HOME="+home, "XDG_CACHE_HOME="+home, "XDG_STATE_HOME="+home,
		"PLUGIN="+filepath.Join(root, "editors", "nvim"), "DRIVER="+filepath.Join(root, "testdata", "editors", "neovim.lua"))
	if out, err := nvim.CombinedOutput(); err != nil || !strings.Contains(string(out), "passed") {
		t.Errorf("%v\n%s", err, out)
	}
}
