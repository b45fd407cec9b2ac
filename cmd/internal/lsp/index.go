package lsp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/model"
)

// A target is what a name stands for in one analysis. One field is set.
type target struct {
	machine  *ast.Machine
	member   ast.Member
	variable *ast.Var
	element  model.ID
	function string // built in, or native
}

// declaration returns the name that declares a target, if a script does.
func (t target) declaration() (ast.Ident, bool) {
	switch {
	case t.machine != nil:
		return t.machine.Name, true
	case t.member != nil:
		return t.member.Declaration().Name, true
	case t.variable != nil:
		return t.variable.Ident, true
	}
	return ast.Ident{}, false
}

// An occurrence is one name in a script, or one part of a name with dots.
type occurrence struct {
	ast.Ident
	target
	guessed  bool // it lies in a member that does not parse
	inString bool // it is the name of a trigger
}

func (o occurrence) declares() bool {
	name, ok := o.declaration()
	return ok && name.Span == o.Span
}

// An identity is the same for one target in all analyses of a workspace.
type identity struct {
	path   string
	offset int
	name   string
}

func (a *analysis) identify(t target) identity {
	if name, ok := t.declaration(); ok {
		return identity{path: a.workspace.library.path(name.Src.Name), offset: name.Start}
	}
	if t.element != model.None {
		at, _ := a.store.Position(t.element)
		return identity{path: a.workspace.library.path(at.File), name: a.store.Space().FQN(t.element)}
	}
	return identity{name: t.function}
}

// index returns the names of the script that mean something, in their order.
func (a *analysis) index() []occurrence {
	if a.occurrences == nil {
		x := &indexer{analysis: a, outer: map[*ast.Var]*ast.Var{}, elements: map[string]model.ID{}}
		ast.Inspect(a.program.Main.File, x.visit)
		slices.SortStableFunc(x.found, func(p, q occurrence) int { return cmp.Compare(p.Start, q.Start) })
		a.occurrences = slices.CompactFunc(x.found, func(p, q occurrence) bool { return p.Start == q.Start })
	}
	return a.occurrences
}

// at returns the occurrence that holds a position, or ends at it.
func (a *analysis) at(p position) (occurrence, bool) { return a.atOffset(offsetOf(a.src.Text, p)) }

func (a *analysis) atOffset(offset int) (occurrence, bool) {
	index := a.index()
	i, _ := slices.BinarySearchFunc(index, offset, func(o occurrence, offset int) int { return cmp.Compare(o.End, offset) })
	if i == len(index) || index[i].Start > offset {
		return occurrence{}, false
	}
	return index[i], true
}

type indexer struct {
	*analysis
	found    []occurrence
	guessing bool
	// outer links the parameter of an inline pattern to the variable around the
	// pattern. One name is written for both, so to an editor they are one.
	outer    map[*ast.Var]*ast.Var
	elements map[string]model.ID // by name
}

func (x *indexer) add(name ast.Ident, t target) {
	if t != (target{}) && name.Name != "" {
		x.found = append(x.found, occurrence{Ident: name, target: t, guessed: x.guessing})
	}
}

func (x *indexer) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Machine:
		x.add(n.Name, target{machine: n})
	case ast.Member:
		x.add(n.Declaration().Name, target{member: n})
		if n.Declaration().Broken {
			x.guess(n)
			return false
		}
	case *ast.Var:
		x.addVariable(n.Ident, n)
	case *ast.VarRef:
		x.addVariable(n.Ident, n.Var)
	case *ast.ElemRef:
		x.addElement(n.QName, x.bindings.Element(n))
	case *ast.CallRule:
		x.addCall(n, "rule", n.Name)
	case *ast.Apply:
		x.addCall(n, "gtrule", n.Name)
	case *ast.PatternCall:
		x.addPatternCall(n)
	case *ast.Call:
		x.addFunctionCall(n)
	}
	return true
}

func (x *indexer) addVariable(name ast.Ident, v *ast.Var) {
	if name.Name != "_" {
		x.add(name, target{variable: cmp.Or(x.outer[v], v)})
	}
}

// addElement adds each part of a name. Its element may be unknown.
func (x *indexer) addElement(name ast.QName, element model.ID) {
	parts := name.Names()
	for i, part := range name.Parts {
		e := element
		if e == model.None || i < len(parts)-1 {
			e = x.lookup(parts[:i+1])
		}
		if x.add(part, target{element: e}); e == model.None && element == model.None {
			return
		}
	}
}

