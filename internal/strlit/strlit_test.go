package strlit

import (
	"slices"
	"testing"
)

func TestUnescape(t *testing.T) {
	for _, test := range []struct {
		body, want string
		wrong      []string
	}{
		{`plain é`, "plain é", nil},
		{`\"\'\\\n\t\b\r\f`, "\"'\\\n\t\b\r\f", nil},
		{`\0 \101 \377 \400`, "\x00 A ÿ  0", nil},
		{`\u00e9\uD83D\uDE00`, "é😀", nil},
		{`a\qb\é`, "a\uFFFDb\uFFFD", []string{`\q`, `\é`}},
		{`\u12 \uD83Dx\`, "\uFFFD12 \uFFFDx\uFFFD", []string{`\u`, `\uD83D`, `\`}},
	} {
		var wrong []string
		got := Unescape(test.body, func(start, end int) { wrong = append(wrong, test.body[start:end]) })
		if got != test.want || !slices.Equal(wrong, test.wrong) {
			t.Errorf("Unescape(%s) = %q with wrong %q, want %q with %q", test.body, got, wrong, test.want, test.wrong)
		}
	}
}

func TestAppendQuoted(t *testing.T) {
	const text = "é \"a\" 'b'\\\n\x00\uFEFF\U000E0001"
	const want = `"é \"a\" 'b'\\\n\u0000\uFEFF\uDB40\uDC01"`
	if got := string(AppendQuoted(nil, text, '"')); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if back := Unescape(want[1:len(want)-1], nil); back != text {
		t.Errorf("reads back as %q", back)
	}
}
