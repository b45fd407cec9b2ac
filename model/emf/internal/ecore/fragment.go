package ecore

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// find returns the element that a URI fragment names, or nil.
func (d *document) find(roots []*etree.Element, fragment string) *etree.Element {
	path, ok := strings.CutPrefix(fragment, "/")
	if !ok {
		return d.withID(fragment)
	}
	segments := strings.Split(path, "/")
	e := nth(roots, segments[0])
	for _, segment := range segments[1:] {
		if e == nil {
			return nil
		}
		if step, ok := strings.CutPrefix(segment, "@"); ok {
			feature, index, _ := strings.Cut(step, ".")
			e = nth(e.SelectElements(feature), index)
		} else {
			e = d.child(e, uri.Unescape(segment))
		}
	}
	return e
}

func nth(elements []*etree.Element, index string) *etree.Element {
	i, err := strconv.Atoi(cmp.Or(index, "0"))
	if err != nil || i < 0 || i >= len(elements) {
		return nil
	}
	return elements[i]
}

// child returns the child that has a name, or for "name.N" a later namesake.
func (d *document) child(parent *etree.Element, name string) *etree.Element {
	named := d.named[parent]
	if named == nil {
		named = map[string][]*etree.Element{}
		for e := range parent.ChildElementsSeq() {
			named[attr(e, "name")] = append(named[attr(e, "name")], e)
		}
		d.named[parent] = named
	}
	if dot := strings.LastIndexByte(name, '.'); named[name] == nil && dot >= 0 {
		return nth(named[name[:dot]], name[dot+1:])
	}
	return nth(named[name], "")
}

func (d *document) withID(id string) *etree.Element {
	if d.ids == nil {
		d.ids = map[string]*etree.Element{}
		d.indexIDs(d.tree.Root)
	}
	return d.ids[id]
}

func (d *document) indexIDs(e *etree.Element) {
	if id := e.SelectAttrValue("xmi:id", ""); id != "" {
		d.ids[id] = e
	}
	for child := range e.ChildElementsSeq() {
		d.indexIDs(child)
	}
}
