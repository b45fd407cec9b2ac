package interp

import (
	"io"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
)

// A Buffer is text that a script has printed to getBuffer(Address).
type Buffer struct {
	Address string
	// File is the clean, relative path of a "file://" buffer, and else empty.
	// It is for the embedder to write the file.
	File string
	Text string
}

type buffer struct {
	address, file string
	text          strings.Builder
	read          bool // since the last write, perhaps by a check
}

// String makes a buffer print as its content.
func (b *buffer) String() string {
	b.read = true
	return b.text.String()
}

// Buffers returns the buffers in the order in which the script first asked for them.
func (t *Thread) Buffers() []Buffer {
	var buffers []Buffer
	for _, b := range t.buffers {
		buffers = append(buffers, Buffer{b.address, b.file, b.text.String()})
	}
	return buffers
}

func (t *Thread) getBuffer(n *ast.Call, address string) value.Value {
	file := ""
	if name, ok := strings.CutPrefix(address, "file://"); ok {
		name = path.Clean(name)
		if file = filepath.FromSlash(name); !filepath.IsLocal(file) || name == "." || strings.HasSuffix(address, "/") {
			panic(errorAt(n.Args[0], codeBadBuffer, "%q names no file below the output folder", address).
				withHint(`give a relative path, as in "file://report.txt"`))
		}
		address = "file://" + name
	} else if !strings.HasPrefix(address, "core://") {
		panic(errorAt(n.Args[0], codeBadBuffer, "%q is not the address of a buffer", address).
			withHint(`write "core://name" for one in memory, or "file://relative/path" for a file`))
	}
	v, ok := t.bufferAt[address]
	if !ok {
		b := &buffer{address: address, file: file}
		v = value.OfNative(b)
		t.buffers, t.bufferAt[address] = append(t.buffers, b), v
	}
	return v
}

func (s scope) print(n *ast.Print) action {
	t, text := s.t, s.text(n.Value, "", n.Newline)
	if n.Buffer == nil {
		return func(f frame) bool {
			t.step(n)
			t.write(n, t.opts.Stdout, text(f))
			return true
		}
	}
	target := s.term(n.Buffer)
	return func(f frame) bool {
		t.step(n)
		v := target(f)
		b, ok := v.Native().(*buffer)
		if !ok {
			panic(t.wrongKind(n.Buffer, v, "a buffer").withHint(`getBuffer(...) gives one; to print several values, join them with +`))
		}
		line := text(f)
		if b.text.Len()+len(line) > value.MaxText {
			panic(errorAt(n, codeStringTooLong, "buffer %s: %v", b.address, value.ErrTooLong))
		}
		b.text.Write(line)
		if b.read {
			b.read = false
			t.touch(0) // any fact will do: a check that prints a buffer has read everything
		}
		return t.settle()
	}
}

func (s scope) log(n *ast.Log) action {
	t, text := s.t, s.text(n.Value, n.Level+": ", true)
	return func(f frame) bool {
		t.step(n)
		t.write(n, t.opts.Stderr, text(f))
		return true
	}
}

func (t *Thread) write(at ast.Stmt, w io.Writer, text []byte) {
	if t.observer != nil {
		t.observer.emit(Event{Kind: Output, Site: t.observer.siteOf(at), Text: string(text)})
	}
	if w == nil {
		return
	}
	if _, err := w.Write(text); err != nil {
		panic(&abort{cause: err})
	}
}

// text compiles a term into a function that prints it to scratch space. The
// pieces of a sum that starts with a string go there one by one.
func (s scope) text(n ast.Term, prefix string, newline bool) func(frame) []byte {
	var pieces []ast.Term
	first := n
	for sum, ok := first.(*ast.Binary); ok && sum.Op == ast.Add; sum, ok = first.(*ast.Binary) {
		first, pieces = sum.Left, append(pieces, sum.Right)
	}
	pieces = append(pieces, first)
	slices.Reverse(pieces)
	if start, ok := first.(*ast.Literal); !ok || start.Kind != ast.StringLit {
		pieces = []ast.Term{n}
	}
	t, printers := s.t, make([]printer, len(pieces))
	for i, piece := range pieces {
		printers[i] = s.printer(piece)
	}
	return func(f frame) []byte {
		line := t.line[:0]
		line = append(line, prefix...)
		for _, printTo := range printers {
			if line = printTo(line, f); len(line) > len(prefix)+value.MaxText {
				panic(errorAt(n, codeStringTooLong, "%v", value.ErrTooLong))
			}
		}
		if newline {
			line = append(line, '\n')
		}
		t.line = line
		return line
	}
}

// A printer appends a term as println writes it.
type printer func([]byte, frame) []byte

// printer spares the commonest terms a string of their own.
func (s scope) printer(n ast.Term) printer {
	t := s.t
	switch n := n.(type) {
	case *ast.Literal:
		if n.Kind == ast.StringLit {
			return func(line []byte, _ frame) []byte { return append(line, n.Str...) }
		}
	case *ast.Call:
		if n.Function == nil && n.Builtin == ast.FnName {
			e := s.element(n.Args[0])
			return func(line []byte, f frame) []byte { return t.space.AppendName(line, e(f)) }
		}
	}
	compiled := s.term(n)
	return func(line []byte, f frame) []byte {
		v := compiled(f)
		if v.Kind() == value.Integer {
			return strconv.AppendInt(line, v.Int(), 10)
		}
		return append(line, t.printed(n, v)...)
	}
}
