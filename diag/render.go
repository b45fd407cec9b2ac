package diag

import (
	"fmt"
	"strings"
	"unicode"
)

// excerptWidth bounds the source shown, since a whole model may be one line.
const excerptWidth = 160

// Render returns the diagnostic as a terminal shows it: the message, the
// source line with a caret, the hint and the notes. It ends with a newline.
func (d *Diagnostic) Render() string {
	var b strings.Builder
	b.WriteString(printable(d.Error()) + "\n")
	if d.Source != "" && d.Pos.Line > 0 {
		line, marks := d.excerpt()
		gutter := fmt.Sprintf("%5d", d.Pos.Line)
		fmt.Fprintf(&b, "%s | %s\n", gutter, printable(line))
		if marks != "" {
			fmt.Fprintf(&b, "%*s | %s\n", len(gutter), "", marks)
		}
	}
	if d.Hint != "" {
		fmt.Fprintf(&b, "  hint: %s\n", printable(d.Hint))
	}
	for _, note := range d.Notes {
		b.WriteString("  " + printable(note.Message))
		if where := note.Pos.String(); where != "" {
			b.WriteString(" (" + printable(where) + ")")
		}
		b.WriteByte('\n')
	}
	return b.String()
}

// excerpt returns the part of the source line around Pos, and the carets that
// go under it.
func (d *Diagnostic) excerpt() (line, marks string) {
	text := []rune(d.Source)
	start := min(max(d.Pos.Column-1, 0), len(text))
	if cut := start - excerptWidth/2; len(text) > excerptWidth && cut > 0 {
		text = append([]rune("..."), text[cut:]...)
		start += len("...") - cut
	}
	if len(text) > excerptWidth {
		text = append(text[:excerptWidth], []rune("...")...)
	}
	if d.Pos.Column == 0 {
		return string(text), ""
	}
	width := 1
	if d.End.Line == d.Pos.Line {
		width = max(1, min(d.End.Column-d.Pos.Column, len(text)-start))
	}
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(text[:start]))
	return string(text), indent + strings.Repeat("^", width)
}

// printable keeps control characters in users' text from driving the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' && r != '\n' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
