package emf

import (
	"slices"
	"strconv"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// bindings tie the metamodels to their elements in the space.
type bindings struct {
	own         *pkg
	packages    map[string]*pkg // by nsURI
	packageByID map[model.ID]*pkg
	classifiers map[model.ID]*classifier
	features    map[model.ID]*feature
	literals    map[model.ID]*ecore.Literal
	positions   map[model.ID]diag.Position

	classList   []*classifier // by index
	featureList []*feature    // by index
	bound       map[*ecore.Classifier]*classifier
	boundTo     map[*ecore.Feature]*feature

	// Outermost packages share one folder, so their names are handed out.
	reserved map[string]*ecore.Package
	names    map[string]string // by nsURI
	renamed  diag.List         // warnings that no load has passed on yet
}

func newBindings() bindings {
	return bindings{
		packages:    map[string]*pkg{},
		packageByID: map[model.ID]*pkg{},
		classifiers: map[model.ID]*classifier{},
		features:    map[model.ID]*feature{},
		literals:    map[model.ID]*ecore.Literal{},
		positions:   map[model.ID]diag.Position{},
		bound:       map[*ecore.Classifier]*classifier{},
		boundTo:     map[*ecore.Feature]*feature{},
		reserved:    map[string]*ecore.Package{},
		names:       map[string]string{},
	}
}

type pkg struct {
	*ecore.Package
	id          model.ID
	classifiers map[string]*classifier // by name, and by XML name
}

// reserveName returns the name of an outermost package in nemf.packages. A
// namesake with another nsURI goes by its prefix, or else gets a number.
func (s *Set) reserveName(p *ecore.Package) string {
	if name, ok := s.names[p.URI]; ok {
		return name
	}
	name := p.Name
	for n := 1; ; n++ {
		if _, taken := s.reserved[name]; !taken {
			break
		}
		if name = p.Prefix; n > 1 {
			name = p.Name + "_" + strconv.Itoa(n)
		}
	}
	if name != p.Name {
		s.renamed = append(s.renamed, diag.Warningf(p.Pos, codeRenamed,
			"another package is named %s already, so %s is nemf.packages.%s", p.Name, p.URI, name))
	}
	s.reserved[name], s.names[p.URI] = p, name
	return name
}

// install puts a package into the space, with those around it and those that it uses.
func (s *Set) install(p *ecore.Package) {
	var fresh []*classifier
	queue := []*ecore.Package{p.Top()}
	for i := 0; i < len(queue); i++ {
		done := len(fresh)
		fresh = s.declarePackage(queue[i], s.packagesFolder, s.reserveName(queue[i]), fresh)
		for _, c := range fresh[done:] {
			for _, used := range c.uses() {
				if used.Package != nil && s.bound[used] == nil && !slices.Contains(queue, used.Package.Top()) {
					queue = append(queue, used.Package.Top())
				}
			}
		}
	}
	for _, c := range fresh {
		s.define(c)
	}
	for _, c := range fresh {
		for _, f := range c.own {
			s.pairFeature(f)
		}
	}
	s.meanings = nil
}

// declarePackage creates the entities of a package, and appends the classifiers
// that are new to fresh. Packages with one nsURI merge, as the PrimitiveTypes
// of several files do.
func (s *Set) declarePackage(p *ecore.Package, parent model.ID, name string, fresh []*classifier) []*classifier {
	id := s.ensureEntity(s.ePackage, parent, name)
	bound := s.packageByID[id]
	switch {
	case bound != nil:
	case p == s.own.Package:
		bound, s.own.id = s.own, id
	default:
		bound = &pkg{p, id, map[string]*classifier{}}
		s.positions[id] = p.Pos
	}
	if s.packageByID[id] = bound; s.packages[p.URI] == nil {
		s.packages[p.URI] = bound
	}
	for _, c := range p.Classifiers {
		if known := bound.classifiers[c.Name]; known != nil && known.Name == c.Name && known.Kind == c.Kind {
			s.bound[c] = known
			continue
		}
		metatype := [...]model.ID{ecore.Class: s.eClass, ecore.DataType: s.eDataType, ecore.Enum: s.eEnum}[c.Kind]
		fresh = append(fresh, s.addClassifier(bound, c, s.ensureEntity(metatype, id, c.Name)))
	}
	for _, sub := range p.Subpackages {
		fresh = s.declarePackage(sub, id, sub.Name, fresh)
	}
	return fresh
}

func (s *Set) addClassifier(p *pkg, source *ecore.Classifier, id model.ID) *classifier {
	c := &classifier{Classifier: source, id: id, pkg: p, index: len(s.classList), spelling: spelled(xmlNameOf(source.Name, source.Alias))}
	s.classList, s.bound[source] = append(s.classList, c), c
	if c.Kind == ecore.DataType {
		c.primitive, c.strict = ecore.PrimitiveNamed(c.Base), p == s.own
	}
	if p == nil {
		return c
	}
	s.classifiers[id], p.classifiers[c.Name], s.positions[id] = c, c, c.Pos
	if c.Alias != "" && p.classifiers[c.Alias] == nil {
		p.classifiers[c.Alias] = c
	}
	return c
}

// xmlNameOf returns the spelling to write until a file shows another. EMF takes
// an alias only if told to, but the plain name always.
func xmlNameOf(name, alias string) string {
	if spelled(name).nameable || alias == "" {
		return name
	}
	return alias
}

func (s *Set) bind(source *ecore.Classifier) *classifier {
	if c := s.bound[source]; c != nil {
		return c
	}
	return s.addClassifier(nil, source, s.own.classifiers[source.Base].id) // a data type of XML Schema
}

// define gives a classifier its supertypes, features or literals.
func (s *Set) define(c *classifier) {
	switch c.Kind {
	case ecore.DataType:
		s.check(s.space.AddSupertype(c.id, s.own.classifiers[c.Base].id))
	case ecore.Enum:
		s.defineLiterals(c)
	case ecore.Class:
		for _, super := range c.Supers {
			c.supers = append(c.supers, s.bind(super))
			s.check(s.space.AddSupertype(c.id, s.bind(super).id))
		}
		if len(c.Supers) == 0 {
			s.check(s.space.AddSupertype(c.id, s.eObject))
		}
		for _, f := range c.Features {
			if !slices.ContainsFunc(c.own, func(other *feature) bool { return other.Name == f.Name }) {
				c.own = append(c.own, s.addFeature(c, f))
			}
		}
	}
}

func (s *Set) defineLiterals(enum *classifier) {
	enum.literals = map[string]model.ID{}
	ids := make([]model.ID, len(enum.Literals))
	for i, literal := range enum.Literals {
		ids[i] = s.ensureEntity(enum.id, enum.id, literal.Name)
		s.check(s.space.SetValue(ids[i], literal.Name))
		s.literals[ids[i]], s.positions[ids[i]] = literal, literal.Pos
		enum.literals[literal.Name] = ids[i]
	}
	// A literal's text outranks a name, and the first of two equal texts wins.
	for i, literal := range slices.Backward(enum.Literals) {
		enum.literals[literal.Text], enum.firstLiteral = ids[i], ids[i]
	}
}

func (s *Set) addFeature(owner *classifier, source *ecore.Feature) *feature {
	f := &feature{Feature: source, owner: owner, typ: s.bind(source.Type), index: len(s.featureList), many: source.Many()}
	f.spelling = spelled(xmlNameOf(source.Name, source.Alias))
	metatype := s.eAttribute
	if f.Is(ecore.Reference) {
		metatype = s.eReference
	}
	f.id = s.ensureRelation(metatype, owner.id, f.typ.id, f.Name)
	s.featureList, s.features[f.id], s.boundTo[source], s.positions[f.id] = append(s.featureList, f), f, f, f.Pos
	if s.ordered > 0 && f.many {
		s.check(s.space.AddSupertype(f.id, s.orderedRelation))
	}
	return f
}

// pairFeature completes a feature, once all others are there.
func (s *Set) pairFeature(f *feature) {
	if other := s.boundTo[f.Opposite]; other != nil {
		f.opposite, other.opposite = other, f
		s.check(s.space.SetInverse(f.id, other.id))
	}
	oneSource := f.Is(ecore.Containment) || f.Opposite != nil && !f.Opposite.Many()
	multiplicity := model.ManyToMany
	switch {
	case oneSource && f.many:
		multiplicity = model.OneToMany
	case oneSource:
		multiplicity = model.OneToOne
	case !f.many:
		multiplicity = model.ManyToOne
	}
	s.check(s.space.SetMultiplicity(f.id, multiplicity))
	s.check(s.space.SetAggregation(f.id, f.Is(ecore.Containment)))
	f.findDefault()
}
