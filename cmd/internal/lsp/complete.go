package lsp

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/srctext"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
)

// A completer collects what can stand at the cursor, the likeliest first. The
// editor picks out what fits the letters typed so far.
type completer struct {
	*analysis
	qualifier []string  // the parts before the last dot
	replaced  textRange // what has been typed of the last part
	items     []completionItem
}

func (a *analysis) complete(params queryParams) (completionList, error) {
	c := &completer{analysis: a, items: []completionItem{}}
	cursor := offsetOf(a.src.Text, params.Position)
	start := 0
	for _, m := range a.program.Main.Members {
		if m.Loc().Start < cursor {
			start = m.Loc().Start
		}
	}
	// With one more letter, the last token is the name that is being typed, even
	// if none of it is there yet. In a comment, a string or a number it is not.
	probe := srctext.New("", a.src.Text[start:cursor]+"x")
	ws := wordsOf(ast.Span{Src: probe, End: len(probe.Text)})
	last := len(ws) - 1
	if last < 0 || ws[last].End < len(probe.Text) || ws[last].kind != scan.Name {
		return completionList{Items: c.items}, nil
	}
	name := ws[last].name()
	c.qualifier, c.replaced = name.Names()[:len(name.Parts)-1], rangeOf(a.span(start+name.Last().Start, cursor))

	ctx := newContext()
	for i := range last {
		ctx.step(ws, i)
	}
	at := ctx.place()
	if at == atMember && start == 0 && !slices.ContainsFunc(ws, func(w word) bool { return w.Text() == "{" }) {
		at = atFileStart
	}
	if ctx.block().holds == constraints {
		ctx.block().lasting = append(ctx.block().lasting, a.variablesAfter(cursor)...)
	}
	c.offer(at, ctx.variables())
	return completionList{Items: c.items}, nil
}

// variablesAfter returns those in the rest of a pattern's body, where the order
// of the lines means nothing.
func (a *analysis) variablesAfter(cursor int) []string {
	end := len(a.src.Text)
	for _, m := range slices.Backward(a.program.Main.Members) {
		if m.Loc().Start >= cursor {
			end = m.Loc().Start
		}
	}
	var names []string
	ws, depth := wordsOf(a.span(cursor, end)), 0
	for i := 0; i < len(ws) && depth >= 0; i++ {
		switch text := ws.text(i); {
		case text == "{":
			depth++
		case text == "}":
			depth--
		case depth == 0 && ws[i].Start > cursor && isVariable(ws, i):
			names = append(names, text)
		}
	}
	return names
}

func (c *completer) offer(at place, variables []string) {
	if len(c.qualifier) == 0 && at&(atTerm|atUpdate|atConstraint) != 0 {
		for _, name := range variables {
			c.add(name, kindVariable, description{})
		}
	}
	switch {
	case at == atPattern:
		c.addMembers("pattern")
	case at == atRule:
		c.addMembers("rule")
	case at == atGTRule:
		c.addMembers("gtrule")
	case at&(atTerm|atUpdate) != 0:
		c.addMembers("asmfunction")
	}
	if at&(atConstraint|atCreation|atType|atImport) != 0 {
		c.addElements(c.qualifier)
	}
	if len(c.qualifier) == 0 {
		c.addKeywords(at)
	}
	if at&(atTerm|atStatement) != 0 {
		c.addFunctions(at)
	}
	if at&atTerm != 0 {
		c.addElements(c.qualifier)
	}
	if at == atType && len(c.qualifier) == 0 {
		c.addElements([]string{"datatypes"})
	}
}

func (c *completer) add(text string, k kind, d description) {
	c.items = append(c.items, completionItem{
		Label: text, Kind: k.style().completion, Detail: d.head, Documentation: d.doc,
		SortText: fmt.Sprintf("%06d", len(c.items)), TextEdit: textEdit{c.replaced, text},
	})
}

func (c *completer) addKeywords(at place) {
	for _, k := range keywords() {
		if k.places&at != 0 {
			c.add(strings.TrimPrefix(k.text, "@"), kindKeyword, description{doc: k.doc})
		}
	}
}

func (c *completer) addFunctions(at place) {
	prefix := strings.Join(append(slices.Clip(c.qualifier), ""), ".")
	for _, f := range functions() {
		name, _, _ := strings.Cut(f.head, "(")
		if rest, ok := strings.CutPrefix(name, prefix); ok && (at&atTerm != 0 || takesTrigger(name)) {
			c.add(rest, kindFunction, f)
		}
	}
}

func (c *completer) addElements(owner []string) {
	below := c.bindings.Below(owner)
	for _, name := range slices.Sorted(maps.Keys(below)) {
		if e := below[name]; e != model.None {
			c.add(quoted(name), c.kindOf(target{element: e}), c.describeElement(e))
		} else {
			c.add(quoted(name), kindMachine, description{head: "package " + name})
		}
	}
}

// addMembers offers the members of one kind, and the machines that have some.
func (c *completer) addMembers(keyword string) {
	home := c.program.Main
	if len(c.qualifier) > 0 {
		if home = c.loadMachine(c.qualifier); home == nil {
			return
		}
	}
	for _, m := range home.Members {
		if m.Keyword() == keyword {
			c.add(m.Declaration().Name.Text(), memberKind(m), c.describe(target{member: m}))
		}
	}
	if len(c.qualifier) > 0 {
		return
	}
	for _, m := range c.machinesInReach() {
		if slices.ContainsFunc(m.Members, func(m ast.Member) bool { return m.Keyword() == keyword }) {
			c.add(m.Name.Text(), kindMachine, c.describe(target{machine: m}))
		}
	}
}

// machinesInReach returns those that the script calls, and the libraries that it
// could: the machines without a main.
func (a *analysis) machinesInReach() []*ast.Machine {
	w := a.workspace
	var paths []string
	for _, folder := range append([]string{filepath.Dir(a.src.Name)}, w.inputs.Include...) {
		paths = append(paths, scriptsIn(folder, false)...)
	}
	machines := slices.Clone(a.program.Machines)
	for _, path := range append(paths, w.library.scripts()...) {
		name := strings.TrimSuffix(filepath.Base(path), string(filekind.Script))
		if machineNamed(machines, []string{name}) != nil || path == a.src.Name {
			continue
		}
		data, _ := w.read(path) // a file that cannot be read has no machine
		if file, _ := lang.Parse(path, data); file.Machine.Name.Name == name && !slices.ContainsFunc(file.Machine.Members, isMain) {
			machines = append(machines, file.Machine)
		}
	}
	return machines[1:]
}
