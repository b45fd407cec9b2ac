package interp

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
)

// A trigger is a gtrule that is live.
type trigger struct {
	rule    *ast.GTRule
	rank    int          // its place in the program
	feed    matcher.Feed // nil after the matchers were closed
	waiting map[string]*firing
	stopped bool
}

// A triggerSet holds the live triggers of a thread and their firings.
type triggerSet struct {
	live   []*trigger // by rank
	due    agenda
	firing bool // an action of a trigger is running
}

func (s *triggerSet) anyLive() bool { return len(s.live) > 0 }

func (s *triggerSet) closeFeeds() {
	for _, tr := range s.live {
		if tr.feed != nil {
			tr.feed.Close()
			tr.feed = nil
		}
	}
}

func (s *triggerSet) dropFirings() {
	s.due, s.firing = agenda{}, false
	for _, tr := range s.live {
		clear(tr.waiting)
	}
}

func (s *triggerSet) stop(rule *ast.GTRule) {
	s.live = slices.DeleteFunc(s.live, func(tr *trigger) bool {
		if tr.rule == rule {
			tr.feed.Close()
			tr.stopped = true
		}
		return tr.stopped
	})
}

// eachTrigger calls visit for the triggers of a name, which may start with that of a machine.
func (t *Thread) eachTrigger(n *ast.Call, name string, visit func(rule *ast.GTRule, rank int)) {
	if t.matching > 0 {
		panic(errorAt(n, codeNativeError, "%s is a statement, and cannot be part of a condition", n.Native))
	}
	var known []string
	found := false
	for rank, member := range t.syntax.Members {
		rule, ok := member.(*ast.GTRule)
		if !ok || rule.Trigger == nil {
			continue
		}
		known = append(known, rule.Name.Name)
		if strings.HasSuffix("."+rule.Machine.FullName()+"."+rule.Name.Name, "."+name) {
			visit(rule, rank)
			found = true
		}
	}
	if !found {
		panic(errorAt(n.Args[0], report.UnknownTrigger, "unknown trigger %q", name).withHint(suggest.Hint(name, known)))
	}
}

func (t *Thread) startTrigger(n *ast.Call, name string) value.Value {
	t.eachTrigger(n, name, func(rule *ast.GTRule, rank int) {
		set := &t.triggers
		if slices.ContainsFunc(set.live, func(tr *trigger) bool { return tr.rule == rule }) {
			return
		}
		tr := &trigger{rule: rule, rank: rank, waiting: map[string]*firing{}}
		t.follow(tr)
		set.live = append(set.live, tr)
		slices.SortStableFunc(set.live, func(a, b *trigger) int { return a.rank - b.rank })
	})
	return value.OfBool(true)
}

func (t *Thread) stopTrigger(n *ast.Call, name string) value.Value {
	t.eachTrigger(n, name, func(rule *ast.GTRule, _ int) { t.triggers.stop(rule) })
	return value.OfBool(true)
}

func (t *Thread) follow(tr *trigger) {
	pattern := t.pattern(tr.rule.Pre.Pattern)
	t.matching++
	feed, err := t.follower().Follow(pattern)
	t.matching--
	if err != nil {
		panic(t.matchError(tr.rule.Pre, err))
	}
	tr.feed = feed
}

// resumeTriggers follows anew the triggers whose matcher an error has cost.
func (t *Thread) resumeTriggers() {
	for _, tr := range t.triggers.live {
		if tr.feed == nil {
			t.follow(tr)
		}
	}
}

// settle runs the firings that are due, unless one is running. It returns true,
// for a statement to end with.
func (t *Thread) settle() bool {
	if t.triggers.anyLive() && !t.triggers.firing {
		t.fireAll()
	}
	return true
}

func (t *Thread) fireAll() {
	set := &t.triggers
	set.firing = true
	index := t.beginLoop(nil, nil)
	for t.collectFirings(); set.due.Len() > 0; t.collectFirings() {
		next := set.due.take()
		if tr := next.trigger; !next.cancelled && !tr.stopped {
			delete(tr.waiting, next.key)
			t.loops[index] = loop{tr.rule, tr.rule, t.loops[index].rounds + 1}
			t.fire(next)
		}
	}
	t.endLoop(index)
	set.firing = false
}

// fire runs the action of a trigger. Nothing has called it, so its failure ends there.
func (t *Thread) fire(due *firing) {
	rule := due.trigger.rule
	t.step(rule.Name)
	if rule.Trigger.Once {
		t.triggers.stop(rule)
	}
	r := t.routine(rule)
	f := r.newFrame()
	for i, arg := range rule.Pre.Args {
		if v := ast.VarOf(arg); v != nil && !t.isGone(due.match[i]) {
			f[v.Slot] = due.match[i]
		}
	}
	t.invoke(r, f, caller{})
	r.release(f)
}

// holdingFirings keeps back the firings that are due until some work has been done.
func (t *Thread) holdingFirings(work func() bool) bool {
	t.collectFirings()
	held := t.triggers.due.takeAll()
	ok := work()
	for _, due := range held {
		t.triggers.due.restore(due)
	}
	return ok
}
