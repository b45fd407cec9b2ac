package vtml

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/srctext"
	"github.com/vtcl-go/vtcl/internal/textenc"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/merge"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// ReadOptions connect [Read] to its caller. Each function may be nil.
type ReadOptions struct {
	// LoadPackage is asked to add nemf.packages.NAME to the space when the text
	// needs it and does not declare it.
	LoadPackage func(name string) (found bool, err error)
	// PackageNames returns the names that LoadPackage would find, for hints.
	PackageNames func() []string
	// Declared is told the line on which each element is declared.
	Declared func(e model.ID, line int)
}

// Read adds what a VTML text declares to space. A declaration merges with an
// element that has its fully qualified name, unless it is directly in
// nemf.resources or its name is a generated one. Entities are created in the
// order of the text, and so are relations.
//
// The faults of the text come as one [diag.List] whose positions carry name.
// After an error, space may hold a part of the text.
func Read(ctx context.Context, space *model.Space, name string, r io.Reader, opts ReadOptions) error {
	data, err := io.ReadAll(io.LimitReader(r, maxSize+1))
	if err != nil {
		return err
	}
	text := textenc.Decode(data)
	if max(len(data), len(text)) > maxSize {
		return diag.List{diag.Errorf(diag.Position{File: name}, codeLimit, "the file is larger than the limit of 2 GiB")}
	}
	src := &source{Source: srctext.New(name, text)}
	parsed, err := parse(ctx, src)
	if parsed != nil {
		err = newReader(space, src, parsed, opts).read(ctx)
	}
	return cmp.Or(err, src.log.List().Err())
}

// A reader carries out a parsed file. It makes all entities, then all
// relations, and only then types them, so that any name may point forward.
type reader struct {
	*source
	*file
	ReadOptions
	space    *model.Space
	builder  *merge.Builder
	packages model.ID
	imported []model.ID

	tried      map[string]bool // the names given to LoadPackage
	reported   map[string]bool // the paths reported as unknown
	incomplete bool            // an import or a package has failed, so unknown names are no news
	aimless    []*relation     // placed before their targets were
}

func newReader(space *model.Space, src *source, parsed *file, opts ReadOptions) *reader {
	return &reader{
		source: src, file: parsed, ReadOptions: opts,
		space: space, builder: merge.New(space), packages: space.Lookup("nemf.packages"),
		tried: map[string]bool{}, reported: map[string]bool{},
	}
}

func (r *reader) read(ctx context.Context) error {
	if !r.enterNamespace() {
		return nil
	}
	if err := settle(ctx, r, r.entities, r.placeEntity); err != nil {
		return err
	}
	r.addImports(thorough)
	if err := settle(ctx, r, r.relations, r.placeRelation); err != nil {
		return err
	}
	r.reportImports()
	if err := each(ctx, r.aimless, r.aim); err != nil {
		return err
	}
	// Inheritance comes first, since a type may be named through a subtype.
	return cmp.Or(
		each(ctx, r.facts, r.inherit),
		each(ctx, r.entities, func(e *entity) { r.finish(&e.declaration, span{}) }),
		each(ctx, r.relations, func(rel *relation) { r.finish(&rel.declaration, rel.target) }),
		each(ctx, r.facts, r.state))
}

func each[T any](ctx context.Context, statements []T, do func(T)) error {
	for i, statement := range statements {
		if err := whole.Poll(ctx, i); err != nil {
			return err
		}
		do(statement)
	}
	return nil
}

// settle places declarations, going over those whose owners are missing until
// no more can be placed. A round is thorough only when a quick one has placed
// nothing, so that no name means something far while the near thing is to come.
func settle[T any](ctx context.Context, r *reader, waiting []T, place func(T, effort) bool) error {
	for how := quick; len(waiting) > 0; {
		var left []T
		err := each(ctx, waiting, func(d T) {
			if !place(d, how) {
				left = append(left, d)
			}
		})
		switch stuck := len(left) == len(waiting); {
		case err != nil || stuck && how == thorough:
			return err
		case stuck:
			how = thorough
		default:
			how = quick
		}
		r.addImports(how)
		waiting = left
	}
	return nil
}

