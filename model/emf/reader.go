package emf

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// Read loads an XMI file. Its name is used in messages, and to make sense of
// relative addresses. If Read fails, the file leaves no object behind.
//
// Call [Set.Connect] after the last of the files that belong together.
func (s *Set) Read(ctx context.Context, name string, r io.Reader) error {
	return s.read(ctx, &document{name: name}, r)
}

func (s *Set) read(ctx context.Context, d *document, in io.Reader) (err error) {
	d.path, d.isXMI, d.from = uri.Absolute(d.name), true, s.space.Clock()
	d.style.namespaces = map[*pkg]namespace{}
	d.ids.textOf = func(object uint32) string { return s.ID(model.ID(object)) }
	d.attributes.textOf = func(value uint32) string { return s.space.Value(model.ID(value)) }
	r := &reader{Set: s, poller: poller{ctx: ctx}, doc: d, scanner: xmlscan.New(d.name, in)}
	defer r.scanner.Close()
	d.style.version11 = r.scanner.Version11()
	waiting := len(s.unpaired)
	s.unwatched(func() {
		if err = r.readElements(); err == nil {
			r.nameObjects()
			err = r.resolveReferences()
		}
	})
	if failure := s.takeError(); err == nil {
		err = failure
	}
	if err == nil && !d.validated && d.problems.HasErrors() {
		err = d.takeProblems()
	}
	if err != nil {
		s.unpaired = s.unpaired[:waiting]
		if ctx.Err() == nil { // whoever gave up should not have to wait
			s.discard(d)
		}
		return ecore.Unreadable(d.name, err)
	}
	d.to, s.documents = s.space.Clock(), append(s.documents, d)
	return nil
}

func (s *Set) discard(d *document) {
	for _, root := range d.roots {
		_ = s.space.Delete(root) // fails only for built-in elements
	}
	s.dropUnusedProxies()
}

// A reader builds the objects of one document as its tokens come.
type reader struct {
	*Set
	poller
	doc     *document
	scanner *xmlscan.Scanner
	scope

	at            spot // of the last start tag
	tag, plainTag tag  // likewise; the second if it has only features
	stack         []frame
	given         []*feature // of the open objects: those with a default that have a value
	text          []byte
	features      pairTable[feature] // by class and name, as far as seen
	pending       referenceLog
	queue         linkQueue
	unnamed       []model.Naming

	lastLocation string  // of an href
	lastAddress  address // of that
}

// A frame is an open element that holds objects. That of xmi:XMI has no class.
type frame struct {
	object model.ID
	class  *classifier
	given  int // where its part of reader.given starts
}

func (r *reader) readElements() error {
	for {
		token, err := r.scanner.NextSolid()
		switch {
		case err != nil:
			if errors.Is(err, io.EOF) {
				return nil
			}
		case token.Kind == xmlscan.End:
			r.end()
		case token.Kind == xmlscan.Start:
			if err = r.proceed(); err == nil {
				err = r.start(token)
			}
		default:
			r.strayText(token)
		}
		if err != nil {
			return err
		}
	}
}

// proceed returns the reason not to, if there is one.
func (r *reader) proceed() error {
	if r.err != nil {
		return r.err
	}
	return r.poll()
}

func (r *reader) nextToken() (*xmlscan.Token, error) {
	if err := r.proceed(); err != nil {
		return nil, err
	}
	return r.scanner.Next()
}

