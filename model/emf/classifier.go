package emf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// A classifier is a class, data type or enum with its entity.
type classifier struct {
	*ecore.Classifier
	id    model.ID
	index int
	pkg   *pkg
	spelling

	supers []*classifier
	own    []*feature
	layout *layout

	primitive ecore.Primitive
	// strict is set for Ecore's own data types. The generated code of any other
	// may accept more than its instance class says, as UML's does with "*".
	strict bool

	literals     map[string]model.ID // by text and by name
	firstLiteral model.ID
}

// A spelling is the name of a class or feature in files.
type spelling struct {
	xmlName  string
	nameable bool // XML can hold it
}

func spelled(name string) spelling {
	return spelling{name, xmlscan.IsName(name) && !strings.Contains(name, ":")}
}

// A layout is what a class has with all that it inherits.
type layout struct {
	features  []*feature
	byName    map[string]*feature
	slots     map[*feature]int // the place in features
	ancestors []bool           // by index; a class is one of its own
	defaults  []*feature
	name, id  *feature
	contains  bool
	// unsupported is a feature that makes the class use XML in a way of its own.
	unsupported *feature
}

type feature struct {
	*ecore.Feature
	id       model.ID
	index    int
	owner    *classifier
	typ      *classifier
	opposite *feature
	many     bool
	spelling

	hasDefault     bool
	defaultText    string
	defaultLiteral model.ID
}

func (c *classifier) String() string {
	if c.pkg == nil {
		return c.Name
	}
	return c.pkg.Name + "." + c.Name
}

func (c *classifier) uses() []*ecore.Classifier {
	used := slices.Clone(c.Supers)
	for _, f := range c.Features {
		used = append(used, f.Type)
	}
	return used
}

// all returns the layout of a class, which is worked out on first use.
func (c *classifier) all() *layout {
	if c.layout == nil {
		c.layout = c.newLayout()
	}
	return c.layout
}

func (c *classifier) newLayout() *layout {
	l := &layout{byName: map[string]*feature{}, slots: map[*feature]int{}}
	l.inherit(c)
	for _, f := range l.features {
		if f.Alias != "" && l.byName[f.Alias] == nil {
			l.byName[f.Alias] = f
		}
	}
	return l
}

func (l *layout) inherit(c *classifier) {
	if l.ancestors = grown(l.ancestors, c.index); l.ancestors[c.index] {
		return
	}
	l.ancestors[c.index] = true
	for _, super := range c.supers {
		l.inherit(super)
	}
	for _, f := range c.own {
		if namesake := l.byName[f.Name]; namesake != nil {
			l.slots[f] = l.slots[namesake] // XMI has one place for both
		} else {
			l.add(f)
		}
	}
}

func (l *layout) add(f *feature) {
	l.byName[f.Name], l.slots[f], l.features = f, len(l.features), append(l.features, f)
	l.contains = l.contains || f.Is(ecore.Containment)
	if f.hasDefault {
		l.defaults = append(l.defaults, f)
	}
	if f.isFeatureMap() || f.Is(ecore.Content) {
		l.unsupported = cmp.Or(l.unsupported, f)
	}
	if f.many || f.typ.Kind != ecore.DataType {
		return
	}
	if f.Name == "name" {
		l.name = f
	}
	if f.Is(ecore.Identifier) {
		l.id = cmp.Or(l.id, f)
	}
}

func (l *layout) featureNames() []string {
	names := make([]string, len(l.features))
	for i, f := range l.features {
		names[i] = f.Name
	}
	return names
}

// conforms reports whether an instance of c may stand where want is declared.
func (c *classifier) conforms(want *classifier) bool {
	ancestors := c.all().ancestors
	return want.index < len(ancestors) && ancestors[want.index] || want.isObjectClass()
}

// isObjectClass reports whether c is EObject, which is bound first.
func (c *classifier) isObjectClass() bool { return c.index == 0 }

// isEcore reports whether c belongs to Ecore's own package.
func (c *classifier) isEcore() bool { return c.pkg != nil && c.pkg.URI == ecore.URI }

// parse reports whether text is a value of a data type, and returns the
// spelling to keep.
func (c *classifier) parse(text string) (string, bool) {
	syntax := c.primitive.Syntax
	value, ok := syntax.Parse(text)
	if ok || c.strict {
		return value, ok
	}
	switch text = strings.TrimSpace(text); {
	case syntax == ecore.Boolean && text == "1":
		return "true", true
	case syntax == ecore.Boolean && text == "0":
		return "false", true
	case syntax == ecore.Real:
		return value, text == "INF" || text == "-INF"
	}
	return value, syntax == ecore.Date || syntax != ecore.Boolean && text == "*"
}

func (f *feature) String() string { return f.owner.String() + "." + f.Name }

func (f *feature) isContainer() bool { return f.opposite != nil && f.opposite.Is(ecore.Containment) }

func (f *feature) isFeatureMap() bool { return f.typ.primitive.Syntax == ecore.FeatureMap }

func (f *feature) findDefault() {
	switch {
	case f.many || f.Is(ecore.Reference|ecore.Derived):
	case f.typ.Kind == ecore.Enum:
		if f.Is(ecore.HasDefault) {
			f.defaultLiteral = f.typ.literals[f.Default]
		}
		f.defaultLiteral = cmp.Or(f.defaultLiteral, f.typ.firstLiteral)
		f.hasDefault = f.defaultLiteral != model.None
	default:
		if f.defaultText, f.hasDefault = f.typ.parse(f.Default); !f.hasDefault || !f.Is(ecore.HasDefault) {
			f.defaultText = f.typ.primitive.Default
			f.hasDefault = f.defaultText != ""
		}
	}
}

// relationsOf appends the relations of an object for one feature, in their order.
func (s *Set) relationsOf(dst []model.ID, object model.ID, f *feature) []model.ID {
	first := len(dst)
	for _, run := range s.space.Scan(&s.scratch, object, model.Outgoing, s.space.Filter(f.id)) {
		dst = appendRun(dst, run)
	}
	s.space.Sort(dst[first:])
	return dst
}

// appendRun appends a run of [model.Space.Scan] without its gaps.
func appendRun(dst, run []model.ID) []model.ID {
	for _, e := range run {
		if e != model.None {
			dst = append(dst, e)
		}
	}
	return dst
}

// textOf returns an attribute of an object as a file spells it, or "".
func (s *Set) textOf(object model.ID, f *feature) string {
	var few [1]model.ID
	if f == nil {
		return ""
	}
	relations := s.relationsOf(few[:0], object, f)
	if len(relations) == 0 {
		return ""
	}
	return s.spell(s.space.Target(relations[0]))
}

// spell returns a value or a literal as a file has it.
func (s *Set) spell(value model.ID) string {
	if literal := s.literals[value]; literal != nil {
		return literal.Text
	}
	return s.space.Value(value)
}

// grown returns list with room for an index.
func grown[T any](list []T, index int) []T {
	if index < len(list) {
		return list
	}
	return append(list, make([]T, index+1-len(list))...)
}
