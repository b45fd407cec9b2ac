package lsp

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"
)

// cursor marks the position of a question in a test's text.
const cursor = "‸"

const shopEcore = `<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" name="shop" nsURI="shop">
  <eClassifiers xsi:type="ecore:EClass" name="Named">
    <!-- 😀 --><eStructuralFeatures xsi:type="ecore:EAttribute" name="label" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Item" eSuperTypes="#//Named">
    <eStructuralFeatures xsi:type="ecore:EReference" name="parts" eType="#//Item" upperBound="-1" containment="true"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="shoe size" eType="#//Size"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EEnum" name="Size"><eLiterals name="small"/><eLiterals name="large" value="1"/></eClassifiers>
</ecore:EPackage>`

const libScript = `namespace acme;
import nemf.packages;
// Things for sale.
machine lib {
  // An item, *any* item.
  pattern item(I) = { shop.Item(I); }
  rule greet(in Who, out Text) = update Text = "hello " + Who;
  asmfunction stock/1;
}
`

// An editor talks to a server through pipes, in a folder of its own.
type editor struct {
	*testing.T
	dir         string
	to          io.WriteCloser
	from        <-chan message
	ended       chan error
	log         bytes.Buffer
	lastID      int
	texts       map[string]string       // of the open documents, by URI
	diagnostics map[string][]diagnostic // the latest, by URI
	asked       []string                // the methods of the server's requests
}

// launch starts a server that is not initialized, beside shop.ecore and lib.vtcl.
func launch(t *testing.T, extra map[string]handler) *editor {
	e := &editor{
		T: t, dir: filepath.Join(t.TempDir(), "café 100%"), ended: make(chan error, 1),
		texts: map[string]string{}, diagnostics: map[string][]diagnostic{},
	}
	e.write("shop.ecore", shopEcore)
	e.write("lib.vtcl", libScript)
	serverIn, to := io.Pipe()
	from, serverOut := io.Pipe()
	s := newServer(serverOut, Options{CacheDir: t.TempDir(), Log: &e.log})
	for method, h := range extra {
		s.handlers[method] = h
	}
	go func() {
		e.ended <- s.serve(serverIn)
		_ = serverOut.Close()
	}()
	e.to, e.from = to, readMessages(from, t.Context().Done())
	t.Cleanup(func() { _ = to.Close() })
	return e
}

func start(t *testing.T) *editor {
	e := launch(t, nil)
	ask[initializeResult](e, methodInitialize, fmt.Sprintf(`{"rootUri": %q}`, fileURI(e.dir)))
	return e
}

func (e *editor) uri(name string) string { return fileURI(filepath.Join(e.dir, name)) }

func (e *editor) write(name, text string) {
	path := filepath.Join(e.dir, name)
	e.must(os.MkdirAll(filepath.Dir(path), 0o700))
	e.must(os.WriteFile(path, []byte(text), 0o600))
}

func (e *editor) must(err error) {
	if e.Helper(); err != nil {
		e.Fatal(err)
	}
}

func (e *editor) sendRaw(text string) {
	_, err := io.WriteString(e.to, text)
	e.must(err)
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (e *editor) notify(method, params string) {
	e.sendRaw(framed(fmt.Sprintf(`{"jsonrpc": "2.0", "method": %q, "params": %s}`, method, params)))
}

// response returns the next one, and notes what comes before it.
func (e *editor) response() message {
	for m := range e.from {
		switch m.Method {
		case "":
			return m
		case methodPublish:
			var params diagnosticsParams
			e.must(json.Unmarshal(m.Params, &params))
			e.diagnostics[params.URI] = params.Diagnostics
		default:
			e.asked = append(e.asked, m.Method)
		}
	}
	e.Fatal("the server has ended")
	return message{}
}

func (e *editor) request(method, params string) message {
	e.lastID++
	e.sendRaw(framed(fmt.Sprintf(`{"jsonrpc": "2.0", "id": %d, "method": %q, "params": %s}`, e.lastID, method, params)))
	m := e.response()
	if string(m.ID) != strconv.Itoa(e.lastID) {
		e.Fatalf("got the response to %s, want %d", m.ID, e.lastID)
	}
	return m
}

func ask[R any](e *editor, method, params string) (result R) {
	e.Helper()
	m := e.request(method, params)
	if m.Error != nil {
		e.Fatalf("%s: %v\n%s", method, m.Error, &e.log)
	}
	e.must(json.Unmarshal(m.Result, &result))
	return result
}

func asJSON[T any](value T) string {
	data, _ := json.Marshal(value)
	return string(data)
}

// open opens a text, and returns the parameters of a question at its cursor.
func (e *editor) open(name, text string) queryParams {
	before, after, _ := strings.Cut(text, cursor)
	uri := e.uri(name)
	e.texts[uri] = before + after
	e.notify("textDocument/didOpen", asJSON(syncParams{TextDocument: textDocument{uri, 1, before + after}}))
	lines := splitLines(before)
	return queryParams{TextDocument: textDocument{URI: uri}, Position: position{len(lines) - 1, len(lines[len(lines)-1])}}
}

// problems returns the diagnostics of a document as "code: the marked text".
func (e *editor) problems(name string) []string {
	e.request("$/wait", "null") // any answer comes after the diagnostics
	list := []string{}
	for _, d := range e.diagnostics[e.uri(name)] {
		list = append(list, d.Code+": "+e.textAt(location{e.uri(name), d.Range}))
	}
	return list
}

// splitLines returns lines in UTF-16. Unlike the server, tests really convert.
func splitLines(text string) [][]uint16 {
	var lines [][]uint16
	for line := range strings.SplitSeq(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		lines = append(lines, utf16.Encode([]rune(line)))
	}
	return lines
}

func (e *editor) text(uri string) string {
	if text, ok := e.texts[uri]; ok {
		return text
	}
	path, _ := filePath(uri)
	data, err := os.ReadFile(path)
	e.must(err)
	return string(data)
}

// cut returns a text before a position and after it, with "\n" line ends.
func cut(text string, p position) (before, after string) {
	lines := splitLines(text)
	for i, line := range lines {
		switch {
		case i < p.Line:
			before += string(utf16.Decode(line)) + "\n"
		case i == p.Line:
			before += string(utf16.Decode(line[:p.Character]))
			after = string(utf16.Decode(line[p.Character:]))
		default:
			after += "\n" + string(utf16.Decode(line))
		}
	}
	return before, after
}

func (e *editor) textAt(at location) string {
	before, _ := cut(e.text(at.URI), at.Range.Start)
	through, _ := cut(e.text(at.URI), at.Range.End)
	return through[len(before):]
}

// places words each location as "file:line text", counting from 1.
func (e *editor) places(list []location) []string {
	words := []string{}
	for _, at := range list {
		words = append(words, fmt.Sprintf("%s:%d %s", filepath.Base(at.URI), at.Range.Start.Line+1, e.textAt(at)))
	}
	return words
}

func (e *editor) edited(uri string, edits []textEdit) string {
	text := e.text(uri)
	for _, edit := range slices.Backward(edits) {
		before, _ := cut(text, edit.Range.Start)
		_, after := cut(text, edit.Range.End)
		text = before + edit.NewText + after
	}
	return text
}

func (e *editor) want(got []string, want ...string) {
	if e.Helper(); !slices.Equal(got, want) {
		e.Errorf("got  %q\nwant %q", got, want)
	}
}

// script returns a file around some members.
func script(members string) string { return "import nemf.packages;\nmachine m {\n" + members + "\n}\n" }