// start reads a start tag, and the rest of its element unless that is an object.
func (r *reader) start(token *xmlscan.Token) error {
	r.at = spot{token.Line, token.Column}
	depth, tag := len(r.stack), &r.plainTag
	if !r.arePlain(token.Attrs) {
		r.tag, tag = r.readTag(token), &r.tag
	} else if tag.features = len(token.Attrs); depth > 0 && token.Name.Prefix == "" && r.stack[depth-1].class != nil {
		// Most elements are objects of just the class that their feature names.
		owner := &r.stack[depth-1]
		if f := r.features.cached(owner.class.index, token.Name.Index); f != nil && f.Is(ecore.Containment) && !f.typ.Abstract {
			r.open(r.nest(owner.object, f, f.typ), f.typ, token, tag)
			return nil
		}
	}
	var err error
	switch {
	case r.isXMI(token.Name) && depth == 0 && token.Name.Local == "XMI":
		r.stack = append(r.stack, frame{})
	case depth == 0 && slices.ContainsFunc(token.Attrs, func(a xmlscan.Attr) bool { return a.Name.Full == "xmi.version" }):
		err = diag.Errorf(r.doc.position(r.at), codeUnsupported, "this is XMI 1, which is not supported").WithHint("export the model as XMI 2")
	case r.isXMI(token.Name) && depth > 0:
		err = r.keepExtension(token)
	case depth == 0 || r.stack[depth-1].class == nil:
		err = r.startRoot(token, tag)
	default:
		err = r.startFeature(token, tag)
	}
	if len(r.stack) == depth {
		r.leaveScope(depth)
	}
	return err
}

func (r *reader) startRoot(token *xmlscan.Token, tag *tag) error {
	name := token.Name.Full
	if tag.typ != nil {
		name = string(tag.typ)
	}
	class, err := r.classNamed([]byte(name))
	if err != nil {
		return err
	}
	if class == nil || !r.canCreate(class) {
		return r.skip()
	}
	root := r.newEntity(class.id, r.resourcesFolder)
	r.doc.roots = append(r.doc.roots, root)
	r.open(root, class, token, tag)
	return nil
}

func (r *reader) startFeature(token *xmlscan.Token, tag *tag) error {
	owner := r.stack[len(r.stack)-1]
	f := r.featureNamed(owner.class, token.Name)
	if f == nil {
		return r.skip()
	}
	if tag.isNil {
		r.addNil(owner, f)
		return r.skip()
	}
	if !f.Is(ecore.Reference) {
		text, err := r.readText(token.Name)
		if err == nil {
			r.addValue(owner, f, text)
		}
		return err
	}
	class := f.typ
	if tag.typ != nil {
		var err error
		if class, err = r.classNamed(tag.typ); err != nil && (tag.href == nil || !isMissingMetamodel(err)) {
			return err
		} else if err == nil && class == nil {
			return r.skip()
		}
	}
	// A class may have an attribute of its own that is named href.
	isLink := tag.idref != nil || tag.href != nil && (class == nil || class.all().byName["href"] == nil)
	if !isLink && f.Is(ecore.Derived) && !f.Is(ecore.Containment) && (tag.features > 0 || tag.typ != nil || tag.id != nil) {
		r.treatAsContainment(f)
	}
	if isLink || !f.Is(ecore.Containment) {
		return r.readLink(token, tag, f, class)
	}
	if !r.fits(r.at, f, class) || !r.canCreate(class) {
		return r.skip()
	}
	r.open(r.nest(owner.object, f, class), class, token, tag)
	return nil
}

// nest creates an object in a containment.
func (r *reader) nest(owner model.ID, f *feature, class *classifier) model.ID {
	child := r.newEntity(class.id, owner)
	if relation := r.newRelation(f.id, owner, child); f.opposite != nil {
		r.addMate(relation, f, implied)
	}
	return child
}

// treatAsContainment serves the files that nest objects under a derived subset
// of a containment, as those of CMOF do with ownedType. Generated code knows
// where such objects belong; all that can be done here is to keep them in place.
func (r *reader) treatAsContainment(f *feature) {
	f.Traits |= ecore.Containment
	r.check(r.space.SetAggregation(f.id, true))
	for _, class := range r.classList {
		if class.layout != nil && class.conforms(f.owner) {
			class.layout.contains = true
		}
	}
}

func (r *reader) fits(at spot, f *feature, class *classifier) bool {
	if class.conforms(f.typ) {
		return true
	}
	r.doc.errorf(at, codeWrongClass, "%s takes a %s, but this is a %s", f.Name, f.typ, class)
	return false
}

func (r *reader) canCreate(class *classifier) bool {
	if class.Abstract {
		r.doc.errorf(r.at, codeAbstract, "class %s is abstract, so no object can be of it", class).
			Hint("name one of its subclasses with xsi:type")
	}
	return !class.Abstract
}

