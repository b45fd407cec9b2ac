package why

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// mostListed is the length at which a list is cut short.
const mostListed = 4

// remark returns a line about the elements among some values.
func (x *explainer) remark(about []matcher.Value, format string, args ...any) *Line {
	return &Line{Text: fmt.Sprintf(format, args...), Elements: appendElements(nil, about)}
}

func appendElements(elements []model.ID, values []matcher.Value) []model.ID {
	for _, v := range values {
		if e := v.Element(); e != model.None && !slices.Contains(elements, e) {
			elements = append(elements, e)
		}
	}
	return elements
}

// value words a value, and puts an entity into the legend.
func (x *explainer) value(v matcher.Value) string {
	if n, ok := v.Number(); ok {
		return strconv.Itoa(n)
	}
	e := v.Element()
	if e == model.None {
		return x.words.Value(x.arguments[v])
	}
	if x.space.IsEntity(e) {
		x.named[e] = true
	}
	return x.words.Element(e)
}

// typed is like value, with the type of an element.
func (x *explainer) typed(v matcher.Value) string {
	if e := v.Element(); e != model.None {
		return x.value(v) + " (" + x.words.Type(e) + ")"
	}
	return x.value(v)
}

func (x *explainer) list(values []matcher.Value) string {
	texts := make([]string, min(len(values), mostListed+1))
	for i := range min(len(values), mostListed) {
		texts[i] = x.value(values[i])
	}
	return joined(texts, ", ")
}

func joined(texts []string, separator string) string {
	if len(texts) > mostListed {
		return strings.Join(texts[:mostListed], separator) + " and more"
	}
	return strings.Join(texts, separator)
}

// bindings returns "A = n1, B = n2" for those variables that have a name and a value.
func (x *explainer) bindings(cl *matcher.Clause, values []matcher.Value) string {
	var parts []string
	for v, name := range cl.Names {
		if name != "" && name != "_" && values[v] != matcher.Free {
			parts = append(parts, name+" = "+x.value(values[v]))
		}
	}
	return strings.Join(parts, ", ")
}

// only returns the values of some variables, and Free for the others.
func only(values []matcher.Value, vars []matcher.Var) []matcher.Value {
	kept := make([]matcher.Value, len(values))
	for _, v := range vars {
		kept[v] = values[v]
	}
	return kept
}

// callText returns a call as a query would be typed.
func (x *explainer) callText(c call) string {
	args := make([]string, len(c.args))
	for i, arg := range c.args {
		switch {
		case arg.Element() != model.None:
			x.value(arg)
			args[i] = x.words.Name(arg.Element())
		case arg != matcher.Free:
			args[i] = x.value(arg)
		case c.twins != nil:
			args[i] = c.twins[i]
		}
		args[i] = cmp.Or(args[i], "_")
	}
	name, aside := nameOf(c.pattern)
	return name + "(" + strings.Join(args, ", ") + ")" + aside
}

// nameOf splits the name of a pattern from the aside, such as " (one step)", that
// it has if [matcher.Normalize] has made it from another.
func nameOf(p *matcher.Pattern) (name, aside string) {
	if i := strings.LastIndex(p.Name, " ("); i >= 0 && p.Bodies == nil {
		return p.Name[:i], p.Name[i:]
	}
	return p.Name, ""
}

func (x *explainer) legend() []Element {
	var legend []Element
	named := slices.Collect(maps.Keys(x.named))
	x.space.Sort(named)
	for _, e := range named {
		if e > model.Root {
			pos, _ := x.models.Position(e)
			legend = append(legend, Element{ID: e, Name: x.words.Name(e), Type: x.words.Type(e), Details: x.details(e), Pos: pos})
		}
	}
	return legend
}

// details returns what tells a reader which element of their model this is.
func (x *explainer) details(e model.ID) string {
	space := x.space
	switch kind := x.models.Kind(e); {
	case space.IsRelation(e):
		return x.words.Place(e)
	case kind != emf.Object:
		return x.words.Text(e)
	}
	var features []string
	for _, r := range space.Neighbours(nil, e, model.Outgoing) {
		if len(features) > mostListed {
			break
		}
		target, kind := space.Target(r), x.models.Kind(r)
		if kind == emf.Attribute || kind == emf.Reference {
			features = append(features, space.Name(space.Types(r)[0])+" = "+cmp.Or(x.words.Text(target), x.words.Name(target)))
		}
	}
	return joined(features, ", ")
}
