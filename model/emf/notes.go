package emf

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// The names of the notes on an object or a proxy.
const (
	noteID         = "xmi:id"
	noteNils       = "xmi:nil"
	noteEmpties    = "xmi:empty"
	noteExplicit   = "xmi:explicit" // the attributes that were given, although equal to their default
	noteAttributes = "xmi:attributes"
	noteExtensions = "xmi:extensions"
	noteNull       = "xmi:null"
	noteClass      = "xmi:class"
)

// WithNotes calls write while the space holds, as entities of the type
// nemf.ecore.Note, all that the Set knows beyond it. A format that saves the
// whole space thereby keeps what [Set.Adopt] needs to make XMI of it again.
func (s *Set) WithNotes(write func() error) error {
	n := notary{Set: s}
	for _, id := range s.space.Instances(s.ePackage) {
		if p := s.packageByID[id]; p != nil && p != s.own {
			n.notePackage(p)
		}
	}
	for _, object := range s.space.Instances(s.eObject) {
		n.noteObject(object)
	}
	for _, p := range s.liveProxies() {
		n.add(p.id, noteClass, p.class.prefix+":"+p.class.name+" "+p.class.uri)
	}
	err := s.takeError()
	if err == nil {
		err = write()
	}
	s.deleteAll(n.notes)
	return err
}

func (s *Set) deleteAll(elements []model.ID) {
	for _, e := range elements {
		s.check(s.space.Delete(e))
	}
}

type notary struct {
	*Set
	notes []model.ID
}

// add notes a fact, unless it is empty.
func (n *notary) add(subject model.ID, name, text string) {
	if text != "" && n.space.Exists(subject) {
		note := n.newValue(n.noteType, subject, text)
		n.check(n.space.Rename(note, name))
		n.notes = append(n.notes, note)
	}
}

func (s *Set) note(subject model.ID, name string) string {
	return s.space.Value(s.space.Child(subject, name))
}

func (n *notary) noteObject(object model.ID) {
	n.add(object, noteID, n.ID(object))
	if extra := n.extras[object]; extra != nil {
		n.add(object, noteNils, strings.Join(extra.nils, " "))
		n.add(object, noteEmpties, strings.Join(extra.empties, " "))
		n.add(object, noteAttributes, extra.attributes)
		n.add(object, noteExtensions, extra.extensions)
	}
	var explicit []string
	for _, relation := range n.space.Neighbours(nil, object, model.Outgoing) {
		f, target := n.featureOf(relation), n.space.Target(relation)
		if f != nil && n.equalsDefault(f, target) && n.flags.get(relation)&implied == 0 {
			explicit = append(explicit, f.Name)
		}
		if n.flags.get(target)&null != 0 {
			n.add(target, noteNull, "true")
		}
	}
	n.add(object, noteExplicit, strings.Join(explicit, " "))
}

// IsBuiltIn reports whether e is in the space of every Set.
func (s *Set) IsBuiltIn(e model.ID) bool { return s.space.Serial(e) < s.vocabularyEnd }

// IsImplied reports whether [Set.Adopt] would bring e back if a file left it
// out: it is built in, comes from an .ecore file, is a default, or is the
// opposite of a relation that its file gave.
func (s *Set) IsImplied(e model.ID) bool {
	if s.Kind(e) == Value {
		relations := s.space.Neighbours(nil, e, model.Incoming)
		return len(relations) == 1 && s.IsDefault(relations[0])
	}
	if f := s.featureOf(e); f != nil {
		return s.IsDefault(e) || f.opposite != nil && s.flags.get(e)&implied != 0 && s.isSettled(e)
	}
	isEcore := s.own.id != model.None && (e == s.own.id || s.space.IsBelow(cmp.Or(s.space.Source(e), e), s.own.id))
	return s.IsBuiltIn(e) || s.positions[e].Line > 0 || isEcore
}

