package describe

import (
	"fmt"

	"github.com/vtcl-go/vtcl/model"
)

// Change words a change, such as "create graph1.Edge uN7 in g". Call it while
// the change is being published. It returns "" for one that is to no element.
func (d *Describer) Change(c model.Change) string {
	e, space := c.Element, d.space
	switch c.Kind {
	case model.Created:
		d.claim(e)
		return fmt.Sprintf("create %s %s %s", d.Type(e), d.Element(e), d.Place(e))
	case model.Deleted:
		if d.hasGivenName(e) {
			defer d.release(space.Name(e))
		}
		return fmt.Sprintf("delete %s %s %s", d.Type(e), d.Element(e), d.Place(e))
	case model.Renamed:
		d.release(c.Old)
		d.claim(e)
		return fmt.Sprintf("rename %s %s to %s", d.Type(e), quoted(c.Old), quoted(space.Name(e)))
	case model.Moved:
		return fmt.Sprintf("move %s %s from %s into %s", d.Type(e), d.Name(e), d.Name(c.Other), d.Name(space.Parent(e)))
	case model.SourceChanged:
		return d.setting("source", e, d.Element(space.Source(e)), d.Element(c.Other))
	case model.TargetChanged:
		return d.setting("target", e, d.Element(space.Target(e)), d.Element(c.Other))
	case model.ValueChanged:
		return d.setting("value", e, d.text(space.Value(e)), d.text(c.Old))
	case model.TypeAdded:
		return fmt.Sprintf("give %s the type %s", d.Name(e), d.TypeName(c.Other))
	case model.TypeRemoved:
		return fmt.Sprintf("remove the type %s from %s", d.TypeName(c.Other), d.Name(e))
	case model.SupertypeAdded:
		return fmt.Sprintf("give %s the supertype %s", d.Name(e), d.TypeName(c.Other))
	case model.SupertypeRemoved:
		return fmt.Sprintf("remove the supertype %s from %s", d.TypeName(c.Other), d.Name(e))
	case model.MarkerChanged:
		return fmt.Sprintf("mark %s %s as %s", d.Type(e), d.Name(e), d.markers(e))
	}
	return ""
}

func (d *Describer) setting(what string, e model.ID, now, old string) string {
	return fmt.Sprintf("set the %s of %s %s to %s (was %s)", what, d.Type(e), d.Name(e), now, old)
}

func (d *Describer) markers(relation model.ID) string {
	text := d.space.Multiplicity(relation).String()
	if d.space.IsAggregation(relation) {
		text += ", an aggregation"
	}
	if inverse := d.space.Inverse(relation); inverse != model.None {
		text += ", the inverse of " + d.Name(inverse)
	}
	return text
}

func (d *Describer) release(name string) {
	if d.bearers[name]--; d.bearers[name] <= 0 {
		delete(d.bearers, name)
	}
}
