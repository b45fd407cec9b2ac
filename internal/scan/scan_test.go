package scan_test

import (
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/internal/scan"
)

func TestTokens(t *testing.T) {
	type token struct {
		kind scan.Kind
		text string
	}
	const text = "a . 'b.c'.rule=/=-1.5e3 /* x */\"s\\\"\" 2x é. \"open\n/* open"
	tokens, comments := scan.Tokens(text)
	var got []token
	for _, t := range slices.Concat(tokens, comments) {
		got = append(got, token{t.Kind, text[t.Start:t.End]})
	}
	want := []token{
		{scan.Name, "a . 'b.c'.rule"}, {scan.Punct, "=/="}, {scan.Operator, "-"}, {scan.Number, "1.5e3"},
		{scan.String, `"s\""`}, {scan.Invalid, "2x"}, {scan.Name, "é"}, {scan.Invalid, "."}, {scan.Invalid, `"open`},
		{scan.Invalid, "/* open"}, {scan.EOF, ""}, {scan.Comment, "/* x */"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	var parts []string
	scan.Segments(want[0].text, func(start, end int) { parts = append(parts, text[start:end]) })
	if !slices.Equal(parts, []string{"a", "'b.c'", "rule"}) {
		t.Errorf("parts: %q", parts)
	}
}
