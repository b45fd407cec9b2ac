// Package stdlib is VTCL's standard library: the native functions, the
// graphPatterns machine, and the metamodels of the "Hello World!" case of the
// Transformation Tool Contest 2011.
package stdlib

import (
	"embed"
	"io/fs"
)

//go:embed *.vtcl metamodels/*.ecore
var files embed.FS

// FS returns the library's machines, as MACHINE.vtcl, and its .ecore files in
// the folder "metamodels".
func FS() fs.FS { return files }
