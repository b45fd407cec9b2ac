package ecore

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
)

const extendedMetaData = "http:///org/eclipse/emf/ecore/util/ExtendedMetaData"

// A document is a parsed .ecore file, with what each element declares.
type document struct {
	tree        *xmlscan.Tree
	roots       []*etree.Element
	tops        []*Package
	packages    map[*etree.Element]*Package
	classifiers map[*etree.Element]*Classifier
	features    map[*etree.Element]*Feature
	declared    []*etree.Element // the classes and features, in order
	named       map[*etree.Element]map[string][]*etree.Element
	ids         map[string]*etree.Element
	problems    diag.List
}

// declare reads all that needs no reference to be followed.
func declare(f *file, tree *xmlscan.Tree) (*document, error) {
	d := &document{
		tree:        tree,
		roots:       []*etree.Element{tree.Root},
		packages:    map[*etree.Element]*Package{},
		classifiers: map[*etree.Element]*Classifier{},
		features:    map[*etree.Element]*Feature{},
		named:       map[*etree.Element]map[string][]*etree.Element{},
	}
	if tree.Root.Tag == "XMI" {
		d.roots = tree.Root.ChildElements()
	}
	for _, root := range d.roots {
		d.findPackages(f, root)
	}
	if len(d.tops) == 0 {
		d.errorf(tree.Root, CodeInvalid, "this is not an Ecore metamodel: <%s> is no EPackage", tree.Root.FullTag())
	}
	return d, d.problems.Err()
}

// findPackages also looks inside other objects, which is where a UML profile
// keeps the packages of its stereotypes.
func (d *document) findPackages(f *file, e *etree.Element) {
	if e.Tag == "EPackage" || metaclass(e) == "EPackage" && attr(e, "href") == "" {
		d.tops = append(d.tops, d.declarePackage(f, e, nil))
		return
	}
	for child := range e.ChildElementsSeq() {
		d.findPackages(f, child)
	}
}

func (d *document) errorf(e *etree.Element, code diag.Code, format string, args ...any) {
	d.problems = append(d.problems, diag.Errorf(d.tree.Position(e), code, format, args...))
}

// hint adds to the last problem.
func (d *document) hint(text string) { d.problems[len(d.problems)-1].Hint = text }

// attr returns the value of an attribute that has no prefix.
func attr(e *etree.Element, key string) string {
	value, _ := lookupAttr(e, key)
	return value
}

func lookupAttr(e *etree.Element, key string) (string, bool) {
	for _, a := range e.Attr {
		if a.Space == "" && a.Key == key {
			return a.Value, true
		}
	}
	return "", false
}

func isTrue(e *etree.Element, key string) bool { return strings.EqualFold(attr(e, key), "true") }

// metaclass returns the xsi:type or xmi:type of e, without its prefix.
func metaclass(e *etree.Element) string {
	for _, a := range e.Attr {
		if a.Space != "" && a.Space != "xmlns" && a.Key == "type" {
			return a.Value[strings.IndexByte(a.Value, ':')+1:]
		}
	}
	return ""
}

// extended returns a detail of the ExtendedMetaData annotation of e.
func extended(e *etree.Element, key string) string {
	for annotation := range e.SelectElementsSeq("eAnnotations") {
		if attr(annotation, "source") != extendedMetaData {
			continue
		}
		for detail := range annotation.SelectElementsSeq("details") {
			if attr(detail, "key") == key {
				return attr(detail, "value")
			}
		}
	}
	return ""
}

