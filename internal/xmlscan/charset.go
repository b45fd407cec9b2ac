package xmlscan

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	declarationLimit = 1024
	byteOrderMark    = "\uFEFF"
)

// decode returns the text of an XML document as UTF-8 without a byte order
// mark, and whether the document declares XML 1.1.
func decode(r io.Reader) (text io.Reader, version11 bool, err error) {
	in := bufio.NewReaderSize(r, declarationLimit)
	head, err := peek(in)
	if err != nil {
		return nil, false, err
	}
	wide := wideEncoding(head)
	if wide != nil {
		in = bufio.NewReaderSize(wide.NewDecoder().Reader(in), declarationLimit)
		if head, err = peek(in); err != nil {
			return nil, false, err
		}
	}
	head, marked := bytes.CutPrefix(head, []byte(byteOrderMark))
	version11, name := declared(head, "version") == "1.1", declared(head, "encoding")
	if marked {
		_, err = in.Discard(len(byteOrderMark))
	}
	if marked || wide != nil {
		name = "" // the bytes outrank the declaration
	}
	enc, ok := encodingNamed(name)
	if !ok {
		return nil, false, fmt.Errorf("%w %q", errEncoding, name)
	}
	if text = in; enc != nil {
		text = enc.NewDecoder().Reader(in)
	}
	if ascii := strings.HasSuffix(encodingKey(name), "ascii"); ascii || version11 {
		text = transform.NewReader(text, recoder{latin1: ascii, version11: version11})
	}
	return text, version11, err
}

func peek(in *bufio.Reader) ([]byte, error) {
	head, err := in.Peek(declarationLimit)
	if err == io.EOF {
		err = nil
	}
	return head, err
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or by the zero bytes
// around the ASCII character that a document starts with.
func wideEncoding(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	switch {
	case head[0] == 0 && head[1] == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[2] == 0 && head[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[0] == 0 || head[0] == 0xFE && head[1] == 0xFF:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case head[1] == 0 || head[0] == 0xFF && head[1] == 0xFE:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return nil
}

// declared returns one field of the XML declaration that head starts with.
func declared(head []byte, field string) string {
	declaration, ok := bytes.CutPrefix(bytes.TrimSpace(head), []byte("<?xml"))
	if !ok {
		return ""
	}
	declaration, _, _ = bytes.Cut(declaration, []byte("?>"))
	_, rest, _ := bytes.Cut(declaration, []byte(field))
	rest = bytes.TrimLeft(rest, " \t\r\n=\"'")
	return string(rest[:max(0, bytes.IndexAny(rest, `"'`))])
}

// encodingNamed takes IANA's names and Java's, which EMF writes (CP1252,
// ISO8859_1). It returns nil for what is read as UTF-8. The index packages of
// x/text are avoided because they build their maps at every program start.
func encodingNamed(name string) (enc encoding.Encoding, ok bool) {
	key := encodingKey(name)
	switch key {
	case "", "utf8", "ascii", "usascii", "utf16", "utf16le", "utf16be", "unicode":
		return nil, true // a file that says UTF-16 in single bytes was saved again as UTF-8
	case "latin1", "l1", "88591":
		return charmap.ISO8859_1, true
	case "latin2":
		return charmap.ISO8859_2, true
	case "latin9":
		return charmap.ISO8859_15, true
	case "macroman":
		return charmap.Macintosh, true
	case "shiftjis", "sjis", "cp31j", "cp932":
		return japanese.ShiftJIS, true
	case "eucjp":
		return japanese.EUCJP, true
	case "iso2022jp":
		return japanese.ISO2022JP, true
	case "euckr", "cp949":
		return korean.EUCKR, true
	case "gbk", "gb2312", "gb18030", "cp936":
		return simplifiedchinese.GB18030, true
	case "big5", "cp950":
		return traditionalchinese.Big5, true
	}
	for _, enc := range charmap.All {
		if named, ok := enc.(fmt.Stringer); ok && encodingKey(named.String()) == key {
			return enc, true
		}
	}
	return nil, false
}

// encodingKey reduces the spellings of an encoding's name to one.
func encodingKey(name string) string {
	key := strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || r == ' ' {
			return -1
		}
		return r
	}, strings.ToLower(name))
	for _, vendor := range [...]string{"ibmcodepage", "windowscodepage", "windows", "ibm", "ms"} {
		if page, ok := strings.CutPrefix(key, vendor); ok {
			return "cp" + page
		}
	}
	return key
}
