package lsp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// A description is a head in code, and plain text that explains it.
type description struct{ head, doc string }

func (a *analysis) hover(params queryParams) (*hover, error) {
	if o, ok := a.at(params.Position); ok {
		d := a.describe(o.target)
		if o.variable != nil && !o.guessed {
			d = a.describeVariable(o)
		} else if o.element != model.None {
			d.head += a.contents(o.element)
		}
		return &hover{d.markdown(), rangeOf(o)}, nil
	}
	offset, ws := offsetOf(a.src.Text, params.Position), wordsOf(a.program.Main.File.Span)
	docs := keywordDocs()
	for i, w := range ws {
		if w.Start > offset || offset > w.End {
			continue
		}
		text := w.Text()
		if ws.text(i-1) == "@" {
			text = "@" + strings.ToLower(text)
		}
		if doc := docs[text]; doc != "" {
			return &hover{description{text, doc}.markdown(), rangeOf(w)}, nil
		}
	}
	return nil, nil
}

func (a *analysis) describe(t target) description {
	switch {
	case t.machine != nil:
		return description{"machine " + t.machine.FullName(), t.machine.Doc}
	case t.member != nil:
		return description{signature(t.member), t.member.Declaration().Doc}
	case t.variable != nil:
		return description{head: declared(t.variable)}
	case t.element != model.None:
		return a.describeElement(t.element)
	}
	d, _ := functionNamed(t.function)
	return d
}

// describeVariable tells where a variable comes from, and which types the
// patterns around the occurrence state for it.
func (a *analysis) describeVariable(o occurrence) description {
	var owner ast.Member
	var types []string
	for _, n := range ast.Path(a.program.Main, o.variable.Start) {
		if m, ok := n.(ast.Member); ok && (owner == nil || declares(m, o.variable)) {
			owner = m
		}
	}
	id := a.identify(o.target)
	state := func(ref *ast.VarRef, typ *ast.ElemRef) {
		if typ == nil || ref.Name != o.Name || slices.Contains(types, typ.Text()) {
			return
		}
		if use, ok := a.atOffset(ref.Start); ok && a.identify(use.target) == id {
			types = append(types, typ.Text())
		}
	}
	ast.Inspect(owner, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.EntityConstraint:
			state(n.Entity, n.Type)
		case *ast.RelationConstraint:
			state(n.Relation, n.Type)
		case *ast.NewEntity:
			state(n.Result, n.Type)
		case *ast.NewRelation:
			state(n.Result, n.Type)
		}
		return true
	})
	d := description{declared(o.variable), fmt.Sprintf(origin(o.variable.Kind), owner.Keyword()+" "+owner.Declaration().Name.Name)}
	if len(types) > 0 && o.variable.Type == nil {
		d.head += " : " + strings.Join(types, ", ")
	}
	return d
}

// declares reports whether a variable is one of a pattern's own.
func declares(m ast.Member, v *ast.Var) bool {
	p, ok := m.(*ast.Pattern)
	return ok && slices.ContainsFunc(p.Bodies, func(b *ast.Body) bool { return slices.Contains(b.Vars, v) })
}

// origin returns a sentence with a place for the member that has the variable.
func origin(kind ast.VarKind) string {
	switch kind {
	case ast.VarLet:
		return "A variable of a let in %s."
	case ast.VarQuantified:
		return "A variable of a choose or forall in %s."
	case ast.VarShared:
		return "A variable that the parts of %s share."
	case ast.VarLocal:
		return "A local variable of %s."
	case ast.VarInner, ast.VarWildcard:
		return "A variable that %s does not bind: it stands for any element."
	}
	return "A parameter of %s."
}

func (a *analysis) describeElement(e model.ID) description {
	space := a.store.Space()
	_, noun := a.classify(e)
	d := description{head: noun + " " + a.shortName(e)}
	if space.IsRelation(e) {
		d.head += " : " + a.featureType(e)
		d.doc = fmt.Sprintf("A relation from %s to %s.", space.Name(space.Source(e)), space.Name(space.Target(e)))
		if inverse := space.Inverse(e); inverse != model.None {
			d.doc += " Its opposite is " + a.shortName(inverse) + "."
		}
		if text, ok := a.store.Default(e); ok {
			d.doc += fmt.Sprintf(" Its default is %q.", text)
		}
		return d
	}
	var supertypes []string
	for _, super := range space.Supertypes(e) {
		if super != space.Lookup("nemf.ecore.EObject") {
			supertypes = append(supertypes, space.Name(super))
		}
	}
	if len(supertypes) > 0 {
		d.head += " extends " + strings.Join(supertypes, ", ")
	}
	return d
}

func (a *analysis) shortName(e model.ID) string {
	return strings.TrimPrefix(a.store.Space().FQN(e), "nemf.packages.")
}

func (a *analysis) featureType(feature model.ID) string {
	space := a.store.Space()
	name := space.Name(space.Target(feature))
	if m := space.Multiplicity(feature); m == model.OneToMany || m == model.ManyToMany {
		return name + "[*]"
	}
	return name
}

// contents lists the features of a class, or the children of another element,
// in the metamodel's order.
func (a *analysis) contents(e model.ID) string {
	const shown = 30
	space := a.store.Space()
	var parts []string
	for owner := e; owner != model.Root; owner = space.Owner(owner) {
		parts = slices.Insert(parts, 0, space.Name(owner))
	}
	below := a.bindings.Below(parts)
	names := slices.SortedFunc(maps.Keys(below), func(p, q string) int {
		return cmp.Or(cmp.Compare(below[p], below[q]), cmp.Compare(p, q))
	})
	var text strings.Builder
	for _, name := range names[:min(len(names), shown)] {
		if text.WriteString("\n  " + quoted(name)); space.IsRelation(below[name]) {
			text.WriteString(" : " + a.featureType(below[name]))
		}
	}
	if len(names) > shown {
		fmt.Fprintf(&text, "\n  ... and %d more", len(names)-shown)
	}
	return text.String()
}

// markdown keeps names and comments from being read as markup.
func (d description) markdown() markup {
	fence := "```"
	for strings.Contains(d.head, fence) {
		fence += "`"
	}
	var text strings.Builder
	text.WriteString(fence + "vtcl\n" + d.head + "\n" + fence)
	if d.doc != "" {
		text.WriteString("\n\n")
	}
	for _, r := range d.doc {
		if strings.ContainsRune("\\`*_[]<>&#|~", r) {
			text.WriteByte('\\')
		}
		text.WriteRune(r)
	}
	return markup{"markdown", text.String()}
}
