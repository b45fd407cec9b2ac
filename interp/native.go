package interp

import (
	"errors"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/stdlib"
)

func (s scope) native(n *ast.Call) term {
	t, function := s.t, s.t.program.functions[n.Native]
	if function.Run == nil {
		return s.ownNative(n)
	}
	tuple := s.tuple(n.Args)
	return func(f frame) value.Value {
		args := tuple(f)
		if t.reads != nil {
			t.reads.Everything = t.reads.Everything || !function.Pure
			for _, arg := range args {
				t.notePrinting(arg)
			}
		}
		result, err := function.Run(stdlib.Call{Context: t.ctx, Space: t.space, Args: args})
		if err != nil {
			panic(nativeError(n, err))
		}
		return result
	}
}

// nativeError places a function's error at its call. A diagnostic keeps its code and words.
func nativeError(n *ast.Call, err error) *abort {
	a := &abort{at: n, code: codeNativeError, message: n.Native + ": " + err.Error(), cause: err}
	if d, ok := errors.AsType[*diag.Diagnostic](err); ok {
		a.code, a.message, a.hint = d.Code, d.Message, d.Hint
	} else if errors.Is(err, value.ErrTooLong) {
		a.code = codeStringTooLong
	} else if errors.Is(err, model.ErrDeleted) {
		a.code = codeDeletedElement
	}
	return a
}

// ownNative compiles a call of one of the functions that work on the thread itself.
func (s scope) ownNative(n *ast.Call) term {
	t := s.t
	run := map[string]func(*ast.Call, string) value.Value{
		"getBuffer": t.getBuffer, "startTrigger": t.startTrigger, "stopTrigger": t.stopTrigger,
	}[n.Native]
	if run == nil || len(n.Args) != 1 {
		panic(errorAt(n, codeNativeError, "the native function %s has no Run", n.Native))
	}
	arg := s.term(n.Args[0])
	return func(f frame) value.Value {
		name := arg(f)
		if name.Kind() != value.String {
			panic(t.wrongKind(n.Args[0], name, "a String"))
		}
		return run(n, name.Text())
	}
}
