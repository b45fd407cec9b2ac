package xmlscan

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/diag"
)

// A context says which rules apply to character data.
type context uint8

const (
	inText context = iota
	inAttribute
	inCDATA
)

// unescape returns what data[from:to] stands for.
func (l *lexer) unescape(from, to int, where context) ([]byte, error) {
	raw := l.data[from:to]
	for _, c := range raw {
		if c-' ' >= utf8.RuneSelf-' ' || c == '&' || c == '<' {
			return l.unescapeSlowly(from, to, where)
		}
	}
	return raw, nil
}

func (l *lexer) unescapeSlowly(at, to int, where context) ([]byte, error) {
	first := len(l.decoded)
	for at < to {
		r, size := utf8.DecodeRune(l.data[at:to])
		switch {
		case r == utf8.RuneError && size == 1:
			return nil, l.errNotUTF8(at)
		case !isChar(r, false):
			return nil, l.errorAt(at, CodeSyntax, "XML cannot hold the character %U", r)
		case r == '&' && where != inCDATA:
			var err error
			if r, size, err = l.reference(at, to); err != nil {
				return nil, err
			}
		case r == '<' && where == inAttribute:
			return nil, l.errorAt(at, CodeSyntax, "an attribute value cannot hold <").
				WithHint("write &lt; or add the missing quote")
		case (r == '\n' || r == '\t') && where == inAttribute:
			r = ' '
		}
		l.decoded = utf8.AppendRune(l.decoded, r)
		at += size
	}
	return l.decoded[first:], nil
}

func (l *lexer) errNotUTF8(at int) *diag.Diagnostic {
	return l.errorAt(at, CodeEncoding, "this text is not UTF-8, and the file declares no other encoding").
		WithHint(`save the file as UTF-8, or name its encoding in the first line: <?xml version="1.0" encoding="windows-1252"?>`)
}

// reference reads the reference to a character or entity at data[at].
func (l *lexer) reference(at, to int) (r rune, size int, err error) {
	name, _, closed := bytes.Cut(l.data[at+1:to], []byte{';'})
	size = len(name) + len("&;")
	if digits, ok := bytes.CutPrefix(name, []byte{'#'}); ok && closed {
		base := 10
		if hex, ok := bytes.CutPrefix(digits, []byte{'x'}); ok {
			digits, base = hex, 16
		}
		code, err := strconv.ParseUint(string(digits), base, 31)
		if err != nil || !isChar(rune(code), l.version11) {
			return 0, 0, l.errorAt(at, CodeSyntax, "&%.20s; is no character that XML can hold", name)
		}
		return rune(code), size, nil
	}
	if r = predefined(string(name)); r != 0 && closed {
		return r, size, nil
	}
	if closed && IsName(string(name)) {
		return 0, 0, l.errorAt(at, CodeEntity, "entity &%s; is not predefined, and those of a DTD are never expanded", name).
			WithHint("write the text itself in its place")
	}
	return 0, 0, l.errorAt(at, CodeSyntax, "& starts no reference here").WithHint("write &amp;")
}

func predefined(entity string) rune {
	switch entity {
	case "lt":
		return '<'
	case "gt":
		return '>'
	case "amp":
		return '&'
	case "quot":
		return '"'
	case "apos":
		return '\''
	}
	return 0
}

// isChar reports whether XML can hold r. Version 1.1 adds control characters,
// as references only.
func isChar(r rune, version11 bool) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r' || version11 && r > 0
	}
	return utf8.ValidRune(r) && r != 0xFFFE && r != 0xFFFF
}

// AppendEscaped appends text so that it reads back the same from an element or
// from an attribute in double quotes. If XML cannot hold a character of text,
// bad is the offset of the first such; else it is -1.
func AppendEscaped(dst []byte, text string, version11 bool) (out []byte, bad int) {
	done := 0
	for i := 0; i < len(text); {
		if c := text[i]; c-' ' < 0x7F-' ' && c != '&' && c != '<' && c != '>' && c != '"' {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size == 1 || !isChar(r, version11) {
			return dst, i
		}
		if r < 0xA0 || r == '\u2028' { // XML 1.1 takes U+0085 and U+2028 for line ends
			dst, done = appendReference(append(dst, text[done:i]...), r), i+size
		}
		i += size
	}
	return append(dst, text[done:]...), -1
}

func appendReference(dst []byte, r rune) []byte {
	switch r {
	case '&':
		return append(dst, "&amp;"...)
	case '<':
		return append(dst, "&lt;"...)
	case '>':
		return append(dst, "&gt;"...)
	case '"':
		return append(dst, "&quot;"...)
	}
	digits := bytes.ToUpper(strconv.AppendInt(nil, int64(r), 16))
	return append(append(append(dst, "&#x"...), digits...), ';')
}
