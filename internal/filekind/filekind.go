// Package filekind tells what a file is by its name, in any case.
package filekind

import (
	"path/filepath"
	"strings"
)

// A Kind is an extension in lower case, with its dot.
type Kind string

// The kinds that vtcl knows. A model of any other kind is read as XMI.
const (
	Script Kind = ".vtcl"
	Ecore  Kind = ".ecore"
	XMI    Kind = ".xmi"
	VTML   Kind = ".vtml"
	VPML   Kind = ".vpml"
)

// TestSuffix ends the name of each script of tests.
const TestSuffix = "_test" + string(Script)

// Of returns the kind of a path.
func Of(path string) Kind { return Kind(strings.ToLower(filepath.Ext(path))) }

// IsModel reports whether k is XMI, VTML or VPML.
func (k Kind) IsModel() bool { return k == XMI || k.HoldsWholeSpace() }

// HoldsWholeSpace reports whether k is VTML or VPML.
func (k Kind) HoldsWholeSpace() bool { return k == VTML || k == VPML }

// IsScript reports whether a path is that of a script.
func IsScript(path string) bool { return Of(path) == Script }

// IsTest reports whether a path is that of a script of tests.
func IsTest(path string) bool { return strings.HasSuffix(strings.ToLower(path), TestSuffix) }
