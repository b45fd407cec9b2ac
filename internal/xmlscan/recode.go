package xmlscan

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// A recoder mends a stream of UTF-8.
type recoder struct {
	transform.NopResetter
	// latin1 reads a byte that is not UTF-8 as Latin-1. That serves the files that
	// declare ASCII, as EMF's do by default, and yet hold more: EMF writes the
	// accents of ids and names as Latin-1, and an editor adds UTF-8.
	latin1 bool
	// version11 turns the further line ends of XML 1.1 into LF.
	version11 bool
}

func (c recoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if !c.version11 && len(src) <= len(dst) && utf8.Valid(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		r, size := utf8.DecodeRune(src[read:])
		switch {
		case c.latin1 && size == 1:
			written += utf8.EncodeRune(dst[written:], rune(src[read]))
		case c.version11 && (r == '\u0085' || r == '\u2028'):
			written += copy(dst[written:], "\n")
		default:
			written += copy(dst[written:], src[read:read+size])
		}
		read += size
	}
	return written, read, nil
}

// A lineEnds reader turns CR LF and a lone CR into LF, as XML requires.
type lineEnds struct {
	r       io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := 0
	for _, c := range p[:n] {
		skip := l.afterCR && c == '\n'
		if l.afterCR = c == '\r'; l.afterCR {
			c = '\n'
		}
		if !skip {
			p[kept] = c
			kept++
		}
	}
	return kept, err
}
