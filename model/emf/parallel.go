package emf

import (
	"bytes"
	"runtime"
)

const (
	// forkLength is the length of the shortest list that two cores share.
	forkLength = 2048
	// maxShare is the most elements that one core takes at a time.
	maxShare = 4096
)

// elements writes the child elements of an object. For a long list, a second
// writer works one share ahead, into memory. The file comes out the same.
func (w *writer) elements(features []*feature, list []entry, depth int) {
	if len(list) < forkLength || w.forked || runtime.GOMAXPROCS(0) == 1 {
		w.share(features, list, depth)
		return
	}
	w.filled.Do(w.fillCaches)
	filling, filled := new(bytes.Buffer), new(bytes.Buffer)
	helper := w.newWriter(w.header, w.out, filling)
	helper.hasXSI, helper.forked, w.forked = w.hasXSI, true, true
	done := make(chan struct{}, 1)
	// This writer also feeds the file, so its share moves until neither waits long.
	size := min(len(list)/16, maxShare)
	for own := size; len(list) > 0 && w.err == nil; {
		mine := list[:min(own, len(list))]
		other := list[len(mine):min(own+size, len(list))]
		list, helper.to = list[len(mine)+len(other):], filling
		go func() {
			helper.share(features, other, depth)
			helper.flush()
			done <- struct{}{}
		}()
		w.pass(filled)
		w.share(features, mine, depth)
		if w.flush(); len(done) > 0 {
			own = max(1, own-size/16)
		} else {
			own = min(2*size, own+size/16)
		}
		<-done
		w.fail(helper.err)
		w.lost.absorb(helper.lost)
		filling, filled = filled, filling
	}
	w.pass(filled)
	w.forked = false
}

// pass writes what the second writer has made.
func (w *writer) pass(ahead *bytes.Buffer) {
	if w.err == nil {
		_, w.err = ahead.WriteTo(w.to)
	}
}

func (w *writer) share(features []*feature, list []entry, depth int) {
	for _, e := range list {
		if w.element(features[e.slot], e, depth); !w.proceed() {
			return
		}
	}
}

// fillCaches works out what writers would on first use, so that they only read.
func (p *plan) fillCaches() {
	for _, c := range p.classList {
		c.all()
	}
	for e := range p.space.Limit() {
		if shape := int(p.space.Shape(e)); shape >= len(p.meanings) || !p.meanings[shape].known {
			p.newMeaning(e)
		}
	}
}
