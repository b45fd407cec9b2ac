package emf

import (
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// labels hold the texts by which a plan's objects are known, by number.
type labels struct {
	xmiIDs []string // nil if no object has one
	// handles are what references use instead of a path: an xmi:id or an ID
	// attribute that is unique and fit for a list. Nil if there are none.
	handles []string
	// segments are the names that paths use for Ecore's own objects.
	segments map[uint32]string
}

func (p *plan) label() error {
	taken := make([]textIndex, len(p.outputs)) // the xmi:ids of each file
	if len(p.idTexts) > 0 {
		p.xmiIDs, p.handles = make([]string, len(p.objects)), make([]string, len(p.objects))
		for i := range taken {
			taken[i].textOf = func(number uint32) string { return p.xmiIDs[number] }
		}
		p.inventIDs(taken, p.keepIDs(taken))
	}
	if p.usesClass(func(c *classifier) bool { return c.all().id != nil }) {
		p.useIDAttributes(taken)
	}
	if p.usesClass((*classifier).isEcore) {
		p.nameSegments()
	}
	return nil
}

func (p *plan) usesClass(match func(*classifier) bool) bool {
	for _, out := range p.outputs {
		for index, used := range out.used {
			if used && match(p.classList[index]) {
				return true
			}
		}
	}
	return false
}

// keepIDs enters the ids that were read. It returns the objects that lack one
// because they are new, or because they met a namesake from another file.
func (p *plan) keepIDs(taken []textIndex) (lacking []uint32) {
	for number := uint32(1); int(number) < len(p.objects); number++ {
		object := p.objects[number]
		id := p.ID(object)
		if id == "" {
			if p.documentOf(object) == nil {
				lacking = append(lacking, number)
			}
			continue
		}
		switch other := taken[p.group(number).output-1].add(id, number, false); {
		case other == 0:
			p.xmiIDs[number], p.handles[number] = id, handle(id)
		case p.documentOf(p.objects[other]) == p.documentOf(object):
			p.xmiIDs[number], p.handles[other] = id, ""
		default:
			p.losses.add(loss{reason: renumbered}, object)
			lacking = append(lacking, number)
		}
	}
	return lacking
}

// inventIDs gives ids to objects in the files that have any. They are counted
// rather than drawn, so that a run gives the same file each time.
func (p *plan) inventIDs(taken []textIndex, lacking []uint32) {
	count := 0
	for _, number := range lacking {
		out := p.outputs[p.group(number).output-1]
		for ids := &taken[out.number-1]; out.written && ids.count > 0 && p.xmiIDs[number] == ""; {
			count++
			if id := "_new" + strconv.Itoa(count); ids.find(id) == 0 {
				p.xmiIDs[number], p.handles[number] = id, id
			}
		}
	}
}

// handle returns id if EMF can find it in a list of references, and else "".
func handle(id string) string {
	for i, c := range []byte(id) {
		if c <= ' ' || c == '#' || c == ':' || c == '?' || c == '/' && i == 0 {
			return ""
		}
	}
	return id
}

func (p *plan) useIDAttributes(xmiIDs []textIndex) {
	texts, taken := make([]string, len(p.objects)), make([]textIndex, len(p.outputs))
	for i := range taken {
		taken[i].textOf = func(number uint32) string { return texts[number] }
	}
	p.handles = grown(p.handles, len(p.objects)-1)
	for number := uint32(1); int(number) < len(p.objects); number++ {
		object := p.objects[number]
		text := p.idAttribute(object)
		if text == "" {
			continue
		}
		texts[number] = text
		if other := taken[p.group(number).output-1].add(text, number, false); other != 0 {
			if p.xmiID(other) == "" {
				p.handles[other] = ""
			}
		} else if p.xmiID(number) == "" && xmiIDs[p.group(number).output-1].find(text) == 0 {
			p.handles[number] = handle(text)
		}
	}
}

func (l *labels) xmiID(number uint32) string {
	if l.xmiIDs == nil {
		return ""
	}
	return l.xmiIDs[number]
}

// idAttribute returns an object's ID attribute if EMF is sure to spell it the
// same. EMF takes one that equals its default for unset.
func (p *plan) idAttribute(object model.ID) string {
	f := p.classOf(object).all().id
	if f == nil || f.Is(ecore.Transient) || p.space.Degree(object, model.Outgoing, p.space.Filter(f.id)) != 1 {
		return ""
	}
	text := p.textOf(object, f)
	if text == f.defaultText {
		return ""
	}
	if f.typ.Base == "EString" {
		return text
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if _, ok := f.typ.parse(text); !ok || err != nil || strconv.FormatInt(n, 10) != text || f.typ.primitive.Syntax == ecore.Real {
		return ""
	}
	return text
}

// nameSegments lets paths in an Ecore model read //Class/feature, as Eclipse
// writes them, wherever the name is plain and unique.
func (p *plan) nameSegments() {
	type sibling struct {
		parent uint32
		name   string
	}
	p.segments = map[uint32]string{}
	first := map[sibling]uint32{}
	for number := uint32(1); int(number) < len(p.objects); number++ {
		object := p.objects[number]
		class, holder := p.class(number), p.group(number).parent
		if holder == 0 || !class.isEcore() {
			continue
		}
		parent := p.class(holder)
		name := p.textOf(object, class.all().name)
		if !parent.isEcore() || !slices.Contains([]string{"EPackage", "EClass", "EEnum", "EDataType", "EOperation"}, parent.Name) ||
			!xmlscan.IsName(name) || strings.ContainsAny(name, ".:") {
			continue
		}
		if other, ok := first[sibling{holder, name}]; ok {
			delete(p.segments, other)
		} else {
			first[sibling{holder, name}], p.segments[number] = number, name
		}
	}
}