func (d *document) declarePackage(f *file, e *etree.Element, parent *Package) *Package {
	p := &Package{Name: cmp.Or(attr(e, "name"), attr(e, "nsPrefix"), "unnamed"), Pos: d.tree.Position(e), Parent: parent, file: f}
	p.URI, p.Prefix = cmp.Or(attr(e, "nsURI"), p.Name), cmp.Or(attr(e, "nsPrefix"), p.Name)
	d.packages[e] = p
	kinds := map[string]Kind{}
	for child := range e.ChildElementsSeq() {
		switch {
		case attr(child, "href") != "":
		case child.Tag == "eClassifiers" && attr(child, "name") != "": // EMF lets a nameless one pass, and no file can use it
			c := p.Add(d.declareClassifier(child))
			if kind, ok := kinds[c.Name]; ok && kind != c.Kind {
				d.errorf(child, CodeInvalid, "package %s has another kind of classifier that is named %s too", p.Name, c.Name)
			}
			kinds[c.Name] = c.Kind
		case child.Tag == "eSubpackages":
			p.Subpackages = append(p.Subpackages, d.declarePackage(f, child, p))
		}
	}
	return p
}

func (d *document) declareClassifier(e *etree.Element) *Classifier {
	c := &Classifier{Name: attr(e, "name"), Alias: extended(e, "name"), Pos: d.tree.Position(e)}
	d.classifiers[e] = c
	switch kind := metaclass(e); kind {
	case "EClass":
		c.Abstract = isTrue(e, "abstract") || isTrue(e, "interface")
		d.declared = append(d.declared, e)
		for child := range e.SelectElementsSeq("eStructuralFeatures") {
			if attr(child, "name") != "" {
				c.Features = append(c.Features, d.declareFeature(child))
			}
		}
	case "EDataType":
		c.Kind, c.Base = DataType, baseOf(c.Name, cmp.Or(attr(e, "instanceClassName"), attr(e, "instanceTypeName")))
	case "EEnum":
		c.Kind = Enum
		for child := range e.SelectElementsSeq("eLiterals") {
			literal := &Literal{Name: cmp.Or(attr(child, "name"), attr(child, "literal"), "unnamed"), Pos: d.tree.Position(child)}
			var ok bool
			if literal.Text, ok = lookupAttr(child, "literal"); !ok {
				literal.Text = literal.Name
			}
			c.Literals = append(c.Literals, literal)
		}
	default:
		d.errorf(e, CodeInvalid, "classifier %s has the xsi:type %q, but must be an EClass, EDataType or EEnum", c.Name, kind)
	}
	return c
}

func (d *document) declareFeature(e *etree.Element) *Feature {
	f := &Feature{Name: attr(e, "name"), Alias: extended(e, "name"), Pos: d.tree.Position(e)}
	d.features[e], d.declared = f, append(d.declared, e)
	kind := metaclass(e)
	if kind != "EAttribute" && kind != "EReference" {
		d.errorf(e, CodeInvalid, "feature %s has the xsi:type %q, but must be an EAttribute or EReference", f.Name, kind)
	}
	f.Lower, f.Upper = d.bound(e, "lowerBound", 0), d.bound(e, "upperBound", 1)
	text, hasDefault := lookupAttr(e, "defaultValueLiteral")
	f.Default = text
	f.set(HasDefault, hasDefault)
	f.set(Reference, kind == "EReference")
	f.set(Containment, f.Is(Reference) && isTrue(e, "containment"))
	f.set(Identifier, isTrue(e, "iD"))
	f.set(Unsettable, isTrue(e, "unsettable"))
	f.set(Transient, isTrue(e, "transient"))
	f.set(Derived, isTrue(e, "derived"))
	f.set(Repeats, strings.EqualFold(attr(e, "unique"), "false"))
	f.set(Content, extended(e, "kind") == "simple")
	f.set(Element, extended(e, "kind") == "element")
	f.set(Qualified, extended(e, "namespace") == "##targetNamespace")
	return f
}

func (d *document) bound(e *etree.Element, key string, absent int) int {
	text, ok := lookupAttr(e, key)
	if !ok {
		return absent
	}
	bound, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil {
		d.errorf(e, CodeInvalid, "%s must be a number, not %q", key, text)
		d.hint("-1 stands for no upper bound")
	}
	return bound
}
