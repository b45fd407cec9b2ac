package lsp

import (
	"strings"
	"unicode/utf16"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
)

// The editor's text may have any line ends, and an ast.Source has only "\n".
// Lines and columns are the same in both, so a position fits either.

// width returns the length of a text in UTF-16 code units.
func width(text string) int {
	units := 0
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

func positionOf(src *ast.Source, offset int) position {
	line := src.Line(offset)
	return position{line - 1, width(src.Text[src.LineStart(line):offset])}
}

func rangeOf(n ast.Node) textRange {
	span := n.Loc()
	return textRange{positionOf(span.Src, span.Start), positionOf(span.Src, span.End)}
}

// offsetOf returns the byte offset of a position in a text with any line ends.
// A position past the end of its line, or of the text, stands for that end.
func offsetOf(text string, p position) int {
	start := 0
	for range p.Line {
		length := strings.IndexAny(text[start:], "\r\n")
		if length < 0 {
			return len(text)
		}
		if start += length; strings.HasPrefix(text[start:], "\r\n") {
			start++
		}
		start++
	}
	units := 0
	for i, r := range text[start:] {
		if units += utf16.RuneLen(r); units > p.Character || r == '\r' || r == '\n' {
			return start + i
		}
	}
	return len(text)
}

// spanOf returns the text from one position of a diagnostic to another, which
// may be unknown.
func spanOf(src *ast.Source, from, to diag.Position) ast.Span {
	offset := func(p diag.Position) int {
		start, line, column := src.LineStart(p.Line), src.LineText(max(p.Line, 1)), 1
		for i := range line {
			if column++; column > p.Column {
				return start + i
			}
		}
		return start + len(line)
	}
	return ast.Span{Src: src, Start: offset(from), End: max(offset(from), offset(to))}
}
