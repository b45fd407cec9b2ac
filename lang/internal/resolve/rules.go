package resolve

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/wording"
)

// A frame is the scope of a rule, a gtrule, or an asmfunction's initial values.
type frame struct {
	context
	owner      ast.Member
	vars       []*ast.Var
	visible    map[string]*ast.Var
	hidden     []binding       // what each visible declaration has replaced, innermost last
	undeclared map[string]bool // reported already
}

type binding struct {
	name string
	v    *ast.Var
}

func (c context) newFrame(owner ast.Member, params []*ast.Var) *frame {
	f := &frame{context: c, owner: owner, visible: map[string]*ast.Var{}, undeclared: map[string]bool{}}
	for _, p := range params {
		f.declare(p, 0)
	}
	return f
}

func (f *frame) allot(v *ast.Var) *ast.Var {
	v.Slot = len(f.vars)
	f.vars = append(f.vars, v)
	return v
}

// declare makes a variable visible. Its list began at slot first.
func (f *frame) declare(v *ast.Var, first int) {
	if f.allot(v); v.Name == "_" {
		return
	}
	old := f.visible[v.Name]
	if old != nil && old.Slot >= first {
		f.duplicate(v, old)
	}
	f.hidden = append(f.hidden, binding{v.Name, old})
	f.visible[v.Name] = v
}

// leave ends the declarations since hidden had a length.
func (f *frame) leave(length int) {
	for _, b := range slices.Backward(f.hidden[length:]) {
		f.visible[b.name] = b.v
	}
	f.hidden = f.hidden[:length]
}

func (f *frame) read(ref *ast.VarRef) { f.use(ref, "declare it with let, choose or forall") }

func (f *frame) pass(ref *ast.VarRef) {
	if !f.wildcard(ref) {
		f.use(ref, `list it after choose or forall, or write "_" for any value`)
	}
}

// write resolves a variable that receives a result, which "_" discards.
func (f *frame) write(ref *ast.VarRef) {
	if !f.wildcard(ref) {
		f.use(ref, "declare it first: let "+ref.Name+" = undef in ...")
	}
}

func (f *frame) wildcard(ref *ast.VarRef) bool {
	if _, frameless := f.owner.(*ast.AsmFunction); frameless || ref.Name != "_" {
		return false
	}
	ref.Var = f.allot(&ast.Var{Ident: ref.Ident, Kind: ast.VarWildcard})
	return true
}

func (f *frame) use(ref *ast.VarRef, advice string) {
	if ref.Var = f.visible[ref.Name]; ref.Var != nil || f.undeclared[ref.Name] {
		return
	}
	f.undeclared[ref.Name] = true
	if ref.Name == "_" {
		f.log.Errorf(ref, report.UndeclaredVariable, `"_" has no value`).
			Hint(`in a rule it stands only for an argument of find, or for a result that is not needed`)
	} else {
		f.log.Errorf(ref, report.UndeclaredVariable, "undeclared variable %s", ref.Name).
			FindHint(func() string { return f.hint(ref.Name, advice) })
	}
}

func (f *frame) hint(name, advice string) string {
	named := func(v *ast.Var) bool { return v.Name == name }
	switch owner := f.owner.(type) {
	case *ast.AsmFunction:
		return "an initial value cannot use variables"
	case *ast.GTRule:
		for _, part := range []*ast.PatternCall{owner.Pre, owner.Post} {
			if part != nil && part.Inline && slices.ContainsFunc(part.Pattern.Bodies[0].Vars, named) {
				return "it is local to pattern " + part.Pattern.Name.Name + "; add it to that pattern's parameters"
			}
		}
	}
	var names []string
	for _, b := range f.hidden {
		names = append(names, b.name)
	}
	if hint := suggest.Hint(name, names); hint != "" {
		return hint
	} else if slices.ContainsFunc(f.vars, named) {
		return "the " + name + " above lasts for one statement only; put several in seq { ... }"
	} else if len(name) > 2 && !strings.ContainsFunc(name, unicode.IsLower) {
		return advice + "; an enum literal is written in full, as package.Enum." + name
	}
	return advice
}

func (c context) rule(r *ast.Rule) {
	f := c.newFrame(r, r.Params)
	f.stmt(r.Body)
	r.Vars = f.vars
}

func (c context) gtrule(r *ast.GTRule) {
	f := c.annotated(r.Annotations).newFrame(r, r.Params)
	f.condition(r.Pre)
	if r.Pre != nil && r.Pre.Inline {
		f.context = f.withInline(r.Pre.Pattern)
	}
	f.condition(r.Post)
	if r.Action != nil {
		f.stmt(r.Action)
	}
	r.Vars = f.vars
}

// condition resolves a precondition or postcondition, whose arguments declare
// variables of the gtrule.
func (f *frame) condition(call *ast.PatternCall) {
	if call == nil {
		return
	}
	f.callee(call)
	for _, arg := range call.Args {
		if ref := f.operand(arg); ref != nil {
			if ref.Var = f.visible[ref.Name]; ref.Var == nil {
				ref.Var = &ast.Var{Ident: ref.Ident, Kind: ast.VarShared}
				f.declare(ref.Var, 0)
			}
		}
	}
}

