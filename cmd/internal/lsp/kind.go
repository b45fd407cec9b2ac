package lsp

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// A kind sorts names and other tokens for the editor's colours and icons. Its
// number is that of its semantic token type.
type kind int

const (
	kindMachine kind = iota // also a package
	kindClass
	kindEnum
	kindLiteral
	kindType
	kindFeature
	kindPattern
	kindRule
	kindFunction
	kindParameter
	kindVariable
	kindKeyword
	kindAnnotation
	kindString
	kindNumber
	kindOperator
	kindComment
	kindCount
)

// A style is what the protocol calls a kind.
type style struct {
	token      string
	completion int // CompletionItemKind
	symbol     int // SymbolKind
}

func (k kind) style() style {
	return [kindCount]style{
		kindMachine:    {"namespace", 9, 2},
		kindClass:      {"class", 7, 0},
		kindEnum:       {"enum", 13, 0},
		kindLiteral:    {"enumMember", 20, 0},
		kindType:       {"type", 25, 0},
		kindFeature:    {"property", 10, 0},
		kindPattern:    {"struct", 22, 23},
		kindRule:       {"method", 2, 6},
		kindFunction:   {"function", 3, 12},
		kindParameter:  {"parameter", 6, 0},
		kindVariable:   {"variable", 6, 0},
		kindKeyword:    {"keyword", 14, 0},
		kindAnnotation: {"decorator", 14, 0},
		kindString:     {token: "string"},
		kindNumber:     {token: "number"},
		kindOperator:   {token: "operator"},
		kindComment:    {token: "comment"},
	}[k]
}

func (a *analysis) kindOf(t target) kind {
	switch {
	case t.machine != nil:
		return kindMachine
	case t.member != nil:
		return memberKind(t.member)
	case t.element != model.None:
		k, _ := a.classify(t.element)
		return k
	case t.variable == nil:
		return kindFunction
	}
	switch t.variable.Kind {
	case ast.VarIn, ast.VarOut, ast.VarInOut, ast.VarParam:
		return kindParameter
	}
	return kindVariable
}

func memberKind(m ast.Member) kind {
	switch m.(type) {
	case *ast.Pattern:
		return kindPattern
	case *ast.AsmFunction:
		return kindFunction
	}
	return kindRule
}

// classify returns the kind of an element, and a modeller's word for it.
func (a *analysis) classify(e model.ID) (kind, string) {
	space := a.store.Space()
	is := func(e model.ID, typ string) bool {
		id := space.Lookup("nemf.ecore." + typ)
		return space.IsInstance(e, id)
	}
	switch owner := space.Owner(e); {
	case is(e, "EClass.EAttribute"):
		return kindFeature, "attribute"
	case is(e, "EClass.EReference") && space.IsAggregation(e):
		return kindFeature, "containment"
	case is(e, "EClass.EReference"):
		return kindFeature, "reference"
	case space.IsRelation(e):
		return kindFeature, "relation type"
	case is(e, "EPackage"):
		return kindMachine, "package"
	case is(e, "EClass"):
		return kindClass, "class"
	case is(e, "datatypes.EEnum"):
		return kindEnum, "enum"
	case is(owner, "datatypes.EEnum"):
		return kindLiteral, "literal"
	case is(e, "EDataType") || owner == space.Lookup("datatypes"):
		return kindType, "data type"
	case owner == model.Root || owner == space.Lookup("nemf") || e == space.Lookup("nemf.ecore.datatypes"):
		return kindMachine, "folder"
	}
	return kindType, "entity"
}
