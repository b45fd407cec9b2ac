package emf

import (
	"strconv"

	"github.com/vtcl-go/vtcl/internal/xmlscan"
)

// A stem is what the paths of the objects of a group start with.
type stem struct {
	group   uint32 // plus 1
	indexed bool   // an index follows it
	text    []byte
}

// appendFragment appends what names an object within its file, fit for XML.
func (w *writer) appendFragment(dst []byte, number uint32) []byte {
	if w.handles != nil && w.handles[number] != "" {
		dst, _ = xmlscan.AppendEscaped(dst, w.handles[number], true) // its object reports a bad character
		return dst
	}
	return w.appendPath(dst, number)
}

func (w *writer) appendPath(dst []byte, number uint32) []byte {
	at := w.seats[number]
	if w.segments != nil && w.segments[number] != "" {
		return append(append(w.appendPath(dst, w.groups[at.group].parent), '/'), w.segments[number]...)
	}
	known := &w.stems[uint8(at.group)]
	if known.group == at.group+1 {
		dst = append(dst, known.text...)
	} else {
		dst = w.appendStem(dst, at.group, known)
	}
	if known.indexed {
		return strconv.AppendUint(dst, uint64(at.index), 10)
	}
	return dst
}

// appendStem works out the stem of a group, and notes it in known.
func (w *writer) appendStem(dst []byte, group uint32, known *stem) []byte {
	// Copying each stem on the way to a deep object would take quadratic time.
	const longestKept = 256
	g, start := &w.groups[group], len(dst)
	var indexed bool
	if g.parent == 0 {
		dst, indexed = append(dst, '/'), len(w.outputs[g.output-1].roots) > 1
	} else {
		f := w.featureList[g.feature]
		if dst, indexed = append(append(w.appendPath(dst, g.parent), "/@"...), f.Name...), f.many; indexed {
			dst = append(dst, '.')
		}
	}
	if known.group, known.indexed = 0, indexed; len(dst)-start <= longestKept {
		known.group, known.text = group+1, append(known.text[:0], dst[start:]...)
	}
	return dst
}
