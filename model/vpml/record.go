package vpml

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// A record is an ENTITY, a RELATION or the ROOTENTITY.
type record struct {
	xml *etree.Element
	id  int64

	name, value            string
	owner, target, inverse *record
	types, supertypes      []*record
	multiplicity           model.Multiplicity
	aggregation            bool

	element model.ID // once it is made
	placed  bool     // the element has its owner and name
	sought  bool     // mergeFrom has been here
}

func (r *record) isRelation() bool { return r.xml.Tag == "RELATION" }

// A document is the records of a file, with the problems found in them.
type document struct {
	tree     *xmlscan.Tree
	records  []*record // by id, without the root
	byID     map[int64]*record
	log      whole.Log
	warnings diag.List
	ignored  map[string]bool // the tags warned of
}

func (d *document) errorf(at *etree.Element, code diag.Code, format string, args ...any) {
	d.log.Add(diag.Errorf(d.tree.Position(at), code, format, args...))
}

func (d *document) ignore(e *etree.Element) {
	if !d.ignored[e.Tag] {
		d.ignored[e.Tag] = true
		d.warnings = append(d.warnings, diag.Warningf(d.tree.Position(e), codeIgnored, "%s has no place in a model space, and is ignored", e.Tag))
	}
}

// parse reads the records. They are complete if it logs no error.
func (d *document) parse(ctx context.Context) error {
	root := d.tree.Root
	if root.Tag != "VPM" || root.SelectElement("MODEL") == nil {
		d.errorf(root, codeStructure, "this is not VPML: its outermost element must be VPM, with a MODEL in it")
		return nil
	}
	d.collect(root)
	slices.SortFunc(d.records, func(a, b *record) int { return cmp.Compare(a.id, b.id) })
	for i, r := range d.records {
		if err := whole.Poll(ctx, i); err != nil {
			return err
		}
		d.fill(r)
	}
	return nil
}

func (d *document) collect(parent *etree.Element) {
	for e := range parent.ChildElementsSeq() {
		switch e.Tag {
		case "MODEL", "ENTITIES", "RELATIONS":
			d.collect(e)
		case "ROOTENTITY":
			r := d.add(e)
			r.element, r.placed = model.Root, true
		case "ENTITY", "RELATION":
			d.records = append(d.records, d.add(e))
		case "PROPERTIES": // the settings of VIATRA2's editor
		default:
			d.ignore(e)
		}
	}
}

func (d *document) add(e *etree.Element) *record {
	id, ok := d.number(e, "id")
	r := &record{xml: e, id: id}
	if other := d.byID[id]; ok && other != nil {
		d.errorf(e, codeStructure, "the id %d is used on line %d too", id, d.tree.Position(other.xml).Line)
	} else if ok {
		d.byID[id] = r
	}
	return r
}

func (d *document) number(e *etree.Element, attribute string) (int64, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(e.SelectAttrValue(attribute, "")), 10, 64)
	if err != nil {
		d.errorf(e, codeStructure, "%s needs an integer as its %s", e.Tag, attribute)
	}
	return n, err == nil
}

func (d *document) fill(r *record) {
	required := []string{"PARENT"}
	if r.isRelation() {
		required = []string{"FROM", "TO"}
	}
	for _, tag := range required {
		if r.xml.SelectElement(tag) == nil {
			d.errorf(r.xml, codeStructure, "this %s has no %s", r.xml.Tag, tag)
		}
	}
	for e := range r.xml.ChildElementsSeq() {
		switch e.Tag {
		case "NAME":
			r.name = e.Text()
		case "TYPE":
			r.types = append(r.types, d.follow(e)...)
		case "SUPERTYPE":
			r.supertypes = append(r.supertypes, d.follow(e)...)
		case "ISFINALTYPE", "VIEWINFO": // for VIATRA2's editor
		default:
			d.fillByKind(r, e)
		}
	}
}

func (d *document) fillByKind(r *record, e *etree.Element) {
	word := func() string { return strings.ToLower(strings.TrimSpace(e.Text())) }
	understood := true
	switch r.xml.Tag + " " + e.Tag {
	case "ENTITY VALUE":
		r.value = e.Text()
	case "ENTITY PARENT", "RELATION FROM":
		d.followOne(e, &r.owner)
	case "RELATION TO":
		d.followOne(e, &r.target)
	case "RELATION INVERSE":
		d.followOne(e, &r.inverse)
	case "RELATION MULTIPLICITY":
		r.multiplicity, understood = model.ParseMultiplicity(word())
	case "RELATION ISAGGREGATION":
		r.aggregation = word() == "true"
		understood = r.aggregation || word() == "false"
	default:
		d.ignore(e)
	}
	if !understood {
		d.errorf(e, codeStructure, "%s cannot be %.40q", e.Tag, e.Text())
	}
}

// follow returns the records that the children of e point at, with nil for each
// that it has reported.
func (d *document) follow(e *etree.Element) (records []*record) {
	for link := range e.ChildElementsSeq() {
		var r *record
		if id, ok := d.number(link, "idref"); ok {
			if r = d.byID[id]; r == nil {
				d.errorf(link, codeStructure, "nothing has the id %d", id)
			}
		}
		records = append(records, r)
	}
	if records == nil {
		d.errorf(e, codeStructure, "%s needs an element with an idref in it", e.Tag)
	}
	return records
}

func (d *document) followOne(e *etree.Element, field **record) {
	for _, r := range d.follow(e) {
		if *field != nil {
			d.errorf(e, codeStructure, "there can be only one %s", e.Tag)
		}
		*field = r
	}
}
