package syntax

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/internal/report"
)

func (b *builder) number(span ast.Span, text string) *ast.Literal {
	if strings.ContainsAny(text, ".eE") {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			b.log.Errorf(span, report.BadLiteral, "this number is too large for a Double")
		}
		return &ast.Literal{Span: span, Kind: ast.DoubleLit, Double: value}
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		b.log.Errorf(span, report.BadLiteral, "this number does not fit the 64 bits of an Integer").
			Hint(`add ".0" to make it a Double`)
	}
	return &ast.Literal{Span: span, Kind: ast.IntLit, Int: value}
}

// unquote returns the text that a string or a quoted name stands for.
func (b *builder) unquote(quoted ast.Span) string {
	rest := b.src.Text[quoted.Start+1 : quoted.End-1]
	var text strings.Builder
	for {
		plain, escaped, found := strings.Cut(rest, `\`)
		if !found && text.Len() == 0 {
			return plain
		}
		text.WriteString(plain)
		if !found {
			return text.String()
		}
		r, length, ok := unescape(escaped)
		if !ok {
			start := quoted.End - 1 - len(escaped)
			b.log.Errorf(b.span(start-1, start+length), report.BadLiteral, `\%s is not a valid escape`, escaped[:length]).
				Hint(`write a backslash as \\; the others are \" \' \n \t \b \r \f, octal, and \uXXXX`)
		}
		text.WriteRune(r)
		rest = escaped[length:]
	}
}

// unescape reads what follows a backslash.
func unescape(s string) (r rune, length int, ok bool) {
	if i := strings.IndexByte(`"'\ntbrf`, s[0]); i >= 0 {
		return rune("\"'\\\n\t\b\r\f"[i]), 1, true
	}
	for length < min(3, len(s)) && '0' <= s[length] && s[length] <= '7' && r < 0o40 {
		r, length = r*8+rune(s[length]-'0'), length+1
	}
	if length > 0 {
		return r, length, true
	}
	const unitLength = len("uXXXX")
	unit, ok := codeUnit(s)
	switch {
	case !ok:
		_, length = utf8.DecodeRuneInString(s)
		return utf8.RuneError, length, false
	case !utf16.IsSurrogate(unit):
		return unit, unitLength, true
	}
	if next, found := strings.CutPrefix(s[unitLength:], `\`); found {
		low, _ := codeUnit(next)
		if r = utf16.DecodeRune(unit, low); r != utf8.RuneError {
			return r, 2*unitLength + 1, true
		}
	}
	return utf8.RuneError, unitLength, false
}

// codeUnit reads "uXXXX".
func codeUnit(s string) (rune, bool) {
	if len(s) < len("uXXXX") || s[0] != 'u' {
		return 0, false
	}
	unit, err := strconv.ParseUint(s[1:len("uXXXX")], 16, 16)
	return rune(unit), err == nil
}
