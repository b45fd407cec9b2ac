package vpml

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// Write writes the whole of space as VPML in UTF-8. The ids count up in the
// order of creation. A name or value with a character that XML cannot hold is
// an error.
func Write(ctx context.Context, out io.Writer, space *model.Space) error {
	if err := whole.CheckRoot(space); err != nil {
		return err
	}
	w := &writer{space: space, out: bufio.NewWriter(out), elements: whole.Elements(space), ids: make([]uint32, space.Limit())}
	for i, e := range w.elements {
		w.ids[e] = uint32(i + 1)
	}
	w.put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VPM>\n<PROPERTIES/>\n<MODEL>\n<ROOTENTITY id=\"0\"/>\n")
	if err := w.section(ctx, "ENTITIES", space.IsEntity); err != nil {
		return err
	}
	if err := w.section(ctx, "RELATIONS", space.IsRelation); err != nil {
		return err
	}
	w.put("</MODEL>\n</VPM>\n")
	return cmp.Or(w.err, w.out.Flush())
}

// A writer builds the tree of one element at a time, so it needs little memory.
type writer struct {
	space    *model.Space
	out      *bufio.Writer
	elements []model.ID
	ids      []uint32 // in the file, by ID
	scratch  []byte
	err      error
}

func (w *writer) put(text string) {
	_, err := w.out.WriteString(text)
	w.err = cmp.Or(w.err, err)
}

func (w *writer) section(ctx context.Context, tag string, belongs func(model.ID) bool) error {
	settings := &etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true}
	w.put("<" + tag + ">\n")
	for i, e := range w.elements {
		if err := cmp.Or(w.err, whole.Poll(ctx, i)); err != nil {
			return err
		}
		if belongs(e) {
			w.record(e).WriteTo(w.out, settings)
			w.put("\n")
		}
	}
	w.put("</" + tag + ">\n")
	return w.err
}

func (w *writer) record(e model.ID) *etree.Element {
	record := etree.NewElement("ENTITY")
	record.CreateAttr("id", w.id(e))
	w.text(record, "NAME", e, w.space.Name(e))
	w.text(record, "ISFINALTYPE", e, "false")
	w.links(record, "TYPE", "MODELELEMENT", w.space.Types(e)...)
	w.links(record, "SUPERTYPE", "MODELELEMENT", w.space.Supertypes(e)...)
	if w.space.IsEntity(e) {
		w.links(record, "PARENT", "ENTITY", w.space.Parent(e))
		w.text(record, "VALUE", e, w.space.Value(e))
		return record
	}
	record.Tag = "RELATION"
	record.CreateAttr("isAnyFrom", "false")
	record.CreateAttr("isAnyTo", "false")
	w.links(record, "FROM", "ENTITY", w.space.Source(e))
	w.links(record, "TO", "ENTITY", w.space.Target(e))
	if inverse := w.space.Inverse(e); inverse != model.None {
		w.links(record, "INVERSE", "RELATION", inverse)
	}
	w.text(record, "MULTIPLICITY", e, strings.ToUpper(w.space.Multiplicity(e).String()))
	w.text(record, "ISAGGREGATION", e, strconv.FormatBool(w.space.IsAggregation(e)))
	return record
}

func (w *writer) id(e model.ID) string { return strconv.Itoa(int(w.ids[e])) }

func (w *writer) links(record *etree.Element, tag, inner string, to ...model.ID) {
	for _, e := range to {
		record.CreateElement(tag).CreateElement(inner).CreateAttr("idref", w.id(e))
	}
}

// text checks the characters itself, as etree would replace a bad one silently.
func (w *writer) text(record *etree.Element, tag string, e model.ID, text string) {
	var bad int
	if w.scratch, bad = xmlscan.AppendEscaped(w.scratch[:0], text, false); bad >= 0 && w.err == nil {
		w.err = diag.Errorf(diag.Position{}, whole.CodeBadCharacter, "the %s of %q has the character %+.1q, which XML cannot hold",
			strings.ToLower(tag), w.space.FQN(e), text[bad:]).WithHint("a .vtml file can hold any character")
	}
	record.CreateElement(tag).SetText(text)
}
