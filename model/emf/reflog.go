package emf

import (
	"bytes"
	"strconv"

	"github.com/vtcl-go/vtcl/model"
)

// A referenceLog holds references until their whole file has been read. Even
// those that point back wait, since the order of the relations is the order of
// their list. Most take eight bytes: a lane and an index.
type referenceLog struct {
	sites   queue[site]
	records queue[record]
	texts   textQueue

	hasTexts bool
	last     site
	lanes    []*lane
	laneOf   map[laneKey]*lane
	recents  []*lane // by feature: the last with a stem
	plains   []*lane // by feature: that for texts
}

// A site is the object and the tag that some references come from.
type site struct {
	source model.ID
	at     spot
}

// A record is a reference, or a list of them as text.
type record struct {
	lane   uint32 // with newSite on the first record of each site
	number uint32 // an index, a proxy, or the length of a text
}

const newSite = 1 << 31

// A lane is what many records have in common.
type lane struct {
	laneKey
	number uint32
	list   []model.ID // that the stem leads to, once it is known
}

type laneKey struct {
	feature *feature
	kind    laneKind
	stem    string // a path up to its last index, as in //@nodes.
}

type laneKind uint8

const (
	toIndex laneKind = iota
	toProxy
	toText
)

// mostStems bounds the lanes of a file in which few paths are alike.
const mostStems = 1 << 16

func (l *referenceLog) addProxy(from site, f *feature, proxy model.ID) {
	l.push(from, l.lane(laneKey{f, toProxy, ""}), int(proxy))
}

// add enters a list of references as a file spells it.
func (l *referenceLog) add(from site, f *feature, text []byte) {
	if f.index >= len(l.recents) {
		l.recents, l.plains = grown(l.recents, f.index), grown(l.plains, f.index)
	}
	for len(text) > 0 {
		lane := l.recents[f.index]
		index, rest, ok := lane.cutIndex(text)
		if !ok {
			if lane = l.laneFor(f, text); lane == nil {
				l.addText(from, f, text)
				return
			}
			index, rest, _ = lane.cutIndex(text)
		}
		l.push(from, lane, index)
		text = rest
	}
}

func (l *referenceLog) addText(from site, f *feature, text []byte) {
	if l.plains[f.index] == nil {
		l.plains[f.index] = l.lane(laneKey{f, toText, ""})
	}
	l.push(from, l.plains[f.index], len(text))
	l.texts.push(text)
	l.hasTexts = true
}

// cutIndex reads a first word that is the stem of the lane and an index. The lane may be nil.
func (n *lane) cutIndex(text []byte) (index int, rest []byte, ok bool) {
	if n == nil || len(text) <= len(n.stem) || string(text[:len(n.stem)]) != n.stem {
		return 0, nil, false
	}
	return cutNumber(text[len(n.stem):])
}

// cutNumber reads a first word that is an index with no leading zero.
func cutNumber(text []byte) (index int, rest []byte, ok bool) {
	length := 0
	for ; length < len(text) && text[length]-'0' <= 9; length++ {
		index = 10*index + int(text[length]-'0')
	}
	ok = length == 1 || length > 1 && length <= maxIndexDigits && text[0] != '0'
	if length == len(text) {
		return index, nil, ok
	}
	return index, text[length+1:], ok && text[length] == ' '
}

// laneFor returns the lane of a first word that is a plain path with an index, or nil.
func (l *referenceLog) laneFor(f *feature, text []byte) *lane {
	if text[0] != '/' || len(l.lanes) >= mostStems {
		return nil
	}
	word, _, _ := bytes.Cut(text, []byte{' '})
	stem := word[:bytes.LastIndexByte(word, '.')+1]
	if _, _, ok := cutNumber(word[len(stem):]); !ok {
		return nil
	}
	known := l.laneOf[laneKey{f, toIndex, string(stem)}]
	if known == nil && !bytes.ContainsFunc(stem, func(r rune) bool { return r < ' ' || r == '\'' || r == '#' }) {
		known = l.lane(laneKey{f, toIndex, string(stem)})
	}
	l.recents[f.index] = known
	return known
}

func (l *referenceLog) lane(key laneKey) *lane {
	found := l.laneOf[key]
	if found == nil {
		if l.laneOf == nil {
			l.laneOf = map[laneKey]*lane{}
		}
		found = &lane{laneKey: key, number: uint32(len(l.lanes))}
		l.laneOf[key], l.lanes = found, append(l.lanes, found)
	}
	return found
}

func (l *referenceLog) push(from site, to *lane, number int) {
	r := record{to.number, uint32(number)}
	if from != l.last {
		l.last, r.lane = from, r.lane|newSite
		l.sites.push(from)
	}
	l.records.push(r)
}

// takeTexts appends the texts of the records that were taken last.
func (l *referenceLog) takeTexts(texts [][]byte, records []record) [][]byte {
	for i := 0; l.hasTexts && i < len(records); i++ {
		if l.lanes[records[i].lane&^newSite].kind == toText {
			texts = append(texts, l.texts.take(int(records[i].number)))
		}
	}
	return texts
}

// spell returns a reference of the lane as its file had it.
func (n *lane) spell(scratch []byte, index uint32) []byte {
	return strconv.AppendUint(append(scratch[:0], n.stem...), uint64(index), 10)
}
