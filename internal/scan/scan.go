// Package scan splits VTCL text into tokens. It accepts any text, so tools can
// use it on a script that does not parse.
package scan

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Kind classifies tokens.
type Kind uint8

// The kinds of token. Keywords are not reserved, so they are Names.
const (
	EOF      Kind = iota
	Name          // a word or a quoted name, or several joined by dots
	Number        // without a sign
	String        // with its quotes
	Operator      // a binary operator other than xor
	Punct
	Comment
	Invalid // text that is no token
)

// A Token is the bytes Start up to End of a text.
type Token struct {
	Kind       Kind
	Start, End int32
}

// Tokens splits a text into tokens, the last of which is EOF, and comments.
func Tokens(text string) (tokens, comments []Token) {
	const bytesPerToken = 5
	tokens = make([]Token, 0, len(text)/bytesPerToken+1)
	for at := skipSpace(text, 0); at < len(text); {
		kind, end := scanToken(text, at)
		token := Token{kind, int32(at), int32(end)}
		if kind == Comment {
			comments = append(comments, token)
		} else {
			tokens = append(tokens, token)
		}
		at = skipSpace(text, end)
	}
	return append(tokens, Token{EOF, int32(len(text)), int32(len(text))}), comments
}

func scanToken(text string, at int) (kind Kind, end int) {
	rest := text[at:]
	switch c := rest[0]; {
	case startsSegment(rest):
		return scanName(text, at)
	case c == '"':
		end, closed := scanQuoted(text, at)
		if !closed {
			return Invalid, end
		}
		return String, end
	case isDigit(rune(c)):
		return scanNumber(text, at)
	case strings.HasPrefix(rest, "//"):
		return Comment, skip(text, at, func(r rune) bool { return r != '\n' })
	case strings.HasPrefix(rest, "/*"):
		if length := strings.Index(rest[2:], "*/"); length >= 0 {
			return Comment, at + length + len("/**/")
		}
		return Invalid, len(text)
	}
	kind, length := scanSymbol(rest)
	return kind, at + length
}

func scanSymbol(rest string) (kind Kind, length int) {
	if strings.HasPrefix(rest, "=/=") {
		return Punct, 3
	}
	switch rest[:min(2, len(rest))] {
	case "||", "&&", "==", "!=", "<=", ">=":
		return Operator, 2
	}
	switch rest[0] {
	case '<', '>', '+', '-', '*', '/', '%':
		return Operator, 1
	case '(', ')', '{', '}', ',', ';', ':', '=', '!', '#', '@':
		return Punct, 1
	}
	_, length = utf8.DecodeRuneInString(rest)
	return Invalid, length
}

// scanName takes a whole qualified name as one token, so that a keyword is
// never seen in one.
func scanName(text string, at int) (kind Kind, end int) {
	for at >= 0 {
		var closed bool
		if end, closed = scanSegment(text, at); !closed {
			return Invalid, end
		}
		at = nextSegment(text, end)
	}
	return Name, end
}

func scanSegment(text string, at int) (end int, closed bool) {
	if text[at] == '\'' {
		return scanQuoted(text, at)
	}
	return skip(text, at, isWordPart), true
}

// nextSegment returns where a name goes on after a dot, or -1 if it has ended.
func nextSegment(text string, end int) int {
	dot := skipSpace(text, end)
	if !strings.HasPrefix(text[dot:], ".") {
		return -1
	}
	if next := skipSpace(text, dot+1); startsSegment(text[next:]) {
		return next
	}
	return -1
}

func scanQuoted(text string, at int) (end int, closed bool) {
	for end = at + 1; end < len(text) && text[end] != '\n'; end++ {
		switch {
		case text[end] == text[at]:
			return end + 1, true
		case text[end] == '\\' && end+1 < len(text) && text[end+1] != '\n':
			end++
		}
	}
	return end, false
}

func scanNumber(text string, at int) (kind Kind, end int) {
	end = skip(text, at, isDigit)
	for _, marks := range [][]string{{"."}, {"e", "E", "e-", "E-", "e+", "E+"}} {
		for _, mark := range marks {
			if rest, ok := strings.CutPrefix(text[end:], mark); ok && rest != "" && isDigit(rune(rest[0])) {
				end = skip(text, end+len(mark), isDigit)
				break
			}
		}
	}
	if junk := skip(text, end, isWordPart); junk > end {
		return Invalid, junk
	}
	return Number, end
}

func skip(text string, at int, accept func(rune) bool) int {
	for i, r := range text[at:] {
		if !accept(r) {
			return at + i
		}
	}
	return len(text)
}

func skipSpace(text string, at int) int { return skip(text, at, unicode.IsSpace) }

func startsSegment(rest string) bool {
	r, _ := utf8.DecodeRuneInString(rest)
	return r == '\'' || isWordStart(r)
}

func isDigit(r rune) bool     { return '0' <= r && r <= '9' }
func isWordStart(r rune) bool { return r == '_' || r == '$' || unicode.IsLetter(r) }
func isWordPart(r rune) bool  { return isWordStart(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

// Segments calls yield with the offsets of each part of a Name token's text.
func Segments(name string, yield func(start, end int)) {
	for at := 0; at >= 0; {
		end, _ := scanSegment(name, at)
		yield(at, end)
		at = nextSegment(name, end)
	}
}

// IsWord reports whether a text is one name without dots or quotes.
func IsWord(text string) bool {
	return startsSegment(text) && skip(text, 0, isWordPart) == len(text)
}

// IsVariable reports whether the text of a Name token is that of a variable.
func IsVariable(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return name == "_" || unicode.IsUpper(first) && !strings.Contains(name, ".")
}