// check reports an error of the space or the builder, and whether there was none.
func (r *reader) check(at span, err error) bool {
	if err == nil {
		return true
	}
	code := merge.Code(err)
	if d := r.errorf(at, code, "%v", err); code == merge.CodeDuplicate {
		d.Hint("siblings need different names; write _ where any name will do")
	}
	return false
}

// enterNamespace finds the namespace, and creates what is missing of it.
func (r *reader) enterNamespace() bool {
	if r.namespace.absent() {
		return true
	}
	owner := model.Root
	for path := strings.TrimPrefix(r.text(r.namespace), "."); path != ""; {
		var name string
		name, path = cutName(path)
		next := r.child(owner, name, thorough)
		if next == model.None {
			var err error
			if next, err = r.builder.Declare(merge.Declaration{Owner: owner, Name: strings.Clone(name)}); !r.check(r.namespace, err) {
				return false
			}
		}
		owner = next
	}
	r.top.entity = owner
	return true
}

func (r *reader) placeEntity(e *entity, how effort) bool {
	parent := cmp.Or(e.scope.entity, model.Root)
	if !e.owner.absent() {
		parent, _ = r.resolve(e.scope, e.owner, how)
	}
	r.place(&e.declaration, merge.Declaration{Owner: parent})
	if e.block != nil {
		e.block.entity = e.element
	}
	if e.placed && !e.value.absent() {
		r.check(e.value, r.builder.SetValue(e.element, strings.Clone(unquote(r.text(e.value)))))
	}
	return e.placed
}

func (r *reader) placeRelation(rel *relation, how effort) bool {
	source, _ := r.resolve(rel.scope, rel.owner, how)
	target, _ := r.resolve(rel.scope, rel.target, quick)
	if r.place(&rel.declaration, merge.Declaration{Relation: true, Owner: source, Target: target}) && target == model.None {
		r.aimless = append(r.aimless, rel)
	}
	return rel.placed
}

// place makes an element, and reports whether it has its owner and name. If the
// owner is None, or on an error, it is only reserved.
func (r *reader) place(d *declaration, with merge.Declaration) bool {
	if with.Owner != model.None {
		if name := r.text(d.name); name != anonymous {
			name, _ = cutName(name)
			with.Name = strings.Clone(name) // or the space would keep the whole text alive
		}
		with.Reserved, d.placed = d.element, true
		if e, err := r.builder.Declare(with); r.check(d.name, err) {
			d.element = e
			return true
		}
	}
	if d.element == model.None {
		var err error
		d.element, err = r.builder.Reserve(with.Relation)
		r.check(d.name, err)
	}
	return false
}

func (r *reader) aim(rel *relation) {
	if target := r.need(rel.scope, rel.target); target != model.None {
		r.check(rel.target, r.builder.SetTarget(rel.element, target))
	}
}

// finish types an element, and reports the ends of one that was never placed.
func (r *reader) finish(d *declaration, target span) {
	if !d.placed {
		if r.need(d.scope, d.owner) != model.None { // it is named through a supertype that came too late
			r.errorf(d.owner, codeUnknown, "name this end through the type that declares it")
		}
		if !target.absent() {
			r.need(d.scope, target)
		}
	}
	if !d.typ.absent() {
		if typ := r.need(d.scope, d.typ); typ != model.None {
			r.addType(d, typ)
		}
	}
	if r.Declared != nil {
		r.Declared(d.element, r.Line(int(d.name.start)))
	}
}

func (r *reader) addType(d *declaration, typ model.ID) {
	if r.space.IsRelation(typ) == r.space.IsRelation(d.element) {
		r.check(d.typ, r.space.AddType(d.element, typ))
		return
	}
	r.errorf(d.typ, merge.CodeRefused, "%s is %s, so it cannot be the type of %s",
		r.space.FQN(typ), whole.Kind(r.space, typ), whole.Kind(r.space, d.element)).Hint(arityHint)
}
