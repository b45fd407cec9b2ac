package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func (e *editor) wantFault(m message, code int) {
	if e.Helper(); m.Error == nil || m.Error.Code != code || m.Result != nil {
		e.Errorf("got %s, want error %d", asJSON(m), code)
	}
}

func TestLifecycle(t *testing.T) {
	e := launch(t, nil)
	e.wantFault(e.request("workspace/symbol", "{}"), codeNotInitialized)
	ask[initializeResult](e, methodInitialize, `{"rootUri": null, "capabilities": {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}}`)
	e.notify("initialized", "{}")
	e.wantFault(e.request(methodInitialize, "{}"), codeInvalidRequest)
	e.want(e.asked, "client/registerCapability")
	e.sendRaw(framed(`{"jsonrpc": "2.0", "id": "watch", "result": null}`))
	if m := e.request("shutdown", "null"); string(m.Result) != "null" {
		t.Errorf("shutdown gave %s", asJSON(m))
	}
	e.wantFault(e.request("workspace/symbol", "{}"), codeInvalidRequest)
	e.notify("exit", "null")
	e.must(<-e.ended)

	e = start(t)
	e.notify("exit", "null")
	if err := <-e.ended; !errors.Is(err, ErrNoShutdown) {
		t.Errorf("exit without shutdown gave %v", err)
	}
}

func TestBadMessages(t *testing.T) {
	e := start(t)
	for _, test := range []struct {
		raw  string
		code int
	}{
		{framed(`{"id": 1, "method"`), codeParseError},
		{framed(""), codeParseError},
		{framed(strings.Repeat("[", 100_000)), codeParseError},
		{"Content-Length: many\r\n\r\n{}", codeParseError},
		{"Content-Length: -1\r\n\r\n", codeParseError},
		{"Content-Length: 99999999999\r\n\r\n{}", codeParseError},
		{"Content-Length: 3\r\n\r\n{\"too\": \"long\"}", codeParseError},
		{framed(`[1, 2]`), codeInvalidRequest},
		{framed(`null`), codeInvalidRequest},
		{framed(`{"id": 1, "method": 7}`), codeInvalidRequest},
		{"noise\r\n\r\nContent-Type: x\r\n" + framed(`{"id": "a", "method": "dance"}`), codeMethodNotFound},
		{framed(`{"id": 1, "method": "textDocument/hover", "params": {"position": "here"}}`), codeInvalidParams},
		{framed(`{"id": 1, "method": "textDocument/hover"}`), codeInvalidParams},
		{framed(`{"id": 1, "method": "textDocument/hover", "params": {"textDocument": {"uri": "file:///no/such.vtcl"}}}`), codeInvalidParams},
	} {
		e.sendRaw(test.raw)
		e.wantFault(e.response(), test.code)
		ask[[]symbolInformation](e, "workspace/symbol", "{}")
	}
	e.notify("$/unknown", "3")
	e.notify(methodDidChange, `{"textDocument": {"uri": "file:///closed.vtcl"}, "contentChanges": [{"text": ""}]}`)
	e.notify("textDocument/didOpen", "[]")
	ask[[]symbolInformation](e, "workspace/symbol", "{}")
}

func TestPanicCostsOneAnswer(t *testing.T) {
	e := launch(t, map[string]handler{"crash": command(func(json.RawMessage) { panic("boom") })})
	ask[initializeResult](e, methodInitialize, "{}")
	e.notify("crash", "null")
	e.wantFault(e.request("crash", "null"), codeInternalError)
	ask[[]symbolInformation](e, "workspace/symbol", "{}")
	if strings.Count(e.log.String(), "internal error: boom") != 2 {
		t.Errorf("log:\n%s", &e.log)
	}
}

