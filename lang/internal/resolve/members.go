package resolve

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/wording"
)

type key struct{ keyword, name string }

// A table holds the members of a machine; those under one key differ in arity.
type table map[key][]ast.Member

// add enters a member, unless it has a twin there, which it returns.
func (t table) add(m ast.Member) (twin ast.Member) {
	k := key{m.Keyword(), m.Declaration().Name.Name}
	for _, other := range t[k] {
		if other.Arity() == m.Arity() {
			return other
		}
	}
	t[k] = append(t[k], m)
	return nil
}

// pick returns the member that takes a number of arguments, or nil. A broken
// member takes any number, and so does a lone one if arity is negative.
func pick(namesakes []ast.Member, arity int) ast.Member {
	var broken ast.Member
	for _, m := range namesakes {
		if m.Arity() == arity || arity < 0 && len(namesakes) == 1 {
			return m
		} else if m.Declaration().Broken {
			broken = m
		}
	}
	return broken
}

// find returns the member that a name means in a machine, or reports why there
// is none and returns nil.
func find[M ast.Member](r *resolver, home *ast.Machine, name ast.QName, arity int) M {
	var found M
	if len(name.Parts) > 1 {
		var hint string
		if home, hint = r.machineOf(name); home == nil {
			if hint != "" {
				if found.Keyword() == "pattern" && isCapitalised(prefix(name).Last()) {
					hint += "; " + typeHint(name)
				}
				r.log.Errorf(prefix(name), report.UnknownMachine, "cannot find machine %s", prefix(name)).Hint(hint)
			}
			return found
		}
	}
	keyword := found.Keyword()
	namesakes := r.tables[home][key{keyword, name.Last().Name}]
	found, ok := pick(namesakes, arity).(M)
	switch {
	case ok:
	case len(namesakes) > 0:
		r.wrongArity(name, namesakes, arity)
	default:
		r.unknown(home, keyword, name)
	}
	return found
}

func isCapitalised(name ast.Ident) bool { return scan.IsVariable(name.Name) }

// typeHint is for a type in the place of a pattern or a function.
func typeHint(name ast.QName) string {
	return "if " + name.String() + " is a type, put the constraint into a pattern and find that"
}

func (r *resolver) wrongArity(name ast.QName, namesakes []ast.Member, arity int) {
	counts := make([]string, len(namesakes))
	for i, m := range namesakes {
		counts[i] = strconv.Itoa(m.Arity())
	}
	last := len(counts) - 1
	counts[last] = wording.Count(namesakes[last].Arity(), "argument")
	message := fmt.Sprintf("%s %s takes %s", namesakes[0].Keyword(), name, strings.Join(counts, " or "))
	if arity < 0 {
		message += ", so the name alone is not enough"
	} else {
		message += fmt.Sprintf(", not %d", arity)
	}
	d := r.log.Errorf(name, report.WrongArity, "%s", message)
	for _, m := range namesakes {
		d.Note(m.Declaration().Name, "defined as %s", signature(m))
	}
}

func signature(m ast.Member) string {
	if f, ok := m.(*ast.AsmFunction); ok {
		return fmt.Sprintf("%s/%d", f.Name.Name, f.NumParams)
	}
	return m.Declaration().Name.Name + "(" + strings.Join(ast.Names(ast.Params(m)), ", ") + ")"
}

// A memberKind says how members with one keyword are called and reported.
type memberKind struct {
	keyword, usage string
	unknown        diag.Code
}

func memberKinds() []memberKind {
	return []memberKind{
		{"rule", "call %s(...);", report.UnknownRule},
		{"pattern", "find %s(...)", report.UnknownPattern},
		{"gtrule", "choose ... with apply %s(...) do ...", report.UnknownGTRule},
		{"asmfunction", "%s(...)", report.UnknownFunction},
	}
}

func (r *resolver) unknown(home *ast.Machine, keyword string, name ast.QName) {
	kinds := memberKinds()
	code := kinds[slices.IndexFunc(kinds, func(k memberKind) bool { return k.keyword == keyword })].unknown
	word := name.Last()
	var d report.Entry
	if len(name.Parts) > 1 {
		d = r.log.Errorf(word, code, "machine %s has no %s %s", prefix(name), keyword, word.Name)
	} else {
		d = r.log.Errorf(word, code, "unknown %s %s", keyword, word.Name)
	}
	d.FindHint(func() string {
		return cmp.Or(r.otherKind(home, name), r.elsewhere(keyword, word.Name), suggest.Hint(word.Name, memberNames(home, keyword)),
			r.nearlyElsewhere(keyword, word.Name))
	})
}

