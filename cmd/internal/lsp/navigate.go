package lsp

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/model"
)

func (a *analysis) definition(params queryParams) ([]location, error) {
	o, _ := a.at(params.Position)
	return a.declaredAt(o.target), nil
}

// declaredAt returns the place that declares a target, if there is one.
func (a *analysis) declaredAt(t target) []location {
	if name, ok := t.declaration(); ok {
		return []location{a.workspace.locate(name)}
	}
	if at, ok := a.store.Position(t.element); ok && t.element != model.None {
		return []location{a.locate(at, at)}
	}
	return []location{}
}

func (a *analysis) references(params queryParams) ([]location, error) {
	found := []location{}
	o, ok := a.at(params.Position)
	if !ok {
		return found, nil
	}
	if params.Context.IncludeDeclaration {
		found = a.declaredAt(o.target)
	}
	id := a.identify(o.target)
	for _, script := range a.mayUse(o) {
		for _, use := range script.uses(id, o.Name) {
			if !use.declares() {
				found = append(found, a.workspace.locate(use))
			}
		}
	}
	return found, nil
}

func (a *analysis) highlights(params queryParams) ([]highlight, error) {
	found := []highlight{}
	if o, ok := a.at(params.Position); ok {
		for _, use := range a.uses(a.identify(o.target), o.Name) {
			found = append(found, highlight{rangeOf(use)})
		}
	}
	return found, nil
}

// uses returns the occurrences of a target, which has a name, in the script.
func (a *analysis) uses(id identity, name string) []occurrence {
	var found []occurrence
	for _, o := range a.index() {
		if o.Name == name && a.identify(o.target) == id {
			found = append(found, o)
		}
	}
	return found
}

// mayUse returns the scripts in which the target of an occurrence may occur.
func (a *analysis) mayUse(o occurrence) []*analysis {
	scripts := []*analysis{a}
	if o.variable != nil {
		return scripts
	}
	w := a.workspace
	paths := w.scripts()
	if name, ok := o.declaration(); ok {
		paths = append(paths, w.library.path(name.Src.Name))
	}
	for _, m := range a.program.Machines {
		paths = append(paths, w.library.path(m.Src.Name))
	}
	for _, path := range slices.DeleteFunc(sortedSet(paths), func(path string) bool { return path == a.src.Name }) {
		if text := w.source(path).Text; strings.Contains(text, o.Name) || strings.Contains(text, o.Text()) {
			if script, err := w.analysis(path); err == nil {
				scripts = append(scripts, script)
			}
		}
	}
	return scripts
}
