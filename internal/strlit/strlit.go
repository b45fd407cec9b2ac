// Package strlit reads and writes the backslash escapes that strings and
// quoted names take in VTCL and VTML.
package strlit

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// Hint tells the writer of a wrong escape which ones there are.
const Hint = `write a backslash as \\; the other escapes are \" \' \n \t \b \r \f, octal, and \uXXXX`

// The one-letter escapes, and what they stand for.
const (
	letters  = `"'\ntbrf`
	meanings = "\"'\\\n\t\b\r\f"
)

// Unescape returns the text that body, a literal without its quotes, stands
// for. It calls wrong, unless that is nil, with the offsets of each escape that
// means nothing, and puts U+FFFD in its place.
func Unescape(body string, wrong func(start, end int)) string {
	if !strings.Contains(body, `\`) {
		return body
	}
	text := make([]byte, 0, len(body))
	for at := 0; at < len(body); {
		if body[at] != '\\' {
			text, at = append(text, body[at]), at+1
			continue
		}
		r, size := escapeAt(body[at:])
		if r < 0 && wrong != nil {
			wrong(at, at+size)
		}
		text, at = utf8.AppendRune(text, r), at+size
	}
	return string(text)
}

// escapeAt reads the escape that starts s. A wrong one is negative.
func escapeAt(s string) (r rune, size int) {
	const unitSize = len(`\uXXXX`)
	next, width := utf8.DecodeRuneInString(s[1:])
	if i := strings.IndexRune(letters, next); i >= 0 {
		return rune(meanings[i]), 2
	}
	if isOctal(next) { // as in Java: up to three digits, and at most \377
		for size = 1; size < min(4, len(s)) && isOctal(rune(s[size])) && r < 0o40; size++ {
			r = r<<3 | rune(s[size]-'0')
		}
		return r, size
	}
	switch r = unitAt(s); {
	case r < 0:
		return r, 1 + width
	case !utf16.IsSurrogate(r):
		return r, unitSize
	}
	if r = utf16.DecodeRune(r, unitAt(s[unitSize:])); r == utf8.RuneError {
		return -1, unitSize
	}
	return r, 2 * unitSize
}

func isOctal(r rune) bool { return '0' <= r && r <= '7' }

// unitAt returns the code of the \uXXXX that starts s, or -1.
func unitAt(s string) rune {
	if digits, ok := strings.CutPrefix(s, `\u`); ok && len(digits) >= 4 {
		if unit, err := strconv.ParseUint(digits[:4], 16, 16); err == nil {
			return rune(unit)
		}
	}
	return -1
}

// AppendQuoted appends text, which must be UTF-8, between two quotes of the
// given kind. It escapes every character that a reader could not see.
func AppendQuoted(dst []byte, text string, quote byte) []byte {
	dst = append(dst, quote)
	for _, r := range text {
		if r != '\\' && r != rune(quote) && unicode.IsPrint(r) {
			dst = utf8.AppendRune(dst, r)
		} else if i := strings.IndexRune(meanings, r); i >= 0 {
			dst = append(dst, '\\', letters[i])
		} else {
			for _, unit := range utf16.AppendRune(nil, r) {
				dst = fmt.Appendf(dst, `\u%04X`, unit)
			}
		}
	}
	return append(dst, quote)
}