// otherKind returns the hint for a name that belongs to a member of another kind.
func (r *resolver) otherKind(home *ast.Machine, name ast.QName) string {
	for _, kind := range memberKinds() {
		if len(r.tables[home][key{kind.keyword, name.Last().Name}]) > 0 {
			return fmt.Sprintf("%s %s is used as: "+kind.usage, kind.keyword, name, name)
		}
	}
	return ""
}

// elsewhere returns the hint for a name that another machine has.
func (r *resolver) elsewhere(keyword, name string) string {
	for _, m := range r.Machines {
		if len(r.tables[m][key{keyword, name}]) > 0 {
			return fmt.Sprintf("did you mean %s.%s?", m.Name.Name, name)
		}
	}
	return ""
}

// nearlyElsewhere is like elsewhere for a misspelt name.
func (r *resolver) nearlyElsewhere(keyword, name string) string {
	for _, m := range r.Machines {
		if nearest := suggest.Nearest(name, memberNames(m, keyword)); nearest != "" {
			return r.elsewhere(keyword, nearest)
		}
	}
	return ""
}

func memberNames(m *ast.Machine, keyword string) []string {
	var names []string
	for _, member := range m.Members {
		if member.Keyword() == keyword {
			names = append(names, member.Declaration().Name.Name)
		}
	}
	return names
}

// function resolves the name of a call in a term or as a statement.
func (r *resolver) function(home *ast.Machine, c *ast.Call) {
	name, arity := c.Name.String(), len(c.Args)
	namesakes := r.tables[home][key{"asmfunction", name}]
	native := slices.IndexFunc(r.config.Natives, func(n Native) bool { return n.Name == name })
	builtin := slices.Contains(ast.Builtins(), ast.Builtin(name))
	switch {
	case pick(namesakes, arity) != nil || len(namesakes) > 0 && !builtin && native < 0:
		c.Function = find[*ast.AsmFunction](r, home, c.Name, arity)
	case builtin:
		c.Builtin = ast.Builtin(name)
		r.checkArguments(c, Native{name, 1, 1})
	case native >= 0:
		c.Native = name
		r.checkArguments(c, r.config.Natives[native])
	case len(c.Name.Parts) == 1:
		r.unknownFunction(home, c.Name, "")
	default:
		if m, hint := r.machineOf(c.Name); m != nil {
			c.Function = find[*ast.AsmFunction](r, home, c.Name, arity)
		} else if hint != "" {
			r.unknownFunction(home, c.Name, hint)
		}
	}
}

func (r *resolver) checkArguments(c *ast.Call, f Native) {
	var takes string
	switch n := len(c.Args); {
	case n >= f.MinArgs && (n <= f.MaxArgs || f.MaxArgs < 0):
		return
	case f.MaxArgs < 0:
		takes = "at least " + wording.Count(f.MinArgs, "argument")
	case f.MaxArgs > f.MinArgs:
		takes = fmt.Sprintf("%d to %d arguments", f.MinArgs, f.MaxArgs)
	default:
		takes = wording.Count(f.MinArgs, "argument")
	}
	r.log.Errorf(c.Name, report.WrongArity, "%s takes %s, not %d", f.Name, takes, len(c.Args))
}

func (r *resolver) unknownFunction(home *ast.Machine, name ast.QName, lastResort string) {
	if isCapitalised(name.Last()) {
		lastResort = typeHint(name)
	} else if name.String() == "count" || name.String() == "size" {
		lastResort = "a pattern counts the matches of another: find p(...) # N"
	}
	r.log.Errorf(name, report.UnknownFunction, "unknown function %s", name).
		FindHint(func() string { return cmp.Or(r.functionHint(home, name), lastResort) })
}

func (r *resolver) functionHint(home *ast.Machine, name ast.QName) string {
	candidates := memberNames(home, "asmfunction")
	for _, builtin := range ast.Builtins() {
		candidates = append(candidates, string(builtin))
	}
	var sameEnd string
	for _, native := range r.config.Natives {
		candidates = append(candidates, native.Name)
		if strings.HasSuffix(native.Name, "."+name.Last().Name) {
			sameEnd = "did you mean " + native.Name + "?"
		}
	}
	candidates = append(candidates, "print", "println", "log", "new", "delete", "copy",
		string(ast.Move), string(ast.Rename), string(ast.SetValue), string(ast.SetFrom), string(ast.SetTo),
		string(ast.SetMultiplicity), string(ast.SetAggregation), string(ast.SetInverse))
	return cmp.Or(r.otherKind(home, name), sameEnd, r.elsewhere("asmfunction", name.String()), suggest.Hint(name.String(), candidates))
}
