package repl

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/internal/atomicfile"
)

func isTerminal(app *cli.App) bool {
	return app.Stdin == os.Stdin && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd()))
}

// A terminal edits lines. It is in the editor's mode only while it does, so a
// run that ends the process leaves it as it was.
type terminal struct {
	editor         *liner.State
	usual, editing liner.ModeApplier
	signals        chan os.Signal
	historyFile    string // empty if there is no place for one
}

func openTerminal(complete liner.WordCompleter) (*terminal, error) {
	usual, err := liner.TerminalMode()
	if err != nil {
		return nil, err
	}
	t := &terminal{usual: usual, editor: liner.NewLiner(), signals: make(chan os.Signal, 1)}
	if t.editing, err = liner.TerminalMode(); err != nil {
		return nil, errors.Join(err, t.editor.Close())
	}
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(complete)
	if cache, err := os.UserCacheDir(); err == nil {
		t.historyFile = filepath.Join(cache, "vtcl", "history")
		if old, err := os.ReadFile(t.historyFile); err == nil {
			_, _ = t.editor.ReadHistory(bytes.NewReader(old)) // a damaged history is worth what can be read of it
		}
	}
	signal.Notify(t.signals, os.Interrupt, syscall.SIGTERM)
	go t.watchSignals()
	return t, nil
}

// watchSignals lets no Ctrl-C end the session, not even one that comes just
// after the statement that it was meant for.
func (t *terminal) watchSignals() {
	for received := range t.signals {
		if received == syscall.SIGTERM {
			_ = t.usual.ApplyMode() // the last thing that can be done
			os.Exit(int(cli.Failed))
		}
	}
}

func (t *terminal) line(further bool) (string, error) {
	prompt := "vtcl> "
	if further {
		prompt = "  ... "
	}
	if err := t.editing.ApplyMode(); err != nil {
		return "", err
	}
	line, err := t.editor.Prompt(prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		err = errDropped
	case errors.Is(err, io.EOF):
		fmt.Println()
	}
	return line, errors.Join(err, t.usual.ApplyMode())
}

func (t *terminal) remember(text string) { t.editor.AppendHistory(oneLine(text)) }

// close keeps the history if it can. A session is of use without.
func (t *terminal) close() {
	signal.Stop(t.signals)
	close(t.signals)
	_ = t.editor.Close()
	var history bytes.Buffer
	if _, err := t.editor.WriteHistory(&history); err == nil && t.historyFile != "" && os.MkdirAll(filepath.Dir(t.historyFile), 0o700) == nil {
		_ = atomicfile.WriteFile(t.historyFile, history.Bytes())
	}
}
