package lsp

import (
	"fmt"
	"strings"
	"testing"
)

func TestDefinition(t *testing.T) {
	e := start(t)
	// A wish is the file, and how the text at the place starts.
	for _, test := range []struct{ text, file, start string }{
		{"rule a() = call b‸(1);\nrule b() = skip;\n/*😀*/ rule b(in X) = skip;", "m.vtcl", "b(in X)"},
		{"rule a(in X) = let X = 2 in println(‸X);", "m.vtcl", "X = 2"},
		{"rule a() = call lib.gr‸eet(1, _);", "lib.vtcl", "greet("},
		{"rule a() = call lib.gr‸eet();", "lib.vtcl", "greet("},
		{"rule a() = call acme.l‸ib.greet(1, _);", "lib.vtcl", "lib {"},
		{"rule a() = println(lib.st‸ock(1));", "lib.vtcl", "stock/1"},
		{`rule a() = startTrigger("m.‸t"); @Trigger gtrule t() = { precondition find lib.item(I) }`, "m.vtcl", "t() ="},
		{"pattern p(E) = { find graphPatterns.Ed‸ge(E); }", "graphPatterns.vtcl", "Edge(Edge) ="},
		{"pattern p(I) = { shop.It‸em.label(_, I, _); }", "shop.ecore", `<eClassifiers xsi:type="ecore:EClass" name="Item"`},
		{"pattern p(I) = { shop.Item.la‸bel(_, I, _); }", "shop.ecore", `<eStructuralFeatures xsi:type="ecore:EAttribute" name="label"`},
		{"pattern p(I) = { sh‸op.Gone(I); }", "shop.ecore", "<ecore:EPackage"},
		{"pattern p(I) = { graph1.No‸de(I); }", "graph1.ecore", `<eClassifiers name="Node"`},
		{"pattern p(I) = { shop.It‸em(I) oops", "shop.ecore", `<eClassifiers xsi:type="ecore:EClass" name="Item"`},
		{"rule a(in X) = seq { call b(‸X) oops\nrule b(in Y) = skip;", "m.vtcl", "X) = seq"},
		{"rule a(in X) = seq { call ‸b(X) oops\nrule b(in Y) = skip;", "m.vtcl", "b(in Y)"},
		{"rule a() = call lib.gr‸eet(1,", "lib.vtcl", "greet("},
		{"rule a() = println(na‸me(nemf));", "", ""},
		{"rule a() = sk‸ip;", "", ""},
	} {
		found := ask[[]location](e, "textDocument/definition", asJSON(e.open("m.vtcl", script(test.text))))
		var uri, rest string
		for _, at := range found {
			uri = at.URI
			_, rest = cut(e.text(uri), at.Range.Start)
		}
		if !strings.HasSuffix(uri, test.file) || !strings.HasPrefix(rest, test.start) || len(found) != min(len(test.file), 1) {
			t.Errorf("%s: got %v at %.40q", test.text, found, rest)
		}
	}
}

func TestReferences(t *testing.T) {
	e := start(t)
	e.write("other.vtcl", "machine other {\npattern q(I) = { find lib.item(I); }\npattern item(I) = { nemf.packages.shop.Named.label(_, I, _); } }")
	e.write("far/lib.vtcl", "machine lib { pattern item(I) = { entity(I); } pattern q(I) = { find item(I); } }")
	references := func(members string, withDeclaration bool) []string {
		params := e.open("m.vtcl", script(members))
		params.Context.IncludeDeclaration = withDeclaration
		return e.places(ask[[]location](e, "textDocument/references", asJSON(params)))
	}
	e.want(references("pattern p(I) = { find lib.it‸em(I); }", true), "lib.vtcl:6 item", "m.vtcl:3 item", "other.vtcl:2 item")
	e.want(references("pattern p(I) = { find lib.it‸em(I); }", false), "m.vtcl:3 item", "other.vtcl:2 item")
	e.want(references("pattern p(I) = { shop.Item.la‸bel(_, I, _); }", false), "m.vtcl:3 label", "other.vtcl:3 label")
	e.want(references("pattern p(I) = { entity(I);\nentity(‸J); J =/= I; } or {\nentity(J); entity(I); }", true), "m.vtcl:4 J", "m.vtcl:4 J")

	params := e.open("m.vtcl", script("rule a(in X‸) =\nprintln(X);"))
	if got := ask[[]highlight](e, "textDocument/documentHighlight", asJSON(params)); len(got) != 2 || got[1].Range.Start != (position{3, 8}) {
		t.Errorf("highlights: %v", got)
	}
}

