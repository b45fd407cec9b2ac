package emf

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// A proxy is an entity that stands for an object in a file that is not loaded.
type proxy struct {
	id model.ID
	address
	class typeName
	doc   *document // where it was first met
	at    spot
}

// An address is where an href points.
type address struct {
	location string // an absolute path if local, else as spelled
	fragment string
	local    bool
}

// A typeName names a class whose metamodel need not be at hand.
type typeName struct {
	namespace
	name string
}

func (c *classifier) typeName() typeName {
	return typeName{namespace{c.pkg.Prefix, c.pkg.URI}, c.xmlName}
}

// classFor returns nil for a class that is not in the space.
func (s *Set) classFor(name typeName) *classifier {
	if p := s.packages[name.uri]; p != nil {
		return p.classifiers[name.name]
	}
	return nil
}

// typeName returns the name that a file gives the class of an href, or else the fallback's.
func (r *reader) typeName(qualified []byte, fallback *classifier) typeName {
	prefix, name := splitName(string(qualified))
	if uri := cmp.Or(r.uris[prefix], r.lastURIs[prefix]); name != "" && uri != "" || fallback == nil {
		return typeName{namespace{prefix, uri}, name}
	}
	return fallback.typeName()
}

// proxyFor returns the proxy for an href. A data type of Ecore needs none, as it
// is always in the space.
func (r *reader) proxyFor(href string, class typeName, at spot) *proxy {
	a := r.addressOf(href)
	name := a.fragment[strings.LastIndexByte(a.fragment, '/')+1:]
	if c := r.own.classifiers[name]; c != nil && c.Kind == ecore.DataType && href == ecore.URI+"#//"+name {
		return &proxy{id: c.id}
	}
	if p := r.proxyAt[a]; p != nil && r.isLive(p) {
		// An href with no xsi:type says only that the object fits its feature.
		if old, now := r.classFor(p.class), r.classFor(class); old != nil && (now == nil && class.name != "" || now != nil && now.conforms(old)) {
			p.class = class
		}
		return p
	}
	p := &proxy{r.newValue(r.proxyType, r.proxiesFolder, href), a, class, r.doc, at}
	r.nameIfFree(p.id, name)
	r.addProxy(p)
	r.proxyAt[a] = p
	return p
}

func (s *Set) addProxy(p *proxy) {
	s.space.Pin(p.id)
	s.proxies[p.id], s.proxyList = p, append(s.proxyList, p)
}

// addressOf takes an href apart. Most name the same file as the one before.
func (r *reader) addressOf(href string) address {
	location, fragment, _ := strings.Cut(href, "#")
	if location != r.lastLocation || location == "" {
		r.lastLocation, r.lastAddress = location, address{location: location}
		if path, ok := uri.LocalPath(r.doc.path, location); ok && r.packages[location] == nil {
			r.lastAddress = address{location: path, local: true}
		}
	}
	return address{r.lastAddress.location, fragment, r.lastAddress.local}
}

func (s *Set) isLive(p *proxy) bool { return s.space.Exists(p.id) }

// liveProxies returns the proxies in the order of their creation.
func (s *Set) liveProxies() []*proxy {
	s.proxyList = slices.DeleteFunc(s.proxyList, func(p *proxy) bool { return !s.isLive(p) })
	return slices.Clone(s.proxyList)
}

func (s *Set) dropUnusedProxies() {
	for _, p := range s.liveProxies() {
		if s.space.ScanCost(p.id, model.Incoming, s.space.Relations()) == 0 {
			s.check(s.space.Delete(p.id))
			delete(s.proxies, p.id)
			delete(s.proxyAt, p.address)
		}
	}
}

// Connect completes the files that were read. It follows the hrefs between
// them, and adds the other side of each pair of opposites. It returns the
// warnings about those files.
func (s *Set) Connect(ctx context.Context) (diag.List, error) {
	if err := s.connect(ctx); err != nil {
		return nil, err
	}
	s.warnOfUnloadedFiles()
	problems := s.takeProblems()
	if problems.HasErrors() {
		return nil, problems
	}
	return problems, nil
}

func (s *Set) connect(ctx context.Context) error {
	steps := poller{ctx: ctx}
	finders := map[*document]*finder{}
	for _, p := range s.liveProxies() {
		if err := steps.poll(); err != nil {
			return err
		}
		d := s.documentFor(p)
		if d == nil {
			continue
		}
		if finders[d] == nil {
			finders[d] = &finder{Set: s, doc: d}
		}
		if object := finders[d].find([]byte(cmp.Or(p.fragment, "/"))); s.classOf(object) != nil {
			s.replaceProxy(p, object)
		} else if p.doc.validated {
			p.doc.errorf(p.at, codeDangling, "the href %s names no object of its file", s.space.Value(p.id))
		}
	}
	s.dropUnusedProxies()
	s.pairOpposites(s.unpaired, implied)
	s.unpaired = nil
	if s.ordered > 0 {
		return s.LinkOrder()
	}
	return s.takeError()
}

// documentFor returns the loaded file that a proxy points into, or nil.
func (s *Set) documentFor(p *proxy) *document {
	if p.local {
		return s.documentAt(p.location)
	}
	// In Eclipse's workspace an address ends as the file's path does.
	if rest, ok := strings.CutPrefix(p.location, "platform:/resource/"); ok {
		for _, d := range s.documents {
			if d.isXMI && strings.HasSuffix(filepath.ToSlash(d.path), "/"+uri.Unescape(rest)) {
				return d
			}
		}
	}
	return nil
}

func (s *Set) replaceProxy(p *proxy, object model.ID) {
	for _, relation := range s.space.Neighbours(nil, p.id, model.Incoming) {
		f := s.featureOf(relation)
		if f != nil && !s.classOf(object).conforms(f.typ) {
			p.doc.flaw(p.at, codeWrongClass, "%s takes a %s, but %s is a %s", f.Name, f.typ, s.space.Value(p.id), s.classOf(object))
			continue
		}
		if s.check(s.space.SetTarget(relation, object)); f != nil {
			s.settle(p.doc, p.at, relation, f)
		}
	}
}

// warnOfUnloadedFiles points out once each model file that is there for the
// asking, since patterns do not see the objects in it.
func (s *Set) warnOfUnloadedFiles() {
	seen := map[string]bool{}
	for _, p := range s.liveProxies() {
		if !p.local || seen[p.location] || p.doc.connected || s.registry.NoFiles {
			continue
		}
		seen[p.location] = true
		if filekind.Of(p.location) != filekind.Ecore && s.documentFor(p) == nil && uri.IsFile(p.location) {
			name, _, _ := strings.Cut(s.space.Value(p.id), "#")
			p.doc.report(diag.Warning, p.at, codeNotLoaded, "%s is not loaded, so the references into it are kept as they are", name).
				Hint("name that file as a model too, if patterns should see its objects")
		}
	}
}

func (s *Set) takeProblems() diag.List {
	problems := s.renamed
	s.renamed = nil
	for _, d := range s.documents {
		problems, d.connected = append(problems, d.takeProblems()...), true
	}
	return problems
}
