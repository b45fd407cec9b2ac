package lsp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/scan"
)

// The bits of a token's modifiers.
const (
	modifierDeclaration = 1 << iota
	modifierLibrary
)

func tokenLegend() legend {
	l := legend{Modifiers: []string{"declaration", "defaultLibrary"}}
	for k := range kindCount {
		l.Types = append(l.Types, k.style().token)
	}
	return l
}

type semanticToken struct {
	start, end int
	kind       kind
	modifiers  int
}

func (a *analysis) semanticTokens(queryParams) (semanticTokens, error) {
	tokens := append(a.nameTokens(), a.plainTokens()...)
	slices.SortStableFunc(tokens, func(p, q semanticToken) int { return cmp.Compare(p.start, q.start) })
	e := tokenEncoder{text: a.src.Text, data: []int{}}
	for _, t := range tokens {
		if t.start >= e.covered { // a name comes before the plain token at its place
			e.add(t)
		}
	}
	return semanticTokens{e.data}, nil
}

func (a *analysis) nameTokens() []semanticToken {
	var tokens []semanticToken
	kinds := map[target]kind{}
	for _, o := range a.index() {
		k, ok := kinds[o.target]
		if !ok {
			k = a.kindOf(o.target)
			kinds[o.target] = k
		}
		t := semanticToken{o.Start, o.End, k, 0}
		if o.declares() {
			t.modifiers = modifierDeclaration
		} else if o.function != "" {
			t.modifiers = modifierLibrary
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// plainTokens returns those whose kind shows in their text.
func (a *analysis) plainTokens() []semanticToken {
	file := a.program.Main.File
	var tokens []semanticToken
	for _, c := range file.Comments {
		tokens = append(tokens, semanticToken{c.Start, c.End, kindComment, 0})
	}
	docs, ws := keywordDocs(), wordsOf(file.Span)
	for i, w := range ws {
		var k kind
		switch text := w.Text(); {
		case w.kind == scan.String:
			k = kindString
		case w.kind == scan.Number:
			k = kindNumber
		case w.kind == scan.Operator || text == "!" || text == "=/=" || text == "#":
			k = kindOperator
		case text == "@" || w.kind == scan.Name && ws.text(i-1) == "@":
			k = kindAnnotation
		case docs[text] != "":
			k = kindKeyword
		default:
			continue
		}
		tokens = append(tokens, semanticToken{w.Start, w.End, k, 0})
	}
	return tokens
}

// A tokenEncoder places each token relative to the one before, and cuts it at
// line ends, which not every editor lets a token cross.
type tokenEncoder struct {
	text     string
	data     []int
	previous int // the offset at which the last piece starts
	covered  int // and at which it ends
}

func (e *tokenEncoder) add(t semanticToken) {
	start := t.start
	for line := range strings.Lines(e.text[t.start:t.end]) {
		if piece := strings.TrimSuffix(line, "\n"); piece != "" {
			between := e.text[e.previous:start]
			column := width(between[strings.LastIndexByte(between, '\n')+1:])
			e.data = append(e.data, strings.Count(between, "\n"), column, width(piece), int(t.kind), t.modifiers)
			e.previous = start
		}
		start += len(line)
	}
	e.covered = t.end
}
