package repl

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/table"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/strlit"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// show prints a value. For an element, that is with its type and its relations.
func (w *world) show(v value.Value) {
	const mostRelations = 20
	out, e := w.app.Stdout, v.Element(w.space)
	switch {
	case v.Kind() == value.String:
		fmt.Fprintf(out, "%s\n", strlit.AppendQuoted(nil, v.Text(), '"'))
	case e == model.None:
		fmt.Fprintln(out, value.Describe(w.space, v))
	default:
		names := w.describer()
		fmt.Fprintf(out, "%s: %s %s\n", names.Element(e), names.Type(e), names.Place(e))
		relations := w.space.Neighbours(nil, e, model.Outgoing)
		for _, r := range relations[:min(len(relations), mostRelations)] {
			label := names.Name(r)
			if w.space.HasGeneratedName(r) {
				label = names.Type(r)
			}
			fmt.Fprintf(out, "  %s -> %s\n", label, names.Element(w.space.Target(r)))
		}
		if more := len(relations) - mostRelations; more > 0 {
			fmt.Fprintf(out, "  ... and %d more\n", more)
		}
	}
}

// list prints the models, the definitions and the variables.
func (w *world) list(out io.Writer) {
	for _, file := range w.models.Files() {
		fmt.Fprintln(out, "model", file.Name)
	}
	for _, m := range w.members {
		var params []string
		for _, param := range ast.Params(m) {
			params = append(params, map[ast.VarKind]string{ast.VarOut: "out ", ast.VarInOut: "inout "}[param.Kind]+param.Name)
		}
		signature := "(" + strings.Join(params, ", ") + ")"
		if _, ok := m.(*ast.AsmFunction); ok {
			signature = fmt.Sprintf("/%d", m.Arity())
		}
		fmt.Fprintf(out, "%s %s%s\n", m.Keyword(), m.Declaration().Name.Text(), signature)
	}
	for _, v := range w.variables {
		fmt.Fprintf(out, "%s = %s\n", v.Name, w.describer().Value(v.Value))
	}
}

// find prints the matches of a call. A variable stands for its value, or if it
// has none, for any; but for the same one wherever it occurs.
func (w *world) find(ctx context.Context, name, text string) error {
	call, problems := lang.ParsePatternCall(name, []byte(text))
	if problems.HasErrors() {
		return problems
	}
	query, variables, err := w.prepare(call)
	if err != nil {
		return err
	}
	matches, err := query.Matches(ctx)
	if err != nil {
		return err
	}
	var rows []int
	for row := range matches.Len() {
		if agrees(matches, row, variables) {
			rows = append(rows, row)
		}
	}
	if w.step.tape.recorded {
		return nil
	}
	result := table.Table{Rows: len(rows), Cell: func(row, column int) table.Cell {
		return table.Cell{Text: w.describer().Value(matches.At(rows[row], column))}
	}}
	for i, param := range query.Params {
		result.Columns = append(result.Columns, cmp.Or(variables[i], param))
	}
	summary := fmt.Sprintf("%d matches", len(rows))
	if len(rows) == 1 {
		summary = "1 match"
	} else if w.mostRows > 0 && len(rows) > w.mostRows {
		result.Rows, summary = w.mostRows, fmt.Sprintf("the first %d of %s", w.mostRows, summary)
	}
	if len(rows) > 0 && len(result.Columns) > 0 {
		err = result.WriteText(w.app.Stdout)
	}
	fmt.Fprintln(w.app.Stdout, summary)
	w.noteNamesakes(variables, query.Params)
	return err
}

// noteNamesakes tells of open variables that may have been meant as elements of a model.
func (w *world) noteNamesakes(variables, params []string) {
	for i, name := range variables {
		if name == "" || name == params[i] || w.variable(name) >= 0 || slices.Index(variables, name) < i {
			continue
		}
		if e, _ := w.lookup(name); e != model.None && w.models.Kind(e) == emf.Object {
			w.app.Notef("%s is a variable here; for the element of that name, write '%[1]s'", name)
		}
	}
}

// prepare returns the query for a call, and for each parameter the name of the
// variable that is passed for it, if any.
func (w *world) prepare(call *ast.PatternCall) (*interp.Query, []string, error) {
	text, variables := []byte(call.Src.Text), make([]string, len(call.Args))
	for i, arg := range call.Args {
		if ref, ok := arg.(*ast.VarRef); ok && ref.Name != "_" {
			variables[i] = ref.Name
			copy(text[ref.Start:ref.End], "_"+strings.Repeat(" ", ref.End-ref.Start))
		}
	}
	query, err := w.thread.Query(string(text))
	if err != nil {
		for _, d := range diag.From(err) {
			if d.Pos.File == "<pattern>" {
				d.Pos.File, d.Source = call.Src.Name, call.Src.LineText(d.Pos.Line)
			}
		}
		return nil, nil, err
	}
	for i, name := range variables {
		if at := w.variable(name); at >= 0 {
			query.Args[i] = w.variables[at].Value
		}
	}
	return query, append(variables, make([]string, len(query.Params)-len(variables))...), nil
}

// agrees reports whether a match has one value for each variable.
func agrees(matches *interp.Matches, row int, variables []string) bool {
	for i, name := range variables {
		if first := slices.Index(variables, name); name != "" && first < i && !value.Equal(matches.At(row, first), matches.At(row, i)) {
			return false
		}
	}
	return true
}
