package lsp

import (
	"strings"
	"testing"
)

func TestRename(t *testing.T) {
	e := start(t)
	for _, test := range []struct{ text, name, want string }{
		{
			`rule r(in ‸X) = seq { println("😀X" + X); let X = X in println(X); }`, "Y",
			`rule r(in Y) = seq { println("😀X" + Y); let X = Y in println(X); }`,
		}, {
			"pattern Item(‸Item) = { shop.Item(Item); } or { find Item(Item); }", "I",
			"pattern Item(I) = { shop.Item(I); } or { find Item(I); }",
		}, {
			"pattern p(A) = { entity(A); neg pattern q(A) = { neg pattern r(A) = { entity(‸A); } entity(A); } }", "B",
			"pattern p(B) = { entity(B); neg pattern q(B) = { neg pattern r(B) = { entity(B); } entity(B); } }",
		}, {
			"gtrule g(out A) = { precondition pattern l(A) = { entity(A); } postcondition pattern r(A) = { entity(A); } action { print(‸A); } }", "B",
			"gtrule g(out B) = { precondition pattern l(B) = { entity(B); } postcondition pattern r(B) = { entity(B); } action { print(B); } }",
		}, {
			"rule ‸f() = call f(1); rule f(in A) = call m.f(); asmfunction f/0;", "'my rule'",
			"rule 'my rule'() = call f(1); rule f(in A) = call m.'my rule'(); asmfunction f/0;",
		}, {
			`@Trigger gtrule ‸t() = { precondition find lib.item(I) } rule r() = seq { startTrigger("t"); stopTrigger("m.t"); print("t"); }`, "'a b'",
			`@Trigger gtrule 'a b'() = { precondition find lib.item(I) } rule r() = seq { startTrigger("a b"); stopTrigger("m.a b"); print("t"); }`,
		}, {
			"rule ‸a() = call a(); rule half() = seq {", "b",
			"rule b() = call b(); rule half() = seq {",
		},
	} {
		params := e.open("m.vtcl", script(test.text))
		params.NewName = test.name
		uri := params.TextDocument.URI
		prepared := ask[renameRange](e, "textDocument/prepareRename", asJSON(params))
		edit := ask[workspaceEdit](e, "textDocument/rename", asJSON(params))
		e.want([]string{e.edited(uri, edit.Changes[uri]), e.textAt(location{uri, prepared.Range})}, script(test.want), prepared.Placeholder)
	}
}

func TestRenameAcrossFiles(t *testing.T) {
	e := start(t)
	const other = "machine other {\r\n/* 😀 */ pattern item(I) = { find acme.lib.item(I); } }"
	e.write("other.vtcl", other)
	e.write("unrelated.vtcl", "machine unrelated { pattern item(I) = { entity(I); } }")
	params := e.open("m.vtcl", script("pattern p(I) = { find lib.‸item(I); }"))
	params.NewName = "ware"
	changes := ask[workspaceEdit](e, "textDocument/rename", asJSON(params)).Changes
	var got []string
	for _, name := range []string{"m.vtcl", "lib.vtcl", "other.vtcl"} {
		got = append(got, e.edited(e.uri(name), changes[e.uri(name)]))
	}
	e.want(got, script("pattern p(I) = { find lib.ware(I); }"), strings.Replace(libScript, "item(", "ware(", 1),
		"machine other {\n/* 😀 */ pattern item(I) = { find acme.lib.ware(I); } }")
	if len(changes) != 3 {
		t.Errorf("changes: %v", changes)
	}
}

func TestRenameRefusals(t *testing.T) {
	e := start(t)
	for _, test := range []struct{ text, name, reason string }{
		{"rule ‸a() = skip; rule b() = skip;", "b", "defined twice"},
		{"rule r(in ‸A, in B) = skip;", "B", "declared twice"},
		{"rule r(in ‸A) = let B = 1 in println(A);", "B", "it would clash"},
		{"rule r(in A) = let ‸B = 1 in println(A);", "A", "it would clash"},
		{"pattern p(A) = { entity(A); entity(‸B) in A; }", "A", "it would clash"},
		{"pattern p(‸A) = { entity(A); neg pattern q(A) = { entity(B) in A; } }", "B", "it would clash"},
		{"asmfunction ‸f/1; rule r() = println(name(nemf));", "name", "it would clash"},
		{"asmfunction ‸f/1; rule r() = println(f(1));", "find", "cannot rename f to find"},
		{"rule r() = call ‸lib.greet(1, _);", "shelf", "cannot find machine shelf"},
		{"rule r(in ‸A) = skip;", "a", "starts with a capital"},
		{"rule r(in ‸A) = skip;", "_", "starts with a capital"},
		{"rule ‸r() = skip;", "a.b", "is not a name"},
		{"rule ‸r() = skip;", "a b", "is not a name"},
		{"rule ‸r() = skip;", "", "is not a name"},
		{"rule ‸r(in A) = skip; rule main() = skip;", "main", "main already"},
		{"rule ‸main() = skip;", "go", "starts at main"},
		{"rule ‸a() = skip; rule half() = seq { call a()", "b", "syntax error"},
		{"rule ‸a() = skip; rule half() = seq { cal a();", "b", "syntax error"},
		{"rule half(in ‸A) = seq { print(A)", "B", "syntax error"},
		{"pattern p(I) = { shop.‸Item(I); }", "Ware", "metamodel"},
		{"pattern p(I) = { find graphPatterns.‸Edge(I); }", "x", "standard library"},
		{"rule r() = println(‸name(nemf));", "x", "standard library"},
		{"rule r() = ‸skip;", "x", "no variable, member or machine"},
	} {
		params := e.open("m.vtcl", script(test.text))
		params.NewName = test.name
		if m := e.request("textDocument/rename", asJSON(params)); m.Error == nil || !strings.Contains(m.Error.Message, test.reason) {
			t.Errorf("%s to %q: got %s, want %q", test.text, test.name, asJSON(m), test.reason)
		}
	}
}
