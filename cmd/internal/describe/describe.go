// Package describe words elements, values and model changes for people. Its
// names are short, and can be typed back as the arguments of a query.
package describe

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/strlit"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
	"github.com/vtcl-go/vtcl/model/store"
)

// A Describer words what is in one store. If the models change while it is in
// use, pass each change to [Describer.Change].
type Describer struct {
	models *store.Store
	space  *model.Space
	// shelves hold the metamodels. What is on one is named from there on.
	shelves []model.ID
	// bearers counts, for each name that is not generated, the elements of models that have it.
	bearers map[string]int
}

// New returns a Describer. It reads the name of every element once.
func New(models *store.Store) *Describer {
	space := models.Space()
	d := &Describer{models: models, space: space, bearers: map[string]int{}}
	for _, fqn := range []string{"nemf.packages", "nemf.ecore.datatypes", "nemf.ecore", "datatypes"} {
		d.shelves = append(d.shelves, space.Lookup(fqn))
	}
	for e := model.Root + 1; e < space.Limit(); e++ {
		d.claim(e)
	}
	return d
}

// claim counts an element among the bearers of its name.
func (d *Describer) claim(e model.ID) {
	if d.hasGivenName(e) {
		d.bearers[d.space.Name(e)]++
	}
}

func (d *Describer) hasGivenName(e model.ID) bool {
	return d.space.Exists(e) && !d.space.HasGeneratedName(e) && !d.inMetamodel(e)
}

// inMetamodel looks only a few owners up, so that a deep model costs no more than a flat one.
func (d *Describer) inMetamodel(e model.ID) bool {
	const deepest = 8
	for range deepest {
		if e = d.space.Owner(e); e == model.None {
			return false
		} else if slices.Contains(d.shelves, e) {
			return true
		}
	}
	return false
}

// Name returns as much of the end of an element's fqn as tells it from the
// others, such as "n1" or "graph1.Node".
func (d *Describer) Name(e model.ID) string {
	if e == model.Root {
		return "the root"
	}
	var path []string
	for inMetamodel := d.inMetamodel(e); e > model.Root; e = d.space.Owner(e) {
		name := d.space.Name(e)
		path = append(path, quoted(name))
		if inMetamodel && slices.Contains(d.shelves, d.space.Owner(e)) || !inMetamodel && d.isOnlyBearer(e, name) {
			break
		}
	}
	slices.Reverse(path)
	return strings.Join(path, ".")
}

// FullName returns the fqn of an element as a script has to write it.
func FullName(space *model.Space, e model.ID) string {
	var path []string
	for ; e > model.Root; e = space.Owner(e) {
		path = append(path, quoted(space.Name(e)))
	}
	slices.Reverse(path)
	return strings.Join(path, ".")
}

func (d *Describer) isOnlyBearer(e model.ID, name string) bool {
	if d.space.HasGeneratedName(e) {
		return d.bearers[name] == 0
	}
	return d.bearers[name] <= 1 && !model.LooksGenerated(name)
}

// quoted puts a name in quotes unless it reads as a name without them.
func quoted(name string) string {
	_, isMultiplicity := model.ParseMultiplicity(name)
	if scan.IsWord(name) && !isMultiplicity && !slices.Contains([]string{"_", "true", "false", "undef", "find", "xor"}, name) {
		return name
	}
	return string(strlit.AppendQuoted(nil, name, '\''))
}

// TypeName is like [Describer.Name], but names a relation after its source, as scripts do.
func (d *Describer) TypeName(typ model.ID) string {
	if source := d.space.Source(typ); source > model.Root {
		return d.Name(source) + "." + quoted(d.space.Name(typ))
	}
	return d.Name(typ)
}

// Type returns the direct types of an element, or "entity" or "relation" if it has none.
func (d *Describer) Type(e model.ID) string {
	var names []string
	for _, typ := range d.space.Types(e) {
		names = append(names, d.TypeName(typ))
	}
	switch {
	case len(names) > 0:
		return strings.Join(names, " & ")
	case d.space.IsRelation(e):
		return "relation"
	}
	return "entity"
}

// Text returns the text that an element holds, in quotes, or "" if it is not one that holds any.
func (d *Describer) Text(e model.ID) string {
	kind := d.models.Kind(e)
	if text := d.space.Value(e); kind == emf.Value || text != "" && kind != emf.Literal {
		return d.text(text)
	}
	return ""
}

// Element returns the name of an element, and after it the text that it holds, if any.
func (d *Describer) Element(e model.ID) string {
	if text := d.Text(e); text != "" {
		return d.Name(e) + " " + text
	}
	return d.Name(e)
}

// Value returns an element as [Describer.Element] does, and any other value as a literal.
func (d *Describer) Value(v value.Value) string {
	if e := v.Element(d.space); e != model.None {
		return d.Element(e)
	}
	return value.Describe(d.space, v)
}

// text quotes a text, and cuts a long one short.
func (d *Describer) text(s string) string { return value.Describe(d.space, value.OfString(s)) }

// Place says where an element is: "in g", or "from e to n1".
func (d *Describer) Place(e model.ID) string {
	if d.space.IsRelation(e) {
		return "from " + d.Name(d.space.Source(e)) + " to " + d.Element(d.space.Target(e))
	}
	return "in " + d.Name(d.space.Parent(e))
}
