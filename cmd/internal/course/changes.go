package course

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/diff"
	"github.com/vtcl-go/vtcl/model/emf"
)

// compareModels returns a sentence for each way in which the model of got is not that of want.
func compareModels(ctx context.Context, got, want result) (faults []string, err error) {
	compared, err := diff.Compare(ctx, got.models, want.models, diff.Options{IgnoreOrder: true})
	if err != nil {
		return nil, err
	}
	var lesser []string // often the mere results of an object that is missing or too many
	for _, d := range compared.Differences {
		if d.Kind == diff.ObjectAdded || d.Kind == diff.ObjectRemoved {
			faults = append(faults, explain(d, got, want)...)
		} else {
			lesser = append(lesser, explain(d, got, want)...)
		}
	}
	return append(faults, lesser...), nil
}

func explain(d diff.Difference, got, want result) []string {
	subject := got.label(d.A, d.Subject)
	surplusLink := func() string { return got.surplus(d.RelationA, got.link(d.RelationA, d.Subject, d.From)) }
	missingLink := func() string { return want.absent(d.RelationB, want.link(d.RelationB, d.Subject, d.To)) }
	var fault string
	switch d.Kind {
	case diff.ObjectAdded:
		fault = want.absent(d.B, want.portrait(d.B, d.Subject, d.To))
	case diff.ObjectRemoved:
		fault = got.surplus(d.A, got.portrait(d.A, d.Subject, d.From))
	case diff.ReferenceAdded:
		fault = missingLink()
	case diff.ReferenceRemoved:
		fault = surplusLink()
	case diff.ReferenceRepointed:
		return []string{missingLink(), surplusLink()}
	case diff.ObjectMoved:
		fault = fmt.Sprintf("Wrong place: %s is in %s, but should be in %s.", subject,
			got.label(got.models.Space().Parent(d.A), d.From), want.label(want.models.Space().Parent(d.B), d.To))
	case diff.TypeChanged:
		fault = fmt.Sprintf("The type of %s is %s, but should be %s.", subject, d.From, d.To)
	case diff.Renamed:
		if e := cmp.Or(d.RelationB, d.B); want.isNew(e) && want.models.Space().HasGeneratedName(e) {
			return nil // the solution does not care for the name
		}
		fault = fmt.Sprintf("Wrong name: %s should be called %s.", subject, d.To)
	default:
		fault = fmt.Sprintf("The %s of %s is %s, but should be %s.", d.Feature, subject, d.From, d.To)
	}
	return []string{fault}
}

func (r result) isNew(e model.ID) bool { return r.models.Space().Serial(e) >= r.firstNew }

// absent words an element that only the solution's result has.
func (r result) absent(e model.ID, words string) string {
	if r.isNew(e) {
		return "Not created: " + words + "."
	}
	return "Should stay, but is gone: " + words + "."
}

// surplus words an element that only the learner's result has.
func (r result) surplus(e model.ID, words string) string {
	if r.isNew(e) {
		return "Created, but not wanted: " + words + "."
	}
	return "Should be gone, but is still there: " + words + "."
}

// isPlain reports whether e is an entity that is known by its name. The others
// keep the words that package diff has for them.
func (r result) isPlain(e model.ID) bool {
	return r.models.Space().IsEntity(e) && r.models.Kind(e) == emf.Other
}

// label returns what the picture shows of an entity, or else other.
func (r result) label(e model.ID, other string) string {
	switch space := r.models.Space(); {
	case e == model.Root:
		return "the root of the model space"
	case !r.isPlain(e):
		return other
	case !space.HasGeneratedName(e):
		return printable(space.Name(e))
	case r.isNew(e):
		return "a new " + r.typeName(e, "entity")
	}
	return "an unnamed " + r.typeName(e, "entity")
}

func (r result) typeName(e model.ID, untyped string) string {
	space := r.models.Space()
	if types := space.Types(e); len(types) > 0 {
		return printable(space.Name(types[0]))
	}
	return untyped
}

// link words a relation, given other words for its ends.
func (r result) link(relation model.ID, from, to string) string {
	space := r.models.Space()
	return fmt.Sprintf("the %s relation from %s to %s", r.typeName(relation, "untyped"),
		r.label(space.Source(relation), from), r.label(space.Target(relation), to))
}

// portrait words an entity, and if it has no name also its value and relations.
func (r result) portrait(e model.ID, subject, features string) string {
	if r.isPlain(e) && !r.models.Space().HasGeneratedName(e) {
		return r.label(e, subject)
	}
	if space := r.models.Space(); r.isPlain(e) {
		var parts []string
		if space.Value(e) != "" {
			parts = append(parts, "value "+quote(space.Value(e)))
		}
		relations := space.Neighbours(nil, e, model.Outgoing)
		for _, relation := range relations[:min(len(relations), maxDetails)] {
			parts = append(parts, r.typeName(relation, "relation to")+" "+r.label(space.Target(relation), "..."))
		}
		subject, features = r.label(e, subject), strings.Join(parts, ", ")
	}
	if features == "" {
		return subject
	}
	return subject + " (" + features + ")"
}

// printable quotes a name that would break the line or drive a terminal.
func printable(name string) string {
	if quoted := quote(name); quoted != `"`+name+`"` {
		return quoted
	}
	return name
}
