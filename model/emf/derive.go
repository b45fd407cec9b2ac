package emf

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// The names of the notes on a metamodel. Those on a feature are children of its
// class, and start with its name.
const (
	noteURI      = "ecore:nsURI"
	notePrefix   = "ecore:nsPrefix"
	noteAbstract = "ecore:abstract"
	noteXMLName  = "ecore:xmlName"
	noteText     = "ecore:literal" // after an = sign, as it may be empty
	noteTraits   = ":traits"
	noteDefault  = ":default" // likewise
	noteBounds   = ":bounds"
	noteSpelling = ":xmlName"
	noteSchema   = ":schemaType" // of XML Schema, for which the space has only its base
)

// notedTraits names the traits that the space has no marker for.
func notedTraits() map[string]ecore.Traits {
	return map[string]ecore.Traits{"id": ecore.Identifier, "unsettable": ecore.Unsettable, "transient": ecore.Transient,
		"derived": ecore.Derived, "repeats": ecore.Repeats, "element": ecore.Element, "qualified": ecore.Qualified}
}

func (n *notary) notePackage(p *pkg) {
	n.add(p.id, noteURI, p.URI)
	n.add(p.id, notePrefix, p.Prefix)
	for _, id := range n.space.Neighbours(nil, p.id, model.Children) {
		c := n.classifiers[id]
		if c == nil {
			continue
		}
		if c.Abstract {
			n.add(id, noteAbstract, "true")
		}
		if c.xmlName != c.Name {
			n.add(id, noteXMLName, c.xmlName)
		}
		for _, f := range c.own {
			n.noteFeature(f)
		}
		for _, child := range n.space.Neighbours(nil, id, model.Children) {
			if literal := n.literals[child]; literal != nil && literal.Text != literal.Name {
				n.add(child, noteText, "="+literal.Text)
			}
		}
	}
}

func (n *notary) noteFeature(f *feature) {
	var traits []string
	for name, trait := range notedTraits() {
		if f.Is(trait) {
			traits = append(traits, name)
		}
	}
	slices.Sort(traits)
	n.add(f.owner.id, f.Name+noteTraits, strings.Join(traits, " "))
	if f.Is(ecore.HasDefault) {
		n.add(f.owner.id, f.Name+noteDefault, "="+f.Default)
	}
	if f.Lower != 0 || f.Upper > 1 {
		n.add(f.owner.id, f.Name+noteBounds, strconv.Itoa(f.Lower)+".."+strconv.Itoa(f.Upper))
	}
	if f.typ.pkg == nil {
		n.add(f.owner.id, f.Name+noteSchema, f.typ.Name)
	}
	if f.xmlName != f.Name {
		n.add(f.owner.id, f.Name+noteSpelling, f.xmlName)
	}
}

// A deriver rebuilds metamodels from their elements and notes in the space.
type deriver struct {
	*Set
	declared []model.ID
	sources  map[model.ID]*ecore.Classifier
	ends     map[model.ID]*ecore.Feature
}

func newDeriver(s *Set) *deriver {
	return &deriver{Set: s, sources: map[model.ID]*ecore.Classifier{}, ends: map[model.ID]*ecore.Feature{}}
}

func (d *deriver) declare(id model.ID, parent *ecore.Package) *ecore.Package {
	name := d.space.Name(id)
	p := &ecore.Package{Name: name, Parent: parent, URI: cmp.Or(d.note(id, noteURI), d.property(id, "nsUri"), name),
		Prefix: cmp.Or(d.note(id, notePrefix), d.property(id, "nsPrefix"), name)}
	for _, child := range d.space.Neighbours(nil, id, model.Children) {
		c := &ecore.Classifier{Name: d.space.Name(child), Alias: d.note(child, noteXMLName)}
		switch {
		case d.space.IsInstance(child, d.ePackage):
			p.Subpackages = append(p.Subpackages, d.declare(child, p))
			continue
		case d.space.IsInstance(child, d.eClass):
			c.Abstract = d.note(child, noteAbstract) != ""
		case d.space.IsInstance(child, d.eEnum):
			c.Kind, c.Literals = ecore.Enum, d.literalsOf(child)
		case d.space.IsInstance(child, d.eDataType):
			c.Kind, c.Base = ecore.DataType, "EString"
		default:
			continue
		}
		d.sources[child], d.declared = p.Add(c), append(d.declared, child)
	}
	return p
}

