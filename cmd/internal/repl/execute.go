package repl

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
)

// lastValue is the variable that holds the value of the last term.
const lastValue = "It"

// execute takes in imports, members and statements, and sums up what they changed.
func (w *world) execute(ctx context.Context, name, source string) error {
	fragment, problems := lang.ParseFragment(name, []byte(source))
	if problems.HasErrors() {
		return problems
	}
	variables := slices.Clone(w.variables)
	for _, name := range assigned(fragment, slices.Concat(w.members, fragment.Members)) {
		if w.variable(name) < 0 {
			variables = append(variables, interp.Variable{Name: name})
		}
	}
	w.models.Mark()
	stop := w.follow()
	warnings, err := w.exec(ctx, fragment, variables)
	stop()
	w.stdout.endLine()
	w.stderr.endLine()
	w.app.Print(warnings)
	if problems, refused := errors.AsType[diag.List](err); refused {
		w.hintAtVariables(fragment, problems)
		return err
	}
	w.step.ran, w.variables = true, variables
	w.remember(fragment)
	if changes := w.models.Changes(); changes.Any() {
		w.step.changed = true
		w.app.Notef("%s", changes)
	}
	for _, d := range diag.From(err) {
		d.Notes = slices.DeleteFunc(d.Notes, func(n diag.Note) bool {
			return strings.HasPrefix(n.Message+" ", "in rule input ") && n.Pos == diag.Position{}
		})
	}
	return err
}

// exec runs a fragment. If that names elements which a script could not reach,
// it tries again with their full names.
func (w *world) exec(ctx context.Context, fragment *ast.Fragment, variables []interp.Variable) (diag.List, error) {
	source := fragment.Src
	warnings, err := w.thread.Exec(ctx, source.Name, source.Text, variables)
	problems, refused := errors.AsType[diag.List](err) // only the checks return a list
	if !refused || w.step.kind == loading {
		return warnings, err
	}
	var expanded strings.Builder
	copied := 0
	ast.Inspect(fragment, func(n ast.Node) bool {
		ref, ok := n.(*ast.ElemRef)
		if !ok || ref.Start < copied {
			return true
		}
		d := problemAt(problems, "unknown-element", ref)
		if d == nil {
			return true
		}
		if e, why := w.lookup(ref.Text()); e != model.None {
			expanded.WriteString(source.Text[copied:ref.Start] + describe.FullName(w.space, e))
			copied, problems = ref.End, slices.DeleteFunc(problems, func(other *diag.Diagnostic) bool { return other == d })
		} else if why != nil && (why.Code != d.Code || isSuggestion(why)) {
			d.Code, d.Message, d.Hint, d.Notes = why.Code, why.Message, why.Hint, why.Notes
		}
		return true
	})
	if problems.HasErrors() {
		return nil, problems
	}
	return w.thread.Exec(ctx, source.Name, expanded.String()+source.Text[copied:], variables)
}

// hintAtVariables words the hints about undeclared variables for a session.
func (w *world) hintAtVariables(fragment *ast.Fragment, problems diag.List) {
	for _, stmt := range fragment.Stmts {
		ast.Inspect(stmt, func(n ast.Node) bool {
			ref, ok := n.(*ast.VarRef)
			if !ok {
				return true
			}
			if d := problemAt(problems, "undeclared-variable", ref); d != nil && !isSuggestion(d) {
				d.Hint = "give it a value first, such as: update " + ref.Name + " = undef;"
				if e, _ := w.lookup(ref.Name); e != model.None {
					d.Hint = "for the element of that name, write '" + ref.Name + "'"
				}
			}
			return true
		})
	}
}

func problemAt(problems diag.List, code diag.Code, n ast.Node) *diag.Diagnostic {
	for _, d := range problems {
		if d.Code == code && d.Pos == n.Loc().Pos() {
			return d
		}
	}
	return nil
}

func isSuggestion(d *diag.Diagnostic) bool { return strings.HasPrefix(d.Hint, "did you mean") }

// remember notes the definitions of a fragment, which replace those that they hide.
func (w *world) remember(fragment *ast.Fragment) {
	w.imports = append(w.imports, fragment.Imports...)
	for _, m := range fragment.Members {
		w.members = append(slices.DeleteFunc(w.members, func(old ast.Member) bool {
			return old.Keyword() == m.Keyword() && old.Arity() == m.Arity() && old.Declaration().Name.Name == m.Declaration().Name.Name
		}), m)
	}
}

// assigned returns the variables that the statements of a fragment write to
// without declaring them.
func assigned(fragment *ast.Fragment, members []ast.Member) []string {
	var written, declared []string
	visit := func(n ast.Node) bool {
		if v, ok := n.(*ast.Var); ok {
			declared = append(declared, v.Name)
		}
		for _, target := range targets(n, members) {
			if ref, ok := target.(*ast.VarRef); ok && ref.Name != "_" && !slices.Contains(written, ref.Name) {
				written = append(written, ref.Name)
			}
		}
		return true
	}
	for _, stmt := range fragment.Stmts {
		ast.Inspect(stmt, visit)
	}
	return slices.DeleteFunc(written, func(name string) bool { return slices.Contains(declared, name) })
}

// targets returns the terms that a node stores a result in.
func targets(n ast.Node, members []ast.Member) []ast.Term {
	switch n := n.(type) {
	case *ast.Update:
		return []ast.Term{n.Target}
	case *ast.NewEntity:
		return []ast.Term{n.Result}
	case *ast.NewRelation:
		return []ast.Term{n.Result}
	case *ast.Copy:
		return []ast.Term{n.Result}
	case *ast.CallRule:
		return outArguments("rule", n.Name, n.Args, members)
	case *ast.Apply:
		return outArguments("gtrule", n.Name, n.Args, members)
	}
	return nil
}

func outArguments(keyword string, callee ast.QName, args []ast.Term, members []ast.Member) (out []ast.Term) {
	for _, m := range members {
		if m.Keyword() != keyword || m.Arity() != len(args) || m.Declaration().Name.Name != callee.String() {
			continue
		}
		for i, param := range ast.Params(m) {
			if param.Kind == ast.VarOut {
				out = append(out, args[i])
			}
		}
	}
	return out
}

// evaluate shows the value of a term.
func (w *world) evaluate(ctx context.Context, name, term string) error {
	if _, problems := lang.ParseTerm(name, []byte(term)); problems.HasErrors() {
		return explain(term, problems)
	}
	err := w.execute(ctx, name, "update "+lastValue+" =\n"+term+"\n;")
	for _, d := range diag.From(err) {
		if d.Pos.File == name {
			d.Pos.Line, d.End.Line = d.Pos.Line-1, d.End.Line-1
		}
	}
	if err == nil {
		w.show(w.variables[w.variable(lastValue)].Value)
	}
	return err
}

// explain adds a hint for an assignment in the style of other languages.
func explain(text string, problems diag.List) error {
	if words := wordsOf(text); len(words) > 1 && words[1] == "=" {
		problems[0].Hint = "to set a variable: update " + oneLine(text) + ";"
	}
	return problems
}
