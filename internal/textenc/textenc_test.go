package textenc

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEveryEncodingAndLineEnd(t *testing.T) {
	const latin, wide = "// déjà vu\nmachine m {}\n", "// 変換 𝄞\nmachine m {}\n"
	for name, c := range map[string]struct {
		enc  encoding.Encoding
		text string
	}{
		"UTF-8":        {unicode.UTF8, wide},
		"UTF-8 BOM":    {unicode.UTF8BOM, wide},
		"UTF-16LE":     {unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), wide},
		"UTF-16BE":     {unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), wide},
		"UTF-16LE BOM": {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), wide},
		"UTF-16BE BOM": {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), wide},
		"ISO-8859-1":   {charmap.ISO8859_1, latin},
		"Windows-1252": {charmap.Windows1252, latin + "// 5 € “net”\n"},
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := c.enc.NewEncoder().Bytes([]byte(strings.ReplaceAll(c.text, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			if got := Decode(data); got != c.text {
				t.Errorf("%s with %q: got %q", name, end, got)
			}
		}
	}
}

func TestDamagedText(t *testing.T) {
	for data, want := range map[string]string{
		"":                  "",
		"one\x00zero":       "one\x00zero",
		"\uFEFFé\xff":       "é\uFFFD",
		"\xff\xfea\x00\x62": "a\uFFFD",
	} {
		if got := Decode([]byte(data)); got != want {
			t.Errorf("Decode(%q) = %q, want %q", data, got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xfe\xff\xd8\x00\x00\r"))
	f.Add([]byte("caf\xe9\r\n\x81"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text := Decode(data); !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Errorf("Decode(%q) = %q", data, text)
		}
	})
}
