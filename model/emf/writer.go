package emf

import (
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

const (
	flushSize = 128 << 10
	// Indentation stops growing at this depth, or a deep file would be mostly spaces.
	maxIndent = 40
)

// A writer writes one output, or a share of it. It only reads its plan and header.
type writer struct {
	*plan
	*header
	out    *output
	hasXSI bool // it is declared for the whole file
	helps  bool // it writes shares for another

	to        io.Writer
	buf       []byte
	err       error
	steps     poller
	lister    lister
	stems     [256]stem // a cache, by group
	lost      *losses
	rebaser   rebaser
	addresses map[*output]string
}

func (p *plan) newWriter(h *header, out *output, to io.Writer) *writer {
	return &writer{plan: p, header: h, out: out, to: to, steps: poller{ctx: p.ctx}, lister: lister{plan: p},
		lost: &losses{}, rebaser: p.newRebaser(out), addresses: map[*output]string{}}
}

func (p *plan) write(out *output, to io.Writer) error {
	w := p.newWriter(p.newHeader(out), out, to)
	w.lister = p.lister // for its memory
	defer p.losses.absorb(w.lost)
	version := "1.0"
	if w.version11 {
		version = "1.1"
	}
	w.add(`<?xml version="` + version + `" encoding="UTF-8"?>`)
	if len(out.roots) == 1 && w.extensions == "" {
		w.root(out.roots[0], 0)
	} else {
		w.startTag("xmi:XMI", 0)
		w.declareAll()
		w.add(">")
		for _, root := range out.roots {
			w.root(root, 1)
		}
		w.verbatim(w.extensions, 1)
		w.endTag("xmi:XMI", 0)
	}
	w.add("\n")
	w.flush()
	return w.err
}

func (w *writer) declareAll() {
	mayNeedXSI := w.out.needsXSI && !w.xmiType || len(w.proxies)+len(w.extras) > 0 || len(w.outputs) > 1 || w.hasNulls || w.inline
	w.buf, w.hasXSI = w.appendDeclarations(w.buf, mayNeedXSI), mayNeedXSI || len(w.locations) > 0
}

func (w *writer) add(text string) { w.buf = append(w.buf, text...) }

func (w *writer) flush() {
	if w.err == nil {
		_, w.err = w.to.Write(w.buf)
	}
	w.buf = w.buf[:0]
}

// proceed flushes a full buffer, and reports whether writing should go on.
func (w *writer) proceed() bool {
	if len(w.buf) >= flushSize {
		w.flush()
	}
	if w.err == nil {
		w.err = w.steps.poll()
	}
	return w.err == nil
}

func (w *writer) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *writer) newLine(depth int) {
	const indent = "\n                                                                                "
	w.add(indent[:1+2*min(depth, maxIndent)])
}

func (w *writer) startTag(name string, depth int) {
	if depth >= xmlscan.MaxDepth {
		w.fail(errTooDeep(w.out))
	}
	w.newLine(depth)
	w.buf = append(append(w.buf, '<'), name...)
}

func (w *writer) endTag(name string, depth int) {
	w.newLine(depth)
	w.buf = append(append(append(w.buf, "</"...), name...), '>')
}

func (w *writer) startAttribute(name string) {
	w.buf = append(append(append(w.buf, ' '), name...), `="`...)
}

func (w *writer) verbatim(xml string, depth int) {
	if xml != "" {
		w.newLine(depth)
		w.add(xml)
	}
}

// typeAttribute gives the class of the current element.
func (w *writer) typeAttribute(name string) {
	if w.xmiType {
		w.startAttribute("xmi:type")
	} else {
		w.xsiAttribute("xsi:type")
	}
	w.buf = append(append(w.buf, name...), '"')
}

func (w *writer) xsiAttribute(name string) {
	if !w.hasXSI {
		w.buf = appendAttribute(w.buf, "xmlns:xsi", xsiURI)
	}
	w.startAttribute(name)
}

func (w *writer) root(number uint32, depth int) {
	class := w.class(number)
	name := w.className(class)
	if w.startTag(name, depth); depth == 0 {
		w.declareAll()
	}
	w.object(number, class, name, depth)
}

func (w *writer) className(class *classifier) string {
	if !class.nameable {
		w.fail(diag.Errorf(class.Pos, codeBadCharacter, "XML cannot hold %q as the name of a class", class.xmlName))
	}
	return w.names[class.index]
}

// object completes the element of an object, whose tag is open.
func (w *writer) object(number uint32, class *classifier, tag string, depth int) {
	if !w.proceed() {
		return
	}
	object := w.objects[number]
	if rival := w.meaning(object).rival; rival != nil {
		w.lost.add(loss{reason: secondClass, class: rival}, object)
	}
	if id := w.xmiID(number); id != "" {
		w.buf = appendAttribute(w.buf, "xmi:id", id)
	}
	entries := w.lister.push(object, class, w.lost)
	defer w.lister.pop(entries)
	var nils, empties []string
	extensions := ""
	if w.flags.get(object)&hasExtra != 0 {
		extra := w.extras[object]
		w.add(extra.attributes)
		nils, empties, extensions = w.unsetOf(extra.nils, class, entries), w.unsetOf(extra.empties, class, entries), extra.extensions
	}
	elements := w.attributes(number, class, entries)
	for _, name := range empties {
		w.buf = appendAttribute(w.buf, name, "")
	}
	if len(elements) == 0 && nils == nil && extensions == "" {
		w.add("/>")
		return
	}
	w.add(">")
	for _, name := range nils {
		w.nilElement(name, depth+1)
	}
	w.elements(class.all().features, elements, depth+1)
	w.verbatim(extensions, depth+1)
	w.endTag(tag, depth)
}

