package interp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// ErrFailed matches the error of a rule that has failed, in VTCL's sense of the word.
var ErrFailed = errors.New("the rule failed")

// The codes that only a run has; package report has the rest. docs/diagnostics.md explains them.
const (
	codeNoMain             diag.Code = "no-main"
	codeWrongArguments     diag.Code = "wrong-arguments"
	codeRuleFailed         diag.Code = "rule-failed"
	codeWrongKind          diag.Code = "wrong-kind"
	codeDeletedElement     diag.Code = "deleted-element"
	codeDivisionByZero     diag.Code = "division-by-zero"
	codeOverflow           diag.Code = "overflow"
	codeBadConversion      diag.Code = "bad-conversion"
	codeBadChange          diag.Code = "bad-change"
	codeUndefInput         diag.Code = "undef-input"
	codeUnmetPost          diag.Code = "unmet-postcondition"
	codeNativeError        diag.Code = "native-error"
	codeBadBuffer          diag.Code = "bad-buffer"
	codeUnmatchablePattern diag.Code = "unmatchable-pattern"
	codeStepLimit          diag.Code = "step-limit"
	codeCallDepth          diag.Code = "call-depth"
	codeStringTooLong      diag.Code = "string-too-long"
	codeCancelled          diag.Code = "cancelled"
)

// An abort ends a run. Compiled code panics with one, so that its results are
// free to mean success and failure; it never leaves this package as a panic.
type abort struct {
	at      ast.Node // may be nil
	code    diag.Code
	message string
	hint    string
	notes   []diag.Note
	cause   error // may be nil; with no code, it is the whole error
}

func errorAt(at ast.Node, code diag.Code, format string, args ...any) *abort {
	return &abort{at: at, code: code, message: fmt.Sprintf(format, args...)}
}

func (a *abort) Error() string { return a.message }

func (a *abort) withHint(hint string) *abort {
	a.hint = hint
	return a
}

// caught returns the abort that recover has given, if any, and passes any other panic on.
func caught(thrown any) *abort {
	a, ok := thrown.(*abort)
	if !ok && thrown != nil {
		panic(thrown)
	}
	return a
}

// A runError is a diagnostic that still matches its cause.
type runError struct {
	*diag.Diagnostic
	cause error
}

func (e runError) Unwrap() []error { return []error{e.Diagnostic, e.cause} }

// report returns the error for an abort, with the calls that were in progress.
func (t *Thread) report(a *abort) error {
	if a.code == "" {
		return a.cause
	}
	var span ast.Span
	if a.at != nil {
		span = a.at.Loc()
	}
	d := span.Errorf(a.code, "%s", a.message).WithHint(a.hint)
	d.Notes = slices.Concat(a.notes, t.stack(span))
	if a.cause == nil {
		return d
	}
	return runError{d, a.cause}
}

// stack words the innermost and the outermost calls.
func (t *Thread) stack(at ast.Span) []diag.Note {
	const inner, outer = 6, 3
	var notes []diag.Note
	for i, call := range slices.Backward(t.calls) {
		switch {
		case i < outer || i >= len(t.calls)-inner:
			notes = append(notes, t.describeCall(call, at))
		case i == outer:
			notes = append(notes, diag.Note{Message: "... " + wording.Count(len(t.calls)-inner-outer, "more call")})
		}
		if call.site != nil {
			at = call.site.Loc()
		}
	}
	return notes
}

// describeCall names a rule with its parameters, and with the quantified
// variables around the place that it has reached.
func (t *Thread) describeCall(call activation, at ast.Span) diag.Note {
	member := call.routine.member
	vars := call.routine.inputs
	if at.Src == member.Loc().Src {
		for _, n := range ast.Path(member, at.Start) {
			if q, ok := n.(*ast.Quantifier); ok && at.Start >= q.Body.Loc().Start {
				for _, v := range q.Vars {
					vars = append(slices.Clip(vars), v.Var)
				}
			}
		}
	}
	values := make([]value.Value, len(vars))
	for i, v := range vars {
		values[i] = call.frame[v.Slot]
	}
	note := diag.Note{Message: "in " + t.title(member) + t.describeValues(vars, values)}
	if call.site != nil {
		note.Message, note.Pos = note.Message+", called from", call.site.Loc().Pos()
	}
	return note
}

// describeValues returns " with A = 1, B = 2", for the variables that have a value.
func (t *Thread) describeValues(vars []*ast.Var, values []value.Value) string {
	var parts []string
	for i, v := range vars {
		if values[i].Kind() != value.Undef {
			parts = append(parts, v.Name+" = "+t.describe(values[i]))
		}
	}
	if parts == nil {
		return ""
	}
	return " with " + strings.Join(parts, ", ")
}

func (t *Thread) describe(v value.Value) string { return value.Describe(t.space, v) }

// nameOf returns the name of a member as the script would write it.
func (t *Thread) nameOf(member ast.Member) string {
	decl := member.Declaration()
	if decl.Machine.Name == t.syntax.Main.Name {
		return decl.Name.Name
	}
	return decl.Machine.Name.Name + "." + decl.Name.Name
}

func keywordOf(member ast.Member) string {
	if rule, ok := member.(*ast.GTRule); ok && rule.Trigger != nil {
		return "trigger"
	}
	return member.Keyword()
}

func (t *Thread) title(member ast.Member) string { return keywordOf(member) + " " + t.nameOf(member) }

// failure explains why a rule that nothing had called has failed.
func (t *Thread) failure(rule *ast.Rule) *abort {
	a := errorAt(t.failedAt, codeRuleFailed, "%s failed at this fail", rule.Name.Name)
	if choose, ok := t.failedAt.(*ast.Quantifier); ok {
		a = errorAt(headOf(choose), codeRuleFailed, "%s failed, because this choose found nothing", rule.Name.Name).
			withHint(`write "try choose" to go on without a match`)
	}
	a.cause = ErrFailed
	return a
}

// headOf returns the part of a statement that is not another statement.
func headOf(stmt ast.Node) ast.Span {
	span := stmt.Loc()
	switch stmt := stmt.(type) {
	case *ast.Quantifier:
		span.End = stmt.Body.Loc().Start
	case *ast.Iterate:
		span.End = stmt.Body.Loc().Start
	case *ast.Try:
		span.End = stmt.Body.Loc().Start
	case *ast.If:
		span.End = stmt.Then.Loc().Start
	}
	span.End = span.Start + len(strings.TrimRight(span.Text(), " \t\n"))
	return span
}

// wrongKind says that a term has another kind of value than is needed there.
func (t *Thread) wrongKind(at ast.Node, got value.Value, needed string) *abort {
	return errorAt(at, codeWrongKind, "%s is needed here, but %s", needed, t.saying(at, got))
}

// saying words the value of a term, as in `X is a String, "a"`.
func (t *Thread) saying(term ast.Node, got value.Value) string {
	subject := "this"
	if ref, ok := term.(*ast.VarRef); ok {
		subject = ref.Name
	}
	if got.Kind() == value.Undef {
		return subject + " is undef"
	}
	return fmt.Sprintf("%s is %s, %s", subject, got.Kind(), t.describe(got))
}

// must ends the run if the space has refused a change.
func must[N ast.Node](at N, err error) {
	if err != nil {
		panic(refusedChange(at, err))
	}
}

func refusedChange(at ast.Node, err error) *abort {
	if errors.Is(err, model.ErrDeleted) {
		return errorAt(at, codeDeletedElement, "an element or type that this names has been deleted")
	}
	return errorAt(at, codeBadChange, "%v", err)
}
