//go:build amd64 || arm64

package prefetch

import "unsafe"

// line is one instruction, which Go has no other way to spell.
//
//go:noescape
func line(p unsafe.Pointer)
