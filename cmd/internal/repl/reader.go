package repl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/lsp"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/textenc"
	"github.com/vtcl-go/vtcl/lang"
)

// errDropped is what a lineSource returns when the user gives an input up.
var errDropped = errors.New("dropped")

// A lineSource is a terminal or a pipe.
type lineSource interface {
	// line returns the first line of an input, or a further one.
	line(further bool) (string, error)
	// remember offers a whole input for recall.
	remember(text string)
}

type pipe struct{ *bufio.Scanner }

func newPipe(r io.Reader) pipe {
	const longestLine = 16 << 20
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, longestLine)
	return pipe{lines}
}

func (p pipe) line(bool) (string, error) {
	if p.Scan() {
		return textenc.Decode(p.Bytes()), nil
	}
	if err := p.Err(); err != nil {
		return "", fmt.Errorf("cannot read standard input: %w", err)
	}
	return "", io.EOF
}

func (pipe) remember(string) {}

// A reader joins lines into inputs.
type reader struct {
	lines       lineSource
	interactive bool
	count       int      // of the lines read
	ahead       []string // a line that was read, and starts the next input
}

func (r *reader) line(further bool) (string, error) {
	if len(r.ahead) > 0 {
		line := r.ahead[0]
		r.ahead = nil
		return line, nil
	}
	r.count++
	return r.lines.line(further)
}

// next returns the next input. It is named after the line on which it starts.
func (r *reader) next() (*step, error) {
	for {
		line, err := r.line(false)
		if err == nil && len(wordsOf(line)) == 0 {
			continue
		}
		next := &step{kind: commanding, name: fmt.Sprintf("<input %d>", r.count), text: strings.TrimSpace(line)}
		switch next.text { // what people try first
		case "help":
			next.text = ":help"
		case "exit", "quit":
			next.text = ":quit"
		}
		if err == nil && !strings.HasPrefix(next.text, ":") {
			err = r.finish(next, line)
		}
		if err == nil {
			r.lines.remember(next.text)
		}
		if !errors.Is(err, errDropped) && (err != nil || len(wordsOf(next.text)) > 0) {
			return next, err
		}
	}
}

// finish reads the rest of an input, and fills in its kind and its text.
func (r *reader) finish(next *step, text string) error {
	for {
		var state completeness
		next.kind, next.text, state = classify(text)
		// A person who types one line wants to see it run.
		if state == closed || state == extensible && r.interactive && !strings.Contains(text, "\n") {
			return nil
		}
		line, err := r.line(true)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case state == extensible && !continues(line), isCommand(line):
			r.ahead = []string{line}
			return nil
		}
		text += "\n" + line
	}
}

func isCommand(line string) bool {
	return slices.ContainsFunc(commands(), func(c command) bool { return strings.HasPrefix(line, c.name) })
}

// continues reports whether a line can only be the rest of an earlier one.
func continues(line string) bool {
	tokens, comments := scan.Tokens(line)
	first := line[tokens[0].Start:tokens[0].End]
	return tokens[0].Kind == scan.Operator && first != "-" || tokens[0].Kind == scan.EOF && len(comments) > 0 ||
		slices.Contains([]string{"else", "or", "xor", ";"}, first)
}

type completeness uint8

const (
	closed     completeness = iota // right or wrong, more text changes nothing
	extensible                     // it can run, but could also go on, as with "else"
	unfinished
)

// classify tells what a text is, and returns it in the form in which it runs: a
// statement gets the semicolon that it lacks, and a term loses one.
func classify(text string) (kind, string, completeness) {
	words := wordsOf(text)
	if opensComment(words) {
		return executing, text, unfinished
	}
	if len(words) == 0 || words[0] == "@" || lsp.StartsConstruct(words[0]) {
		return classifyFragment(text)
	}
	if words[len(words)-1] == ";" {
		// Several calls, or one for its effect, as in `startTrigger("t");`.
		if _, problems := lang.ParseFragment("", []byte(text)); !problems.HasErrors() {
			return executing, text, closed
		}
		tokens, _ := scan.Tokens(text)
		text = text[:tokens[len(words)-1].Start]
	}
	if _, problems := lang.ParsePatternCall("", []byte(text)); words[0] == "find" && !problems.HasErrors() {
		return finding, text, closed
	}
	if _, problems := lang.ParseTerm("", []byte(text)); isUnfinished(problems) && words[len(words)-1] != ";" {
		return evaluating, text, unfinished
	}
	return evaluating, text, closed
}

func classifyFragment(text string) (kind, string, completeness) {
	parse := func(more string) diag.List {
		_, problems := lang.ParseFragment("", []byte(text+more))
		return problems
	}
	switch problems := parse(""); {
	case !problems.HasErrors() && (isUnfinished(parse("\nelse")) || isUnfinished(parse("\nor"))):
		return executing, text, extensible
	case !isUnfinished(problems):
		return executing, text, closed
	case parse("\n;").HasErrors():
		return executing, text, unfinished
	}
	tokens, _ := scan.Tokens(text)
	end := tokens[len(tokens)-2].End
	return executing, text[:end] + ";" + text[end:], extensible
}

func isUnfinished(problems diag.List) bool {
	return slices.ContainsFunc(problems, func(d *diag.Diagnostic) bool { return d.Code == "unexpected-end" })
}

func opensComment(words []string) bool {
	return len(words) > 0 && strings.HasPrefix(words[len(words)-1], "/*")
}

// wordsOf returns the tokens of a text, without its comments.
func wordsOf(text string) []string {
	tokens, _ := scan.Tokens(text)
	words := make([]string, len(tokens)-1)
	for i := range words {
		words[i] = text[tokens[i].Start:tokens[i].End]
	}
	return words
}

// oneLine returns a text that means the same, without comments and line ends.
func oneLine(text string) string {
	if !strings.Contains(text, "\n") {
		return strings.TrimSpace(text)
	}
	var line strings.Builder
	tokens, _ := scan.Tokens(text)
	for i, token := range tokens[:len(tokens)-1] {
		if i > 0 && tokens[i-1].End < token.Start {
			line.WriteByte(' ')
		}
		line.WriteString(text[token.Start:token.End])
	}
	return line.String()
}
