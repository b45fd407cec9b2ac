package xmlscan

import (
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A nameTable interns names. Two guesses stand before its map: the name that
// followed the last one before, and a small cache by hash.
type nameTable struct {
	last    *nameEntry
	recent  [128]*nameEntry
	all     map[string]*nameEntry
	byIndex []*Name
}

// A nameEntry has a copy of its Name, whose cache line the reader's core keeps using.
type nameEntry struct {
	Name
	start, mask uint64 // its first word
	follower    *nameEntry
	lastTag     int // the number of the last tag that had it as an attribute
}

// isAt reports whether text starts with the name and goes on. It may miss one near the end.
func (n *nameEntry) isAt(text []byte) bool {
	length := len(n.Full)
	return len(text) > length+wordSize && binary.LittleEndian.Uint64(text)&n.mask == n.start && !isNameByte(text[length]) &&
		(length <= wordSize || string(text[:length]) == n.Full)
}

func (l *lexer) name(start int) (*nameEntry, int, error) {
	last := l.table.last
	if last != nil && last.follower != nil && last.follower.isAt(l.data[start:]) {
		l.table.last = last.follower
		return last.follower, start + len(last.follower.Full), nil
	}
	name, end, err := l.readName(start)
	if l.table.last = name; last != nil {
		last.follower = name
	}
	return name, end, err
}

func (l *lexer) readName(start int) (*nameEntry, int, error) {
	data, end, hash := l.data, start, uint(0)
	for ; end < len(data) && isNameByte(data[end]); end++ {
		hash = 31*hash + uint(data[end])
	}
	if end == len(data) {
		return nil, 0, errShort
	}
	text, recent := data[start:end], &l.table.recent[hash%uint(len(l.table.recent))]
	if *recent != nil && (*recent).Full == string(text) {
		return *recent, end, nil
	}
	name := l.table.all[string(text)]
	switch {
	case name != nil:
	case !utf8.Valid(text):
		return nil, 0, l.errNotUTF8(start)
	case !IsName(string(text)):
		return nil, 0, l.errorAt(start, CodeSyntax, "a name must come here")
	case len(l.table.all) == maxNames:
		return nil, 0, l.errorAt(start, CodeLimit, "the file uses more than the limit of %d different names", maxNames)
	default:
		name = l.table.add(string(text))
	}
	*recent = name
	return name, end, nil
}

func (t *nameTable) add(full string) *nameEntry {
	name := &Name{Full: full, Local: full, Index: len(t.all)}
	if prefix, local, ok := strings.Cut(full, ":"); ok && prefix != "" && local != "" {
		name.Prefix, name.Local = prefix, local
	}
	var word [wordSize]byte
	length := copy(word[:], full)
	entry := &nameEntry{Name: *name, start: binary.LittleEndian.Uint64(word[:]), mask: 1<<(8*length) - 1}
	if t.all == nil {
		t.all = map[string]*nameEntry{}
	}
	t.all[full], t.byIndex = entry, append(t.byIndex, name)
	return entry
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