func (c context) asmfunction(fn *ast.AsmFunction) {
	f := c.newFrame(fn, nil)
	for _, entry := range fn.Entries {
		if len(entry.Keys) != fn.NumParams {
			c.log.Errorf(entry, report.WrongArity, "asmfunction %s takes %s, not %d",
				fn.Name.Name, wording.Count(fn.NumParams, "key"), len(entry.Keys))
		}
		f.terms(entry.Keys...)
		f.terms(entry.Value)
	}
}

func (f *frame) terms(terms ...ast.Term) {
	for _, t := range terms {
		f.term(f, t)
	}
}

// stmt resolves a statement, which may be nil.
func (f *frame) stmt(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.Block:
		for _, inner := range s.Stmts {
			f.stmt(inner)
		}
	case *ast.If:
		f.terms(s.Cond)
		f.stmt(s.Then)
		f.stmt(s.Else)
	case *ast.Try:
		f.stmt(s.Body)
		f.stmt(s.Else)
	case *ast.Iterate:
		f.stmt(s.Body)
	case *ast.Let:
		f.let(s)
	case *ast.Quantifier:
		f.quantifier(s)
	case *ast.Update:
		f.update(s)
	case *ast.CallRule:
		var params []*ast.Var
		if s.Rule = find[*ast.Rule](f.resolver, f.machine, s.Name, len(s.Args)); s.Rule != nil && !s.Rule.Broken {
			params = s.Rule.Params
		}
		f.ruleArguments(s.Args, params)
	case *ast.CallNative:
		if f.terms(s.Call); s.Call.Function != nil || s.Call.Builtin != "" {
			f.log.Errorf(s.Call.Name, report.UnusedResult, "%s only gives a value, so it is not a statement", s.Call.Name).
				Hint(f.otherRule(s.Call.Name))
		}
	default:
		f.manipulation(s)
	}
}

func (f *frame) otherRule(name ast.QName) string {
	if len(f.tables[f.machine][key{"rule", name.String()}]) > 0 {
		return f.otherKind(f.machine, name)
	}
	return ""
}

func (f *frame) manipulation(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.Print:
		f.terms(s.Buffer, s.Value)
	case *ast.Log:
		f.terms(s.Value)
	case *ast.NewEntity:
		f.write(s.Result)
		f.terms(s.Parent)
	case *ast.NewRelation:
		f.write(s.Result)
		f.terms(s.From, s.To)
	case *ast.SetLink:
		f.terms(s.Lower, s.Upper)
	case *ast.Delete:
		f.terms(s.Target)
	case *ast.Copy:
		f.terms(s.Original, s.Parent)
		f.write(s.Result)
	case *ast.Set:
		f.terms(s.Target, s.Value)
	}
}

func (f *frame) let(s *ast.Let) {
	defer f.leave(len(f.hidden))
	first := len(f.vars)
	for _, def := range s.Defs {
		f.terms(def.Value)
		f.declare(def.Var, first)
	}
	f.stmt(s.Body)
}

func (f *frame) quantifier(s *ast.Quantifier) {
	defer f.leave(len(f.hidden))
	first := len(f.vars)
	for _, v := range s.Vars {
		if v.Range != nil {
			f.terms(v.Range.Container)
		}
		f.declare(v.Var, first)
	}
	if apply, ok := s.Cond.(*ast.Apply); ok {
		var params []*ast.Var
		if apply.Rule = find[*ast.GTRule](f.resolver, f.machine, apply.Name, len(apply.Args)); apply.Rule != nil && !apply.Rule.Broken {
			params = apply.Rule.Params
		}
		f.ruleArguments(apply.Args, params)
	} else {
		f.terms(s.Cond)
	}
	f.stmt(s.Body)
}

func (f *frame) update(s *ast.Update) {
	switch target := s.Target.(type) {
	case *ast.VarRef:
		f.write(target)
	case *ast.Call:
		if f.terms(target); target.Builtin != "" || target.Native != "" {
			d := f.log.Errorf(target.Name, report.NotAssignable, "%s is not an asmfunction, so it cannot be updated", target.Name)
			if op := setter(target.Builtin); op != "" {
				d.Hint("write " + string(op) + "(Element, Value);")
			}
		}
	}
	f.terms(s.Value)
}

func setter(getter ast.Builtin) ast.SetOp {
	return map[ast.Builtin]ast.SetOp{
		ast.FnName: ast.Rename, ast.FnValue: ast.SetValue, ast.FnSource: ast.SetFrom, ast.FnTarget: ast.SetTo,
		ast.FnMultiplicity: ast.SetMultiplicity, ast.FnAggregation: ast.SetAggregation, ast.FnInverse: ast.SetInverse,
	}[getter]
}

// ruleArguments resolves the arguments of call or apply. Params is nil if the
// callee is not known.
func (f *frame) ruleArguments(args []ast.Term, params []*ast.Var) {
	for i, arg := range args {
		ref, isVariable := arg.(*ast.VarRef)
		switch {
		case isVariable && (params == nil || params[i].Kind == ast.VarOut):
			f.write(ref)
		case !isVariable && params != nil && params[i].Kind != ast.VarIn:
			f.log.Errorf(arg, report.NotAssignable, "this argument must be a variable, because %s is written back", params[i].Name).
				Note(params[i], "parameter %s", params[i].Name)
			fallthrough
		default:
			f.terms(arg)
		}
	}
}
