package vpml

import (
	"context"
	"io"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/merge"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// ReadOptions connect [Read] to its caller.
type ReadOptions struct {
	// Declared, if it is not nil, is told the line on which each element starts.
	Declared func(e model.ID, line int)
}

// Read adds the elements of a VPML document to space, in the order of their
// ids. Each merges with an element that has its fully qualified name, unless it
// is directly in nemf.resources or its name is a generated one.
//
// The faults of the document come as diagnostics whose positions carry name.
// After an error, space may hold a part of the document.
func Read(ctx context.Context, space *model.Space, name string, in io.Reader, opts ReadOptions) (warnings diag.List, err error) {
	tree, err := xmlscan.ReadTree(name, in)
	if err != nil {
		return nil, err
	}
	doc := &document{tree: tree, byID: map[int64]*record{}, ignored: map[string]bool{}}
	if err := doc.parse(ctx); err != nil {
		return nil, err
	}
	r := &reader{document: doc, ReadOptions: opts, space: space, builder: merge.New(space)}
	for _, step := range []func(*record){r.mergeFrom, r.create, r.place, r.finish} {
		if problems := doc.log.List(); problems != nil {
			return nil, problems
		}
		for i, record := range doc.records {
			if err := whole.Poll(ctx, i); err != nil {
				return nil, err
			}
			step(record)
		}
	}
	return doc.warnings, doc.log.List().Err()
}

// A reader adds records to a space. Ids point forward too, so it takes several passes.
type reader struct {
	*document
	ReadOptions
	space   *model.Space
	builder *merge.Builder
}

func (r *reader) check(at *record, err error) {
	if err != nil {
		r.errorf(at.xml, merge.Code(err), "%v", err)
	}
}

// mergeFrom finds the elements that are in the space already for a record and
// its owners, outermost first.
func (r *reader) mergeFrom(rec *record) {
	var chain []*record
	for ; !rec.placed && !rec.sought; rec = rec.owner {
		rec.sought, chain = true, append(chain, rec)
	}
	for _, rec := range slices.Backward(chain) {
		if !rec.owner.placed || !r.builder.Merges(rec.owner.element, rec.name) {
			return
		}
		r.place(rec)
	}
}

// create makes an element, which waits for place if its owner comes later.
func (r *reader) create(rec *record) {
	if rec.owner.element != model.None {
		r.place(rec)
		return
	}
	var err error
	rec.element, err = r.builder.Reserve(rec.isRelation())
	r.check(rec, err)
}

func (r *reader) place(rec *record) {
	if rec.placed {
		return
	}
	d := merge.Declaration{Relation: rec.isRelation(), Owner: rec.owner.element, Name: rec.name, Reserved: rec.element}
	if rec.target != nil {
		d.Target = rec.target.element
	}
	e, err := r.builder.Declare(d)
	if r.check(rec, err); err == nil {
		rec.element, rec.placed = e, true
	}
}

func (r *reader) finish(rec *record) {
	e := rec.element
	for _, typ := range rec.types {
		r.check(rec, r.space.AddType(e, typ.element))
	}
	for _, super := range rec.supertypes {
		r.check(rec, r.space.AddSupertype(e, super.element))
	}
	if rec.isRelation() {
		r.finishRelation(rec)
	} else {
		r.check(rec, r.builder.SetValue(e, rec.value))
	}
	if r.Declared != nil {
		r.Declared(e, r.tree.Position(rec.xml).Line)
	}
}

// finishRelation leaves a merged relation the markers that the file does not set.
func (r *reader) finishRelation(rec *record) {
	r.check(rec, r.builder.SetTarget(rec.element, rec.target.element))
	if rec.multiplicity != model.ManyToMany {
		r.check(rec, r.space.SetMultiplicity(rec.element, rec.multiplicity))
	}
	if rec.aggregation {
		r.check(rec, r.space.SetAggregation(rec.element, true))
	}
	if rec.inverse != nil {
		r.check(rec, r.space.SetInverse(rec.element, rec.inverse.element))
	}
}
