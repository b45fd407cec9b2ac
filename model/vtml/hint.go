package vtml

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/model"
)

// hintReach bounds how many elements are looked at for one hint.
const hintReach = 20_000

// hint guesses what a path that leads nowhere was meant to be.
func (r *reader) hint(in *scope, path string) string {
	path, absolute := strings.CutPrefix(path, ".")
	places := []model.ID{model.Root}
	if !absolute {
		places = slices.Concat(enclosing(in), r.imported, places)
	}
	rest, owners := r.furthest(places, path)
	name, after := cutName(rest)
	if rest == path {
		if hint := r.hintOfScope(name); hint != "" {
			return hint
		}
	}
	candidates := r.namesBelow(owners)
	if rest == path && after == "" {
		candidates = append(candidates, "entity", "relation")
	}
	nearest := suggest.Nearest(name, candidates)
	if nearest == "" {
		return ""
	}
	meant := path[:len(path)-len(rest)] + string(appendName(nil, nearest))
	return "did you mean " + strings.TrimSuffix(meant+"."+after, ".") + "?"
}

func enclosing(in *scope) (entities []model.ID) {
	for ; in != nil && in.entity != model.None; in = in.outer {
		entities = append(entities, in.entity)
	}
	return entities
}

// furthest returns the least of a path that is left when it is followed from
// some places, and the elements at which that much is left.
func (r *reader) furthest(places []model.ID, path string) (least string, owners []model.ID) {
	least = path
	for _, place := range places {
		switch reached, rest := r.walkAsFar(place, path, thorough); {
		case len(rest) < len(least):
			least, owners = rest, []model.ID{reached}
		case len(rest) == len(least):
			owners = append(owners, reached)
		}
	}
	return least, owners
}

// hintOfScope explains a name that is spelt right, but used in the wrong place.
func (r *reader) hintOfScope(name string) string {
	switch {
	case name == "entity" || name == "relation":
		return arityHint
	case name == anonymous:
		return "_ names nothing; give the element a name of its own"
	case slices.Contains(r.packageNames(), name):
		return `add "import nemf.packages;" at the top`
	}
	for e := model.Root + 1; e < min(r.space.Limit(), hintReach); e++ {
		if r.space.Exists(e) && r.builder.Child(r.space.Owner(e), name) == e {
			return "there is " + r.space.FQN(e) + ": write more of that name, or import what holds it"
		}
	}
	return ""
}

func (r *reader) packageNames() []string {
	if r.PackageNames == nil {
		return nil
	}
	return r.PackageNames()
}

func (r *reader) namesBelow(owners []model.ID) (names []string) {
	var below []model.ID
	for _, owner := range owners {
		if owner == r.packages {
			names = append(names, r.packageNames()...)
		}
		below = r.space.Neighbours(r.space.Neighbours(below, owner, model.Children), owner, model.Outgoing)
		for _, super := range r.space.AllSupertypes(owner) {
			below = r.space.Neighbours(below, super, model.Outgoing)
		}
	}
	for _, e := range below[:min(len(below), hintReach)] {
		if !r.space.HasGeneratedName(e) {
			names = append(names, r.space.Name(e))
		}
	}
	return names
}
