package xmlscan

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
)

// The window starts small, so that a small file costs little.
const (
	firstWindow = 2 << 10
	fullWindow  = 128 << 10
)

// errShort says that a token goes on beyond the window.
var errShort = errors.New("incomplete token")

type openElement struct {
	name *nameEntry
	line int32
}

type lexer struct {
	file      string
	in        io.Reader
	failure   error // of opening the document
	version11 bool
	window    int
	rest      []byte // the start of the token that the last window cut off
	eof       bool

	batch
	decoded []byte // what will follow the window in data
	locator
	table   nameTable
	open    []openElement
	tags    int
	hasRoot bool
}

func newLexer(file string, r io.Reader) *lexer {
	l := &lexer{file: file, window: firstWindow, locator: locator{place: place{1, 1}}}
	text, version11, err := decode(r)
	if errors.Is(err, errEncoding) {
		err = diag.Errorf(diag.Position{File: file, Line: 1}, CodeEncoding, "%v", err).WithHint("save the file as UTF-8")
	}
	l.in, l.version11, l.failure = &lineEnds{r: text}, version11, err
	return l
}

// fill reads the next window into b and tokenizes it.
func (l *lexer) fill(b *batch) {
	l.batch, l.decoded = batch{data: b.data, marks: b.marks[:0], attrs: b.attrs[:0]}, l.decoded[:0]
	err := l.scanWindow()
	*b = batch{append(l.data, l.decoded...), l.marks, l.attrs, l.table.byIndex, err}
}

func (l *lexer) scanWindow() error {
	if l.failure != nil {
		return l.failure
	}
	if err := l.read(); err != nil {
		return err
	}
	l.enter(l.data)
	at, err := l.tokenize()
	switch {
	case err != nil && !errors.Is(err, errShort):
		return err
	case l.eof:
		return l.finish(at)
	case len(l.data)-at >= MaxToken:
		return l.errorAt(at, CodeLimit, "this tag or text is longer than the limit of %d MB", MaxToken>>20)
	}
	l.locate(at)
	l.rest = append(l.rest[:0], l.data[at:]...)
	return nil
}

func (l *lexer) read() error {
	size := max(l.window, min(2*len(l.rest), MaxToken))
	l.window = min(2*l.window, fullWindow)
	l.data = slices.Grow(l.data[:0], size)[:size]
	n := copy(l.data, l.rest)
	for n < size && !l.eof {
		more, err := l.in.Read(l.data[n:])
		if n, l.eof = n+more, err == io.EOF; err != nil && !l.eof {
			return err
		}
	}
	l.data = l.data[:n]
	return nil
}

// tokenize returns the offset of the first byte that is in no token.
func (l *lexer) tokenize() (at int, err error) {
	for data := l.data; at < len(data); {
		var next int
		switch {
		case data[at] != '<':
			next, err = l.text(at)
		case at+1 == len(data):
			err = errShort
		case data[at+1] == '/':
			next, err = l.endTag(at)
		case data[at+1] == '!':
			next, err = l.declaration(at)
		case data[at+1] == '?':
			next, err = l.skipPast(at+2, "?>")
		default:
			next, err = l.startTag(at)
		}
		if err != nil {
			return at, err
		}
		at = next
	}
	return at, nil
}

func (l *lexer) finish(at int) error {
	switch {
	case len(l.open) > 0:
		top := l.open[len(l.open)-1]
		return l.errorAt(at, CodeSyntax, "the file ends inside <%s>, which starts on line %d", top.name.Full, top.line)
	case at < len(l.data):
		return l.errorAt(at, CodeSyntax, "the file ends inside this tag")
	case !l.hasRoot:
		return l.errorAt(at, CodeSyntax, "the file holds no XML element")
	}
	return io.EOF
}

func (l *lexer) errorAt(at int, code diag.Code, format string, args ...any) *diag.Diagnostic {
	p := l.locate(at)
	return diag.Errorf(diag.Position{File: l.file, Line: p.line, Column: p.column}, code, format, args...)
}

func (l *lexer) skipSpace(at int) int {
	for at < len(l.data) && isSpace(l.data[at]) {
		at++
	}
	return at
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' }

func (l *lexer) skipPast(at int, end string) (int, error) {
	length := bytes.Index(l.data[at:], []byte(end))
	if length < 0 {
		return 0, errShort
	}
	return at + length + len(end), nil
}

func (l *lexer) text(at int) (int, error) {
	first := l.skipSpace(at)
	if first == len(l.data) || l.data[first] == '<' {
		if len(l.open) > 0 {
			l.marks = append(l.marks, mark{kind: Text, blank: true, content: spanOf(at, first)})
		}
		return first, nil
	}
	if len(l.open) == 0 {
		if l.hasRoot {
			return 0, l.errorAt(first, CodeSyntax, "there is text after the root element")
		}
		return 0, l.errorAt(first, CodeSyntax, "this is not XML: the file does not start with a tag")
	}
	length := bytes.IndexByte(l.data[first:], '<')
	if length < 0 {
		return 0, errShort
	}
	return first + length, l.addText(at, first+length, inText)
}

func (l *lexer) addText(from, to int, where context) error {
	text, err := l.unescape(from, to, where)
	if err != nil {
		return err
	}
	first := min(l.skipSpace(from), to)
	p := l.locate(first)
	l.marks = append(l.marks, mark{kind: Text, blank: first == to, content: text, line: int32(p.line), column: int32(p.column)})
	return nil
}

// declaration reads what starts with "<!".
func (l *lexer) declaration(at int) (int, error) {
	const comment, cdata, doctype = "<!--", "<![CDATA[", "<!DOCTYPE"
	switch rest := l.data[at:]; {
	case bytes.HasPrefix(rest, []byte(comment)):
		return l.skipPast(at+len(comment), "-->")
	case len(rest) < len(cdata):
		return 0, errShort
	case bytes.HasPrefix(rest, []byte(cdata)) && len(l.open) > 0:
		end, err := l.skipPast(at+len(cdata), "]]>")
		if err != nil {
			return 0, err
		}
		return end, l.addText(at+len(cdata), end-len("]]>"), inCDATA)
	case bytes.HasPrefix(rest, []byte(doctype)) && !l.hasRoot:
		return l.skipDoctype(at + len(doctype))
	}
	return 0, l.errorAt(at, CodeSyntax, "<! must start a comment or a CDATA section here")
}

func (l *lexer) skipDoctype(at int) (next int, err error) {
	for inSubset := false; at < len(l.data) && err == nil; {
		switch c := l.data[at]; {
		case c == '"' || c == '\'':
			at, err = l.skipPast(at+1, string(rune(c)))
		case bytes.HasPrefix(l.data[at:], []byte("<!--")):
			at, err = l.skipPast(at+len("<!--"), "-->")
		case c == '>' && !inSubset:
			return at + 1, nil
		default:
			inSubset = c == '[' || inSubset && c != ']'
			at++
		}
	}
	return 0, errShort
}
