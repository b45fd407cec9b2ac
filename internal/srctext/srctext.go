// Package srctext turns byte offsets in a script or a VTML file into positions
// and diagnostics.
package srctext

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/diag"
)

// A Source is the text of one file.
type Source struct {
	Name  string // the file name that diagnostics show
	Text  string // UTF-8, with "\n" line ends and no byte order mark
	lines []int  // the offset at which each line starts
}

// New returns the source for text that is already decoded.
func New(name, text string) *Source {
	lines := make([]int, 1, strings.Count(text, "\n")+1)
	for i := range len(text) {
		if text[i] == '\n' {
			lines = append(lines, i+1)
		}
	}
	return &Source{Name: name, Text: text, lines: lines}
}

// Line returns the number, from 1, of the line that holds a byte offset.
func (s *Source) Line(offset int) int {
	line, _ := slices.BinarySearch(s.lines, offset+1)
	return line
}

// LineStart returns the byte offset of a line, or the length of the text if
// the line lies past its end.
func (s *Source) LineStart(line int) int {
	if line > len(s.lines) {
		return len(s.Text)
	}
	return s.lines[max(line, 1)-1]
}

// LineText returns a line without its line end.
func (s *Source) LineText(line int) string {
	return strings.TrimSuffix(s.Text[s.LineStart(line):s.LineStart(line+1)], "\n")
}

// Position returns the line and column of a byte offset.
func (s *Source) Position(offset int) diag.Position {
	line := s.Line(offset)
	column := utf8.RuneCountInString(s.Text[s.LineStart(line):offset]) + 1
	return diag.Position{File: s.Name, Line: line, Column: column}
}

// A Span is the bytes Start up to End of a source. The zero Span is
// nowhere.
type Span struct {
	Src        *Source
	Start, End int
}

// Loc returns s, so that an interface can ask for the Span that a struct embeds.
func (s Span) Loc() Span { return s }

// Pos returns the line and column at which the span starts.
func (s Span) Pos() diag.Position {
	if s.Src == nil {
		return diag.Position{}
	}
	return s.Src.Position(s.Start)
}

// Text returns the span as it is written.
func (s Span) Text() string {
	if s.Src == nil {
		return ""
	}
	return s.Src.Text[s.Start:s.End]
}

// Errorf returns an error that points at the span and shows its source line.
func (s Span) Errorf(code diag.Code, format string, args ...any) *diag.Diagnostic {
	return s.locate(diag.Errorf(s.Pos(), code, format, args...))
}

// Warningf is like Errorf for a warning.
func (s Span) Warningf(code diag.Code, format string, args ...any) *diag.Diagnostic {
	return s.locate(diag.Warningf(s.Pos(), code, format, args...))
}

func (s Span) locate(d *diag.Diagnostic) *diag.Diagnostic {
	if s.Src != nil {
		d.End = s.Src.Position(s.End)
		d.Source = s.Src.LineText(d.Pos.Line)
	}
	return d
}
