package cli

import (
	"io"
	"strings"
	"testing"
)

// screen returns what a terminal shows after some text.
func screen(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		shown := ""
		for pass := range strings.SplitSeq(line, "\r") {
			shown = pass + shown[min(len(pass), len(shown)):]
		}
		lines[i] = strings.TrimRight(shown, " ")
	}
	return strings.Join(lines, "\n")
}

func TestStatusLineLeavesOtherTextWhole(t *testing.T) {
	var terminal strings.Builder
	app, line := NewApp(nil, &terminal, &terminal), &statusLine{terminal: &terminal}
	app.console.status = line
	show := func(text string) {
		if _, err := io.WriteString(app.Stdout, text); err != nil || app.Flush() != nil {
			t.Fatal(err)
		}
	}
	expect := func(want string) {
		t.Helper()
		if got := screen(terminal.String()); got != want {
			t.Fatalf("the screen shows %q, want %q", got, want)
		}
	}
	line.draw("a status that is too long", 9)
	expect("a status")
	line.draw("short", 80)
	expect("short")
	show("ab")
	line.draw("hidden", 80)
	line.draw("hidden", 80)
	expect("ab")
	show("c\n")
	line.draw("not yet", 80)
	expect("abc\n")
	line.draw("back", 80)
	expect("abc\nback")
	line.erase()
	expect("abc\n")
}
