package ecore

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
)

// A file is an .ecore file, at one of three stages: its packages' names are
// known, it is parsed, or it is linked.
type file struct {
	name     string
	library  fs.FS // nil for a file on disk
	headers  []header
	skimmed  bool
	document *document
	linked   bool
	uses     []*file
	located  map[string]located // by the location in a reference
	err      error
}

// A header is what a search needs of a package.
type header struct {
	name, uri string
	top       bool
}

func (f *file) use(other *file) {
	if !slices.Contains(f.uses, other) {
		f.uses = append(f.uses, other)
	}
}

func (f *file) open() (io.ReadCloser, error) {
	if f.library != nil {
		return f.library.Open(f.name)
	}
	return os.Open(f.name)
}

// skim lists the packages of f at a small part of the cost of parsing it. A
// fault is left for parse to report, should the file turn out to be needed.
func (f *file) skim() []header {
	if f.skimmed {
		return f.headers
	}
	f.skimmed = true
	in, err := f.open()
	if err != nil {
		return nil
	}
	defer in.Close() //nolint:errcheck // only read
	scanner := xmlscan.New(f.name, in)
	defer scanner.Close()
	for token, err := scanner.Next(); err == nil; token, err = scanner.Next() {
		if token.Kind != xmlscan.Start || token.Name.Local != "EPackage" && token.Name.Local != "eSubpackages" {
			continue
		}
		h := header{top: token.Name.Local == "EPackage"}
		for _, a := range token.Attrs {
			switch a.Name.Full {
			case "name":
				h.name = string(a.Value)
			case "nsURI":
				h.uri = string(a.Value)
			}
		}
		h.uri = cmp.Or(h.uri, h.name)
		f.headers = append(f.headers, h)
	}
	return f.headers
}

func (f *file) parse() error {
	if f.document != nil || f.err != nil {
		return f.err
	}
	f.document, f.err = f.read()
	if f.err != nil {
		f.document, f.linked = nil, true
	}
	return f.err
}

func (f *file) read() (*document, error) {
	in, err := f.open()
	if err != nil {
		return nil, Unreadable(f.name, err)
	}
	defer in.Close() //nolint:errcheck // only read
	tree, err := xmlscan.ReadTree(f.name, in)
	if err != nil {
		return nil, Unreadable(f.name, err)
	}
	return declare(f, tree)
}

// codeUnreadable marks a file that cannot be opened or read.
const codeUnreadable diag.Code = "unreadable-file"

// Unreadable words an error of the file system as a diagnostic. It returns any
// other error as it is.
func Unreadable(name string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return diag.Errorf(diag.Position{File: name}, codeUnreadable, "cannot read the file: %v", failure.Err)
	}
	return err
}

// pick returns the first package of a parsed file that match accepts, or nil.
func (f *file) pick(match func(header) bool) *Package {
	for _, top := range f.document.tops {
		for _, p := range top.Tree() {
			if match(header{p.Name, p.URI, p.Parent == nil}) {
				return p
			}
		}
	}
	return nil
}
