package diff

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model"
)

// These keep a difference to one line.
const (
	maxSteps  = 8  // of a path
	maxListed = 4  // values or features
	maxText   = 60 // characters of a value
	leadIn    = 20 // characters shown before the first that differs
)

// describe names a node by its class, and by its name or else its path.
func (g *graph) describe(v vertex) string {
	n := &g.nodes[v]
	switch a := g.namingAttribute(v); {
	case n.element == model.Root:
		return "the model"
	case g.isOutside(v):
		return visible(shortName(g.texts[n.name]))
	case n.role != object:
		return g.className(v) + " " + visible(g.plainPath(v))
	case a != nil:
		return g.className(v) + " " + quote(a.shown)
	}
	return g.className(v) + " " + visible(g.fragment(v))
}

// namingAttribute returns the attribute that people know an object by, or nil.
func (g *graph) namingAttribute(v vertex) *attribute {
	attributes := g.nodes[v].attributes
	for _, wanted := range [...]string{"name", "id"} {
		for i, a := range attributes {
			feature := g.texts[a.feature]
			if strings.EqualFold(feature[strings.LastIndexByte(feature, '.')+1:], wanted) {
				return &attributes[i]
			}
		}
	}
	return nil
}

func (g *graph) plainPath(v vertex) string {
	space, e := g.space(v), g.nodes[v].element
	var names []string
	for ; e != model.Root && len(names) < maxSteps; e = space.Owner(e) {
		names = append(names, space.Name(e))
	}
	if e != model.Root {
		names = append(names, "..")
	}
	slices.Reverse(names)
	return strings.Join(names, ".")
}

// fragment returns the path of an object in the way of EMF: //@edges.2.
func (g *graph) fragment(v vertex) string {
	path := ""
	for range maxSteps {
		up, ok := g.holder(v)
		switch {
		case !ok:
			return "..." + path
		case up.feature == g.rootsFeature && len(g.list(up.other, up.feature)) == 1:
			return "/" + path
		case up.feature == g.rootsFeature:
			return "/" + strconv.Itoa(int(up.place-1)) + path
		}
		step, space := "/@"+g.featureName(up.feature), g.space(v)
		if types := space.Types(up.relation); len(types) == 0 || space.Multiplicity(types[0]) != model.OneToOne {
			step += "." + strconv.Itoa(int(up.place-1))
		}
		v, path = up.other, step+path
	}
	return "..." + path
}

func (g *graph) className(v vertex) string {
	n := &g.nodes[v]
	if n.role == plainRelation {
		return cmp.Or(g.typeNames(n.class, shortName), "relation")
	}
	return cmp.Or(g.typeNames(n.class, shortName), "entity")
}

func (g *graph) featureName(feature symbol) string {
	if name, ok := strings.CutPrefix(g.texts[feature], pseudoPrefix); ok {
		return name
	}
	// The bare name is taken by the feature of that name that the class has.
	return cmp.Or(g.typeNames(feature, func(fqn string) string {
		if short := shortName(fqn); short != fqn {
			return short
		}
		return fqn[strings.LastIndexByte(fqn, '.')+1:]
	}), "relation")
}

func (g *graph) typeNames(types symbol, shorten func(fqn string) string) string {
	names := strings.Split(g.texts[types], typeSeparator)
	for i, name := range names {
		names[i] = visible(shorten(name))
	}
	return strings.Join(names, " & ")
}

func shortName(fqn string) string { return strings.TrimPrefix(fqn, "nemf.packages.") }

func (g *graph) givenName(name symbol) string {
	if name == 0 {
		return "a generated name"
	}
	return quote(g.texts[name])
}

// member describes where an edge leads.
func (g *graph) member(e edge) string {
	if e.name != 0 {
		return g.describe(e.other) + " (as " + visible(g.texts[e.name]) + ")"
	}
	return g.describe(e.other)
}

// place describes where an incoming edge holds a node.
func (g *graph) place(up edge) string {
	switch up.feature {
	case g.rootsFeature:
		return "the roots"
	case g.childrenFeature:
		return g.describe(up.other)
	}
	return g.featureName(up.feature) + " of " + g.describe(up.other)
}

// summary lists the first features of a node, but for its name and contents.
func (g *graph) summary(v vertex) string {
	var parts []string
	n, naming := &g.nodes[v], g.namingAttribute(v)
	for i, a := range n.attributes {
		if len(parts) <= maxListed && (n.role != object || &n.attributes[i] != naming) {
			parts = append(parts, g.featureName(a.feature)+": "+quote(a.shown))
		}
	}
	for _, e := range n.out {
		if len(parts) <= maxListed && !e.holds {
			parts = append(parts, g.featureName(e.feature)+": "+g.describe(e.other))
		}
	}
	return wording.List(parts, maxListed)
}

// values words the values of an attribute. With none, that is its default.
func (g *graph) values(v vertex, feature symbol, list []attribute) string {
	if len(list) > 0 {
		return valuesFrom(list, 0)
	}
	m := g.models[g.side(v)]
	for _, f := range defaultedFeatures(m, g.nodes[v].element) {
		if text, _ := m.Default(f); m.Space().Name(f) == g.texts[feature] {
			return quote(text)
		}
	}
	return "unset"
}

func valuesFrom(list []attribute, first int) string {
	if len(list) == 1 {
		return quote(list[0].shown)
	}
	var parts []string
	for _, a := range list[first:min(first+maxListed+1, len(list))] {
		parts = append(parts, quote(a.shown))
	}
	if first > 0 {
		return "[..., " + wording.List(parts, maxListed) + "]"
	}
	return "[" + wording.List(parts, maxListed) + "]"
}

// contrast words two lists of values so that the first that differs can be seen.
func contrast(a, b []attribute, first int) (from, to string) {
	if len(a) > 1 || len(b) > 1 {
		if first < maxListed {
			first = 1
		}
		return valuesFrom(a, first-1), valuesFrom(b, first-1)
	}
	x, y := []rune(a[0].shown), []rune(b[0].shown)
	same := 0
	for same < min(len(x), len(y)) && x[same] == y[same] {
		same++
	}
	if same < maxText-leadIn {
		return quote(a[0].shown), quote(b[0].shown)
	}
	return "..." + quote(string(x[same-leadIn:])), "..." + quote(string(y[same-leadIn:]))
}

func quote(text string) string {
	if text == nilValue {
		return "nil"
	}
	return wording.Quote(text, maxText)
}

// visible quotes a name that would break the line or drive a terminal.
func visible(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}
