package xmlscan

import "bytes"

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
			return next + 1, l.addElement(start, name, spanOf(first, len(l.attrs)), false)
		case data[next] == '/' && data[next+1] == '>':
			return next + 2, l.addElement(start, name, spanOf(first, len(l.attrs)), true)
		case next == at:
			return 0, l.errorAt(at, CodeSyntax, "a space, > or /> must come here in <%s>", name.Full)
		}
		if at, err = l.attribute(next); err != nil {
			return 0, err
		}
	}
}

func (l *lexer) addElement(start int, name *nameEntry, attrs span, empty bool) error {
	switch {
	case len(l.open) == 0 && l.hasRoot:
		return l.errorAt(start, CodeSyntax, "<%s> is a second root element", name.Full)
	case len(l.open) == MaxDepth:
		return l.errorAt(start, CodeLimit, "elements nest deeper than the limit of %d", MaxDepth)
	}
	l.hasRoot = true
	p := l.locate(start)
	l.marks = append(l.marks, mark{kind: Start, empty: empty, name: uint32(name.Index), content: attrs, line: int32(p.line), column: int32(p.column)})
	if !empty {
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
	case name.lastTag == l.tags:
		return 0, l.errorAt(start, CodeSyntax, "attribute %s is given twice", name.Full)
	}
	name.lastTag = l.tags
	quote, from := data[at], at+1
	to := from + plainLength(data[from:], quote)
	value := spanOf(from, to)
	if to == len(data) || data[to] != quote {
		length := bytes.IndexByte(data[to:], quote)
		if length < 0 {
			return 0, errShort
		}
		to += length
		value, err = l.decodeText(from, to, inAttribute)
	}
	l.attrs = append(l.attrs, packedAttr{uint32(name.Index), value})
	return to + 1, err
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
	l.marks = append(l.marks, mark{kind: End, name: uint32(name.Index)})
	return at + 1, nil
}
