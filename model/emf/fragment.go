package emf

import (
	"bytes"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// A finder follows URI fragments in one document. It caches, so the space must
// keep its containments while it is in use.
type finder struct {
	*Set
	doc *document

	// The lists that paths have gone through, packed: each is its header and then
	// its members. Those of one object form a chain, newest first.
	lists   []model.ID
	chains  column[model.ID] // by object: where its newest list starts, plus 1
	indexes map[indexKey]map[string][]model.ID
	// The last path that ended in an index, without that index.
	stem     []byte
	stemList []model.ID
}

// The header of a list in finder.lists.
const (
	listNext = iota // as in finder.chains
	listFeature
	listLength
	listMembers
)

// find returns the object that a fragment names, or None.
func (x *finder) find(fragment []byte) model.ID {
	if rest, ok := bytes.CutSuffix(fragment, []byte{'?'}); ok && bytes.IndexByte(rest, '?') > 0 {
		fragment = rest[:bytes.LastIndexByte(rest, '?')] // a ?remark? for the reader's eye
	}
	if len(fragment) == 0 || fragment[0] != '/' {
		return x.withID(string(fragment))
	}
	if digits, ok := bytes.CutPrefix(fragment, x.stem); ok {
		if index, ok := parseIndex(digits); ok && index < len(x.stemList) {
			return x.stemList[index]
		}
	}
	segment, rest := nextSegment(fragment[1:])
	index, ok := parseIndex(segment)
	if !ok && len(segment) > 0 {
		return x.withID(string(fragment))
	}
	object := at(x.doc.roots, index)
	for len(rest) > 0 && object != model.None {
		segment, rest = nextSegment(rest[1:])
		var list []model.ID
		if object, list = x.step(object, segment); len(rest) == 0 && len(list) > 1 {
			x.stem, x.stemList = append(x.stem[:0], fragment[:bytes.LastIndexByte(fragment, '.')+1]...), list
		}
	}
	if kind := x.meaning(object).kind; kind != Object && kind != Proxy {
		return model.None
	}
	return object
}

func (x *finder) withID(id string) model.ID {
	if object := x.doc.ids.find(id); object != 0 {
		return model.ID(object)
	}
	if value := x.doc.attributes.find(id); value != 0 {
		return x.space.Parent(model.ID(value))
	}
	// The copy keeps id itself off the heap.
	if plain := uri.Unescape(strings.Clone(id)); plain != id {
		return x.withID(plain)
	}
	return model.None
}

// nextSegment splits a path before the first slash that is not in quotes.
func nextSegment(path []byte) (segment, rest []byte) {
	for i, quoted := 0, false; i < len(path); i++ {
		if c := path[i]; c == '\'' && path[0] == '@' {
			quoted = !quoted
		} else if c == '/' && !quoted {
			return path[:i], path[i:]
		}
	}
	return path, nil
}

const maxIndexDigits = 9

func parseIndex(digits []byte) (index int, ok bool) {
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		index = 10*index + int(c-'0')
	}
	return index, len(digits) > 0 && len(digits) <= maxIndexDigits
}

func at(list []model.ID, index int) model.ID {
	if index < len(list) {
		return list[index]
	}
	return model.None
}

// cutIndex splits "name.3" in two.
func cutIndex(segment []byte) (name []byte, index int, ok bool) {
	if dot := bytes.LastIndexByte(segment, '.'); dot >= 0 {
		if index, ok := parseIndex(segment[dot+1:]); ok {
			return segment[:dot], index, true
		}
	}
	return segment, 0, false
}

// step follows one segment. If that is an index into a list, it returns the list too.
func (x *finder) step(object model.ID, segment []byte) (model.ID, []model.ID) {
	switch {
	case len(segment) == 0:
		return model.None, nil
	case segment[0] != '@':
		return x.byName(object, segment), nil
	case segment[len(segment)-1] == ']':
		name, keys, _ := bytes.Cut(segment[1:len(segment)-1], []byte{'['})
		return x.byKeys(object, x.reference(object, name), string(keys)), nil
	}
	name, index, indexed := cutIndex(segment[1:])
	list := x.list(object, name)
	if !indexed {
		return at(list, 0), nil
	}
	return at(list, index), list
}

// reference returns nil unless object has a reference of that name.
func (x *finder) reference(object model.ID, name []byte) *feature {
	if class := x.classOf(object); class != nil {
		if f := class.all().byName[string(name)]; f != nil && f.Is(ecore.Reference) {
			return f
		}
	}
	return nil
}

// list returns the targets of the reference that has a name.
func (x *finder) list(object model.ID, name []byte) []model.ID {
	for next := x.chains.get(object); next != 0; {
		list := x.lists[next-1:]
		if f := x.featureList[list[listFeature]]; f.Name == string(name) || f.Alias != "" && f.Alias == string(name) {
			return list[listMembers:][:list[listLength]]
		}
		next = list[listNext]
	}
	f := x.reference(object, name)
	if f == nil {
		return nil
	}
	start := len(x.lists)
	x.lists = x.targets(append(x.lists, x.chains.get(object), model.ID(f.index), 0), object, f)
	x.lists[start+listLength] = model.ID(len(x.lists) - start - listMembers)
	x.chains.set(object, model.ID(start+1))
	return x.lists[start+listMembers:]
}

// targets appends the objects in a feature.
func (x *finder) targets(dst []model.ID, object model.ID, f *feature) []model.ID {
	first := len(dst)
	dst = x.relationsOf(dst, object, f)
	for i := first; i < len(dst); i++ {
		dst[i] = x.space.Target(dst[i])
	}
	return dst
}
