package vtml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
)

// An effort says how hard a path is looked for.
type effort bool

const (
	// quick tries only the nearest place that has the first name of the path.
	quick effort = false
	// thorough tries every place, loads packages, and sees inherited relations.
	thorough effort = true
)

// resolve looks for a path in the enclosing entities, the imports and the root.
// It returns None if there is no such element, or if imports offer two: rivals.
func (r *reader) resolve(in *scope, at span, how effort) (e model.ID, rivals []model.ID) {
	path, absolute := strings.CutPrefix(r.text(at), ".")
	if absolute {
		return r.walk(model.Root, path, how), nil
	}
	first, rest := cutName(path)
	for ; in != nil && in.entity != model.None; in = in.outer {
		if start := r.child(in.entity, first, how); start != model.None {
			if e = r.walk(start, rest, how); e != model.None || how == quick {
				return e, nil
			}
		}
	}
	offered := false
	for _, imported := range r.imported {
		start := r.child(imported, first, how)
		if start == model.None {
			continue
		}
		found := r.walk(start, rest, how)
		if e != model.None && found != model.None && found != e {
			return model.None, []model.ID{e, found}
		}
		e, offered = cmp.Or(e, found), true
	}
	if e != model.None || offered && how == quick {
		return e, nil
	}
	return r.walk(model.Root, path, how), nil
}

// need resolves a path once all is declared, and reports a failure.
func (r *reader) need(in *scope, at span) model.ID {
	e, _ := r.resolve(in, at, quick)
	if e != model.None {
		return e
	}
	e, rivals := r.resolve(in, at, thorough)
	path := r.text(at)
	if e != model.None || r.reported[path] || r.log.Full() {
		return e
	}
	if r.reported[path] = true; rivals != nil {
		r.errorf(at, codeAmbiguous, "%s may be %s or %s", path, r.space.FQN(rivals[0]), r.space.FQN(rivals[1])).
			Hint("write more of the name")
	} else if !r.incomplete {
		r.errorf(at, codeUnknown, "nothing is named %.200s here", path).Hint(r.hint(in, path))
	}
	return model.None
}

func (r *reader) walk(from model.ID, path string, how effort) model.ID {
	reached, rest := r.walkAsFar(from, path, how)
	if rest != "" {
		return model.None
	}
	return reached
}

// walkAsFar follows a path, and returns the part of it that leads nowhere.
func (r *reader) walkAsFar(from model.ID, path string, how effort) (reached model.ID, rest string) {
	for path != "" {
		name, rest := cutName(path)
		next := r.child(from, name, how)
		if next == model.None {
			break
		}
		from, path = next, rest
	}
	return from, path
}

func (r *reader) child(owner model.ID, name string, how effort) model.ID {
	if e := r.builder.Child(owner, name); e != model.None || how == quick {
		return e
	}
	if owner == r.packages && r.load(name) {
		return r.builder.Child(owner, name)
	}
	for _, super := range r.space.AllSupertypes(owner) {
		if e := r.builder.Child(super, name); r.space.IsRelation(e) {
			return e
		}
	}
	return model.None
}

// load reports whether it has added a package.
func (r *reader) load(name string) bool {
	if r.LoadPackage == nil || r.tried[name] || r.log.Full() {
		return false
	}
	r.tried[name] = true
	found, err := r.LoadPackage(strings.Clone(name))
	if err == nil {
		return found
	}
	r.incomplete = true
	problems := diag.From(err)
	if !problems.HasErrors() {
		problems = diag.List{diag.Errorf(diag.Position{File: r.Name}, codeUnknown, "cannot load the package %s: %v", name, err)}
	}
	for _, d := range problems {
		r.log.Add(d)
	}
	return false
}

// addImports takes up the imports that can be found by now. An import is an
// absolute name, or else relative to the namespace or to another import.
func (r *reader) addImports(how effort) {
	r.imports = slices.DeleteFunc(r.imports, func(at span) bool {
		e := r.walk(model.Root, strings.TrimPrefix(r.text(at), "."), how)
		if e == model.None && how == thorough {
			e, _ = r.resolve(r.top, at, how)
		}
		if e != model.None && !slices.Contains(r.imported, e) {
			r.imported = append(r.imported, e)
		}
		return e != model.None
	})
}

func (r *reader) reportImports() {
	r.addImports(thorough)
	for _, at := range r.imports {
		r.need(r.top, at)
	}
	r.incomplete = r.incomplete || len(r.imports) > 0
}
