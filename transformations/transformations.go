// Package transformations holds the example scripts that ship with vtcl, with
// their metamodels, sample models and tests. docs/transformations.md describes them.
package transformations

import (
	"embed"
	"io/fs"
)

//go:embed *.vtcl *.xmi testdata
//go:embed class2relational families2persons petrinet sierpinski trainbenchmark
var files embed.FS

// FS returns the shipped files. The scripts at its top are for model.xmi, and
// each runs with no other file beside it. Each folder is one workload, whose
// scripts, metamodels and sample model belong together. Files named *_test.vtcl
// and folders named testdata are for "vtcl test".
//
// A script begins with a comment whose first sentence says what it does, and
// which shows the command that runs it on an indented line of its own.
func FS() fs.FS { return files }
