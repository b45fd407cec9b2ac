package resolve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
)

func (r *resolver) annotateMachine(m *ast.Machine) {
	m.Matcher = r.chooseMatcher(m.Annotations, ast.AnyMatcher)
	if output := m.Annotations.Find("output"); output != nil {
		r.checkKeys(output, "roots")
		m.NewRoots = r.choice(output, "roots", "all", "new")
	}
}

func (r *resolver) chooseMatcher(annotations ast.Annotations, inherited ast.Matcher) ast.Matcher {
	local, incremental := annotations.Find("localsearch"), annotations.Find("incremental")
	switch {
	case local != nil && incremental != nil:
		r.log.Errorf(incremental, report.BadAnnotation, "@incremental and @localsearch exclude each other")
	case local != nil:
		return ast.LocalSearch
	case incremental != nil:
		return ast.Incremental
	}
	return inherited
}

// choice reports whether an argument that has two values is given the other one.
func (r *resolver) choice(a *ast.Annotation, key, usual, other string) bool {
	arg := a.Arg(key)
	if arg == nil || strings.EqualFold(arg.Value.Name, usual) {
		return false
	}
	if !strings.EqualFold(arg.Value.Name, other) {
		r.log.Errorf(arg.Value, report.BadAnnotation, "%s must be %s or %s", key, usual, other)
	}
	return true
}

// checkKeys refuses a misspelt or repeated key. It lets others pass, since
// VIATRA2 has some that mean nothing here.
func (r *resolver) checkKeys(a *ast.Annotation, keys ...string) {
	for _, arg := range a.Args {
		name := strings.ToLower(arg.Key.Name)
		if !slices.Contains(keys, name) {
			if hint := suggest.Hint(name, keys); hint != "" {
				r.log.Errorf(arg.Key, report.BadAnnotation, "@%s has no setting %s", a.Name.Name, arg.Key.Name).Hint(hint)
			}
		} else if a.Arg(name) != arg {
			r.log.Errorf(arg.Key, report.BadAnnotation, "%s is given twice", arg.Key.Name)
		}
	}
}

func (r *resolver) annotateTrigger(m ast.Member) {
	a := m.Declaration().Annotations.Find("trigger")
	if a == nil {
		return
	}
	rule, ok := m.(*ast.GTRule)
	if !ok {
		r.log.Errorf(a, report.BadTrigger, "only a gtrule can be a trigger")
		return
	}
	r.checkKeys(a, "priority", "mode", "sensitivity")
	rule.Trigger = &ast.Trigger{Once: r.choice(a, "mode", "always", "once"), Fall: r.choice(a, "sensitivity", "rise", "fall")}
	if arg := a.Arg("priority"); arg != nil {
		var err error
		if rule.Trigger.Priority, err = strconv.Atoi(arg.Value.Name); err != nil {
			r.log.Errorf(arg.Value, report.BadAnnotation, "priority must be a whole number")
		}
	}
	if rule.Post != nil {
		r.log.Errorf(rule.Post.Name, report.BadTrigger, "a trigger cannot have a postcondition").Hint("make the change in its action")
	}
}

func (p *Program) triggers() []*ast.GTRule {
	var triggers []*ast.GTRule
	for _, machine := range p.Machines {
		for _, m := range machine.Members {
			if rule, ok := m.(*ast.GTRule); ok && rule.Trigger != nil {
				triggers = append(triggers, rule)
			}
		}
	}
	return triggers
}

// checkTriggerNames checks the names that are written out in calls of
// startTrigger and stopTrigger.
func (r *resolver) checkTriggerNames() {
	for _, name := range r.triggerNames {
		if !r.isTrigger(name.Str) && !r.log.Full() {
			r.unknownTrigger(name)
		}
	}
}

func (r *resolver) gtrulesNamed(name string) []ast.Member {
	dot := strings.LastIndexByte(name, '.')
	var rules []ast.Member
	for _, m := range r.Machines {
		if dot < 0 || answers(m, name[:dot]) {
			rules = append(rules, r.tables[m][key{"gtrule", name[dot+1:]}]...)
		}
	}
	return rules
}

func (r *resolver) isTrigger(name string) bool {
	return slices.ContainsFunc(r.gtrulesNamed(name), func(m ast.Member) bool {
		rule := m.(*ast.GTRule)
		return rule.Trigger != nil || rule.Broken
	})
}

func (r *resolver) unknownTrigger(name *ast.Literal) {
	var names []string
	for _, trigger := range r.triggers() {
		names = append(names, trigger.Name.Name)
	}
	hint := suggest.Hint(name.Str, names)
	if len(r.gtrulesNamed(name.Str)) > 0 {
		hint = "put @Trigger on the gtrule of that name"
	}
	r.log.Errorf(name, report.UnknownTrigger, "unknown trigger %q", name.Str).Hint(hint)
}