// open reads the attributes of a new object, and makes it the innermost.
func (r *reader) open(object model.ID, class *classifier, token *xmlscan.Token, tag *tag) {
	top := frame{object, class, len(r.given)}
	r.stack = append(r.stack, top)
	if r.doc.validated || r.keepSpots {
		r.doc.spots.set(object, r.at)
	}
	if tag.id != nil {
		id := r.texts.text(tag.id)
		r.setID(object, id)
		if r.doc.ids.add(id, uint32(object), true) != 0 {
			r.doc.flaw(r.at, codeDuplicateID, "an earlier object has the xmi:id %q too", id)
		}
	}
	for i := range token.Attrs {
		a := &token.Attrs[i]
		if f := r.features.cached(class.index, a.Name.Index); f != nil && tag == &r.plainTag {
			r.addAttribute(top, f, a.Value)
		} else if role := r.roleOf(a.Name); role == roleKept {
			r.keepAttribute(object, *a)
		} else if role == roleFeature || role == roleHref {
			if f := r.featureNamed(class, a.Name); f != nil {
				r.addAttribute(top, f, a.Value)
			}
		}
	}
}

func (r *reader) end() {
	depth := len(r.stack) - 1
	top := r.stack[depth]
	if top.class != nil {
		for _, f := range top.class.all().defaults {
			if !slices.Contains(r.given[top.given:], f) {
				r.addDefault(top.object, f)
			}
		}
	}
	r.stack, r.given = r.stack[:depth], r.given[:top.given]
	r.leaveScope(depth)
}

// featureNamed returns nil after reporting a feature that is unknown or unsupported.
func (r *reader) featureNamed(class *classifier, name *xmlscan.Name) *feature {
	if f := r.features.get(class.index, name.Index); f != nil {
		return f
	}
	all := class.all()
	f := all.byName[name.Local]
	switch {
	case all.unsupported != nil && (f == nil || f.Is(ecore.Derived|ecore.Content)) || f != nil && f.isFeatureMap():
		r.refuse(r.at, class, name.Full)
	case f == nil:
		r.doc.errorf(r.at, codeUnknownFeature, "class %s has no feature %s", class, name.Full).
			Hint(suggest.Hint(name.Local, all.featureNames()))
	default:
		f.spelling = spelled(name.Local)
		r.features.add(class.index, name.Index, f)
		return f
	}
	return nil
}

func (r *reader) refuse(at spot, class *classifier, what string) {
	f, kind := class.all().unsupported, "feature map"
	if !f.isFeatureMap() {
		kind = "simple content"
	}
	r.doc.errorf(at, codeUnsupported, "%s needs the %s %s.%s, and that part of EMF is not supported", what, kind, class, f.Name)
}

func (r *reader) strayText(token *xmlscan.Token) {
	at, class := spot{token.Line, token.Column}, r.stack[len(r.stack)-1].class
	if class != nil && class.all().unsupported != nil {
		r.refuse(at, class, "this text")
		return
	}
	r.doc.flaw(at, codeIgnored, "the text %.20q belongs to no attribute, and is ignored", strings.TrimSpace(string(token.Text)))
}

// readRest passes visit what the current element still holds, but for end tags.
func (r *reader) readRest(visit func(*xmlscan.Token)) error {
	for depth := 1; depth > 0; {
		token, err := r.nextToken()
		switch {
		case err != nil:
			return err
		case token.Kind == xmlscan.End:
			depth--
			continue
		case token.Kind == xmlscan.Start:
			depth++
		}
		visit(token)
	}
	return nil
}

func (r *reader) skip() error { return r.readRest(func(*xmlscan.Token) {}) }

// readText returns the text of the current element, which is valid until the next call.
func (r *reader) readText(name *xmlscan.Name) ([]byte, error) {
	r.text = r.text[:0]
	err := r.readRest(func(token *xmlscan.Token) {
		if r.text = append(r.text, token.Text...); token.Kind == xmlscan.Start {
			r.doc.errorf(spot{token.Line, token.Column}, codeBadValue, "<%s> holds a value, so it cannot hold <%s>", name.Full, token.Name.Full)
		}
	})
	return r.text, err
}
