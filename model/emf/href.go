package emf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// An href is how a file refers to what is not in it.
type href struct {
	location string // with the fragment, unless that is the object's
	object   uint32
	class    typeName // zero if it is the feature's type
}

// referenceAttribute writes a list of references as one attribute. It fails if
// they need elements.
func (w *writer) referenceAttribute(f *feature, list []entry) bool {
	if w.inline {
		return w.inlineAttribute(f, list)
	}
	for _, e := range list {
		if e.number == 0 || w.group(e.number).output != w.out.number {
			return false
		}
	}
	w.startAttribute(w.nameOf(f))
	for i, e := range list {
		if i > 0 && w.proceed() {
			w.buf = append(w.buf, ' ')
		}
		w.buf = w.appendFragment(w.buf, e.number)
	}
	w.buf = append(w.buf, '"')
	return true
}

// inlineAttribute writes references as .ecore files have them.
func (w *writer) inlineAttribute(f *feature, list []entry) bool {
	hrefs := make([]href, len(list))
	for i, e := range list {
		h, ok := w.hrefTo(f, e.target)
		_, declared := w.prefixes[h.class.uri]
		if h.location == "" { // only a proxy is created by its class
			h.class = typeName{}
		}
		if hrefs[i] = h; !ok || h.class.name != "" && !declared || h.object == 0 && strings.IndexByte(h.location, '#') <= 0 ||
			strings.ContainsFunc(h.location, isSpace) {
			return false
		}
	}
	w.startAttribute(w.nameOf(f))
	for i, h := range hrefs {
		if i > 0 {
			w.add(" ")
		}
		if h.class.name != "" {
			w.add(qualify(w.prefixes[h.class.uri], h.class.name) + " ")
		}
		w.href(h, f, list[i])
	}
	w.add(`"`)
	return true
}

func (w *writer) href(h href, f *feature, e entry) {
	if w.text(h.location, f, e); h.object != 0 {
		w.buf = w.appendFragment(append(w.buf, '#'), h.object)
	}
}

func (w *writer) hrefElement(f *feature, e entry, depth int) {
	h, ok := w.hrefTo(f, e.target)
	if !ok {
		w.lost.add(loss{reason: unsavedTarget, feature: f}, e.relation)
		return
	}
	w.startTag(w.nameOf(f), depth)
	if h.class.uri != "" && xmlscan.IsName(h.class.name) {
		prefix, declared := w.prefixes[h.class.uri]
		if !declared {
			prefix = w.freePrefix(cmp.Or(h.class.prefix, "ns"))
			w.buf = appendAttribute(w.buf, xmlnsName(prefix), h.class.uri)
		}
		w.typeAttribute(qualify(prefix, h.class.name))
	}
	w.startAttribute("href")
	w.href(h, f, e)
	w.add(`"/>`)
}

// hrefTo fails for an object that will be in no file.
func (w *writer) hrefTo(f *feature, target model.ID) (h href, ok bool) {
	switch h.object = w.numbers.get(target); {
	case h.object != 0:
		h.class = w.classOf(target).typeName()
		if h.location, ok = w.locationOf(target, h.object); !ok {
			return h, false
		}
	case w.meaning(target).kind == Proxy:
		h.location = w.space.Value(target)
		if p := w.proxies[target]; p != nil {
			h.location, h.class = w.rebaser.rebase(h.location, p.doc), p.class
		}
	default:
		h.location, h.class.name = w.metamodelAddress(target)
		h.class.namespace = namespace{w.own.Prefix, ecore.URI}
	}
	if class := w.classFor(h.class); class == f.typ || class != nil && !class.conforms(f.typ) {
		h.class = typeName{}
	}
	return h, true
}

// locationOf returns the address of an object's file, which is "" for this one.
func (w *writer) locationOf(target model.ID, number uint32) (string, bool) {
	home := w.outputs[w.group(number).output-1]
	if home == w.out {
		return "", true
	}
	if !home.written {
		// The object must be in that file as it is on disk, and that file must stay.
		d := w.documentOf(target)
		replaces := func(out *output) bool { return out.written && out.path == home.path }
		if d == nil || !d.isXMI || w.outputOf[d] != home || slices.ContainsFunc(w.outputs, replaces) {
			return "", false
		}
	}
	if w.addresses[home] == "" {
		w.addresses[home] = uri.Relative(w.out.path, home.path)
	}
	return w.addresses[home], true
}

// metamodelAddress returns the href of an element of a metamodel, and the name
// of its class in Ecore. Both are empty for any other element.
func (s *Set) metamodelAddress(e model.ID) (address, metaclass string) {
	below := func(owner model.ID, name string) string {
		address, _ := s.metamodelAddress(owner)
		return address + "/" + uri.Escape(name, "%#/")
	}
	if p := s.packageByID[e]; p != nil {
		if p.Parent != nil {
			return below(s.space.Parent(e), p.Name), "EPackage"
		}
		return p.URI + "#/", "EPackage"
	}
	c := s.classifiers[e]
	if c == nil && s.own.id != model.None && s.space.Parent(e) == s.own.id {
		c = s.own.classifiers[s.space.Name(e)] // VIATRA2 keeps a second copy of Ecore's data types there
	}
	if c != nil {
		metaclass = [...]string{ecore.Class: "EClass", ecore.DataType: "EDataType", ecore.Enum: "EEnum"}[c.Kind]
		if c.isEcore() {
			return ecore.URI + "#//" + c.Name, metaclass
		}
		return below(c.pkg.id, c.Name), metaclass
	}
	if f := s.features[e]; f != nil && f.Is(ecore.Reference) {
		return below(f.owner.id, f.Name), "EReference"
	} else if f != nil {
		return below(f.owner.id, f.Name), "EAttribute"
	}
	if literal := s.literals[e]; literal != nil && s.classifiers[s.space.Parent(e)] != nil {
		return below(s.space.Parent(e), literal.Name), "EEnumLiteral"
	}
	return "", ""
}
