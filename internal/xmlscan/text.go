package xmlscan

import (
	"bytes"
	"encoding/binary"
	"math/bits"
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

// Text is searched a word at a time.
const (
	wordSize = 8
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// plainLength returns how far text goes without the byte stop, or any that needs a closer look.
func plainLength(text []byte, stop byte) (length int) {
	for stops := lowBits * uint64(stop); len(text)-length >= wordSize; length += wordSize {
		// The first byte that is not ASCII, or that a subtraction takes below zero, has its high bit set.
		word := binary.LittleEndian.Uint64(text[length:])
		found := word | (word - lowBits*' ') | ((word ^ stops) - lowBits) | ((word ^ lowBits*'&') - lowBits) | ((word ^ lowBits*'<') - lowBits)
		if found &= highBits; found != 0 {
			return length + bits.TrailingZeros64(found)/8
		}
	}
	for _, c := range text[length:] {
		if c-' ' >= utf8.RuneSelf-' ' || c == stop || c == '&' || c == '<' {
			break
		}
		length++
	}
	return length
}

// unescape returns what data[from:to] stands for.
func (l *lexer) unescape(from, to int, where context) (span, error) {
	if plainLength(l.data[from:to], '<') == to-from {
		return spanOf(from, to), nil
	}
	return l.decodeText(from, to, where)
}

func (l *lexer) decodeText(at, to int, where context) (span, error) {
	first := len(l.decoded)
	for at < to {
		r, size := utf8.DecodeRune(l.data[at:to])
		switch {
		case r == utf8.RuneError && size == 1:
			return span{}, l.errNotUTF8(at)
		case !isChar(r, false):
			return span{}, l.errorAt(at, CodeSyntax, "XML cannot hold the character %U", r)
		case r == '&' && where != inCDATA:
			var err error
			if r, size, err = l.reference(at, to); err != nil {
				return span{}, err
			}
		case r == '<' && where == inAttribute:
			return span{}, l.errorAt(at, CodeSyntax, "an attribute value cannot hold <").
				WithHint("write &lt; or add the missing quote")
		case (r == '\n' || r == '\t') && where == inAttribute:
			r = ' '
		}
		l.decoded = utf8.AppendRune(l.decoded, r)
		at += size
	}
	return spanOf(len(l.data)+first, len(l.data)+len(l.decoded)), nil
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
