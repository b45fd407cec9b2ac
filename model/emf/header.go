package emf

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// A header is what the outermost element of a file declares.
type header struct {
	style
	declared []namespace
	prefixes map[string]string   // by URI
	names    []string            // the qualified names, by class
	prefixed map[*feature]string // the names of the qualified features
}

// newHeader follows the style of the files that an output is made of.
func (p *plan) newHeader(out *output) *header {
	h := &header{prefixes: map[string]string{}, prefixed: map[*feature]string{}, names: make([]string, len(out.used))}
	h.inline = len(out.roots) > 0 && p.class(out.roots[0]).isEcore()
	if len(out.sources) > 0 {
		first := out.sources[0].style
		h.xmiURI, h.xmiVersion, h.xmiType = first.xmiURI, first.xmiVersion, first.xmiType
		h.inline = h.inline || first.inline
	}
	if h.xmiURI = cmp.Or(h.xmiURI, xmiURI); h.xmiURI == xmiURI {
		h.xmiVersion = cmp.Or(h.xmiVersion, "2.0")
	}
	h.version11 = slices.ContainsFunc(p.documents, func(d *document) bool { return d.style.version11 })
	for index, used := range out.used {
		if class := p.classList[index]; used {
			h.addClass(out, class)
		}
	}
	for _, proxy := range p.liveProxies() {
		if p.outputOf[proxy.doc] == out && proxy.class.uri != "" {
			h.declare(proxy.class.namespace)
		}
	}
	for _, d := range out.sources {
		h.extensions += d.style.extensions
		for pair := range slices.Chunk(d.style.locations, 2) {
			_, declared := h.prefixes[pair[0]]
			if pair[0] != "" && (declared || p.packages[pair[0]] == nil) && !h.locates(pair[0]) {
				h.locations = append(h.locations, pair[0], p.newRebaser(out).rebase(pair[1], d))
			}
		}
	}
	return h
}

func (h *header) addClass(out *output, class *classifier) {
	h.names[class.index] = qualify(h.declare(namespaceIn(out, class.pkg)), class.xmlName)
	for _, f := range class.all().features {
		if f.Is(ecore.Qualified) {
			h.prefixed[f] = qualify(h.declare(namespaceIn(out, f.owner.pkg)), f.xmlName)
		}
	}
}

// nameOf returns the name of a feature's elements or attribute.
func (h *header) nameOf(f *feature) string {
	if f.Is(ecore.Qualified) {
		return h.prefixed[f]
	}
	return f.xmlName
}

func namespaceIn(out *output, p *pkg) namespace {
	for _, d := range out.sources {
		if ns, ok := d.style.namespaces[p]; ok {
			return ns
		}
	}
	return namespace{p.Prefix, p.URI}
}

func (h *header) locates(uri string) bool {
	for pair := range slices.Chunk(h.locations, 2) {
		if pair[0] == uri {
			return true
		}
	}
	return false
}

// declare returns the prefix of a namespace, which is the wanted one if that is free.
func (h *header) declare(wanted namespace) string {
	prefix, ok := h.prefixes[wanted.uri]
	if !ok {
		prefix = h.freePrefix(wanted.prefix)
		h.prefixes[wanted.uri], h.declared = prefix, append(h.declared, namespace{prefix, wanted.uri})
	}
	return prefix
}

func (h *header) freePrefix(wanted string) string {
	usable := xmlscan.IsName(wanted) && !strings.Contains(wanted, ":") && !strings.HasPrefix(strings.ToLower(wanted), "xml")
	if !usable && (wanted != "" || h.inline) {
		wanted = "ns"
	}
	prefix := wanted
	for n := 1; prefix == "xmi" || prefix == "xsi" || slices.ContainsFunc(h.declared, func(ns namespace) bool { return ns.prefix == prefix }); n++ {
		prefix = wanted + "_" + strconv.Itoa(n)
	}
	return prefix
}

func qualify(prefix, name string) string {
	if prefix == "" {
		return name
	}
	return prefix + ":" + name
}

func (h *header) appendDeclarations(dst []byte, withXSI bool) []byte {
	if h.xmiVersion != "" {
		dst = appendAttribute(dst, "xmi:version", h.xmiVersion)
	}
	if dst = appendAttribute(dst, "xmlns:xmi", h.xmiURI); withXSI || len(h.locations) > 0 {
		dst = appendAttribute(dst, "xmlns:xsi", xsiURI)
	}
	for _, ns := range h.declared {
		dst = appendAttribute(dst, xmlnsName(ns.prefix), ns.uri)
	}
	if len(h.locations) > 0 {
		dst = appendAttribute(dst, "xsi:schemaLocation", strings.Join(h.locations, " "))
	}
	return dst
}

// A rebaser respells relative addresses for one output.
type rebaser struct {
	out     *output
	enabled bool
	exists  map[string]bool // by path
}

func (p *plan) newRebaser(out *output) rebaser {
	return rebaser{out, out.name != "" && !p.registry.NoFiles, map[string]bool{}}
}

// rebase returns an href of a document as the output must spell it to mean the
// same file. One to a file that does not exist stays as it is.
func (r rebaser) rebase(href string, from *document) string {
	location, _, _ := strings.Cut(href, "#")
	if !r.enabled || !from.isXMI || location == "" || !uri.IsRelative(location) || filepath.Dir(from.path) == filepath.Dir(r.out.path) {
		return href
	}
	path, ok := uri.LocalPath(from.path, location)
	if _, known := r.exists[path]; !known {
		r.exists[path] = ok && uri.IsFile(path)
	}
	if !r.exists[path] {
		return href
	}
	return uri.Relative(r.out.path, path) + href[len(location):]
}
