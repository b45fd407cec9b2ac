package emf

import (
	"bytes"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// shortList is the number of relations up to which an object is searched anew
// for each path through it.
const shortList = 16

// A finder follows URI fragments in one document. It caches, so the space must
// keep its containments while it is in use.
type finder struct {
	*Set
	doc *document

	lists   map[listKey][]model.ID
	indexes map[indexKey]map[string][]model.ID
	few     []model.ID
	// The last path that ended in an index of a long list, without that index.
	stem     []byte
	stemList []model.ID
}

type listKey struct {
	object  model.ID
	feature int
}

// find returns the object that a fragment names, or None.
func (x *finder) find(fragment []byte) model.ID {
	if rest, ok := bytes.CutSuffix(fragment, []byte{'?'}); ok && bytes.IndexByte(rest, '?') > 0 {
		fragment = rest[:bytes.LastIndexByte(rest, '?')] // a ?remark? for the reader's eye
	}
	if len(fragment) == 0 || fragment[0] != '/' {
		return x.withID(string(fragment))
	}
	if digits, ok := bytes.CutPrefix(fragment, x.stem); ok && x.stemList != nil {
		if index, ok := parseIndex(digits); ok {
			return at(x.stemList, index)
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
		if object, list = x.step(object, segment); len(rest) == 0 && len(list) > shortList {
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
	if plain := uri.Unescape(id); plain != id {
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

func parseIndex(digits []byte) (index int, ok bool) {
	const maxDigits = 9
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		index = 10*index + int(c-'0')
	}
	return index, len(digits) > 0 && len(digits) <= maxDigits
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
	class := x.classOf(object)
	if class == nil || len(segment) == 0 {
		return model.None, nil
	}
	if segment[0] != '@' {
		return x.byName(object, segment), nil
	}
	if name, keys, ok := bytes.Cut(segment[1:], []byte{'['}); ok {
		return x.byKeys(object, class.all().byName[string(name)], strings.TrimSuffix(string(keys), "]")), nil
	}
	name, index, indexed := cutIndex(segment[1:])
	f := class.all().byName[string(name)]
	if f == nil || !f.Is(ecore.Reference) {
		return model.None, nil
	}
	list := x.targets(object, f)
	if !indexed {
		return at(list, 0), nil
	}
	return at(list, index), list
}

// targets returns the objects in a feature. A short list is valid until the next call.
func (x *finder) targets(object model.ID, f *feature) []model.ID {
	key := listKey{object, f.index}
	if list, ok := x.lists[key]; ok {
		return list
	}
	x.few = x.relationsOf(x.few[:0], object, f)
	for i, relation := range x.few {
		x.few[i] = x.space.Target(relation)
	}
	if len(x.few) <= shortList {
		return x.few
	}
	if x.lists == nil {
		x.lists = map[listKey][]model.ID{}
	}
	x.lists[key], x.few = x.few, nil
	return x.lists[key]
}