// property returns what VIATRA2 itself records of a package, in a file of its making.
func (d *deriver) property(id model.ID, name string) string {
	if typ := d.space.Child(d.ePackage, name); typ != model.None {
		for _, relation := range d.space.Neighbours(nil, id, model.Outgoing) {
			if d.space.IsInstance(relation, typ) {
				return d.space.Value(d.space.Target(relation))
			}
		}
	}
	return ""
}

func (d *deriver) literalsOf(enum model.ID) (literals []*ecore.Literal) {
	for _, id := range d.space.Neighbours(nil, enum, model.Children) {
		if name := d.space.Name(id); d.space.IsInstance(id, enum) {
			text, _ := strings.CutPrefix(cmp.Or(d.note(id, noteText), "="+name), "=")
			literals = append(literals, &ecore.Literal{Name: name, Text: text})
		}
	}
	return literals
}

func (d *deriver) source(id model.ID) *ecore.Classifier {
	if c := d.classifiers[id]; c != nil {
		return c.Classifier
	}
	return d.sources[id]
}

// define completes the classifiers, once all are declared.
func (d *deriver) define() {
	for _, id := range d.declared {
		c := d.sources[id]
		for _, superID := range d.space.Supertypes(id) {
			switch super := d.source(superID); {
			case super == nil || super.Kind != c.Kind:
			case c.Kind == ecore.Class:
				c.Supers = append(c.Supers, super)
			case c.Kind == ecore.DataType && super.Base != "":
				c.Base = super.Base
			}
		}
		for _, relation := range d.space.Neighbours(nil, id, model.Outgoing) {
			isFeature := d.space.IsInstance(relation, d.eAttribute) || d.space.IsInstance(relation, d.eReference)
			if typ := d.source(d.space.Target(relation)); typ != nil && isFeature && c.Kind == ecore.Class {
				c.Features = append(c.Features, d.feature(relation, typ))
			}
		}
	}
}

func (d *deriver) feature(relation model.ID, typ *ecore.Classifier) *ecore.Feature {
	class, name := d.space.Source(relation), d.space.Name(relation)
	f := &ecore.Feature{Name: name, Type: typ, Upper: 1, Alias: d.note(class, name+noteSpelling)}
	if m := d.space.Multiplicity(relation); m == model.ManyToMany || m == model.OneToMany {
		f.Upper = ecore.Unbounded
	}
	if lower, upper, ok := strings.Cut(d.note(class, name+noteBounds), ".."); ok {
		f.Lower, _ = strconv.Atoi(lower) // a note that is no number sets no bound
		if bound, err := strconv.Atoi(upper); err == nil {
			f.Upper = bound
		}
	}
	for trait := range strings.FieldsSeq(d.note(class, name+noteTraits)) {
		f.Traits |= notedTraits()[trait]
	}
	if text, ok := strings.CutPrefix(d.note(class, name+noteDefault), "="); ok {
		f.Default, f.Traits = text, f.Traits|ecore.HasDefault
	}
	if schemaType := d.note(class, name+noteSchema); schemaType != "" && typ.Kind == ecore.DataType {
		f.Type = &ecore.Classifier{Kind: ecore.DataType, Name: schemaType, Base: typ.Base}
	}
	if typ.Kind != ecore.Class {
		return f
	}
	if f.Traits |= ecore.Reference; d.space.IsAggregation(relation) {
		f.Traits |= ecore.Containment
	}
	d.ends[relation] = f
	if other := d.ends[d.space.Inverse(relation)]; other != nil {
		f.Opposite, other.Opposite = other, f
	}
	return f
}

// respell makes the rebuilt classes and features go by the names that their files used.
func (d *deriver) respell() {
	for _, id := range d.declared {
		c := d.classifiers[id]
		if c == nil {
			continue
		}
		c.spelling = spelled(cmp.Or(c.Alias, c.Name))
		for _, f := range c.own {
			f.spelling = spelled(cmp.Or(f.Alias, f.Name))
		}
	}
}
