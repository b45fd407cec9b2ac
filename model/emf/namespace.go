package emf

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

const (
	xmiURI = "http://www.omg.org/XMI"
	xsiURI = "http://www.w3.org/2001/XMLSchema-instance"
)

func isXMINamespace(uri string) bool {
	return uri == xmiURI || strings.Contains(uri, ".omg.org/spec/XMI/")
}

// A scope holds the namespaces in force, and what follows from them.
type scope struct {
	uris     map[string]string // by prefix
	shadowed []shadowed
	lastURIs map[string]string // by prefix, in force or not
	roles    []role            // by name
	classes  map[string]*classifier
}

// A shadowed namespace comes back at the end of the element at depth.
type shadowed struct {
	namespace
	depth int
}

func (s *scope) declare(prefix, uri string, depth int) {
	if s.uris == nil {
		s.uris, s.lastURIs = map[string]string{}, map[string]string{}
	}
	if s.uris[prefix] != uri {
		s.shadowed = append(s.shadowed, shadowed{namespace{prefix, s.uris[prefix]}, depth})
		s.uris[prefix], s.lastURIs[prefix] = uri, uri
		s.roles, s.classes = s.roles[:0], nil
	}
}

func (s *scope) leaveScope(depth int) {
	for last := len(s.shadowed) - 1; last >= 0 && s.shadowed[last].depth == depth; last-- {
		s.uris[s.shadowed[last].prefix] = s.shadowed[last].uri
		s.shadowed, s.roles, s.classes = s.shadowed[:last], s.roles[:0], nil
	}
}

// isXMI reports whether a name is of XMI itself. Like EMF, it takes the usual
// prefix on trust.
func (s *scope) isXMI(name *xmlscan.Name) bool {
	if name.Prefix == "" {
		return name.Local == "XMI" && isXMINamespace(s.uris[""])
	}
	return name.Prefix == "xmi" || isXMINamespace(s.uris[name.Prefix])
}

// A role says what an XML attribute is for.
type role uint8

const (
	roleFeature role = iota + 1
	roleNamespace
	roleID
	roleIDRef
	roleHref
	roleType
	roleXMIType
	roleNil
	roleVersion
	roleLocations
	roleLocation
	roleKept // it means nothing to EMF, and is written back as it is
)

func (s *scope) roleOf(name *xmlscan.Name) role {
	if name.Index >= len(s.roles) || s.roles[name.Index] == 0 {
		s.roles = grown(s.roles, name.Index)
		s.roles[name.Index] = s.findRole(name)
	}
	return s.roles[name.Index]
}

// arePlain reports whether attributes are all known to be features.
func (s *scope) arePlain(attrs []xmlscan.Attr) bool {
	for i := range attrs {
		if index := attrs[i].Name.Index; index >= len(s.roles) || s.roles[index] != roleFeature {
			return false
		}
	}
	return true
}

func (s *scope) findRole(name *xmlscan.Name) role {
	prefix := name.Prefix
	switch {
	case name.Full == "xmlns" || prefix == "xmlns":
		return roleNamespace
	case name.Full == "href":
		return roleHref
	case prefix == "":
		return roleFeature
	case s.isXMI(name):
		prefix = "xmi"
	case s.uris[prefix] == xsiURI:
		prefix = "xsi"
	case prefix != "xsi" && prefix != "xml":
		return roleFeature
	}
	switch prefix + ":" + name.Local {
	case "xmi:id":
		return roleID
	case "xmi:idref":
		return roleIDRef
	case "xmi:type":
		return roleXMIType
	case "xmi:version":
		return roleVersion
	case "xsi:type":
		return roleType
	case "xsi:nil":
		return roleNil
	case "xsi:schemaLocation":
		return roleLocations
	case "xsi:noNamespaceSchemaLocation":
		return roleLocation
	}
	return roleKept
}

// A tag holds those attributes of a start tag that are not features.
type tag struct {
	id, idref, href, typ []byte
	isNil                bool
	features             int // how many others there are
}

func (r *reader) readTag(token *xmlscan.Token) (t tag) {
	for _, a := range token.Attrs {
		if r.roleOf(a.Name) == roleNamespace {
			r.declareNamespace(a)
		}
	}
	style := &r.doc.style
	for _, a := range token.Attrs {
		switch role := r.roleOf(a.Name); role {
		case roleFeature:
			t.features++
		case roleID:
			t.id = a.Value
		case roleIDRef:
			t.idref = a.Value
		case roleHref:
			t.href = a.Value
		case roleType, roleXMIType:
			t.typ, style.xmiType = bytes.TrimSpace(a.Value), role == roleXMIType
		case roleNil:
			t.isNil = string(a.Value) == "true" || string(a.Value) == "1"
		case roleVersion:
			style.xmiVersion = string(a.Value)
		case roleLocations:
			words := strings.Fields(string(a.Value))
			style.locations = append(style.locations, words[:len(words)&^1]...)
		case roleLocation:
			style.locations = append(style.locations, "", string(a.Value))
		}
	}
	return t
}

