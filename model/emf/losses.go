package emf

import (
	"fmt"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model"
)

// A reason says why something is not saved as it is in the space.
type reason uint8

const (
	untypedEntity reason = iota
	foreignEntity
	abstractObject
	objectValue
	secondClass
	strayRoot
	twoContainers
	renumbered
	strayRelation
	untypedRelation
	noSuchFeature
	savedByName
	wrongTarget
	unsavedTarget
	transientFeature
	secondValue
	badValue
	doubtfulValue
)

// A loss is one kind of thing that is not saved as it is.
type loss struct {
	reason  reason
	class   *classifier
	feature *feature
}

// losses counts by kind, and keeps the first example of each.
type losses struct {
	tallies []*tally
	byKind  map[loss]*tally
}

type tally struct {
	loss
	count   int
	example model.ID
}

// add does nothing if l is nil.
func (l *losses) add(kind loss, example model.ID) {
	if l != nil {
		l.addMany(kind, example, 1)
	}
}

// absorb moves the counts of other into l.
func (l *losses) absorb(other *losses) {
	for _, t := range other.tallies {
		l.addMany(t.loss, t.example, t.count)
	}
	*other = losses{}
}

func (l *losses) addMany(kind loss, example model.ID, count int) {
	if l.byKind[kind] == nil {
		if l.byKind == nil {
			l.byKind = map[loss]*tally{}
		}
		l.byKind[kind] = &tally{loss: kind, example: example}
		l.tallies = append(l.tallies, l.byKind[kind])
	}
	l.byKind[kind].count += count
}

func (l *losses) warnings(s *Set) diag.List {
	var warnings diag.List
	for _, t := range l.tallies {
		code, message, hint := t.words()
		lead := "such as"
		if t.count == 1 {
			lead = "namely"
		}
		warning := diag.Warningf(diag.Position{}, code, "%s, %s %s", message, lead, s.describe(t.example))
		warnings = append(warnings, warning.WithHint(hint))
	}
	return warnings
}

func (t *tally) words() (code diag.Code, message, hint string) {
	const wholeSpace = "a .vtml or .vpml file holds the whole model space"
	entities, objects := wording.Count(t.count, "entity"), wording.Count(t.count, "object")
	relations, values := wording.Count(t.count, "relation"), wording.Count(t.count, "value")
	notSaved := func(format string, args ...any) string { return "not saved: " + fmt.Sprintf(format, args...) }
	switch f := t.feature; t.reason {
	case untypedEntity:
		return codeNotSaved, notSaved("%s with no type", entities), wholeSpace
	case foreignEntity:
		return codeNotSaved, notSaved("%s of a type that is no Ecore class", entities), wholeSpace
	case abstractObject:
		return codeNotSaved, notSaved("%s of the abstract class %s", objects, t.class), "use one of its subclasses"
	case objectValue:
		return codeNotSaved, notSaved("the value of %s of %s", objects, t.class),
			"an object has no text of its own: use setValue on the entity that one of its attributes leads to"
	case secondClass:
		return codeNotSaved, notSaved("the second class, %s, of %s", t.class, objects), "delete the instanceOf that is not meant"
	case strayRoot:
		return codeStrayRoot, fmt.Sprintf("saved as a root: %s of %s that no containment relation holds", objects, t.class),
			"add a containment relation, or create a root in nemf.resources"
	case twoContainers:
		return codeTwoHolders, fmt.Sprintf("saved under the newest containment relation only: %s with several", objects),
			"to move an object, delete its old containment relation or change it with setFrom"
	case renumbered:
		return codeDuplicateID, fmt.Sprintf("saved with a new xmi:id: %s whose id another file uses too", objects), "-o DIR/ keeps the files apart"
	case strayRelation:
		return codeNotSaved, notSaved("%s whose source is no object", relations), wholeSpace
	case untypedRelation:
		return codeNotSaved, notSaved("%s with no Ecore feature as type", relations), wholeSpace
	case noSuchFeature:
		return codeNotSaved, notSaved("%s of %s on %s, which has no such feature", relations, f, t.class), ""
	case savedByName:
		return codeByName, fmt.Sprintf("saved as %s.%s: %s of %s", t.class, f.Name, relations, f), "give such a relation the new type too"
	case wrongTarget:
		return codeNotSaved, notSaved("%s of %s whose target is no %s", relations, f, f.typ), ""
	case unsavedTarget:
		return codeNotSaved, notSaved("%s of %s whose target is in no file", relations, f), "save all roots"
	case transientFeature:
		return codeNotSaved, notSaved("%s of %s, which is transient", values, f), ""
	case secondValue:
		return codeNotSaved, notSaved("%s too many for %s, which takes one", values, f), "change the one that is there, with setValue or setTo"
	case badValue:
		return codeBadValue, notSaved("%s of %s that %s cannot hold", values, f, f.typ.Name), ""
	}
	return codeBadValue, fmt.Sprintf("saved all the same: %s of %s that may be no %s", values, t.feature, t.feature.typ.Name), ""
}

// describe names an element for a message.
func (s *Set) describe(e model.ID) string {
	const maxLength = 120
	if s.space.IsRelation(e) && s.space.HasGeneratedName(e) {
		target := s.space.Target(e)
		to := s.describeEnd(target)
		if s.Kind(target) == Value {
			to = fmt.Sprintf("%.40q", s.space.Value(target))
		}
		return "the one from " + s.describeEnd(s.space.Source(e)) + " to " + to
	}
	name := strings.TrimPrefix(s.space.FQN(e), "nemf.packages.")
	if len(name) > maxLength {
		name = "..." + strings.ToValidUTF8(name[len(name)-maxLength:], "")
	}
	return name
}

func (s *Set) describeEnd(e model.ID) string {
	if s.space.IsRelation(e) {
		return "a relation"
	}
	if e == model.Root {
		return "the root"
	}
	return s.describe(e)
}
