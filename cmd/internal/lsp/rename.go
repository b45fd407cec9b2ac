package lsp

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/srctext"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
)

func (a *analysis) prepareRename(params queryParams) (renameRange, error) {
	o, err := a.renamable(params.Position)
	if err != nil {
		return renameRange{}, err
	}
	return renameRange{rangeOf(o), o.Text()}, nil
}

func (a *analysis) renamable(p position) (occurrence, error) {
	o, ok := a.at(p)
	_, inLibrary := a.workspace.library.read(a.identify(o.target).path)
	switch {
	case !ok:
		return o, errors.New("there is no variable, member or machine here to rename")
	case o.element != model.None:
		return o, fmt.Errorf("%s belongs to a metamodel, so it cannot be renamed from a script", o.Name)
	case o.function != "" || inLibrary:
		return o, fmt.Errorf("%s belongs to the standard library, so it cannot be renamed", o.Name)
	case isMain(o.member):
		return o, errors.New("a script starts at main, so that rule cannot be renamed")
	}
	return o, nil
}

func isRule(m ast.Member) bool { return m != nil && m.Keyword() == "rule" }

func isMain(m ast.Member) bool { return isRule(m) && m.Declaration().Name.Name == "main" }

// rename makes the edits on trial and checks the scripts again. That finds
// every kind of clash without a second copy of the scoping rules.
func (a *analysis) rename(params queryParams) (workspaceEdit, error) {
	var none workspaceEdit
	o, err := a.renamable(params.Position)
	if err != nil {
		return none, err
	}
	if err := a.checkName(o, params.NewName); err != nil {
		return none, err
	}
	edit := workspaceEdit{map[string][]textEdit{}}
	trial := a.workspace.fork()
	scripts, id := a.mayUse(o), a.identify(o.target)
	for _, script := range scripts {
		uses := script.uses(id, o.Name)
		if at, ok := script.unparsed(o, uses); ok {
			return none, fmt.Errorf("%s may be used at %s, which has a syntax error; mend that first", o.Name, short(at.Pos()))
		}
		var text strings.Builder
		done := 0
		for _, use := range uses {
			name := params.NewName
			if use.inString {
				name = unquoted(name)
			}
			at := a.workspace.locate(use)
			edit.Changes[at.URI] = append(edit.Changes[at.URI], textEdit{at.Range, name})
			text.WriteString(script.src.Text[done:use.Start] + name)
			done = use.End
		}
		trial.documents[script.src.Name] = &document{textDocument: textDocument{Text: text.String() + script.src.Text[done:]}}
	}
	for _, before := range scripts {
		after, err := trial.analysis(before.src.Name)
		if err == nil {
			err = sameMeaning(before, after)
		}
		if err != nil {
			return none, fmt.Errorf("cannot rename %s to %s: %w", o.Name, params.NewName, err)
		}
	}
	return edit, nil
}

func (a *analysis) checkName(o occurrence, name string) error {
	text := srctext.New("", name)
	ws := wordsOf(ast.Span{Src: text, End: len(name)})
	switch {
	case len(ws) != 1 || ws[0].kind != scan.Name || ws[0].Text() != name || len(ws[0].name().Parts) > 1:
		return fmt.Errorf("%q is not a name", name)
	case o.variable != nil && (name == "_" || !scan.IsVariable(name)):
		return fmt.Errorf("%s is not a variable's name, which starts with a capital letter", name)
	case isRule(o.member) && unquoted(name) == "main" && a.findMember(o.member.Declaration().Machine, "rule", "main") != nil:
		return errors.New("the machine has a rule main already")
	}
	return nil
}

// fork returns a workspace whose documents can be replaced without harm to w.
func (w *workspace) fork() *workspace {
	fork := *w
	fork.documents = maps.Clone(w.documents)
	return &fork
}

// unparsed returns a place where a syntax error may hide a use of a target.
func (a *analysis) unparsed(of occurrence, uses []occurrence) (ast.Span, bool) {
	if i := slices.IndexFunc(uses, func(o occurrence) bool { return o.guessed }); i >= 0 {
		return uses[i].Span, true
	}
	if of.variable != nil || !a.problems.HasErrors() {
		return ast.Span{}, false
	}
	if _, problems := lang.Parse(a.src.Name, []byte(a.src.Text)); !problems.HasErrors() {
		return ast.Span{}, false
	}
	known := map[int]bool{}
	for _, o := range a.index() {
		known[o.Start] = true
	}
	for _, w := range wordsOf(a.program.Main.File.Span) {
		if w.kind == scan.Name && slices.ContainsFunc(w.name().Parts, func(part ast.Ident) bool {
			return part.Name == of.Name && !known[part.Start]
		}) {
			return w.Span, true
		}
	}
	return ast.Span{}, false
}

// sameMeaning checks that a script has no new error after an edit, and that two
// names stand for one thing exactly if they did before.
func sameMeaning(before, after *analysis) error {
	known := map[diag.Code]int{}
	for _, problem := range before.problems {
		known[problem.Code]++
	}
	for _, problem := range after.problems {
		if known[problem.Code]--; known[problem.Code] < 0 && problem.Severity == diag.Error {
			return fmt.Errorf("%s: %s", short(problem.Pos), problem.Message)
		}
	}
	old, renamed := before.index(), after.index()
	forth, back := map[identity]identity{}, map[identity]identity{}
	for i, o := range old[:min(len(old), len(renamed))] {
		from, to := before.identify(o.target), after.identify(renamed[i].target)
		_, seenFrom := forth[from]
		if _, seenTo := back[to]; !seenFrom && !seenTo {
			forth[from], back[to] = to, from
		} else if forth[from] != to {
			return fmt.Errorf("it would clash with %s at %s", o.Name, short(o.Pos()))
		}
	}
	if len(old) != len(renamed) {
		return fmt.Errorf("it would change the meaning of %s", filepath.Base(before.src.Name))
	}
	return nil
}

// short returns a position without its folder.
func short(at diag.Position) string {
	at.File = filepath.Base(at.File)
	return at.String()
}