func TestReferencesFromTheLibrary(t *testing.T) {
	e := start(t)
	at := ask[[]location](e, "textDocument/definition", asJSON(e.open("m.vtcl", script("pattern p(N) = { find graphPatterns.N1‸Node(N); }"))))[0]
	e.notify("textDocument/didOpen", asJSON(syncParams{TextDocument: textDocument{at.URI, 1, e.text(at.URI)}}))
	params := asJSON(queryParams{TextDocument: textDocument{URI: at.URI}, Position: at.Range.Start, NewName: "x"})
	e.want(e.places(ask[[]location](e, "textDocument/references", params)), "m.vtcl:3 N1Node")
	e.wantFault(e.request("textDocument/rename", params), codeRequestFailed)
}

func TestHover(t *testing.T) {
	e := start(t)
	for _, test := range []struct{ text, head, doc string }{
		{"pattern p(I) = { find lib.‸item(I); }", "pattern item(I)", `An item, \*any\* item.`},
		{"rule r() = call li‸b.greet(1, _);", "machine acme.lib", "Things for sale."},
		{"rule r() = call lib.greet‸(1, _);", "rule greet(in Who, out Text)", ""},
		{"asmfunction ‸f(String) : Integer;", "asmfunction f(String) : Integer", ""},
		{"rule r() = println(lib.‸stock(1));", "asmfunction stock/1", ""},
		{"rule r() = println(str.len‸gth(1));", "str.length(S)", "The number of characters in S."},
		{"pattern p(‸I) = { shop.Item(I); } or { shop.Named(I); }", "I : shop.Item, shop.Named", "A parameter of pattern p."},
		{"gtrule g() = { precondition pattern l(I) = { shop.Item(I); } action { println(‸I); } }", "I : shop.Item", "A variable that the parts of gtrule g share."},
		{"gtrule g() = { precondition pattern l(I) = { shop.Item(I); entity(‸J) in I; } }", "J", "A local variable of pattern l."},
		{"rule r(inout A : String) = println(A‸);", "inout A : String", "A parameter of rule r."},
		{"pattern p(I) = { shop.‸Item(I); }", "class shop.Item extends Named\n  label : EString\n  parts : Item[*]\n  'shoe size' : Size", ""},
		{"pattern p(I) = { shop.Item.‸parts(_, I, _); }", "containment shop.Item.parts : Item[*]", "A relation from Item to Item."},
		{"rule r() = println(shop.‸Size.large);", "enum shop.Size\n  small\n  large", ""},
		{"rule r() = ‸iterate fail;", "iterate", "Repeats a rule until it fails, and then succeeds."},
		{"@Local‸Search pattern p(I) = { entity(I); }", "@localsearch", "Searches for the matches each time."},
		{"rule '‸```'() = skip;", "", ""},
	} {
		want := strings.TrimSpace(fmt.Sprintf("```vtcl\n%s\n```\n\n%s", test.head, test.doc))
		if test.head == "" {
			want = "````vtcl\nrule '```'()\n````"
		}
		e.want([]string{ask[hover](e, "textDocument/hover", asJSON(e.open("m.vtcl", script(test.text)))).Contents.Value}, want)
	}
	if got := ask[*hover](e, "textDocument/hover", asJSON(e.open("m.vtcl", script("// it‸erate")))); got != nil {
		t.Errorf("in a comment: %v", got)
	}
}

