package vtml

import (
	"slices"

	"github.com/vtcl-go/vtcl/model"
)

// The writer starts each path with an entity, and only where a quick search
// finds that entity. The reader makes all entities before it looks for anything
// but parents, so it reads such a path right whatever is still to come.

// maxSight is how many blocks far a bare name reaches in a written text. It keeps
// the cost of writing and reading a deep one linear.
const maxSight = 32

// path writes the shortest path that means e at this place in the text.
func (w *writer) path(e model.ID) { w.pathFrom(e, w.isVisible) }

// parentPath is like path for the name after "in", outside all blocks. That is
// read while entities are missing, so its first name must have just one meaning.
func (w *writer) parentPath(e model.ID) {
	w.pathFrom(e, func(start model.ID) bool {
		parent := w.space.Parent(start)
		return (parent == w.namespace || parent == model.Root) && w.isOnlyOffer(start) && !w.hides(w.namespace, start)
	})
}

func (w *writer) fullName(e model.ID) {
	w.pathFrom(e, func(start model.ID) bool { return w.space.Owner(start) == model.Root })
}

// pathFrom writes the names from the nearest owner that may start a path down
// to e. If none may, the path starts with a dot, for the root.
func (w *writer) pathFrom(e model.ID, mayStart func(model.ID) bool) {
	w.chain = w.chain[:0]
	for ; e != model.Root; e = w.space.Owner(e) {
		if w.chain = append(w.chain, e); mayStart(e) {
			break
		}
	}
	if e == model.Root {
		w.put(".")
	}
	for i, link := range slices.Backward(w.chain) {
		if w.name(link); i > 0 {
			w.put(".")
		}
	}
}

// isVisible reports whether e is an entity that its bare name means here.
func (w *writer) isVisible(e model.ID) bool {
	parent := w.space.Parent(e)
	inNamespace := parent == w.namespace && parent != model.Root
	if !w.is(parent, open|imported) && !inNamespace && parent != model.Root {
		return false
	}
	name := w.nameOf(e)
	for i, block := range slices.Backward(w.blocks) {
		if block == parent {
			return true
		}
		if len(w.blocks)-i > maxSight || w.child(block, name) != model.None {
			return false
		}
	}
	return inNamespace || (w.namespace == model.Root || !w.hides(w.namespace, e)) && w.isOnlyOffer(e)
}

// isOnlyOffer reports whether neither the root nor an import has a namesake of e.
func (w *writer) isOnlyOffer(e model.ID) bool {
	return !w.hides(model.Root, e) && !slices.ContainsFunc(w.imports, func(place model.ID) bool { return w.hides(place, e) })
}

// hides reports whether place holds a namesake of e.
func (w *writer) hides(place, e model.ID) bool {
	return place != w.space.Owner(e) && w.child(place, w.nameOf(e)) != model.None
}
