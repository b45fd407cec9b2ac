// Package textenc decodes text files that do not declare their encoding.
package textenc

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// sniffLength is how much of a file is searched for the zero bytes of UTF-16.
const sniffLength = 512

// Decode returns data as UTF-8 with "\n" line ends and no byte order mark.
//
// It reads UTF-8 and UTF-16, each with or without a byte order mark, and takes
// anything else for Windows-1252, which has all printable characters of
// ISO-8859-1 in the same places. A byte that means nothing becomes U+FFFD.
func Decode(data []byte) string {
	if enc := detect(data); enc != nil {
		// These decoders replace what they cannot read, and never fail.
		data, _ = enc.NewDecoder().Bytes(data)
	}
	text := strings.TrimPrefix(string(data), "\uFEFF")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// Guessed reports whether [Decode] takes data for Windows-1252, which nothing in
// a file can confirm.
func Guessed(data []byte) bool { return detect(data) == charmap.Windows1252 }

// detect returns nil for well-formed UTF-8.
func detect(data []byte) encoding.Encoding {
	switch order, wide := byteOrder(data); {
	case wide:
		return unicode.UTF16(order, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return nil
	case bytes.HasPrefix(data, []byte("\uFEFF")):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// byteOrder recognises UTF-16 by its mark, or else by the zero half of its
// ASCII characters. One stray zero in other text is not enough.
func byteOrder(data []byte) (order unicode.Endianness, wide bool) {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return unicode.BigEndian, true
	}
	head := data[:min(len(data), sniffLength)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	wide = len(data)%2 == 0 && max(zeros[0], zeros[1]) > max(1, len(head)/64)
	if zeros[0] > zeros[1] {
		return unicode.BigEndian, wide
	}
	return unicode.LittleEndian, wide
}