func TestServeEndsWhenTheEditorIsGone(t *testing.T) {
	gone, out := io.Pipe()
	_ = gone.Close()
	in := strings.NewReader(framed(`{"id": 1, "method": "initialize"}`))
	if err := Serve(in, out, Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestDiagnosticsFollowEdits(t *testing.T) {
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		e := start(t)
		text := script(`rule main() = println("😀" + Who);` + "\npattern p(I) = { /* é😀 */ shop.Itme(I); }\nrule half() = call")
		e.open("m.vtcl", strings.ReplaceAll(text, "\n", lineEnd))
		e.want(e.problems("m.vtcl"), "undeclared-variable: Who", "unknown-type: shop.Itme", "syntax: }")
		if got := e.diagnostics[e.uri("m.vtcl")][1].Message; got != "unknown type shop.Itme\nhint: did you mean shop.Item?" {
			t.Errorf("message %q", got)
		}
		e.notify(methodDidChange, fmt.Sprintf(`{"textDocument": {"uri": %q, "version": 2}, "contentChanges": [
			{"range": {"start": {"line": 2, "character": 29}, "end": {"line": 2, "character": 32}}, "text": "1"},
			{"range": {"start": {"line": 3, "character": 34}, "end": {"line": 4, "character": 999}}, "text": "em(I); }"}]}`, e.uri("m.vtcl")))
		e.want(e.problems("m.vtcl"))
	}
}

func TestByteOrderMarkIsAColumn(t *testing.T) {
	e := start(t)
	e.open("m.vtcl", "\uFEFFmachine m { rule main() = call gone(); }")
	e.want(e.problems("m.vtcl"), "unknown-rule: gone")
}

func TestDiagnosticsFollowOtherFiles(t *testing.T) {
	e := start(t)
	e.open("m.vtcl", script("pattern p(I) = { find lib.item(I); shop.Item(I); }"))
	e.want(e.problems("m.vtcl"))

	e.open("lib.vtcl", strings.Replace(libScript, "pattern item", "pattern thing", 1))
	e.want(e.problems("m.vtcl"), "unknown-pattern: item")

	e.open("lib.vtcl", strings.Replace(libScript, "+ Who", "+ Whom", 1))
	e.want(e.problems("m.vtcl"), "undeclared-variable: lib")
	d := e.diagnostics[e.uri("m.vtcl")][0]
	e.want(append(e.places([]location{d.Related[0].Location}), d.Message[:14]), "lib.vtcl:7 Whom", "lib.vtcl:7:59:")

	e.notify("textDocument/didClose", asJSON(syncParams{TextDocument: textDocument{URI: e.uri("lib.vtcl")}}))
	e.want(append(e.problems("m.vtcl"), e.problems("lib.vtcl")...))

	e.write("shop.ecore", strings.ReplaceAll(shopEcore, "Item", "Article"))
	e.notify(methodWatched, `{"changes": []}`)
	e.want(e.problems("m.vtcl"), "unknown-type: lib", "unknown-type: shop.Item")

	e.write("shop.ecore", strings.Replace(shopEcore, "#//Named", "#//Gone", 1))
	e.notify("textDocument/didSave", "{}")
	if got := e.problems("m.vtcl"); len(got) != 1 || !strings.HasPrefix(e.diagnostics[e.uri("m.vtcl")][0].Message, "shop.ecore:6:") {
		t.Errorf("got %v", e.diagnostics)
	}
}

func TestSearchPaths(t *testing.T) {
	e := launch(t, nil)
	e.write("meta/mall.ecore", strings.ReplaceAll(shopEcore, `"shop"`, `"mall"`))
	e.write("more/extra.vtcl", "machine extra { rule r() = skip; }")
	ask[initializeResult](e, methodInitialize, fmt.Sprintf(
		`{"workspaceFolders": [{"uri": %q}], "initializationOptions": {"metamodels": ["meta"], "include": ["more"]}}`, fileURI(e.dir)))
	e.open("sub/m.vtcl", script("pattern p(A, B) = { mall.Item(A); shop.Item(B); } rule main() = call extra.r();"))
	e.want(e.problems("sub/m.vtcl"))

	e.notify("workspace/didChangeWorkspaceFolders", fmt.Sprintf(`{"event": {"removed": [{"uri": %q}]}}`, fileURI(e.dir)))
	e.want(e.problems("sub/m.vtcl"), "unknown-type: shop.Item")

	e.must(os.RemoveAll(filepath.Join(e.dir, "meta")))
	e.open("sub/m.vtcl", script(""))
	e.want(e.problems("sub/m.vtcl"), "unreadable-file: m")
}

func TestUnsavedBuffer(t *testing.T) {
	e := start(t)
	const uri = "untitled:Untitled-1"
	e.texts[uri] = script("rule main() = call lib.greet(1, _);\nrule r() = call main();")
	e.notify("textDocument/didOpen", asJSON(syncParams{TextDocument: textDocument{uri, 1, e.texts[uri]}}))
	found := ask[[]location](e, "textDocument/definition", asJSON(queryParams{TextDocument: textDocument{URI: uri}, Position: position{3, 17}}))
	e.want(e.places(found), uri+":3 main")
	if list, ok := e.diagnostics[uri]; !ok || len(list) > 0 {
		t.Errorf("diagnostics: %v", e.diagnostics)
	}
}

// TestDamagedScripts asks everything about scripts with a piece cut out.
func TestDamagedScripts(t *testing.T) {
	e := start(t)
	random, whole := rand.New(rand.NewPCG(1, 2)), []rune(everything)
	for range 300 {
		from := random.IntN(len(whole))
		to := min(len(whole), from+random.IntN(1<<random.IntN(11)))
		params := e.open("m.vtcl", string(whole[:from])+cursor+string(whole[to:]))
		params.NewName = "Fresh"
		if random.IntN(10) == 0 {
			params.Position = position{random.IntN(60) - 2, random.IntN(200) - 20}
		}
		for _, method := range strings.Fields(`completion hover definition references documentHighlight
			prepareRename rename documentSymbol semanticTokens/full formatting`) {
			if e.request("textDocument/"+method, asJSON(params)); e.log.Len() > 0 {
				t.Fatalf("%s at %v of\n%s\n%s", method, params.Position, e.texts[params.TextDocument.URI], &e.log)
			}
		}
	}
}

const everything = `namespace a.b;
import nemf.packages;
@incremental machine m {
  /* 😀 two
     lines */
  asmfunction seen(datatypes.String) : Integer { ("a") = 1; }
  shareable pattern 'a part'(Whole, Part) = {
    shop.Item(Whole) in nemf.resources; shop.Item.parts(_, Whole, Part);
    neg pattern bare(Part) = { shop.Item.'shoe size'(R, Part, shop.Size.small); }
    find lib.item(Other) # N; check(N > 0 && str.length(name(Part)) < 2.5);
  } or { Whole = Part; find graphPatterns.Edge(Whole); }
  @Trigger(priority=1) gtrule watch(inout I) = {
    precondition pattern before(I) = { shop.Item(I); }
    action { println(I); }
  }
  gtrule grow(out New) = { precondition find lib.item(I) postcondition find 'a part'(I, New) }
  rule main(in Arg : String) = let T = undef in seq {
    startTrigger("watch"); call lib.greet(Arg, T); update seen(T) = lib.stock(1);
    try choose X below nemf.resources with apply grow(X) do delete(X, move_content); else log(info, "no");
    if (!find lib.item(_)) new(shop.Item(T) in nemf.resources);
  }
}
`