func TestSymbols(t *testing.T) {
	e := start(t)
	params := e.open("m.vtcl", script("gtrule grow() = { precondition pattern left(I) = { entity(I); neg pattern no(I) = { entity(I); } } }\nrule half(in A) = seq {"))
	var got []string
	var walk func(string, []documentSymbol)
	walk = func(indent string, list []documentSymbol) {
		for _, s := range list {
			got = append(got, indent+e.textAt(location{params.TextDocument.URI, s.SelectionRange})+": "+s.Detail)
			walk(indent+"-", s.Children)
		}
	}
	walk("", ask[[]documentSymbol](e, "textDocument/documentSymbol", asJSON(params)))
	e.want(got, "m: machine", "-grow: gtrule grow()", "--left: pattern left(I)", "---no: pattern no(I)", "-half: rule half(in A)")

	e.write(".hidden/x.vtcl", "machine x { rule grin() = skip; }")
	e.write("deep/er/x.vtcl", "machine x { rule aGoodRule() = skip; }")
	var places []location
	for _, s := range ask[[]symbolInformation](e, "workspace/symbol", `{"query": "GR"}`) {
		places = append(places, s.Location)
	}
	e.want(e.places(places), "x.vtcl:1 aGoodRule", "lib.vtcl:7 greet", "m.vtcl:3 grow")
}

func TestSemanticTokens(t *testing.T) {
	e := start(t)
	params := e.open("m.vtcl", "machine m { /* 😀\r\n\r\n b */ @random pattern in(I) = { nemf.packages.shop.Item.label(_, I, V);\r\n"+
		`check(name(V) == "😀" + 1); } rule r() = seq { call r( X`)
	data := ask[semanticTokens](e, "textDocument/semanticTokens/full", asJSON(params)).Data
	var got []string
	for at := (position{}); len(data) > 0; data = data[5:] {
		if at.Line += data[0]; data[0] > 0 {
			at.Character = 0
		}
		at.Character += data[1]
		text := e.textAt(location{params.TextDocument.URI, textRange{at, position{at.Line, at.Character + data[2]}}})
		got = append(got, text+" "+tokenLegend().Types[data[3]]+[]string{"", "!", "*"}[data[4]])
	}
	e.want(got, "machine keyword", "m namespace!", "/* 😀 comment", " b */ comment", "@ decorator", "random decorator",
		"pattern keyword", "in struct!", "I parameter!", "nemf namespace", "packages namespace", "shop namespace", "Item class",
		"label property", "I parameter", "V variable!", "check keyword", "name function*", "V variable", "== operator",
		`"😀" string`, "+ operator", "1 number", "rule keyword", "r method!", "seq keyword", "call keyword", "r method", "X variable!")
}

func TestFormatting(t *testing.T) {
	e := start(t)
	const tidy = "// 😀\nmachine m {\n  rule main() = println(\"😀\" + 1);\n}\n"
	for _, text := range []string{tidy, "// 😀\nmachine m {\nrule main()=println(\"😀\"+1);}", "\uFEFF" + tidy} {
		params := e.open("m.vtcl", text)
		edits := ask[[]textEdit](e, "textDocument/formatting", asJSON(params))
		if e.want([]string{e.edited(params.TextDocument.URI, edits)}, tidy); (len(edits) == 0) != (text == tidy) {
			t.Errorf("%q: edits %v", text, edits)
		}
	}
	for text, want := range map[string][]textEdit{
		"machine m {\nrule r()=skip;\n}\n":           {{textRange{position{1, 0}, position{2, 0}}, "  rule r() = skip;\n"}},
		"machine m {\r\nrule r()=skip;\r\n}\r\n":     {{textRange{position{1, 0}, position{2, 0}}, "  rule r() = skip;\r\n"}},
		"machine m {\r\n  rule r() = skip;\r\n}\r\n": {},
	} {
		e.want([]string{asJSON(ask[[]textEdit](e, "textDocument/formatting", asJSON(e.open("m.vtcl", text))))}, asJSON(want))
	}
	e.wantFault(e.request("textDocument/formatting", asJSON(e.open("m.vtcl", "machine m { rule"))), codeRequestFailed)
}
