package interp

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp/internal/keymap"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
)

// An asmFunction is the state of one asmfunction in one thread.
type asmFunction struct {
	*keymap.Map
	salt        matcher.Fact // keeps the facts of functions without keys apart
	checked     bool         // a check reads it, so the matchers must hear of updates
	initialized bool
}

func (t *Thread) function(decl *ast.AsmFunction) *asmFunction {
	function := t.functions[decl]
	if function == nil {
		function = &asmFunction{Map: keymap.New(decl.NumParams), salt: matcher.Fact(len(t.functions))}
		t.functions[decl] = function
	}
	return function
}

// initializeFunctions stores the initial values of the asmfunctions that have
// been linked since the last time. One that another reads comes before it.
func (t *Thread) initializeFunctions() {
	for len(t.uninitialized) > 0 {
		decl := t.uninitialized[0]
		t.uninitialized = t.uninitialized[1:]
		t.initialize(decl)
	}
}

func (t *Thread) initialize(decl *ast.AsmFunction) {
	function := t.function(decl)
	if function.initialized {
		return
	}
	function.initialized = true
	ast.Inspect(decl, func(n ast.Node) bool {
		if call, ok := n.(*ast.Call); ok && call.Function != nil {
			t.initialize(call.Function)
		}
		return true
	})
	s := t.newScope(decl, 0)
	for _, entry := range decl.Entries {
		t.store(function, s.tuple(entry.Keys)(nil), s.term(entry.Value)(nil))
	}
}

func (t *Thread) store(function *asmFunction, key []value.Value, v value.Value) {
	hash := function.Hash(key)
	function.Set(key, hash, v)
	if function.checked {
		t.touch(matcher.Fact(hash) + function.salt)
	}
}

func (s scope) readFunction(n *ast.Call) term {
	t, function, tuple := s.t, s.t.function(n.Function), s.tuple(n.Args)
	function.checked = function.checked || s.check != nil
	return func(f frame) value.Value {
		key := tuple(f)
		hash := function.Hash(key)
		t.reads.NoteFact(matcher.Fact(hash) + function.salt)
		return function.Get(key, hash)
	}
}

func (s scope) updateFunction(n *ast.Update, target *ast.Call) action {
	t, function, tuple, newValue := s.t, s.t.function(target.Function), s.tuple(target.Args), s.term(n.Value)
	return func(f frame) bool {
		t.step(n)
		t.store(function, tuple(f), newValue(f))
		return t.settle()
	}
}
