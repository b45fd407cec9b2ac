package lsp

import (
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/internal/ast"
)

func TestCompletion(t *testing.T) {
	const others = "\npattern own(A) = { entity(A); }\nrule helper() = skip;\nasmfunction seen/1;\ngtrule step() = { precondition find own(A) }"
	e := start(t)
	e.write("program.vtcl", "machine program { rule main() = skip; pattern hidden(A) = { entity(A); } }")
	// A wish lists labels that must be offered, and after "-" those that must not.
	// After "=" it lists all.
	for _, test := range []struct{ text, wish string }{
		{"pattern p(I) = { shop.‸ }", "= Item Named Size"},
		{"pattern p(I) = { shop.It‸", "= Item Named Size"},
		{"pattern p(I) = { /* 😀 */ shop.Item.‸\n shop.Item(I); }", "= label parts 'shoe"},
		{"pattern p(I) = { nemf.packages.graph1.Edge.‸(R, I, J); }", "= src trg"},
		{"pattern p(I) = { gone.‸ }", "="},
		{"pattern p(I) = { ‸ }", "shop graph1 nemf find neg check entity I -rule -println -own"},
		{"pattern p(I) = { shop.Item(I) ‸", "= in below"},
		{"pattern p(I) = { shop.Item.parts(R, ‸\n shop.Item(Later); }", "I R Later -A -Item"},
		{"pattern p(I) = { entity(First); } or { entity(‸", "I -First"},
		{"pattern p(I) = { entity(I); } ‸", "or rule pattern -else -I"},
		{"pattern p(I) = { entity(Outer); neg pattern q(I) = { entity(‸", "I -Outer"},
		{"pattern p(I) = { neg pattern q(I) = { entity(Inner); } entity(‸", "I -Inner"},
		{"pattern p(I) = { neg ‸", "= pattern shareable find"},
		{"pattern p(I) = { find ‸", "= p own lib graphPatterns"},
		{"pattern p(I) = { neg find lib.‸", "= item"},
		{"pattern p(I) = { find acme.lib.‸", "= item"},
		{"pattern p(I) = { find program.‸", "= hidden"},
		{"pattern p(I) = { find graphPatterns.e‸", "edgeFromTo Edge -own"},
		{"pattern p(I) = { check(I == shop.Size.‸", "= large small"},
		{"pattern p(I) = { check(‸", "I value str.length seen true find -println"},
		{"rule r() = ‸", "seq forall println startTrigger -value -true -rule"},
		{"rule r() = call ‸", "= r helper lib"},
		{"rule r() = call lib.‸", "= greet"},
		{"rule r() = choose with apply ‸", "= step"},
		{"rule r() = forall X with ‸", "find apply X"},
		{"rule r() = forall X ‸", "with in below -seq"},
		{"rule r() = forall X in ‸", "nemf -seq"},
		{"rule r() = forall X, ‸", "="},
		{"rule r() = forall X with find own(X) ‸", "do -seq"},
		{"rule r() = forall X with find own(X) do ‸", "seq -X"},
		{"rule r() = let X = ‸", "true -seq"},
		{"rule r() = let X = 1 in ‸", "seq -true"},
		{"rule r() = if (true) ‸", "seq -true"},
		{"rule r() = if (true) skip; ‸", "else rule"},
		{"rule r(in P) = let A = 1 in seq { let Gone = 1 in skip; let B = 2 in println(‸", "P A B -Gone"},
		{"rule r() = seq { forall X with find own(X) do seq { skip; } println(‸", "-X"},
		{"rule r() = seq { let A = 1 in if (true) skip; else println(‸", "A"},
		{"rule r(in P) = update ‸", "= P seen lib"},
		{"rule r() = println(str.‸", "length substring -value -str.length"},
		{"rule r() = println(lib.‸", "= stock"},
		{"rule r() = new(‸", "shop entity instanceOf -true"},
		{"rule r() = log(‸", "= debug info warning error fatal"},
		{"rule r(in P) = delete(P, ‸", "= delete_content move_content"},
		{"rule r(‸", "= in out inout"},
		{"rule r(in ‸", "="},
		{"rule r(in P : ‸", "String shop"},
		{"asmfunction f(‸", "String shop"},
		{"rule ‸", "="},
		{`rule r() = println("sh‸`, "="},
		{"rule r() = println(1‸", "="},
		{"// sh‸", "="},
		{"/* sh‸ */", "="},
		{"‸", "= rule pattern shareable gtrule asmfunction"},
		{"@‸", "incremental trigger -rule"},
		{"gtrule g(in P) = { ‸", "= precondition postcondition action"},
		{"gtrule g(in P) = { precondition pattern l(P, Q) = { entity(Own); } action { println(‸", "P Q -Own"},
		{"gtrule g(in P) = { precondition find own(Q) action { ‸", "println -precondition"},
		{"gtrule g(in P) = { precondition pattern l(Q) = { ‸", "shop Q -P"},
	} {
		e.wantCompletions(script(test.text+others), test.wish)
	}
	e.wantCompletions("‸", "= namespace import machine")
	e.wantCompletions("import nemf.packages;\nim‸\nmachine m {}", "= namespace import machine")
	e.wantCompletions("import nemf.packages.‸", "shop graph1")
	e.wantCompletions("import nemf.packages.shop;\nmachine m { pattern p(I) = { ‸", "Item Named -shop")
}

func (e *editor) wantCompletions(text, wish string) {
	e.Helper()
	var labels []string
	for _, item := range ask[completionList](e, "textDocument/completion", asJSON(e.open("m.vtcl", text))).Items {
		labels = append(labels, strings.Fields(item.Label)[0])
	}
	wishes := strings.Fields(wish)
	ok := !slices.ContainsFunc(wishes, func(w string) bool {
		label, unwanted := strings.CutPrefix(w, "-")
		return slices.Contains(labels, label) == unwanted
	})
	if wishes[0] == "=" {
		ok = slices.Equal(sortedSet(labels), sortedSet(wishes[1:]))
	}
	if !ok {
		e.Errorf("%s\ngot  %s\nwant %s", text, labels, wish)
	}
}

func TestCompletionReplacesTheLastPart(t *testing.T) {
	e := start(t)
	params := e.open("m.vtcl", script("/* 😀 */ pattern p(I) = { shop.Item.sh‸(_, I, _); }"))
	items := ask[completionList](e, "textDocument/completion", asJSON(params)).Items
	item := items[len(items)-1]
	e.want([]string{item.Detail, e.edited(params.TextDocument.URI, []textEdit{item.TextEdit})},
		"attribute shop.Item.shoe size : Size", script("/* 😀 */ pattern p(I) = { shop.Item.'shoe size'(_, I, _); }"))
}

func TestEveryBuiltinIsDescribed(t *testing.T) {
	for _, name := range ast.Builtins() {
		if !isFunction(string(name)) {
			t.Errorf("%s has no description", name)
		}
	}
}
