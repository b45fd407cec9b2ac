package diff

import (
	"fmt"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
)

// A Kind says how something differs.
type Kind uint8

// The kinds. An object is an EMF object, any other entity that is no attribute
// value, or a relation that is more than a link, such as a relation type.
const (
	ObjectAdded Kind = iota + 1
	ObjectRemoved
	ObjectMoved
	TypeChanged
	Renamed
	AttributeChanged // also the value of a plain entity, and the markers of a relation
	ReferenceAdded
	ReferenceRemoved
	ReferenceRepointed
	OrderChanged
)

// String returns the kind as a stable word, such as "object-added".
func (k Kind) String() string {
	words := [...]string{"object-added", "object-removed", "object-moved", "type-changed", "renamed",
		"attribute-changed", "reference-added", "reference-removed", "reference-repointed", "order-changed"}
	if k < ObjectAdded || int(k) > len(words) {
		return fmt.Sprintf("Kind(%d)", k)
	}
	return words[k-1]
}

// A Difference is one step from model A to model B. What an added or removed
// object holds and points at has no steps of its own, except for other objects.
type Difference struct {
	Kind Kind
	// A and B are the object in each model, or None where it is missing.
	A, B model.ID
	// RelationA and RelationB are the reference that differs, or None.
	RelationA, RelationB model.ID
	// Pos is where the object is in the file of B, or of A if it was removed.
	// It is zero if that is not known.
	Pos diag.Position

	// Subject names the object, and Feature the attribute or reference, if any.
	Subject, Feature string
	// From and To word what A and B have; either is empty if there is nothing.
	// For an added or removed object they sum up its features.
	From, To string
}

// String returns the difference as one line, without its position.
func (d Difference) String() string {
	switch d.Kind {
	case ObjectAdded:
		return "added " + d.Subject + parenthesised(d.To)
	case ObjectRemoved:
		return "removed " + d.Subject + parenthesised(d.From)
	case ObjectMoved:
		return fmt.Sprintf("%s: moved from %s to %s", d.Subject, d.From, d.To)
	case TypeChanged:
		return fmt.Sprintf("%s: type changed from %s to %s", d.Subject, d.From, d.To)
	case Renamed:
		if d.Feature != "" {
			return fmt.Sprintf("%s: %s renamed from %s to %s", d.Subject, d.Feature, d.From, d.To)
		}
		return fmt.Sprintf("%s: renamed from %s to %s", d.Subject, d.From, d.To)
	case ReferenceAdded:
		return fmt.Sprintf("%s: %s now points at %s", d.Subject, d.Feature, d.To)
	case ReferenceRemoved:
		return fmt.Sprintf("%s: %s no longer points at %s", d.Subject, d.Feature, d.From)
	case ReferenceRepointed:
		return fmt.Sprintf("%s: %s re-pointed from %s to %s", d.Subject, d.Feature, d.From, d.To)
	case OrderChanged:
		return fmt.Sprintf("%s: order of %s changed: %s now comes before %s", d.Subject, d.Feature, d.To, d.From)
	}
	return fmt.Sprintf("%s: %s changed from %s to %s", d.Subject, d.Feature, d.From, d.To)
}

func parenthesised(text string) string {
	if text == "" {
		return ""
	}
	return " (" + text + ")"
}
