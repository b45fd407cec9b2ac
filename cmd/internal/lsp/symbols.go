package lsp

import (
	"cmp"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
)

// mostSymbols bounds the answer to a search. An editor asks again as the query grows.
const mostSymbols = 1000

func (a *analysis) outline(queryParams) ([]documentSymbol, error) {
	m := a.program.Main
	machine := documentSymbol{
		Name: m.Name.Name, Detail: "machine", Kind: kindMachine.style().symbol,
		Range: rangeOf(m), SelectionRange: rangeOf(m.Name), Children: []documentSymbol{},
	}
	for _, member := range m.Members {
		machine.Children = append(machine.Children, memberSymbol(member))
	}
	if machine.Name == "" { // the header does not parse
		return machine.Children, nil
	}
	return []documentSymbol{machine}, nil
}

// memberSymbol has the member's inline patterns as its children.
func memberSymbol(m ast.Member) documentSymbol {
	name := m.Declaration().Name
	symbol := documentSymbol{
		Name: cmp.Or(strings.TrimSpace(name.Name), name.Text()), Detail: signature(m), Kind: memberKind(m).style().symbol,
		Range: rangeOf(m), SelectionRange: rangeOf(name),
	}
	ast.Inspect(m, func(n ast.Node) bool {
		inline, ok := n.(*ast.Pattern)
		if ok = ok && n != m; ok {
			symbol.Children = append(symbol.Children, memberSymbol(inline))
		}
		return !ok
	})
	return symbol
}

func (w *workspace) symbols(params symbolParams) ([]symbolInformation, error) {
	found := []symbolInformation{}
	add := func(name ast.Ident, k kind, container string) {
		if name.Name != "" && len(found) < mostSymbols && matches(name.Name, params.Query) {
			found = append(found, symbolInformation{name.Name, k.style().symbol, w.locate(name), container})
		}
	}
	for _, path := range w.scripts() {
		data, _ := w.read(path) // a file that cannot be read has no symbols
		file, _ := lang.Parse(path, data)
		add(file.Machine.Name, kindMachine, "")
		for _, m := range file.Machine.Members {
			add(m.Declaration().Name, memberKind(m), file.Machine.FullName())
		}
	}
	return found, nil
}

// matches reports whether a name has the letters of a query in order, in any case.
func matches(name, query string) bool {
	rest := strings.ToLower(name)
	for _, r := range strings.ToLower(query) {
		var ok bool
		if _, rest, ok = strings.Cut(rest, string(r)); !ok {
			return false
		}
	}
	return true
}
