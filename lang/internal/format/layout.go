package format

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// The measures of the style.
const (
	width        = 100
	nested       = 2 // the indentation of a block or body
	continuation = 4 // that of a wrapped line
)

// An itemKind is a piece of text, a bracket of a group, or a place for a line end.
type itemKind uint8

const (
	text      itemKind = iota
	remark             // text that ends a line, and may run over the width
	comment            // text that starts a line; its further lines are indented with it
	openGroup          // breaks are indented from the line on which their group opens
	closeGroup

	glue     // never a line end, unless a comment forces one
	fill     // a line end if what comes up to the group's next break does not fit
	together // a line end if the whole group does not fit
	hug      // like fill, but also a line end if the group has wrapped
	opening  // the line end after "{": what comes before it counts as fitting
	newline
	blankLine
)

// An item is one step of the layout. A break that ends no line prints its text.
type item struct {
	kind   itemKind
	indent int8
	text   string
}

type group struct {
	start  int // the index of its first item
	indent int
	column int
}

type layout struct {
	items  []item
	out    bytes.Buffer
	groups []group
	indent int // of the current line
	column int
}

// lay decides which breaks end a line, and returns the text. It gives up once
// that is longer than limit.
func lay(items []item, limit int) []byte {
	l := &layout{items: items, groups: []group{{}}}
	for i, it := range items {
		if l.out.Len() > limit {
			break
		}
		switch g := l.groups[len(l.groups)-1]; {
		case it.kind == openGroup:
			l.groups = append(l.groups, group{i + 1, l.indent, l.column})
		case it.kind == closeGroup:
			l.groups = l.groups[:len(l.groups)-1]
		case it.kind == comment:
			l.write(indentLines(it.text, l.indent))
		case l.ends(i, g):
			if it.kind == blankLine {
				l.out.WriteByte('\n')
			}
			l.indent = g.indent + int(it.indent)
			l.write("\n" + strings.Repeat(" ", l.indent))
		default:
			l.write(it.text)
		}
	}
	return l.out.Bytes()
}

func (l *layout) write(s string) {
	l.out.WriteString(s)
	if end := strings.LastIndexByte(s, '\n'); end >= 0 {
		l.column, s = 0, s[end+1:]
	}
	l.column += utf8.RuneCountInString(s)
}

// ends reports whether an item of a group ends the line.
func (l *layout) ends(i int, g group) bool {
	switch it := l.items[i]; it.kind {
	case fill:
		return !l.fits(i+1, l.column+len(it.text), fill)
	case together:
		return !l.fits(g.start, g.column, together)
	case hug:
		return l.indent != g.indent || !l.fits(i+1, l.column+len(it.text), hug)
	default:
		return it.kind >= opening
	}
}

// fits reports whether the items from an index stay within the width, up to
// where a break of the given kind stops looking.
func (l *layout) fits(from, column int, kind itemKind) bool {
	depth, outside := 0, false
	for _, it := range l.items[from:] {
		switch it.kind {
		case openGroup:
			depth++
		case closeGroup:
			depth--
			outside = outside || depth < 0 || kind == hug && depth == 0
		case remark, comment:
		case fill, together, hug:
			if outside || kind == fill && depth == 0 {
				return true
			}
			column += len(it.text)
		case opening, newline, blankLine:
			return outside || kind == fill || kind == hug && it.kind == opening
		default:
			line, _, more := strings.Cut(it.text, "\n")
			if column += utf8.RuneCountInString(line); more {
				return column <= width && kind == fill
			}
		}
		if column > width {
			return false
		}
	}
	return true
}

// indentLines indents the lines after the first, except empty ones.
func indentLines(s string, indent int) string {
	lines := strings.Split(s, "\n")
	for i := 1; i < len(lines); i++ {
		if lines[i] != "" {
			lines[i] = strings.Repeat(" ", indent) + lines[i]
		}
	}
	return strings.Join(lines, "\n")
}
