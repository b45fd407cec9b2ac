// Package merge adds the elements that a VTML or VPML file declares to a space
// that may hold some of them already.
//
// A declaration merges with the element that has its fully qualified name. The
// exceptions are names that say nothing about identity: generated ones, and
// those of root objects and proxies. Such a newcomer gets a suffix instead.
package merge

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// The codes for declarations that cannot be carried out.
const (
	CodeDuplicate diag.Code = "duplicate-name"
	CodeConflict  diag.Code = "merge-conflict"
	CodeRefused   diag.Code = "bad-declaration"
)

// A refusal is an error that has a code of its own.
type refusal struct {
	code    diag.Code
	message string
}

func (r *refusal) Error() string { return r.message }

func refuse(code diag.Code, format string, args ...any) error {
	return &refusal{code, fmt.Sprintf(format, args...)}
}

// Code returns the code for an error of a Builder or of its space.
func Code(err error) diag.Code {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r.code
	}
	return CodeRefused
}

// A Builder carries out the declarations of one file.
type Builder struct {
	space              *model.Space
	resources, proxies model.ID
	states             []state           // by ID
	aliases            map[slot]model.ID // the elements that could not have their names
}

type slot struct {
	owner model.ID
	name  string
}

// A state says what the file has to do with an element.
type state uint8

const (
	foreign state = iota // nothing
	merged               // it was there, and the file declares it too
	unnamed              // the file made it, but did not choose the name that it has
	named                // the file made and named it
)

// New returns a builder for one file.
func New(space *model.Space) *Builder {
	return &Builder{
		space:     space,
		resources: space.Lookup("nemf.resources"),
		proxies:   space.Lookup("nemf.ecore.proxies"),
		aliases:   map[slot]model.ID{},
	}
}

func (b *Builder) state(e model.ID) state {
	if int(e) < len(b.states) {
		return b.states[e]
	}
	return foreign
}

func (b *Builder) setState(e model.ID, s state) {
	if missing := int(e) + 1 - len(b.states); missing > 0 {
		b.states = append(b.states, make([]state, missing)...)
	}
	b.states[e] = s
}

// Child is like [model.Space.Child], but goes by the names that the file uses.
func (b *Builder) Child(owner model.ID, name string) model.ID {
	if e, ok := b.aliases[slot{owner, name}]; ok {
		return e
	}
	if e := b.space.Child(owner, name); b.state(e) != unnamed {
		return e
	}
	return model.None
}

// Merges reports whether a declaration would merge with an existing element.
func (b *Builder) Merges(owner model.ID, name string) bool {
	e := b.Child(owner, name)
	return e != model.None && b.state(e) == foreign &&
		owner != b.resources && owner != b.proxies && !whole.IsGenerated(name)
}

// Reserve creates an element whose owner is not known yet, so that it has its
// place in the order of creation.
func (b *Builder) Reserve(relation bool) (model.ID, error) {
	return b.Declare(Declaration{Relation: relation, Owner: model.Root})
}

// A Declaration is an entity or a relation of a file.
type Declaration struct {
	Relation bool
	Owner    model.ID // the parent or the source
	Name     string   // empty for a generated one
	Target   model.ID // None if SetTarget is to follow
	Reserved model.ID // from Reserve, or None
}

// Declare returns the element for a declaration, which it creates if need be.
func (b *Builder) Declare(d Declaration) (model.ID, error) {
	namesake := b.Child(d.Owner, d.Name)
	switch {
	case namesake == model.None:
	case b.state(namesake) != foreign:
		return model.None, refuse(CodeDuplicate, "%s is declared twice", b.space.FQN(namesake))
	case b.Merges(d.Owner, d.Name):
		return namesake, b.merge(namesake, d)
	}
	e, err := b.place(d)
	if err != nil {
		return model.None, err
	}
	if b.setState(e, unnamed); d.Name == "" {
		return e, nil
	}
	return e, b.name(e, d.Owner, d.Name)
}

func (b *Builder) merge(e model.ID, d Declaration) error {
	b.setState(e, merged)
	switch {
	case b.space.IsRelation(e) != d.Relation:
		return refuse(CodeConflict, "%s is in the model space already, as %s", b.space.FQN(e), whole.Kind(b.space, e))
	case d.Reserved != model.None && !d.Relation:
		return refuse(CodeConflict, "%s is in the model space already; to add to it, declare it below its parent", b.space.FQN(e))
	case d.Reserved != model.None:
		if err := b.space.Delete(d.Reserved); err != nil {
			return err
		}
	}
	if d.Target == model.None {
		return nil
	}
	return b.SetTarget(e, d.Target)
}

func (b *Builder) place(d Declaration) (model.ID, error) {
	target := cmp.Or(d.Target, model.Root)
	switch e := d.Reserved; {
	case e != model.None && d.Relation:
		return e, cmp.Or(b.space.SetSource(e, d.Owner), b.space.SetTarget(e, target))
	case e != model.None:
		return e, b.space.Move(e, d.Owner)
	case d.Relation:
		return b.space.NewRelation(model.None, d.Owner, target)
	}
	return b.space.NewEntity(model.None, d.Owner)
}

func (b *Builder) name(e, owner model.ID, name string) error {
	// A sibling that has the name by chance makes way.
	if other := b.space.Child(owner, name); other != e && b.state(other) == unnamed {
		if err := b.space.Rename(other, name+"_0"); err != nil {
			return err
		}
	}
	if err := b.space.Rename(e, name); err != nil {
		return err
	}
	if b.space.Name(e) == name {
		b.setState(e, named)
	} else {
		b.aliases[slot{owner, name}] = e
	}
	return nil
}

// SetTarget gives a declared relation its target.
func (b *Builder) SetTarget(relation, target model.ID) error {
	if old := b.space.Target(relation); b.state(relation) == merged && old != target {
		return refuse(CodeConflict, "%s is in the model space already, and leads to %s", b.space.FQN(relation), b.space.FQN(old))
	}
	return b.space.SetTarget(relation, target)
}

// SetValue gives a declared entity its value. An empty one says nothing.
func (b *Builder) SetValue(e model.ID, value string) error {
	switch old := b.space.Value(e); {
	case value == "" || value == old:
		return nil
	case old != "":
		return refuse(CodeConflict, "%s is in the model space already, with the value %.40q", b.space.FQN(e), old)
	}
	return b.space.SetValue(e, value)
}