func (x *indexer) lookup(parts []string) model.ID {
	key := strings.Join(parts, "\x00")
	e, ok := x.elements[key]
	if !ok {
		e = x.bindings.Lookup(parts)
		x.elements[key] = e
	}
	return e
}

// addCall adds the name in a call. If the call is wrong, as in its number of
// arguments, it takes any member of that name.
func (x *indexer) addCall(call ast.Node, keyword string, name ast.QName) {
	callee, _ := ast.Callee(call)
	if callee == nil {
		callee = x.memberNamed(keyword, name.Names())
	}
	x.addMember(name, callee)
}

func (x *indexer) addMember(name ast.QName, m ast.Member) {
	if m == nil {
		return
	}
	if parts := name.Parts; len(parts) > 1 {
		x.add(parts[len(parts)-2], target{machine: m.Declaration().Machine})
	}
	x.add(name.Last(), target{member: m})
}

func (x *indexer) addPatternCall(call *ast.PatternCall) {
	if !call.Inline {
		x.addCall(call, "pattern", call.Name)
		return
	}
	for i, arg := range call.Args {
		if ref, ok := arg.(*ast.VarRef); ok && ref.Var != nil {
			x.outer[call.Pattern.Params[i]] = cmp.Or(x.outer[ref.Var], ref.Var)
		}
	}
}

func (x *indexer) addFunctionCall(call *ast.Call) {
	function := cmp.Or(string(call.Builtin), call.Native)
	if function == "" {
		x.addCall(call, "asmfunction", call.Name)
		return
	}
	x.add(ast.Ident{Span: call.Name.Span, Name: function}, target{function: function})
	if takesTrigger(function) && len(call.Args) == 1 {
		x.addTrigger(call.Args[0])
	}
}

func takesTrigger(function string) bool {
	return function == "startTrigger" || function == "stopTrigger"
}

// addTrigger adds the name of a gtrule inside a string.
func (x *indexer) addTrigger(arg ast.Term) {
	literal, ok := arg.(*ast.Literal)
	if !ok || literal.Text() != `"`+literal.Str+`"` {
		return
	}
	name, start := ast.QName{Span: literal.Span}, literal.Start+1
	for part := range strings.SplitSeq(literal.Str, ".") {
		name.Parts = append(name.Parts, ast.Ident{Span: x.span(start, start+len(part)), Name: part})
		start += len(part) + len(".")
	}
	for _, m := range x.program.Machines {
		if len(name.Parts) > 1 && m != machineNamed(x.program.Machines, name.Names()[:len(name.Parts)-1]) {
			continue
		}
		if rule, ok := x.findMember(m, "gtrule", name.Last().Name).(*ast.GTRule); ok && (rule.Trigger != nil || rule.Broken) {
			first := len(x.found)
			x.addMember(name, rule)
			for i := first; i < len(x.found); i++ {
				x.found[i].inString = true
			}
			return
		}
	}
}

// guess adds the names of a member that has no tree, going by their neighbours.
func (x *indexer) guess(m ast.Member) {
	x.guessing = true
	defer func() { x.guessing = false }()
	variables := map[string]*ast.Var{}
	for _, v := range ast.Params(m) {
		variables[v.Name] = v
	}
	words := wordsOf(x.span(m.Declaration().Name.End, m.Loc().End))
	for i, w := range words {
		if w.kind != scan.Name {
			continue
		}
		name, called := w.name(), words.text(i+1) == "("
		keyword := calledKind(words.text(i - 1))
		switch {
		case keyword != "":
			x.addMember(name, x.memberNamed(keyword, name.Names()))
		case scan.IsVariable(w.Text()) && !called:
			if variables[w.Text()] == nil {
				variables[w.Text()] = &ast.Var{Ident: name.Last(), Kind: ast.VarLocal}
			}
			x.addVariable(name.Last(), variables[w.Text()])
		case called && isFunction(name.String()):
			x.add(ast.Ident{Span: w.Span, Name: name.String()}, target{function: name.String()})
		default:
			if called {
				x.addMember(name, x.memberNamed("asmfunction", name.Names()))
			}
			x.addElement(name, model.None)
		}
	}
}
