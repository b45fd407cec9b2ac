package emf

import (
	"bytes"
	"runtime"
	"sync"
)

const (
	// forkLength is the length of the shortest list that cores share.
	forkLength = 2048
	// maxShare is the most elements that one core takes at a time.
	maxShare = 4096
	// maxWriters is about as many as one file keeps busy.
	maxWriters = 4
	// sharesAhead is how many each writer may have waiting for the file.
	sharesAhead = 3
)

// A share is a part of a list, with what a helper has made of it.
type share struct {
	list []entry
	text bytes.Buffer
	lost losses
	err  error
	done chan struct{}
}

// elements writes the child elements of an object. Helpers write the shares of a
// long list into memory, and this writer passes them on in order.
func (w *writer) elements(features []*feature, list []entry, depth int) {
	if len(list) < forkLength || w.helps || runtime.GOMAXPROCS(0) == 1 {
		w.inTurn(features, list, depth)
		return
	}
	w.filled.Do(w.fillCaches)
	count := min(runtime.GOMAXPROCS(0), maxWriters)
	open, size := make(chan *share, count*sharesAhead), min(len(list)/(16*count), maxShare)
	var helpers sync.WaitGroup
	for range count {
		helper := w.newWriter(w.header, w.out, nil)
		helper.hasXSI, helper.helps = w.hasXSI, true
		helpers.Go(func() { helper.help(features, open, depth) })
	}
	defer helpers.Wait()
	defer close(open)
	var waiting []*share
	assign := func(s *share) {
		if len(list) > 0 {
			s.list, list = list[:min(size, len(list))], list[min(size, len(list)):]
			waiting = append(waiting, s)
			open <- s
		}
	}
	for range cap(open) {
		assign(&share{done: make(chan struct{}, 1)})
	}
	for w.flush(); len(waiting) > 0 && w.err == nil; waiting = waiting[1:] {
		s := waiting[0]
		<-s.done
		if w.fail(s.err); w.err == nil {
			_, w.err = s.text.WriteTo(w.to)
			w.lost.absorb(&s.lost)
			assign(s)
		}
	}
}

func (w *writer) help(features []*feature, open <-chan *share, depth int) {
	for s := range open {
		w.to, w.lost = &s.text, &s.lost
		w.inTurn(features, s.list, depth)
		w.flush()
		s.err = w.err
		s.done <- struct{}{}
	}
}

func (w *writer) inTurn(features []*feature, list []entry, depth int) {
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
