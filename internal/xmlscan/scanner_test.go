package xmlscan

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/vtcl-go/vtcl/diag"
)

// scan returns the tokens of a document in a plain form.
func scan(r io.Reader) (string, error) {
	s := New("f", r)
	defer s.Close()
	var b strings.Builder
	for {
		token, err := s.Next()
		switch {
		case errors.Is(err, io.EOF):
			return b.String(), nil
		case err != nil:
			return b.String(), err
		case token.Kind == Start:
			b.WriteString("(" + token.Name.Local)
			for _, a := range token.Attrs {
				b.WriteString(" " + a.Name.Local + "=" + string(a.Value))
			}
			b.WriteString(":")
		case token.Kind == End:
			b.WriteString(")")
		default:
			b.Write(token.Text)
		}
	}
}

// scanByLibrary is scan by encoding/xml.
func scanByLibrary(data []byte) (string, error) {
	var b strings.Builder
	d, depth := xml.NewDecoder(bytes.NewReader(data)), 0
	for {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return b.String(), nil
		} else if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			b.WriteString("(" + token.Name.Local)
			for _, a := range token.Attr {
				b.WriteString(" " + a.Name.Local + "=" + a.Value)
			}
			b.WriteString(":")
		case xml.EndElement:
			depth--
			b.WriteString(")")
		case xml.CharData:
			if depth > 0 {
				b.Write(token)
			}
		}
	}
}

func wellFormed() map[string]string {
	return map[string]string{
		`<a/>`:         "(a:)",
		`<:a x:="1"/>`: "(:a x:=1:)",
		`<?xml version="1.0"?><!-- <b> --><p:a x = 'y"' p:z=""  ><?pi <b>?><b></b ></p:a> <!---->`: `(a x=y" z=:(b:))`,
		`<a x="&lt;&#65;&#x1F600;>">&amp;&apos;&quot;&gt;<![CDATA[<&amp;]]]></a>`:                  `(a x=<A😀>:&'"><&amp;])`,
		"<a x='1\t2\r\n3&#xA;'>1\r2\r\n3&#xD;</a>":                                                 "(a x=1 2 3\n:1\n2\n3\r)",
		`<!DOCTYPE a SYSTEM "x>" [<!ENTITY e "]>"><!-- ' -->]><a/>`:                                "(a:)",
		`<?xml version="1.1"?><é>&#x1;</é>`:                                                        "(é:\x01)",
	}
}