// Adopt calls read, which adds a file in a format of the whole space and may tell
// on which line each element is declared. Then it takes in the packages and
// notes that came with the file, and adds defaults and opposites as for XMI.
func (s *Set) Adopt(ctx context.Context, name string, read func(declared func(e model.ID, line int)) error) error {
	d := &document{name: name, path: uri.Absolute(name), from: s.space.Clock()}
	if err := read(func(e model.ID, line int) { d.spots.set(e, spot{line: int32(line)}) }); err != nil {
		return err
	}
	d.to, s.documents = s.space.Clock(), append(s.documents, d)
	defer func() { d.to = s.space.Clock() }() // the defaults and opposites belong to it too
	if err := s.adoptPackages(); err != nil {
		return err
	}
	var unpaired []model.ID
	steps, system := poller{ctx: ctx}, s.systemElements()
	for e, limit := model.Root, s.space.Limit(); e < limit; e++ {
		if err := steps.poll(); err != nil {
			return err
		}
		if s.space.Serial(e) >= d.from && s.space.Exists(e) && !system[e] {
			s.adoptElement(d, e)
			if f := s.featureOf(e); f != nil && f.opposite != nil {
				unpaired = append(unpaired, e)
			}
		}
	}
	s.space.Sort(d.roots)
	s.pairOpposites(unpaired, 0)
	s.deleteAll(s.space.Instances(s.noteType))
	return s.takeError()
}

func (s *Set) adoptElement(d *document, e model.ID) {
	parent := s.space.Parent(e)
	if parent == s.resourcesFolder || parent == model.Root {
		d.roots = append(d.roots, e)
	}
	switch s.Kind(e) {
	case Object:
		s.adoptObject(d, e)
		for _, f := range s.classOf(e).all().defaults {
			if !s.IsNil(e, f.id) && s.space.Degree(e, model.Outgoing, s.space.Filter(f.id)) == 0 {
				s.addDefault(e, f)
			}
		}
	case Proxy:
		qualified, namespaceURI, _ := strings.Cut(s.note(e, noteClass), " ")
		prefix, name := splitName(qualified)
		s.addProxy(&proxy{id: e, class: typeName{namespace{prefix, namespaceURI}, name}, doc: d})
	case Attribute:
		f, target := s.featureOf(e), s.space.Target(e)
		if s.note(target, noteNull) != "" {
			s.markNull(target)
		} else if s.equalsDefault(f, target) && !slices.Contains(strings.Fields(s.note(s.space.Source(e), noteExplicit)), f.Name) {
			s.mark(e, implied)
		}
	}
}

func (s *Set) adoptObject(d *document, object model.ID) {
	if id := s.note(object, noteID); id != "" {
		s.setID(object, id)
	}
	found := extra{strings.Fields(s.note(object, noteNils)), strings.Fields(s.note(object, noteEmpties)),
		s.note(object, noteAttributes), s.note(object, noteExtensions)}
	if len(found.nils)+len(found.empties)+len(found.attributes)+len(found.extensions) == 0 {
		return
	}
	if !found.isWellFormed() {
		d.report(diag.Warning, d.spots.get(object), codeIgnored, "the notes %s and %s of %s are not XML, and are ignored", noteAttributes, noteExtensions, s.describe(object))
		found.attributes, found.extensions = "", ""
	}
	*s.extraOf(object) = found
}

// adoptPackages binds the packages that are in the space without a metamodel.
// The notes of one rebuild it; without notes, its .ecore file is preferred.
func (s *Set) adoptPackages() error {
	var fresh []*ecore.Package
	d := newDeriver(s)
	for _, id := range s.space.Neighbours(nil, s.packagesFolder, model.Children) {
		if s.packageByID[id] != nil || !s.space.IsInstance(id, s.ePackage) {
			continue
		}
		name := s.space.Name(id)
		var p *ecore.Package
		if s.note(id, noteURI) == "" {
			var err error
			if p, err = s.findPackage(name); err != nil {
				return err
			}
		}
		if p != nil {
			s.install(p) // now, as a package that is rebuilt may use it
			continue
		}
		p = d.declare(id, nil)
		s.reserved[name], s.names[p.URI], fresh = p, name, append(fresh, p)
	}
	d.define()
	for _, p := range fresh {
		s.install(p)
	}
	d.respell()
	return s.takeError()
}
