package cli

import (
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

const (
	// statusDelay is how long a command may take without a status line.
	statusDelay    = time.Second
	statusInterval = 200 * time.Millisecond
)

// A statusLine is the last line of a terminal, which is rewritten in place and
// rubbed out before anything else appears. The lock of the console guards it.
type statusLine struct {
	terminal io.Writer
	// shared is standard output, if that goes to a terminal too.
	shared io.Writer

	shown   int  // characters on the screen
	midLine bool // other text has not ended its line
	busy    bool // other text has come since the last turn
}

// ShowStatus keeps a line of text up to date on standard error until hide is
// called, if that is a terminal and the command takes long. Another goroutine calls text.
func (a *App) ShowStatus(text func() string) (hide func()) {
	stdout, stderr := fileOf(a.Stdout), fileOf(a.Stderr)
	// What goes into a pipe may come out on the terminal at any moment.
	if a.Quiet || !isTerminal(stderr) || isPipe(stdout) || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	line := &statusLine{terminal: stderr}
	if isTerminal(stdout) {
		line.shared = stdout
	}
	c := a.console
	c.mu.Lock()
	defer c.mu.Unlock()
	c.status = line
	var timer *time.Timer
	timer = time.AfterFunc(statusDelay, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if width, _, err := term.GetSize(int(stderr.Fd())); err == nil && c.status == line {
			line.draw(text(), width)
			timer.Reset(statusInterval)
		}
	})
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		timer.Stop()
		line.erase()
		c.status = nil
	}
}

// fileOf returns the file behind a stream, or nil.
func fileOf(w io.Writer) *os.File {
	if s, ok := w.(*stream); ok {
		file, _ := s.file.(*os.File)
		return file
	}
	return nil
}

func isTerminal(file *os.File) bool { return file != nil && term.IsTerminal(int(file.Fd())) }

func isPipe(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&fs.ModeNamedPipe != 0
}

// draw shows a text, unless that would get in the way of other text.
func (l *statusLine) draw(text string, width int) {
	busy := l.busy
	if l.busy = false; busy || l.midLine || width < 2 {
		return
	}
	letters := []rune(text)
	letters = letters[:min(len(letters), width-1)]
	l.show(string(letters), len(letters))
}

func (l *statusLine) erase() {
	if l.shown > 0 {
		l.show("", 0)
	}
}

// show needs no escape sequences, which not every Windows console takes.
func (l *statusLine) show(text string, length int) {
	_, _ = io.WriteString(l.terminal, "\r"+text+strings.Repeat(" ", max(0, l.shown-length))+"\r")
	l.shown = length
}

// giveWay makes room for text that is about to be written to a file.
func (l *statusLine) giveWay(file io.Writer, text []byte) {
	if file == l.terminal || file == l.shared {
		l.erase()
		l.busy, l.midLine = true, text[len(text)-1] != '\n'
	}
}
