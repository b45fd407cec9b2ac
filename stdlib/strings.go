package stdlib

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/lang/value"
)

func stringFunctions() []Function {
	regexps := new(regexpCache)
	return []Function{
		{"str.length", 1, 1, "S", "The number of characters in S.", true, length},
		{"str.toLowerCase", 1, 1, "S", "S in lower case.", true, mapping(strings.ToLower)},
		{"str.toUpperCase", 1, 1, "S", "S in upper case.", true, mapping(toUpper)},
		{"str.trim", 1, 1, "S", "S without the spaces and control characters at its ends.", true, mapping(trim)},
		{"str.substring", 2, 3, "S, From, To", "The characters from From, counted from 0, up to but not including To.", true, substring},
		{"str.indexOf", 2, 3, "S, Part, From", "Where Part first occurs in S, or -1.", true, indexOf},
		{"str.startsWith", 2, 2, "S, Part", "Whether S starts with Part.", true, test(strings.HasPrefix)},
		{"str.endsWith", 2, 2, "S, Part", "Whether S ends with Part.", true, test(strings.HasSuffix)},
		{"str.contains", 2, 2, "S, Part", "Whether Part occurs in S.", true, test(strings.Contains)},
		{"str.replace", 3, 3, "S, Old, New", "S with each Old replaced by New.", true, replace},
		{"str.replaceAll", 3, 3, "S, Regexp, New", "S with each match of Regexp replaced by New, in which $1 is the first group.", true, regexps.replaceAll},
		{"str.matches", 2, 2, "S, Regexp", "Whether all of S fits Regexp.", true, regexps.matches},
		{"str.compareTo", 2, 2, "A, B", "A negative number, zero or a positive number, as A comes before, with or after B.", true, compareTo},
		{"str.format", 1, -1, "Format, ...", "The arguments, laid out by %s, %d, %.2f and the like.", true, format},
	}
}

func length(c Call) (value.Value, error) {
	return value.OfInt(int64(c.Args[0].Len())), c.need(value.String)
}

func mapping(f func(string) string) func(Call) (value.Value, error) {
	return func(c Call) (value.Value, error) { return value.OfString(f(c.Args[0].Text())), c.need(value.String) }
}

func test(f func(s, part string) bool) func(Call) (value.Value, error) {
	return func(c Call) (value.Value, error) {
		return value.OfBool(f(c.Args[0].Text(), c.Args[1].Text())), c.need(value.String, value.String)
	}
}

func toUpper(s string) string { return strings.ToUpper(strings.ReplaceAll(s, "ß", "SS")) }

func trim(s string) string { return strings.TrimFunc(s, func(r rune) bool { return r <= ' ' }) }

func substring(c Call) (value.Value, error) {
	if err := c.need(value.String, value.Integer, value.Integer); err != nil {
		return value.Value{}, err
	}
	s, size := c.Args[0].Text(), int64(c.Args[0].Len())
	from, to := c.Args[1].Int(), size
	if len(c.Args) > 2 {
		to = c.Args[2].Int()
	}
	if from < 0 || from > to || to > size {
		return value.Value{}, fmt.Errorf("%d to %d is not a range within %s, which has %d characters", from, to, value.Describe(c.Space, c.Args[0]), size)
	}
	if size == int64(len(s)) {
		return value.OfString(s[from:to]), nil
	}
	s = s[offset(s, from):]
	return value.OfString(s[:offset(s, to-from)]), nil
}

// offset returns the bytes that the first characters of s take.
func offset(s string, characters int64) int {
	for at := range s {
		if characters--; characters < 0 {
			return at
		}
	}
	return len(s)
}

func indexOf(c Call) (value.Value, error) {
	s, start := c.Args[0].Text(), 0
	if len(c.Args) > 2 {
		start = offset(s, max(0, c.Args[2].Int()))
	}
	at := strings.Index(s[start:], c.Args[1].Text())
	if at >= 0 {
		at = utf8.RuneCountInString(s[:start+at])
	}
	return value.OfInt(int64(at)), c.need(value.String, value.String, value.Integer)
}

func replace(c Call) (value.Value, error) {
	s, old, with := c.Args[0].Text(), c.Args[1].Text(), c.Args[2].Text()
	if err := c.need(value.String, value.String, value.String); err != nil {
		return value.Value{}, err
	}
	if int64(len(s))+int64(strings.Count(s, old))*int64(len(with)-len(old)) > value.MaxText {
		return value.Value{}, value.ErrTooLong
	}
	return value.OfString(strings.ReplaceAll(s, old, with)), nil
}

// compareTo gives Java's number: the difference of the first characters that
// differ, or else of the lengths.
func compareTo(c Call) (value.Value, error) {
	a, b := c.Args[0].Text(), c.Args[1].Text()
	for a != "" && b != "" {
		x, xSize := utf8.DecodeRuneInString(a)
		y, ySize := utf8.DecodeRuneInString(b)
		if x != y {
			return value.OfInt(int64(x - y)), nil
		}
		a, b = a[xSize:], b[ySize:]
	}
	return value.OfInt(int64(utf8.RuneCountInString(a) - utf8.RuneCountInString(b))), c.need(value.String, value.String)
}
