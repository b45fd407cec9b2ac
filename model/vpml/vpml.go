// Package vpml reads and writes VPML, the XML in which VIATRA2 saves a whole
// model space.
//
// Most programs want package store, which picks a format by the name of a file.
// docs/vtml.md describes the format.
package vpml

import "github.com/vtcl-go/vtcl/diag"

const (
	codeStructure diag.Code = "vpml-structure"
	codeIgnored   diag.Code = "ignored-content"
)
