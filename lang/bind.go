package lang

import (
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/lang/internal/bind"
	"github.com/vtcl-go/vtcl/model"
)

// Metamodels lets [Bind] load packages on demand. A
// [github.com/vtcl-go/vtcl/model/store.Store] is one.
type Metamodels interface {
	// LoadPackage tries to add the package nemf.packages.NAME to the space. Bind
	// calls it at most once for a name, when something there does not resolve.
	LoadPackage(name string) (found bool, err error)
	// PackageNames lists the names that LoadPackage would find, for suggestions.
	PackageNames() []string
	// Places lists where LoadPackage looks, for error messages.
	Places() []string
}

// Bindings give the meaning of a program's names in one model space.
type Bindings struct {
	result bind.Result
}

// Bind finds the element for each import, type and constant of the program's
// Members. With nil metamodels it loads nothing. The bindings are never nil.
func Bind(p *Program, space *model.Space, metamodels Metamodels) (*Bindings, diag.List) {
	var log report.Log
	result := bind.Members(p.Main, p.Members, space, metamodels, &log)
	return &Bindings{result}, log.List()
}

// Element returns the element that a name stands for. It returns model.None for
// nil (the type of "entity" and "relation") and for a name that is not bound.
func (b *Bindings) Element(ref *ast.ElemRef) model.ID { return b.result.Elements[ref] }

// UsesOrder reports whether the program names nemf.ecore.EObject.orderedRelation
// or something below it, and so needs the "next" links of lists.
func (b *Bindings) UsesOrder() bool { return b.result.UsesOrder }

// Lookup returns the element that a name, given by its parts, would stand for in
// the script, or model.None. Like [Bind], it may load a metamodel into the space.
func (b *Bindings) Lookup(parts []string) model.ID { return b.result.Lookup(parts) }

// Below returns the names that can follow the parts of a name in the script, or
// with no parts those that can start one. The element of a package that is not
// loaded yet is model.None.
func (b *Bindings) Below(parts []string) map[string]model.ID { return b.result.Below(parts) }
