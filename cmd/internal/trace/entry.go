// Package trace turns the event stream of a run into a trace, which tells each
// choice, call and change, and into a profile, which tells where the time went.
package trace

import (
	"cmp"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// An Entry is one line of a trace. It holds only text, so it outlasts the run.
type Entry struct {
	// Event is "call", "apply", "fire", "choice", "fail" or "change".
	Event string `json:"event"`
	File  string `json:"file"`
	Line  int    `json:"line"`
	// Depth is the number of rules around it.
	Depth int `json:"depth"`
	// Source is the statement that caused it, or else the name of the rule.
	Source string `json:"source"`
	// Text says it in words.
	Text string `json:"text"`

	Rule     string            `json:"rule,omitempty"`     // of a call, apply or fire
	Bindings map[string]string `json:"bindings,omitempty"` // of those, and of a choice
	Change   string            `json:"change,omitempty"`   // its kind, such as "created"
	Element  string            `json:"element,omitempty"`  // that changes
	Type     string            `json:"type,omitempty"`     // of that element
}

// A Tracer makes the entries of one run.
type Tracer struct {
	space *model.Space
	words *describe.Describer
}

// New returns a Tracer for a run that is about to start on some models.
func New(models *store.Store) *Tracer {
	return &Tracer{space: models.Space(), words: describe.New(models)}
}

// Entry returns the entry for an event, or false if a trace leaves it out. Call
// it for every event, from [interp.Options.Observe].
func (t *Tracer) Entry(e *interp.Event) (Entry, bool) {
	entry := Entry{Depth: e.Depth}
	switch e.Kind {
	case interp.Enter:
		entry.Event, entry.Rule = verbOf(e.Target), e.Target.Name
		entry.Text = entry.Event + " " + entry.Rule + "(" + t.bind(&entry, e) + ")"
		entry.Depth-- // the rule itself is in progress already
	case interp.Choice:
		entry.Event, entry.Text = "choice", "bind "+t.bind(&entry, e)
		if len(entry.Bindings) == 0 {
			return Entry{}, false
		}
	case interp.Failure:
		entry.Event, entry.Text = "fail", "fail"
		if e.Site != nil && strings.HasPrefix(e.Site.Text, "choose") {
			entry.Text = "fail: nothing to choose"
		}
	case interp.Change:
		entry.Event, entry.Change, entry.Text = "change", kindOf(e.Change), t.words.Change(e.Change)
		entry.Element, entry.Type = t.words.Name(e.Change.Element), t.words.Type(e.Change.Element)
	default:
		return Entry{}, false
	}
	if site := cmp.Or(e.Site, e.Target); site != nil {
		entry.File, entry.Line, entry.Source = site.Pos.File, site.Pos.Line, site.Text
	}
	return entry, true
}

// bind gives an entry the bindings of an event, and returns them as "A = n1, B = 2".
func (t *Tracer) bind(entry *Entry, e *interp.Event) string {
	var parts []string
	entry.Bindings = map[string]string{}
	for _, v := range e.Bindings() {
		if v.Name == "_" {
			continue
		}
		text := t.words.Value(v.Value)
		parts = append(parts, v.Name+" = "+text)
		if element := v.Value.Element(t.space); element != model.None {
			text = t.words.Name(element)
		}
		entry.Bindings[v.Name] = text
	}
	return strings.Join(parts, ", ")
}

func verbOf(member *interp.Site) string {
	switch member.Kind {
	case "gtrule":
		return "apply"
	case "trigger":
		return "fire"
	}
	return "call"
}

func kindOf(c model.Change) string {
	return [...]string{
		model.Created: "created", model.Deleted: "deleted", model.Moved: "moved", model.Renamed: "renamed",
		model.SourceChanged: "source", model.TargetChanged: "target", model.ValueChanged: "value",
		model.TypeAdded: "type-added", model.TypeRemoved: "type-removed",
		model.SupertypeAdded: "supertype-added", model.SupertypeRemoved: "supertype-removed",
		model.MarkerChanged: "marker",
	}[c.Kind]
}
