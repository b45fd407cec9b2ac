package xmlscan

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

func (l *lexer) startTag(start int) (int, error) {
	name, at, err := l.name(start + 1)
	if err != nil {
		return 0, err
	}
	l.tags++
	data, first := l.data, len(l.attrs)
	for {
		next := l.skipSpace(at)
		switch {
		case next == len(data) || data[next] == '/' && next+1 == len(data):
			return 0, errShort
		case data[next] == '>':
			return next + 1, l.addElement(start, name, l.attrs[first:], false)
		case data[next] == '/' && data[next+1] == '>':
			return next + 2, l.addElement(start, name, l.attrs[first:], true)
		case next == at:
			return 0, l.errorAt(at, CodeSyntax, "a space, > or /> must come here in <%s>", name.Full)
		}
		if at, err = l.attribute(next); err != nil {
			return 0, err
		}
	}
}

func (l *lexer) addElement(start int, name *Name, attrs []Attr, empty bool) error {
	switch {
	case len(l.open) == 0 && l.hasRoot:
		return l.errorAt(start, CodeSyntax, "<%s> is a second root element", name.Full)
	case len(l.open) == MaxDepth:
		return l.errorAt(start, CodeLimit, "elements nest deeper than the limit of %d", MaxDepth)
	}
	l.hasRoot = true
	p := l.locate(start)
	l.tokens = append(l.tokens, Token{Kind: Start, Name: name, Attrs: attrs, Line: int32(p.line), Column: int32(p.column)})
	if empty {
		l.tokens = append(l.tokens, Token{Kind: End, Name: name})
	} else {
		l.open = append(l.open, openElement{name, int32(p.line)})
	}
	return nil
}

func (l *lexer) attribute(start int) (int, error) {
	name, at, err := l.name(start)
	if err != nil {
		return 0, err
	}
	data, equals := l.data, l.skipSpace(at)
	at = l.skipSpace(equals + 1)
	switch {
	case at >= len(data):
		return 0, errShort
	case data[equals] != '=' || data[at] != '"' && data[at] != '\'':
		return 0, l.errorAt(start, CodeSyntax, "attribute %s needs = and a value in quotes", name.Full)
	case l.names.lastTags[name.Index] == l.tags:
		return 0, l.errorAt(start, CodeSyntax, "attribute %s is given twice", name.Full)
	}
	l.names.lastTags[name.Index] = l.tags
	length := bytes.IndexByte(data[at+1:], data[at])
	if length < 0 {
		return 0, errShort
	}
	value, err := l.unescape(at+1, at+1+length, inAttribute)
	l.attrs = append(l.attrs, Attr{name, value})
	return at + length + 2, err
}

func (l *lexer) endTag(start int) (int, error) {
	name, at, err := l.name(start + 2)
	if err != nil {
		return 0, err
	}
	at = l.skipSpace(at)
	top := len(l.open) - 1
	switch {
	case at == len(l.data):
		return 0, errShort
	case l.data[at] != '>':
		return 0, l.errorAt(at, CodeSyntax, "> must come here in </%s>", name.Full)
	case top < 0:
		return 0, l.errorAt(start, CodeSyntax, "</%s> closes nothing", name.Full)
	case l.open[top].name != name:
		return 0, l.errorAt(start, CodeSyntax, "</%s> does not close <%s>, which starts on line %d",
			name.Full, l.open[top].name.Full, l.open[top].line)
	}
	l.open = l.open[:top]
	l.tokens = append(l.tokens, Token{Kind: End, Name: name})
	return at + 1, nil
}

// A nameTable interns names. A small cache by hash stands before the map.
type nameTable struct {
	recent [128]*Name
	all    map[string]*Name
	// lastTags has the number of the last tag with each attribute. It is not in
	// the Names, whose cache lines the reader's core keeps using.
	lastTags []int
}

func (l *lexer) name(start int) (*Name, int, error) {
	data, end, hash := l.data, start, uint(0)
	for ; end < len(data) && isNameByte(data[end]); end++ {
		hash = 31*hash + uint(data[end])
	}
	if end == len(data) {
		return nil, 0, errShort
	}
	text, recent := data[start:end], &l.names.recent[hash%uint(len(l.names.recent))]
	if *recent != nil && (*recent).Full == string(text) {
		return *recent, end, nil
	}
	name := l.names.all[string(text)]
	switch {
	case name != nil:
	case !utf8.Valid(text):
		return nil, 0, l.errNotUTF8(start)
	case !IsName(string(text)):
		return nil, 0, l.errorAt(start, CodeSyntax, "a name must come here")
	case len(l.names.all) == maxNames:
		return nil, 0, l.errorAt(start, CodeLimit, "the file uses more than the limit of %d different names", maxNames)
	default:
		name = l.names.add(string(text))
	}
	*recent = name
	return name, end, nil
}

func (t *nameTable) add(full string) *Name {
	name := &Name{Full: full, Local: full, Index: len(t.all)}
	if prefix, local, ok := strings.Cut(full, ":"); ok && prefix != "" && local != "" {
		name.Prefix, name.Local = prefix, local
	}
	if t.all == nil {
		t.all = map[string]*Name{}
	}
	t.all[full], t.lastTags = name, append(t.lastTags, 0)
	return name
}

func isNameByte(c byte) bool {
	return c|0x20-'a' < 26 || c-'0' <= ':'-'0' || c == '_' || c == '-' || c == '.' || c >= utf8.RuneSelf
}

// IsName reports whether text can be the name of an element or attribute.
func IsName(text string) bool {
	for i, r := range text {
		starts := r == '_' || r == ':' || r >= 'A' && unicode.IsLetter(r)
		follows := r == '-' || r == '.' || r == '·' || unicode.IsDigit(r) || unicode.IsMark(r)
		if !starts && (i == 0 || !follows) {
			return false
		}
	}
	return text != ""
}
