// Package ast declares the syntax tree of VTCL.
//
// The parser fills in the structure and the positions. Fields marked
// "Resolved:" are filled in by lang.Load, and nothing changes a tree after
// that, so concurrent runs can share it. In a program without errors every
// resolved field is set; in one with errors any of them may be nil.
//
// Names of types and other model elements are [ElemRef] nodes. They stay
// names here, because their meaning depends on a model space: see lang.Bind.
package ast

import "github.com/vtcl-go/vtcl/internal/srctext"

// A Source is the text of one script.
type Source = srctext.Source

// A Span is a part of a Source. Every node embeds one. The zero Span belongs to
// a node that no text stands for.
type Span = srctext.Span

// A Node is any part of the tree.
type Node interface {
	// Loc returns the text that the node covers.
	Loc() Span
}