func TestTokens(t *testing.T) {
	for document, want := range wellFormed() {
		// Padding puts the end of the first window at each place in the document.
		for pad := firstWindow - len(document) - 1; pad <= firstWindow; pad++ {
			declaration, rest := "", document
			if strings.HasPrefix(document, "<?xml") {
				declaration, rest = document[:21], document[21:]
			}
			padded := declaration + strings.Repeat(" ", pad) + rest
			if got, err := scan(iotest.OneByteReader(strings.NewReader(padded))); got != want || err != nil {
				t.Fatalf("%s after %d spaces: got %q, %v; want %q", document, pad, got, err, want)
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		name, text string
		enc        encoding.Encoding
	}{
		{"utf-8", "é€", unicode.UTF8BOM},
		{"ISO-8859-1", "é€", unicode.UTF8BOM},
		{"ASCII", "é", unicode.UTF8},
		{"US-ASCII", strings.Repeat("é", 9000), unicode.UTF8},
		{"ASCII", strings.Repeat("aé", 9000), charmap.ISO8859_1},
		{"UTF-16", "é😀", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-8", "é😀", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"UTF-16LE", "é", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"UTF-32", "é", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
		{"ISO-8859-1", "é", charmap.ISO8859_1},
		{"ISO8859_15", "€", charmap.ISO8859_15},
		{"CP1252", "é€", charmap.Windows1252},
		{"windows-1250", "ő", charmap.Windows1250},
		{"MacRoman", "é", charmap.Macintosh},
		{"Shift_JIS", "図", japanese.ShiftJIS},
	} {
		data, err := c.enc.NewEncoder().String("<?xml version='1.0' encoding='" + c.name + "'?>\r\n<a>" + c.text + "</a>")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := scan(strings.NewReader(data)); got != "(a:"+c.text+")" || err != nil {
			t.Errorf("%s: got %q, %v", c.name, got, err)
		}
		if tree, err := ReadTree("f", strings.NewReader(data)); err != nil || tree.Root.Text() != c.text {
			t.Errorf("%s as a tree: %v", c.name, err)
		}
	}
}

func TestLineEndsOfXML11(t *testing.T) {
	const element = "<a\u0085>x\r\u0085y\u2028z&#x85;</a>"
	if got, err := scan(strings.NewReader(`<?xml version="1.1"?>` + element)); got != "(a:x\ny\nz\u0085)" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := scan(strings.NewReader(element)); err == nil {
		t.Error("XML 1.0 has no such line ends")
	}
}

func TestMalformed(t *testing.T) {
	for document, want := range map[string]string{
		"":                                       "f:1:1: error[xml-syntax]: the file holds no XML element",
		"hello":                                  "f:1:1: error[xml-syntax]: this is not XML",
		"<a>\n <b>\n</a>":                        "f:3:1: error[xml-syntax]: </a> does not close <b>, which starts on line 2",
		"<a>\r\r<b>":                             "f:3:4: error[xml-syntax]: the file ends inside <b>",
		"<a x='1":                                "the file ends inside this tag",
		"<a/><b/>":                               "second root",
		"<a/>x":                                  "text after the root",
		"<a/></a>":                               "closes nothing",
		"<a é='é' é=''/>":                        "f:1:10: error[xml-syntax]: attribute é is given twice",
		"<a x=1/>":                               "in quotes",
		"<a x='1'y='2'/>":                        "a space",
		"<a x='<'/>":                             "cannot hold <",
		"<1/>":                                   "a name must come here",
		"<a>R&D</a>":                             "& starts no reference",
		"<a>&#x1;</a>":                           "no character that XML can hold",
		"<a>\x01</a>":                            "U+0001",
		"<a><!ELEMENT a></a>":                    "<! must start",
		"<a>\n\xe9</a>":                          "f:2:1: error[xml-encoding]",
		"<?xml version='1.0' encoding='x'?><a/>": `error[xml-encoding]: unknown encoding "x"`,
		"<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>": "error[xml-entity]",
		strings.Repeat("<a>", MaxDepth+1):          "error[xml-limit]",
	} {
		if _, err := scan(strings.NewReader(document)); diag.From(err) == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", document, err, want)
		}
	}
}

func longDocument(elements int) []byte {
	var b bytes.Buffer
	b.WriteString("<a>\n")
	for i := range elements {
		fmt.Fprintf(&b, "  <item first=\"//@nodes.%d\" second=\"é&amp;%d\"/>\n", i, i)
	}
	return append(b.Bytes(), "</a>"...)
}

func TestLongDocument(t *testing.T) {
	data := bytes.Replace(longDocument(40_000), []byte("</a>"), []byte(strings.Repeat("long ", 100_000)+"</a>"), 1)
	got, err := scan(bytes.NewReader(data))
	if want, _ := scanByLibrary(data); got != want || err != nil {
		t.Errorf("the tokens differ from those of encoding/xml; error: %v", err)
	}
	if _, err := scan(bytes.NewReader(append(data, "\n <b/>"...))); err == nil || !strings.HasPrefix(err.Error(), "f:40003:2:") {
		t.Errorf("got %v", err)
	}
	if _, err := scan(io.MultiReader(bytes.NewReader(data[:1<<20]), iotest.ErrReader(io.ErrClosedPipe))); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestPlainLengthStopsAtEachSpecialByte(t *testing.T) {
	for c := range 256 {
		for at := range 20 {
			text, want := bytes.Repeat([]byte{'!'}, 20), 20
			if text[at] = byte(c); c < ' ' || c >= 0x80 || strings.ContainsRune(`"&<`, rune(c)) {
				want = at
			}
			if got := plainLength(text, '"'); got != want {
				t.Fatalf("byte %#x at %d: got %d, want %d", c, at, got, want)
			}
		}
	}
}

// TestNamesAndPlaces has names that start alike follow each other in any order, over many windows.
func TestNamesAndPlaces(t *testing.T) {
	names, random := []string{"a", "ab", "abcdefgh", "abcdefghi", "abcdefghj", "abcdefghij"}, rand.New(rand.NewPCG(1, 1))
	document, want := []byte("<r>"), []string{"r 1:1"}
	for line, column := 1, 4; len(document) < 3*fullWindow; {
		name, value := names[random.IntN(len(names))], []string{"v", "é"}[len(document)/fullWindow%2]
		document, want = fmt.Appendf(document, `<%s x="%s"/>`, name, value), append(want, fmt.Sprintf("%s %d:%d", name, line, column))
		if column += len(name) + len(`< x="v"/>`); random.IntN(3) == 0 {
			document, line, column = append(document, "\n\n "...), line+2, 2
		}
	}
	s := New("f", bytes.NewReader(append(document, "</r>"...)))
	defer s.Close()
	var got []string
	for token, err := s.NextSolid(); err == nil; token, err = s.NextSolid() {
		if token.Kind != End {
			got = append(got, fmt.Sprintf("%s %d:%d", token.Name.Full, token.Line, token.Column))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("the %d tags differ from the %d written", len(got), len(want))
	}
}

func TestTreePositions(t *testing.T) {
	tree, err := ReadTree("f", strings.NewReader("<?xml version='1.1'?>\n<a><b><c/></b>\n  <d/></a>"))
	if err != nil {
		t.Fatal(err)
	}
	if got := tree.Position(tree.Root.SelectElement("d")).String(); got != "f:3:3" {
		t.Errorf("d is at %s", got)
	}
	if _, err := ReadTree("f", strings.NewReader(strings.Repeat("<a>", maxTreeDepth+1))); err == nil || diag.From(err)[0].Code != CodeLimit {
		t.Errorf("got %v", err)
	}
}

// FuzzScanner checks that encoding/xml sees the same in whatever both accept,
// but for the white space that it leaves in attributes.
func FuzzScanner(f *testing.F) {
	for document := range wellFormed() {
		f.Add([]byte(document))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := scan(bytes.NewReader(data))
		if err != nil && diag.From(err) == nil {
			t.Fatalf("%v is no diagnostic", err)
		}
		want, libraryErr := scanByLibrary(data)
		spaces := strings.NewReplacer("\n", " ", "\t", " ")
		alike := !bytes.Contains(data, []byte("<!D")) && !bytes.Contains(data, []byte{0}) && !bytes.Contains(data, []byte("1.1"))
		if err == nil && libraryErr == nil && alike && spaces.Replace(got) != spaces.Replace(want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

// FuzzEscape checks that escaped text reads back the same.
func FuzzEscape(f *testing.F) {
	f.Add("<a b=\"&\">\t\r\n\u0085\u2028é]]>", false)
	f.Add("\x01", true)
	f.Fuzz(func(t *testing.T, text string, version11 bool) {
		escaped, bad := AppendEscaped(nil, text, version11)
		version := map[bool]string{false: "1.0", true: "1.1"}[version11]
		got, err := scan(strings.NewReader(fmt.Sprintf(`<?xml version="%s"?><a x="%s">%[2]s</a>`, version, escaped)))
		if bad < 0 && (err != nil || got != "(a x="+text+":"+text+")") {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func BenchmarkTokens(b *testing.B) {
	data := longDocument(100_000)
	for name, next := range map[string]func() func() error{
		"xmlscan": func() func() error {
			s := New("f", bytes.NewReader(data))
			return func() error { _, err := s.Next(); return err }
		},
		"encoding-xml": func() func() error {
			d := xml.NewDecoder(bytes.NewReader(data))
			return func() error { _, err := d.RawToken(); return err }
		},
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				step, err := next(), error(nil)
				for err == nil {
					err = step()
				}
			}
		})
	}
}