// unsetOf returns the XML names of those features that still have no entry.
func (h *header) unsetOf(names []string, class *classifier, entries []entry) (unset []string) {
	all := class.all()
	for _, name := range names {
		f := all.byName[name]
		if f != nil && !slices.ContainsFunc(entries, func(e entry) bool { return all.features[e.slot] == f }) {
			unset = append(unset, h.nameOf(f))
		}
	}
	return unset
}

// attributes writes the entries that fit into XML attributes. It moves those
// that need elements to the front, and returns them.
func (w *writer) attributes(number uint32, class *classifier, entries []entry) (elements []entry) {
	features := class.all().features
	elements = entries[:0]
	for rest := entries; len(rest) > 0; {
		var list []entry
		list, rest = cutList(rest)
		f := features[list[0].slot]
		if !f.nameable {
			w.fail(diag.Errorf(f.Pos, codeBadCharacter, "XML cannot hold %q as the name of a feature", f.xmlName))
		}
		switch {
		case f.opposite != nil && w.goesWithoutSaying(number, f, list):
		case w.isDefault(f, list[0].relation, list[0].target):
		case f.Is(ecore.Containment|ecore.Element) || !f.Is(ecore.Reference) && (f.many || f.xmlName == "xmlns"):
			elements = append(elements, list...)
		case !f.Is(ecore.Reference):
			w.valueAttribute(f, list[0])
		case !w.referenceAttribute(f, list):
			elements = append(elements, list...)
		}
	}
	return elements
}

// goesWithoutSaying reports whether a list follows from the other side of its
// pair, and was left to that in the file too.
func (w *writer) goesWithoutSaying(number uint32, f *feature, list []entry) bool {
	if f.isContainer() && (w.group(number).parent != 0 || f.Is(ecore.Transient) && w.documentOf(list[0].relation) == nil) {
		return true
	}
	return !f.Is(ecore.Containment) && !slices.ContainsFunc(list, func(e entry) bool { return w.flags.get(e.relation)&implied == 0 })
}

func (w *writer) valueAttribute(f *feature, e entry) {
	if text, ok := w.valueText(f, e); ok {
		w.startAttribute(w.nameOf(f))
		w.text(text, f, e)
		w.buf = append(w.buf, '"')
	}
}

// valueText returns an attribute's value as a file spells it. It fails for one
// that would keep EMF from reading the file.
func (w *writer) valueText(f *feature, e entry) (string, bool) {
	text, ok := w.space.Value(e.target), false
	if f.typ.Kind != ecore.Enum {
		text, ok = f.typ.parse(text)
	} else if literal := w.literalFor(f.typ, e.target); literal != nil {
		text, ok = literal.Text, true
	}
	switch {
	case ok:
	case f.typ.Kind == ecore.DataType && !f.typ.strict && !f.isFeatureMap():
		w.lost.add(loss{reason: doubtfulValue, feature: f}, e.relation)
		return text, true
	default:
		w.lost.add(loss{reason: badValue, feature: f}, e.relation)
	}
	return text, ok
}

// literalFor returns the literal of an enum that an entity is, or that its value names.
func (s *Set) literalFor(enum *classifier, e model.ID) *ecore.Literal {
	if literal := s.literals[e]; literal != nil && s.space.Parent(e) == enum.id {
		return literal
	}
	if literal := s.literals[s.space.Child(enum.id, s.space.Value(e))]; literal != nil {
		return literal
	}
	return s.literals[enum.literals[s.space.Value(e)]]
}

func (w *writer) text(text string, f *feature, e entry) {
	var bad int
	if w.buf, bad = xmlscan.AppendEscaped(w.buf, text, w.version11); bad < 0 {
		return
	}
	r, _ := utf8.DecodeRuneInString(text[bad:])
	w.fail(diag.Errorf(diag.Position{File: w.out.name}, codeBadCharacter, "XML cannot hold the character %U in the %s of %s: %.40q",
		r, f.Name, w.describe(w.space.Source(e.relation)), strings.ToValidUTF8(text, "\uFFFD")))
}

func (w *writer) nilElement(name string, depth int) {
	w.startTag(name, depth)
	w.xsiAttribute("xsi:nil")
	w.add(`true"/>`)
}

func (w *writer) element(f *feature, e entry, depth int) {
	if !f.Is(ecore.Reference) {
		w.valueElement(f, e, depth)
		return
	}
	if !f.Is(ecore.Containment) || e.number == 0 || w.group(e.number).parent == 0 {
		w.hrefElement(f, e, depth)
		return
	}
	w.startTag(w.nameOf(f), depth)
	class := w.class(e.number)
	if class != f.typ || f.Is(ecore.Derived) { // see treatAsContainment
		w.typeAttribute(w.className(class))
	}
	w.object(e.number, class, w.nameOf(f), depth)
}

func (w *writer) valueElement(f *feature, e entry, depth int) {
	if w.flags.get(e.target)&null != 0 {
		w.nilElement(w.nameOf(f), depth)
	} else if text, ok := w.valueText(f, e); ok {
		w.startTag(w.nameOf(f), depth)
		w.add(">")
		w.text(text, f, e)
		w.buf = append(append(append(w.buf, "</"...), w.nameOf(f)...), '>')
	}
}
