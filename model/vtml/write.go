package vtml

import (
	"cmp"
	"context"
	"io"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/strlit"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// WriteOptions make a text shorter than the whole space.
type WriteOptions struct {
	// Omit, if it is not nil, picks elements that are not declared, because the
	// reader has them or can load them. They may still be named.
	Omit func(e model.ID) bool
	// Tidy replaces generated names: by "_" for a relation that nothing names,
	// and else by a name made from the type, such as edge1.
	Tidy bool
}

const (
	flushSize = 64 << 10
	// maxIndent keeps the size of a deep model's text linear.
	maxIndent = 24
)

// Write writes space as VTML in UTF-8. [Read] gives the same elements back, with
// the entities in the same order, and the relations too.
func Write(ctx context.Context, out io.Writer, space *model.Space, opts WriteOptions) error {
	if err := whole.CheckRoot(space); err != nil {
		return err
	}
	w := &writer{outline: newOutline(space, opts), out: out}
	w.header()
	for step := 0; len(w.entities)+len(w.relations) > 0; step++ {
		if err := cmp.Or(whole.Poll(ctx, step), w.flush(flushSize)); err != nil {
			return err
		}
		// A relation stands as early as its ends and the relations before it allow.
		if len(w.relations) > 0 && (len(w.entities) == 0 || w.isReady(w.relations[0], model.None)) {
			w.nextRelation()
		} else {
			w.nextEntity()
		}
	}
	w.closeTo(model.None)
	return w.flush(0)
}

type writer struct {
	*outline
	out    io.Writer
	text   []byte
	blocks []model.ID // the open ones, outermost first
	chain  []model.ID // scratch for path
	err    error
}

func (w *writer) flush(from int) error {
	if w.err == nil && len(w.text) > from {
		_, w.err = w.out.Write(w.text)
		w.text = w.text[:0]
	}
	return w.err
}

func (w *writer) put(text string) { w.text = append(w.text, text...) }

func (w *writer) indent() {
	for range min(len(w.blocks), maxIndent) {
		w.put("\t")
	}
}

func (w *writer) header() {
	if w.namespace != model.Root {
		w.put("namespace ")
		w.fullName(w.namespace)
		w.put(";\n")
	}
	for _, imported := range w.imports {
		w.put("import ")
		w.fullName(imported)
		w.put(";\n")
	}
	if len(w.text) > 0 {
		w.put("\n")
	}
}

// isReady reports whether no end of a relation is an entity that is yet to be
// written, other than coming.
func (w *writer) isReady(relation, coming model.ID) bool {
	source, target := w.space.Ends(relation)
	return !w.is(source, pending) && (target == coming || !w.is(target, pending))
}

func (w *writer) nextEntity() {
	e := w.entities[0]
	parent := w.space.Parent(e)
	nested := w.is(parent, open) || parent == w.namespace
	w.closeTo(parent)
	hasBlock := len(w.entities) > 1 && w.space.Parent(w.entities[1]) == e && len(w.blocks) < maxDepth
	// The relation that holds an entity reads better above its block than in it.
	if hasBlock && len(w.relations) > 0 && w.space.Source(w.relations[0]) == parent && w.isReady(w.relations[0], e) {
		w.nextRelation()
	}
	w.entities = w.entities[1:]
	w.marks[e] &^= pending
	w.declare(e, "entity")
	w.put(")")
	if !nested {
		w.put(" in ")
		w.parentPath(parent)
	}
	if value := w.space.Value(e); value != "" {
		w.put(" -> ")
		w.text = strlit.AppendQuoted(w.text, w.checked(e, value), '"')
	}
	if hasBlock {
		w.put(" {\n")
		w.blocks = append(w.blocks, e)
		w.marks[e] |= open
		return
	}
	w.put(";\n")
	w.facts(e)
}

// closeTo closes blocks until that of e is the innermost, or none is left.
func (w *writer) closeTo(e model.ID) {
	for len(w.blocks) > 0 && w.blocks[len(w.blocks)-1] != e {
		w.closeBlock()
	}
}

func (w *writer) closeBlock() {
	e := w.blocks[len(w.blocks)-1]
	w.blocks = w.blocks[:len(w.blocks)-1]
	w.marks[e] &^= open
	w.indent()
	w.put("}\n")
	w.facts(e)
}

func (w *writer) nextRelation() {
	r := w.relations[0]
	w.relations = w.relations[1:]
	// Leave the blocks that hold neither its source nor the next entity.
	home, needed := w.space.Source(r), model.None
	for home != model.None && !w.is(home, open) {
		home = w.space.Owner(home)
	}
	if len(w.entities) > 0 {
		needed = w.space.Parent(w.entities[0])
	}
	for n := len(w.blocks); n > 0 && w.blocks[n-1] != home && w.blocks[n-1] != needed; n-- {
		w.closeBlock()
	}
	w.declare(r, "relation")
	w.put(", ")
	w.path(w.space.Source(r))
	w.put(", ")
	w.path(w.space.Target(r))
	w.put(");\n")
	w.facts(r)
}

// declare writes a declaration as far as its name.
func (w *writer) declare(e model.ID, untyped string) {
	w.indent()
	if types := w.space.Types(e); len(types) == 0 {
		w.put(untyped)
	} else {
		start := len(w.text)
		if w.path(types[0]); string(w.text[start:]) == untyped {
			w.text = strlit.AppendQuoted(w.text[:start], untyped, '\'')
		}
	}
	w.put("(")
	if w.is(e, nameless) {
		w.put(anonymous)
	} else {
		w.name(e)
	}
}

// facts writes what the declaration of e does not say.
func (w *writer) facts(e model.ID) {
	if types := w.space.Types(e); len(types) > 1 {
		for _, typ := range types[1:] {
			w.link(instanceOf, e, typ)
		}
	}
	for _, super := range w.space.Supertypes(e) {
		w.link(supertypeOf, super, e)
	}
	if m := w.space.Multiplicity(e); m != model.ManyToMany {
		w.startFact(multiplicity, e)
		w.put(m.String() + ");\n")
	}
	if w.space.IsAggregation(e) {
		w.startFact(isAggregation, e)
		w.put("true);\n")
	}
	if other := w.space.Inverse(e); other != model.None && (w.space.Serial(other) <= w.space.Serial(e) || !w.is(other, declared)) {
		w.link(inverse, other, e)
	}
}

func (w *writer) startFact(kind factKind, first model.ID) {
	w.indent()
	w.put(factWords()[kind] + "(")
	w.path(first)
	w.put(", ")
}

func (w *writer) link(kind factKind, first, second model.ID) {
	w.startFact(kind, first)
	w.path(second)
	w.put(");\n")
}

func (w *writer) name(e model.ID) { w.text = appendName(w.text, w.checked(e, w.nameOf(e))) }

// checked returns the name or value of e, after making sure that it is text.
func (w *writer) checked(e model.ID, text string) string {
	if w.err == nil && !utf8.ValidString(text) {
		w.err = diag.Errorf(diag.Position{}, whole.CodeBadCharacter, "the name or value of %q is not Unicode text: %.40q", w.space.FQN(e), text)
	}
	return text
}
