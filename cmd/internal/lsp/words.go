package lsp

import (
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/strlit"
)

// A word is a token with its place in a source.
type word struct {
	ast.Span
	kind scan.Kind
}

type words []word

// wordsOf returns the tokens of a text, without comments and EOF.
func wordsOf(text ast.Span) words {
	tokens, _ := scan.Tokens(text.Text())
	list := make(words, len(tokens)-1)
	for i, t := range tokens[:len(list)] {
		list[i] = word{ast.Span{Src: text.Src, Start: text.Start + int(t.Start), End: text.Start + int(t.End)}, t.Kind}
	}
	return list
}

// text takes any index: there is nothing outside the list.
func (ws words) text(i int) string {
	if i < 0 || i >= len(ws) {
		return ""
	}
	return ws[i].Text()
}

// name splits a word of kind scan.Name into its parts.
func (w word) name() ast.QName {
	name := ast.QName{Span: w.Span}
	scan.Segments(w.Text(), func(start, end int) {
		part := ast.Span{Src: w.Src, Start: w.Start + start, End: w.Start + end}
		name.Parts = append(name.Parts, ast.Ident{Span: part, Name: unquoted(part.Text())})
	})
	return name
}

func unquoted(part string) string {
	if !strings.HasPrefix(part, "'") {
		return part
	}
	return strlit.Unescape(part[1:len(part)-1], nil)
}

// quoted returns one part of a name as a script has to write it.
func quoted(part string) string {
	if scan.IsWord(part) {
		return part
	}
	return string(strlit.AppendQuoted(nil, part, '\''))
}

// written is like quoted for a whole name.
func written(parts []string) string {
	list := make([]string, len(parts))
	for i, part := range parts {
		list[i] = quoted(part)
	}
	return strings.Join(list, ".")
}
