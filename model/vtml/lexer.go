package vtml

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/srctext"
	"github.com/vtcl-go/vtcl/internal/strlit"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// A span is a part of the text. An empty one stands for a part that is absent.
type span struct{ start, end int32 }

func spanOf(start, end int) span { return span{int32(start), int32(end)} }

func (s span) absent() bool { return s.start == s.end }

// A source is the text of a file, with the problems found in it.
type source struct {
	*srctext.Source
	log whole.Log
}

func (s *source) text(at span) string { return s.Text[at.start:at.end] }

func (s *source) errorf(at span, code diag.Code, format string, args ...any) whole.Reported {
	if s.log.Full() {
		return whole.Reported{Diagnostic: &diag.Diagnostic{}} // finding a column costs the length of its line
	}
	return s.log.Add(srctext.Span{Src: s.Source, Start: int(at.start), End: int(at.end)}.Errorf(code, format, args...))
}

type tokenKind uint8

const (
	tokenEnd    tokenKind = iota
	tokenPath             // names joined by dots
	tokenString           // in double quotes
	tokenSign             // "->", or any one other character
	tokenBroken           // reported already
)

type token struct {
	kind tokenKind
	span
}

// scan returns the first token at or after an offset.
func (s *source) scan(at int) token {
	at = s.skipBlanks(at)
	rest := s.Text[at:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token{tokenEnd, spanOf(at, at)}
	case strings.HasPrefix(rest, "/*"):
		s.errorf(spanOf(at, at+2), codeSyntax, "this comment is never closed")
		return token{tokenBroken, spanOf(at, len(s.Text))}
	case r == '"':
		return s.scanQuoted(at, tokenString)
	case r == '.' || startsName(rest):
		return s.scanPath(at)
	case strings.HasPrefix(rest, "->"):
		size = len("->")
	}
	return token{tokenSign, spanOf(at, at+size)}
}

// skipBlanks skips white space, and the comments that are closed.
func (s *source) skipBlanks(at int) int {
	for {
		rest := strings.TrimLeftFunc(s.Text[at:], unicode.IsSpace)
		var closed bool
		switch at = len(s.Text) - len(rest); {
		case strings.HasPrefix(rest, "//"):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			if _, rest, closed = strings.Cut(rest[2:], "*/"); !closed {
				return at
			}
		default:
			return at
		}
		at = len(s.Text) - len(rest)
	}
}

func (s *source) scanPath(start int) token {
	at := start
	if s.Text[at] == '.' {
		at++
	}
	for startsName(s.Text[at:]) {
		if s.Text[at] != '\'' {
			at += wordLength(s.Text[at:])
		} else if name := s.scanQuoted(at, tokenPath); name.kind == tokenBroken {
			return name
		} else {
			at = int(name.end)
		}
		if rest, dotted := strings.CutPrefix(s.Text[at:], "."); !dotted || !startsName(rest) {
			break
		}
		at++
	}
	return token{tokenPath, spanOf(start, at)}
}

func (s *source) scanQuoted(start int, kind tokenKind) token {
	length, closed := quotedLength(s.Text[start:])
	at := spanOf(start, start+length)
	switch {
	case !closed:
		s.errorf(at, codeSyntax, "this quote is not closed on its line").Hint(`write a line break as \n`)
		return token{tokenBroken, at}
	case kind == tokenPath && length == len("''"):
		s.errorf(at, codeSyntax, "a name cannot be empty")
		return token{tokenBroken, at}
	}
	strlit.Unescape(s.Text[start+1:at.end-1], func(from, to int) {
		escape := spanOf(start+1+from, start+1+to)
		s.errorf(escape, codeSyntax, "%s is not an escape", s.text(escape)).Hint(strlit.Hint)
	})
	return token{kind, at}
}

// quotedLength measures the literal that starts text, or else the rest of its line.
func quotedLength(text string) (length int, closed bool) {
	escaped := false
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '\n':
			return i, false
		case text[i] == text[0] && !escaped:
			return i + 1, true
		}
		escaped = text[i] == '\\' && !escaped
	}
	return len(text), false
}

func startsName(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return r == '\'' || isWordPart(r)
}

func wordLength(text string) int {
	for i, r := range text {
		if !isWordPart(r) {
			return i
		}
	}
	return len(text)
}

func isWordPart(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '$' || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// cutName splits a well-formed path that has no leading dot into its first
// name and the path after that.
func cutName(path string) (name, rest string) {
	if path[0] != '\'' {
		name, rest, _ = strings.Cut(path, ".")
		return name, rest
	}
	length, _ := quotedLength(path)
	return unquote(path[:length]), strings.TrimPrefix(path[length:], ".")
}

func unquote(literal string) string { return strlit.Unescape(literal[1:len(literal)-1], nil) }

// appendName appends a name, in quotes if it needs them.
func appendName(dst []byte, name string) []byte {
	if name != anonymous && wordLength(name) == len(name) {
		return append(dst, name...)
	}
	return strlit.AppendQuoted(dst, name, '\'')
}
