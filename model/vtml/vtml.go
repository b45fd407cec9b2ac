// Package vtml reads and writes VTML, the text form of a model space:
//
//	entity(family) {
//		entity(Person);
//		relation(knows, Person, Person);
//		Person(ann) -> "Ann";
//		Person(bob) -> "Bob";
//		Person.knows(_, ann, bob);
//	}
//
// Most programs want package store, which picks a format by the name of a file.
// docs/vtml.md describes the language.
package vtml

import "github.com/vtcl-go/vtcl/diag"

const (
	// maxDepth is how deeply blocks may nest. Entities that lie deeper are placed with "in".
	maxDepth = 200_000
	// maxSize is the length in bytes of the longest text, whose offsets fit a span.
	maxSize = 1<<31 - 1
)

// anonymous stands for a generated name.
const anonymous = "_"

const (
	codeSyntax    diag.Code = "vtml-syntax"
	codeLimit     diag.Code = "vtml-limit"
	codeUnknown   diag.Code = "unknown-name"
	codeAmbiguous diag.Code = "ambiguous-name"
)
