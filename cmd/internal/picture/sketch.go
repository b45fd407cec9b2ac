package picture

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// A sketch is one body of a pattern as a flat list of facts about variables.
type sketch struct {
	Script
	prefix    Key // keeps the keys of several sketches apart
	variables []*variable
	constants map[model.ID]*variable
	names     map[string]bool
	reserved  []string // names that no borrowed variable may take
	facts     []*fact
	negations []string // what each is called; a fact's neg counts these from 1
	steps     int      // how many bodies were unfolded
	probes    int      // how many patterns were searched for types
}

// maxSteps ends the following of calls, whose number can double with each level.
const maxSteps = 5000

type variable struct {
	key       Key
	name      string // "" for "_"
	parameter bool
	constant  bool
	borrowed  bool // a local of a called pattern
	neg       int
	style     Style
	same      *variable // what "=" has made it one with
}

func (v *variable) resolved() *variable {
	for v.same != nil {
		v = v.same
	}
	return v
}

type factKind uint8

// The kinds of fact, with their variables.
const (
	isEntity   factKind = iota // the entity
	isRelation                 // the relation, its source and its target
	isInside                   // the container and the entity
	isInstance                 // the type and the instance
	isSubtype                  // the supertype and the subtype
	isCompared                 // the two sides
	isCall                     // the arguments
	isCount                    // the arguments, and then the number
	isCheck                    // those that the term reads
)

type fact struct {
	kind  factKind
	vars  []*variable
	typ   model.ID // of an entity or a relation
	text  string
	neg   int
	style Style
}

// A scope is one use of a body.
type scope struct {
	vars     map[*ast.Var]*variable
	neg      int
	borrowed bool // it is the body of a called pattern
	effect   bool // it is part of a postcondition, where negs and checks say nothing
}

func newSketch(script Script, number int) *sketch {
	return &sketch{Script: script, prefix: Key("b" + strconv.Itoa(number)), constants: map[model.ID]*variable{}, names: map[string]bool{}}
}

// newVariable returns a variable whose name no other one has.
func (s *sketch) newVariable(name string, in scope) *variable {
	v := &variable{key: s.prefix + Key("v"+strconv.Itoa(len(s.variables))), neg: in.neg, borrowed: in.borrowed}
	if name != "_" {
		v.name = name
		for n := 2; s.names[v.name] || in.borrowed && slices.Contains(s.reserved, v.name); n++ {
			v.name = name + strconv.Itoa(n)
		}
		s.names[v.name] = true
	}
	s.variables = append(s.variables, v)
	return v
}

func (s *sketch) newParameters(params []*ast.Var) []*variable {
	vars := make([]*variable, len(params))
	for i, param := range params {
		vars[i] = s.newVariable(param.Name, scope{})
		vars[i].parameter = true
	}
	return vars
}

func (s *sketch) operand(term ast.Term, in scope) *variable {
	if ref, ok := term.(*ast.VarRef); ok {
		if in.vars[ref.Var] == nil {
			in.vars[ref.Var] = s.newVariable(ref.Name, in)
		}
		return in.vars[ref.Var]
	}
	ref, _ := term.(*ast.ElemRef)
	element := s.Bindings.Element(ref)
	if element == model.None || s.constants[element] == nil {
		v := s.newVariable("_", scope{})
		v.name, v.constant, s.constants[element] = s.spell(term, in), true, v
	}
	return s.constants[element]
}

func (s *sketch) operands(terms []ast.Term, in scope) []*variable {
	vars := make([]*variable, len(terms))
	for i, term := range terms {
		vars[i] = s.operand(term, in)
	}
	return vars
}

func (s *sketch) add(in scope, f fact) {
	f.neg = in.neg
	s.facts = append(s.facts, &f)
}

// addBody adds what a body says of the arguments.
func (s *sketch) addBody(body *ast.Body, args []*variable, in scope) {
	if s.steps++; s.steps > maxSteps {
		return
	}
	in.vars = map[*ast.Var]*variable{}
	for slot, v := range body.Vars {
		if slot < len(args) {
			in.vars[v] = args[slot]
		} else if v.Kind == ast.VarLocal {
			in.vars[v] = s.newVariable(v.Name, in)
		}
	}
	for _, c := range body.Constraints {
		s.addConstraint(c, in)
	}
}

func (s *sketch) addConstraint(constraint ast.Constraint, in scope) {
	of := func(terms ...ast.Term) []*variable { return s.operands(terms, in) }
	switch c := constraint.(type) {
	case *ast.EntityConstraint:
		s.add(in, fact{kind: isEntity, vars: of(c.Entity), typ: s.Bindings.Element(c.Type)})
		if c.Range != nil {
			s.add(in, fact{kind: isInside, vars: of(c.Range.Container, c.Entity), text: map[bool]string{false: "in", true: "below"}[c.Range.Below]})
		}
	case *ast.RelationConstraint:
		s.add(in, fact{kind: isRelation, vars: of(c.Relation, c.From, c.To), typ: s.Bindings.Element(c.Type)})
	case *ast.LinkConstraint:
		if c.Subtype {
			s.add(in, fact{kind: isSubtype, vars: of(c.Upper, c.Lower)})
		} else {
			s.add(in, fact{kind: isInstance, vars: of(c.Upper, c.Lower), text: "instanceOf"})
		}
	case *ast.CompareConstraint:
		s.addComparison(c.Equal, of(c.Left, c.Right), in)
	case *ast.CheckConstraint:
		if !in.effect {
			s.add(in, fact{kind: isCheck, vars: of(readBy(c.Cond)...), text: "check(" + s.spell(c.Cond, in) + ")"})
		}
	case *ast.FindConstraint:
		if !in.effect || !c.Negated {
			s.addFind(c, in)
		}
	}
}

func (s *sketch) addComparison(equal bool, sides []*variable, in scope) {
	left, right := sides[0].resolved(), sides[1].resolved()
	switch {
	case !equal && !in.effect:
		s.add(in, fact{kind: isCompared, vars: sides, text: "=/="})
	case !equal:
	case left.neg != in.neg || right.neg != in.neg:
		s.add(in, fact{kind: isCompared, vars: sides, text: "="})
	case left != right:
		right.same = left
	}
}

func (v *variable) String() string { return cmp.Or(v.name, "_") }

// readBy returns the uses of variables in a term, in their order.
func readBy(term ast.Term) []ast.Term {
	var refs []ast.Term
	ast.Inspect(term, func(n ast.Node) bool {
		if ref, ok := n.(*ast.VarRef); ok && !ast.IsWildcard(ref) {
			refs = append(refs, ref)
		}
		return true
	})
	return refs
}

// spell returns a term as it is written, but with the picture's names for its variables.
func (s *sketch) spell(term ast.Term, in scope) string {
	var text strings.Builder
	source, done := term.Loc().Src.Text, term.Loc().Start
	for _, ref := range readBy(term) {
		text.WriteString(source[done:ref.Loc().Start] + s.operand(ref, in).String())
		done = ref.Loc().End
	}
	return text.String() + source[done:term.Loc().End]
}
