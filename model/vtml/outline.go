package vtml

import (
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// maxImports keeps a header short, and the search for a name quick.
const maxImports = 16

// An outline is what is decided about a text before it is written.
type outline struct {
	space               *model.Space
	entities, relations []model.ID // yet to be declared, in the order of creation
	marks               []mark     // by ID
	namespace           model.ID
	imports             []model.ID

	// The names that Tidy has made up.
	labels   map[model.ID]string
	labelled map[slot]model.ID
}

type slot struct {
	owner model.ID
	name  string
}

type mark uint8

const (
	declared mark = 1 << iota // the text declares it
	pending                   // an entity whose declaration is yet to come
	open                      // the text has reached its block, and not left it
	imported
	isType   // of a declared element, or its supertype
	nameless // declared as "_"
)

func (o *outline) is(e model.ID, anyOf mark) bool { return o.marks[e]&anyOf != 0 }

func newOutline(space *model.Space, opts WriteOptions) *outline {
	o := &outline{space: space, marks: make([]mark, space.Limit())}
	builtins := model.New().Limit()
	var types []model.ID
	for _, e := range whole.Elements(space) {
		if e < builtins && o.isPlain(e) || opts.Omit != nil && opts.Omit(e) {
			continue
		}
		if o.marks[e] |= declared; space.IsRelation(e) {
			o.relations = append(o.relations, e)
		} else {
			o.entities = append(o.entities, e)
			o.marks[e] |= pending
		}
		types = o.addTypes(o.addTypes(types, space.Types(e)), space.Supertypes(e))
	}
	o.chooseNamespace()
	if opts.Tidy {
		o.tidy()
	}
	o.chooseImports(types)
	return o
}

func (o *outline) isPlain(e model.ID) bool {
	return o.space.Value(e) == "" && len(o.space.Types(e))+len(o.space.Supertypes(e)) == 0
}

func (o *outline) addTypes(known, more []model.ID) []model.ID {
	for _, typ := range more {
		if !o.is(typ, isType) {
			o.marks[typ] |= isType
			known = append(known, typ)
		}
	}
	return known
}

// chooseNamespace takes the parent of the last entity that is outermost in the
// text, as models come after their metamodels. There is none if the root has a
// child to declare.
func (o *outline) chooseNamespace() {
	o.namespace = model.Root
	for _, e := range o.entities {
		if parent := o.space.Parent(e); !o.is(parent, declared) {
			if o.namespace = parent; parent == model.Root {
				return
			}
		}
	}
	// A namespace is made if it is missing, so its own owners must not be declared.
	for e := o.namespace; e != model.Root; e = o.space.Parent(e) {
		if o.is(e, declared) {
			o.namespace = model.Root
			return
		}
	}
}

// chooseImports imports the packages of the types. Where a type's name is then
// ambiguous, it imports what holds the package too: graph1.Node, graph2.Node.
func (o *outline) chooseImports(types []model.ID) {
	for i, typ := range types {
		for o.space.IsRelation(typ) {
			typ = o.space.Source(typ)
		}
		types[i] = typ
		o.addImport(o.space.Parent(typ))
	}
	for _, typ := range types {
		parent, name := o.space.Parent(typ), o.nameOf(typ)
		if slices.ContainsFunc(o.imports, func(other model.ID) bool { return other != parent && o.child(other, name) != model.None }) {
			o.addImport(o.space.Parent(parent))
		}
	}
}

func (o *outline) addImport(e model.ID) {
	if e > model.Root && e != o.namespace && !o.is(e, imported) && len(o.imports) < maxImports {
		o.marks[e] |= imported
		o.imports = append(o.imports, e)
	}
}

func (o *outline) nameOf(e model.ID) string {
	if label, ok := o.labels[e]; ok {
		return label
	}
	return o.space.Name(e)
}

// child is like [model.Space.Child], and knows the labels too.
func (o *outline) child(owner model.ID, name string) model.ID {
	if e, ok := o.labelled[slot{owner, name}]; ok {
		return e
	}
	return o.space.Child(owner, name)
}

// tidy replaces the generated names.
func (o *outline) tidy() {
	o.labels, o.labelled = map[model.ID]string{}, map[slot]model.ID{}
	counts := map[slot]int{}
	for _, e := range slices.Concat(o.entities, o.relations) {
		if whole.GivenName(o.space, e) != "" {
			continue
		}
		if o.space.IsRelation(e) && !o.isMentioned(e) {
			o.marks[e] |= nameless
			continue
		}
		stem, bare := o.stem(e)
		owner, label, kind := o.space.Owner(e), stem, slot{name: stem}
		if bare { // values count within their object, and all else through the text
			kind.owner = owner
		}
		for !bare || o.child(owner, label) != model.None {
			counts[kind]++
			label, bare = stem+strconv.Itoa(counts[kind]), true
		}
		o.labels[e], o.labelled[slot{owner, label}] = label, e
	}
}

// isMentioned reports whether the text names a relation after declaring it.
func (o *outline) isMentioned(r model.ID) bool {
	s := o.space
	return o.is(r, isType) || len(s.Types(r)) > 1 || len(s.Supertypes(r)) > 0 ||
		s.Multiplicity(r) != model.ManyToMany || s.IsAggregation(r) || s.Inverse(r) != model.None ||
		s.Degree(r, model.Outgoing, s.Relations())+s.Degree(r, model.Incoming, s.Relations()) > 0
}

// stem returns the start of a label. A value is named after its attribute, and
// may go without a number; anything else is named after its type.
func (o *outline) stem(e model.ID) (stem string, bare bool) {
	if o.space.Value(e) != "" {
		if incoming := o.space.Neighbours(nil, e, model.Incoming); len(incoming) == 1 {
			e, bare = incoming[0], true
		}
	}
	for _, typ := range o.space.Types(e) {
		if name := whole.GivenName(o.space, typ); name != "" {
			initial, size := utf8.DecodeRuneInString(name)
			return string(unicode.ToLower(initial)) + name[size:], bare
		}
	}
	if o.space.IsRelation(e) && !bare {
		return "r", false
	}
	return "e", false
}
