// Package diff compares two models as graphs, whatever their formats, ids and
// generated names, and says what differs in a modeller's words.
//
// Whether two models are equal is decided by a search for an isomorphism. If
// they are not, the objects are paired by what they have in common; the
// differences are then complete, but not always the fewest possible.
// docs/vtml.md lists what counts.
package diff

import (
	"context"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
)

// A Model is a space with what its files say beyond it. *store.Store is one.
type Model interface {
	Space() *model.Space
	// Position returns where an element is in its file, if that is known.
	Position(e model.ID) (diag.Position, bool)
	// Default returns the value of an EMF attribute that is not set.
	Default(feature model.ID) (text string, ok bool)
	// IsNil reports whether an attribute has no value in spite of its default.
	IsNil(object, feature model.ID) bool
	// SortList puts the relations of one EMF list, given in the order of their
	// creation, into the order of the list.
	SortList(relations []model.ID)
}

// Options make a comparison more lenient.
type Options struct {
	// IgnoreOrder compares lists, and the root objects, as bags.
	IgnoreOrder bool
	// IgnoreNames treats every name as a generated one, except those of types
	// and of what holds them. The names of EMF objects never count anyway.
	IgnoreNames bool
}

// A Result tells how a model A differs from a model B.
type Result struct {
	// Differences are in the order of A, followed by what B adds.
	Differences []Difference

	counterparts [2][]model.ID // by side, then by ID
}

// Equal reports whether the models are the same.
func (r *Result) Equal() bool { return len(r.Differences) == 0 }

// Counterpart returns the element of B that corresponds to an object or a
// reference of A, or None. The entities and relations of attributes have none.
func (r *Result) Counterpart(inA model.ID) model.ID { return r.lookup(sideA, inA) }

// Original is the inverse of [Result.Counterpart].
func (r *Result) Original(inB model.ID) model.ID { return r.lookup(sideB, inB) }

func (r *Result) lookup(side int, e model.ID) model.ID {
	if int(e) >= len(r.counterparts[side]) {
		return model.None
	}
	return r.counterparts[side][e]
}

// Compare tells how a differs from b. It changes neither, and fails only with
// the cause of ctx.
func Compare(ctx context.Context, a, b Model, opts Options) (*Result, error) {
	g, err := newGraph(ctx, [2]Model{a, b}, opts)
	if err != nil {
		return nil, err
	}
	partners, err := findIsomorphism(ctx, g, g.ordered)
	if err == nil && partners == nil && g.ordered {
		partners, err = findIsomorphism(ctx, g, false)
	}
	if err == nil && partners == nil {
		partners, err = pairUp(ctx, g)
	}
	if err != nil {
		return nil, err
	}
	return report(ctx, g, partners)
}
