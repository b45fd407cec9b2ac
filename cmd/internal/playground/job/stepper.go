package job

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// How much a step lists.
const (
	maxChanges   = 20
	maxVariables = 50
	maxRules     = 6
)

// A stepper cuts the event stream of a run into steps. Each ends at an event at
// which the run can be stopped.
type stepper struct {
	space *model.Space
	words *describe.Describer
	// take receives each step, and reports whether it wants more.
	take func(*Step) bool
	done bool

	rules   []string
	nesting []*level
	step    *Step // in the making, or nil
	site    *interp.Site
	visible []interp.Variable
	gone    []epitaph
}

// An epitaph keeps the name of an element that was deleted while a variable held it.
type epitaph struct {
	element value.Value
	worded  Value
}

// A level is a rule or a statement in progress.
type level struct {
	match  []interp.Variable
	rounds []*Step // of a forall
}

func newStepper(models *store.Store, take func(*Step) bool) *stepper {
	return &stepper{space: models.Space(), words: describe.New(models), take: take, nesting: []*level{{}}}
}

func (s *stepper) observe(e *interp.Event) {
	if s.done {
		return
	}
	switch e.Kind {
	case interp.Statement:
		s.end()
		s.nesting = append(s.nesting, &level{match: s.innermost().match})
		if word := keyword(e.Site); word != "skip" && word != "try" {
			s.begin(e.Site, e.Variables())
		}
	case interp.Done:
		s.finishStatement(e)
	case interp.Choice:
		s.choose(e)
	case interp.Enter:
		s.enter(e)
	case interp.Leave:
		s.end()
		s.rules, s.nesting = s.rules[:len(s.rules)-1], s.nesting[:len(s.nesting)-1]
	case interp.Failure:
		if s.isAt(e.Site) && keyword(e.Site) == "choose" {
			s.fail("There is no match, so the choose fails.")
		} else if s.isAt(e.Site) {
			s.fail("It fails.")
		}
	case interp.Change:
		s.change(e)
	}
}

// keyword returns the first word of a statement.
func keyword(site *interp.Site) string {
	rest := strings.TrimLeftFunc(site.Text, unicode.IsLetter)
	return site.Text[:len(site.Text)-len(rest)]
}

func (s *stepper) innermost() *level { return s.nesting[len(s.nesting)-1] }

func (s *stepper) isAt(site *interp.Site) bool { return s.step != nil && s.site == site }

func (s *stepper) begin(site *interp.Site, visible []interp.Variable) {
	s.site, s.visible = site, visible
	s.step = &Step{Place: placeOf(site.Pos, site.End), Code: clip(site.Text)}
}

// fail marks the step in the making, if there is one.
func (s *stepper) fail(remark string) {
	if s.step != nil {
		s.step.Failed, s.step.Remark = true, remark
	}
}

func (s *stepper) finishStatement(e *interp.Event) {
	rounds := s.innermost().rounds
	if s.isAt(e.Site) {
		if s.visible = e.Variables(); keyword(e.Site) == "forall" && len(rounds) == 0 {
			s.step.Remark = "There is no match, so there is nothing to do."
		}
	}
	s.end()
	for i, step := range rounds {
		if !e.Failed {
			step.Remark = fmt.Sprintf("Match %d of %d.", i+1, len(rounds))
		}
	}
	s.nesting = s.nesting[:len(s.nesting)-1]
}

// choose starts a step for a match, unless that is the first of its statement.
func (s *stepper) choose(e *interp.Event) {
	if !s.isAt(e.Site) || s.step.Remark != "" {
		s.end()
		s.begin(e.Site, nil)
	}
	quantifier := s.innermost()
	quantifier.match, s.visible, s.step.Remark = e.Bindings(), e.Variables(), "It takes one match."
	if keyword(e.Site) == "forall" {
		quantifier.rounds = append(quantifier.rounds, s.step)
		s.step.Remark = fmt.Sprintf("Match %d.", len(quantifier.rounds))
	}
}

// enter ends the step of a call or a choice. The match of a gtrule says more
// than that of the choice which applies it, so it takes its place.
func (s *stepper) enter(e *interp.Event) {
	rule := new(level)
	if e.Target.Kind == "rule" {
		s.end()
	} else if rule.match = e.Bindings(); e.Site == nil {
		s.end()
		s.begin(e.Target, nil)
		s.step.Remark = "The trigger fires."
	}
	s.nesting = append(s.nesting, rule)
	s.visible = slices.DeleteFunc(s.visible, func(v interp.Variable) bool { return indexOf(rule.match, v.Name) >= 0 })
	s.end()
	s.rules = append(s.rules, e.Target.Name)
}

func (s *stepper) change(e *interp.Event) {
	if e.Change.Kind == model.Deleted {
		s.remember(value.OfElement(s.space, e.Change.Element))
	}
	text := s.words.Change(e.Change)
	if s.step == nil {
		s.begin(e.Site, nil)
		s.step.Code, s.step.Remark = "postcondition "+s.step.Code, "The model is changed to fit it."
	}
	if len(s.step.Changes) == maxChanges {
		s.step.MoreChanges++
		return
	}
	style := picture.Changed
	switch e.Change.Kind {
	case model.Created:
		style = picture.Created
	case model.Deleted:
		style = picture.Deleted
	}
	s.step.Changes = append(s.step.Changes, Change{clip(text), style.String()})
}

func (s *stepper) remember(doomed value.Value) {
	holds := func(v interp.Variable) bool { return value.Equal(v.Value, doomed) }
	if slices.ContainsFunc(s.visible, holds) || slices.ContainsFunc(s.innermost().match, holds) {
		worded := valueOf(s.words, s.space, doomed)
		worded.Text += " (deleted)"
		s.gone = append(s.gone, epitaph{doomed, worded})
	}
}

func (s *stepper) word(v value.Value) Value {
	if i := slices.IndexFunc(s.gone, func(e epitaph) bool { return value.Equal(e.element, v) }); i >= 0 {
		return s.gone[i].worded
	}
	return valueOf(s.words, s.space, v)
}

// end hands over the step in the making, if there is one.
func (s *stepper) end() {
	step := s.step
	if s.step = nil; step == nil || s.done {
		return
	}
	step.Rules = slices.Clone(s.rules[max(0, len(s.rules)-maxRules):])
	match := s.innermost().match
	for _, v := range match {
		if i := indexOf(s.visible, v.Name); i >= 0 {
			v = s.visible[i] // it may have been updated
		}
		if v.Value.Kind() != value.Undef {
			step.Match = append(step.Match, Variable{v.Name, s.word(v.Value)})
		}
	}
	for _, v := range s.visible[max(0, len(s.visible)-maxVariables):] {
		if indexOf(match, v.Name) < 0 || v.Value.Kind() == value.Undef {
			step.Variables = append(step.Variables, Variable{v.Name, s.word(v.Value)})
		}
	}
	s.done = !s.take(step)
}

func indexOf(vars []interp.Variable, name string) int {
	return slices.IndexFunc(vars, func(v interp.Variable) bool { return v.Name == name })
}