func (r *reader) declareNamespace(a xmlscan.Attr) {
	prefix, uri := a.Name.Local, string(a.Value)
	if a.Name.Prefix == "" {
		prefix = ""
	}
	if isXMINamespace(uri) {
		r.doc.style.xmiURI = uri
	}
	r.declare(prefix, uri, len(r.stack))
}

func splitName(name string) (prefix, local string) {
	if prefix, local, ok := strings.Cut(name, ":"); ok {
		return prefix, local
	}
	return "", name
}

// classNamed returns the class for a qualified name. It returns nil after
// reporting an unknown one, and fails if the metamodel is not to be had.
func (r *reader) classNamed(name []byte) (*classifier, error) {
	if class := r.classes[string(name)]; class != nil {
		return class, nil
	}
	prefix, local := splitName(string(name))
	p, err := r.packageFor(namespace{prefix, r.uris[prefix]}, local)
	if err != nil {
		return nil, err
	}
	class := p.classifiers[local]
	if root := p.classifiers["DocumentRoot"]; class == nil && root != nil && root.all().unsupported != nil && root.all().byName[local] != nil {
		r.refuse(r.at, root, "<"+string(name)+">")
		return nil, nil
	}
	if class == nil || class.Kind != ecore.Class {
		names := slices.DeleteFunc(slices.Sorted(maps.Keys(p.classifiers)), func(name string) bool { return name == local })
		problem := r.doc.errorf(r.at, codeUnknownClass, "package %s has no class %s", p.Name, local)
		if problem.Hint(suggest.Hint(local, names)); p.Pos.Line > 0 {
			problem.Diagnostic.Notes = []diag.Note{{Pos: p.Pos, Message: "the metamodel in use"}}
		}
		return nil, nil
	}
	if r.classes == nil {
		r.classes = map[string]*classifier{}
	}
	r.classes[string(name)], class.spelling = class, spelled(local)
	return class, nil
}

// packageFor returns the package of a namespace in which a class is named.
func (r *reader) packageFor(ns namespace, class string) (*pkg, error) {
	style := &r.doc.style
	location := ""
	for pair := range slices.Chunk(style.locations, 2) {
		if pair[0] == ns.uri {
			location = pair[1]
		}
	}
	if ns.uri == "" && (ns.prefix != "" || location == "") {
		name := strings.TrimPrefix(ns.prefix+":"+class, ":")
		return nil, diag.Errorf(r.doc.position(r.at), codeNoMetamodel, "%s is in no namespace, so its metamodel is unknown", name).
			WithHint("add " + strings.TrimSuffix("xmlns:"+ns.prefix, ":") + `="..." with the nsURI of the metamodel`)
	}
	p := r.packages[ns.uri]
	if p == nil || p == r.own {
		source, err := r.registry.ByURI(ns.uri, r.doc.name, location)
		if err != nil {
			return nil, err
		}
		if source == nil {
			return nil, r.errNoMetamodel(ns.uri, location)
		}
		r.install(source)
		p = r.packages[source.URI]
	}
	if _, ok := style.namespaces[p]; !ok {
		style.namespaces[p] = namespace{ns.prefix, cmp.Or(ns.uri, p.URI)}
		if ns.uri == "" { // it will be saved with a namespace
			style.locations = append(style.locations, p.URI, location)
		}
	}
	return p, nil
}

func (r *reader) errNoMetamodel(uri, location string) error {
	problem := diag.Errorf(r.doc.position(r.at), codeNoMetamodel, "no metamodel has the nsURI %q", uri)
	places := r.Places()
	if location != "" {
		places = append(places, location+" (from xsi:schemaLocation)")
	}
	if len(places) > 0 {
		problem.Notes = []diag.Note{{Message: "tried: " + strings.Join(places, ", ")}}
	}
	problem.Hint = "name its .ecore file with -m, or put that beside the model"
	_, known := r.registry.Known()
	if near := suggest.Nearest(uri, known); near != "" {
		problem.Hint += "; the nearest nsURI at hand is " + near
	}
	return problem
}

func isMissingMetamodel(err error) bool {
	problems := diag.From(err)
	return len(problems) > 0 && problems[0].Code == codeNoMetamodel
}
