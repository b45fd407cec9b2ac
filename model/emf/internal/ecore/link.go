package ecore

import (
	"cmp"
	"strings"

	"github.com/beevik/etree"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/suggest"
)

// maxBounds limits a chain of type parameters that bound each other.
const maxBounds = 16

// A linker follows the references of one file.
type linker struct {
	*document
	registry *Registry
	file     *file
}

// link completes f and the files that it refers to. If one of them is faulty,
// all are.
func (r *Registry) link(f *file) error {
	if f.linked {
		return f.err
	}
	f.linked = true
	group := []*file{f}
	var err error
	for i := 0; i < len(group); i++ {
		l := linker{group[i].document, r, group[i]}
		l.linkAll()
		err = cmp.Or(err, l.problems.Err())
		for _, used := range group[i].uses {
			if err = cmp.Or(err, used.err); !used.linked {
				used.linked, group = true, append(group, used)
			}
		}
	}
	state := map[*Classifier]visit{}
	for _, member := range group {
		err = cmp.Or(err, member.document.checkInheritance(state))
	}
	for _, member := range group {
		member.err = err
	}
	return err
}

func (l linker) linkAll() {
	for _, e := range l.declared {
		if f := l.features[e]; f != nil {
			l.linkFeature(e, f)
		} else {
			l.linkClass(e, l.classifiers[e])
		}
	}
}

func (l linker) linkClass(e *etree.Element, class *Classifier) {
	supers := references(e, "eSuperTypes")
	for generic := range e.SelectElementsSeq("eGenericSuperTypes") {
		supers = append(supers, references(generic, "eClassifier")...)
	}
	for _, ref := range supers {
		switch super := l.classifier(e, ref, "supertype of "+class.Name); {
		case super == nil:
		case super.Kind != Class:
			l.errorf(e, CodeInvalid, "supertype %s of %s is not a class", super.Name, class.Name)
		default:
			class.Supers = append(class.Supers, super)
		}
	}
}

func (l linker) linkFeature(e *etree.Element, f *Feature) {
	f.Type = l.registry.Basics().Classifier("EString")
	if f.Is(Reference) {
		f.Type = l.registry.Basics().Classifier(ObjectClass)
	}
	if ref := l.typeReference(e); ref != "" {
		f.Type = cmp.Or(l.classifier(e, ref, "type of "+f.Name), f.Type)
	}
	switch isClass := f.Type.Kind == Class; {
	case isClass && !f.Is(Reference):
		l.errorf(e, CodeInvalid, "attribute %s has the class %s as its type", f.Name, f.Type.Name)
		l.hint("make it an EReference")
	case !isClass && f.Is(Reference):
		l.errorf(e, CodeInvalid, "reference %s has the data type %s as its type", f.Name, f.Type.Name)
		l.hint("make it an EAttribute")
	}
	for _, ref := range references(e, "eOpposite") {
		// An opposite that is missing or already taken costs no data, so it is let pass.
		d, target := l.element(ref)
		if target == nil {
			continue
		}
		other := d.features[target]
		if other != nil && other.Is(Reference) && f.Is(Reference) && other.Opposite == nil && f.Opposite == nil {
			f.Opposite, other.Opposite = other, f
		}
	}
}

// typeReference returns the type of a feature, with generics erased.
func (l linker) typeReference(e *etree.Element) string {
	refs := references(e, "eType")
	generic := e.SelectElement("eGenericType")
	for step := 0; len(refs) == 0 && generic != nil && step < maxBounds; step++ {
		refs = references(generic, "eClassifier")
		parameters := references(generic, "eTypeParameter")
		if generic = nil; len(parameters) > 0 {
			if d, parameter := l.element(parameters[0]); parameter != nil && d == l.document {
				generic = parameter.SelectElement("eBounds")
			}
		}
	}
	if len(refs) == 0 {
		return ""
	}
	return refs[0]
}

// references returns what e refers to by a feature, as an attribute or as
// elements with an href.
func references(e *etree.Element, feature string) []string {
	var refs []string
	for word := range strings.FieldsSeq(attr(e, feature)) {
		if isMetaclass := strings.Contains(word, ":") && !strings.ContainsAny(word, "#/"); !isMetaclass {
			refs = append(refs, word)
		}
	}
	for child := range e.SelectElementsSeq(feature) {
		refs = append(refs, cmp.Or(attr(child, "href"), child.SelectAttrValue("xmi:idref", "")))
	}
	return refs
}

func split(ref string) (location, fragment string) {
	if location, fragment, ok := strings.Cut(ref, "#"); ok {
		return location, fragment
	}
	return "", ref
}

// classifier follows a reference of e, and reports it if it leads nowhere.
func (l linker) classifier(e *etree.Element, ref, role string) *Classifier {
	location, fragment := split(ref)
	c, builtin := l.registry.builtinClassifier(location, fragment)
	var d *document
	if !builtin {
		var target *etree.Element
		if d, target = l.element(ref); d != nil {
			c = d.classifiers[target]
		}
	}
	if c != nil {
		return c
	}
	l.errorf(e, CodeUnresolved, "the %s, %s, is unknown", role, ref)
	if d == nil && !builtin {
		l.hint("no readable metamodel " + location + " is at hand; name its .ecore file with -m")
		return nil
	}
	var names []string
	for _, top := range cmp.Or(d, &document{tops: []*Package{l.registry.Own()}}).tops {
		for _, p := range top.Tree() {
			for _, c := range p.Classifiers {
				names = append(names, c.Name)
			}
		}
	}
	l.hint(suggest.Hint(fragment[strings.LastIndexByte(fragment, '/')+1:], names))
	return nil
}

// element returns the document that ref points into, and the element in it.
func (l linker) element(ref string) (*document, *etree.Element) {
	location, fragment := split(ref)
	if location == "" {
		return l.document, l.find(l.roots, fragment)
	}
	f, p := l.registry.locate(l.file, location)
	if f == nil {
		return nil, nil
	}
	if f != l.file {
		l.file.use(f)
	}
	if f.document == nil {
		return nil, nil
	}
	if p != nil {
		// Under a namespace, a path may start at the package rather than at its file.
		for e, other := range f.document.packages {
			if other != p {
				continue
			}
			if target := f.document.find([]*etree.Element{e}, fragment); target != nil {
				return f.document, target
			}
		}
	}
	return f.document, f.document.find(f.document.roots, fragment)
}

type visit uint8

const (
	entered visit = iota + 1
	left
)

func (d *document) checkInheritance(state map[*Classifier]visit) error {
	for _, e := range d.declared {
		if class := d.classifiers[e]; class != nil {
			if member := findCycle(class, state); member != nil {
				return diag.Errorf(member.Pos, CodeInvalid, "class %s inherits from itself", member.Name)
			}
		}
	}
	return nil
}

// findCycle returns a class above c that is its own supertype, or nil.
func findCycle(c *Classifier, state map[*Classifier]visit) *Classifier {
	switch state[c] {
	case entered:
		return c
	case left:
		return nil
	}
	state[c] = entered
	for _, super := range c.Supers {
		if member := findCycle(super, state); member != nil {
			return member
		}
	}
	state[c] = left
	return nil
}
