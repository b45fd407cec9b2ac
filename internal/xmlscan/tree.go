package xmlscan

import (
	"bytes"
	"errors"
	"io"

	"github.com/beevik/etree"

	"github.com/vtcl-go/vtcl/diag"
)

// maxTreeDepth is how deeply the elements of a Tree may nest.
const maxTreeDepth = 1000

// A Tree is a whole document in memory, for small formats.
type Tree struct {
	Root      *etree.Element
	positions map[*etree.Element]diag.Position
}

// Position returns where an element of the tree starts.
func (t *Tree) Position(e *etree.Element) diag.Position { return t.positions[e] }

// ReadTree parses a document with etree. A Scanner goes over it first, which
// gives the positions that etree lacks, and the same errors as for a stream.
func ReadTree(file string, r io.Reader) (*Tree, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	starts, err := startPositions(file, data)
	if err != nil {
		return nil, err
	}
	text, _, err := decode(bytes.NewReader(data))
	if err == nil {
		data, err = io.ReadAll(text)
	}
	if err != nil {
		return nil, err
	}
	// The declaration has served, and encoding/xml would refuse version 1.1.
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("<?xml")) {
		_, data, _ = bytes.Cut(data, []byte("?>"))
	}
	document := etree.NewDocument()
	if err := document.ReadFromBytes(data); err != nil || document.Root() == nil {
		return nil, diag.Errorf(diag.Position{File: file}, CodeSyntax, "the file is not well-formed XML 1.0: %v", err)
	}
	tree := &Tree{document.Root(), make(map[*etree.Element]diag.Position, len(starts))}
	tree.place(tree.Root, starts)
	return tree, nil
}

func startPositions(file string, data []byte) ([]diag.Position, error) {
	scanner := New(file, bytes.NewReader(data))
	defer scanner.Close()
	var starts []diag.Position
	for depth := 0; ; {
		token, err := scanner.Next()
		switch {
		case errors.Is(err, io.EOF):
			return starts, nil
		case err != nil:
			return nil, err
		case token.Kind == End:
			depth--
		case token.Kind == Start:
			pos := diag.Position{File: file, Line: int(token.Line), Column: int(token.Column)}
			if depth++; depth > maxTreeDepth {
				return nil, diag.Errorf(pos, CodeLimit, "elements nest deeper than the limit of %d for this kind of file", maxTreeDepth)
			}
			starts = append(starts, pos)
		}
	}
}

// place hands out positions in document order, and returns those left over.
func (t *Tree) place(e *etree.Element, starts []diag.Position) []diag.Position {
	if len(starts) == 0 {
		return nil
	}
	t.positions[e], starts = starts[0], starts[1:]
	for child := range e.ChildElementsSeq() {
		starts = t.place(child, starts)
	}
	return starts
}
