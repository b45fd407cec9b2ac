package emf

import (
	"bytes"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// readLink reads an element that refers to an object instead of holding one.
// The class is nil if its metamodel is not at hand.
func (r *reader) readLink(token *xmlscan.Token, tag *tag, f *feature, class *classifier) error {
	owner, name, at := r.stack[len(r.stack)-1].object, token.Name, r.at
	switch {
	case tag.idref != nil:
		r.pending.add(reference{source: owner, feature: f.index, at: at, text: tag.idref})
	case tag.href != nil:
		p := r.proxyFor(string(tag.href), r.typeName(tag.typ, class), at)
		if f.Is(ecore.Containment) { // it cannot wait, as it has a place among nested objects
			r.mark(r.newRelation(f.id, owner, p.id), linked)
		} else {
			r.pending.add(reference{source: owner, feature: f.index, at: at, proxy: p.id})
		}
	case tag.features > 0:
		r.doc.errorf(at, codeUnsupported, "%s is no containment, so <%s> needs an href instead of an object's attributes", f.Name, name.Full)
		return r.skip()
	default:
		text, err := r.readText(name)
		r.pending.add(reference{source: owner, feature: f.index, at: at, text: text})
		return err
	}
	ignored := tag.features > 0
	err := r.readRest(func(inner *xmlscan.Token) { ignored = ignored || !inner.Blank })
	if ignored {
		r.doc.report(diag.Warning, at, codeIgnored, "<%s> refers to an object, so all else in it is ignored", name.Full)
	}
	return err
}

// resolveReferences creates the relations that had to wait for the whole file.
func (r *reader) resolveReferences() error {
	objects := &finder{Set: r.Set, doc: r.doc}
	inList := false // the reference before was in the finder's last list
	for next := range r.pending.drain() {
		if err := r.poll(); err != nil {
			return err
		}
		ref, f := &next.reference, r.featureList[next.feature]
		var place *model.ID
		if inList && next.index >= 0 && next.index < len(objects.stemList) {
			place = &objects.stemList[next.index]
		} else if ref.proxy == model.None {
			place = objects.inLastList(ref.text)
		}
		if inList = place != nil; inList {
			r.enqueue(ref, f, model.None, place)
		} else if ref.proxy != model.None {
			r.enqueue(ref, f, ref.proxy, nil)
		} else if err := r.resolveList(objects, ref, f); err != nil {
			return err
		}
	}
	r.linkQueued()
	return nil
}

// resolveList reads a list of fragments and of hrefs, each of which may follow
// the name of its class.
func (r *reader) resolveList(objects *finder, ref *reference, f *feature) error {
	var className []byte
	for word, rest := nextWord(ref.text); len(word) > 0; word, rest = nextWord(rest) {
		if err := r.poll(); err != nil {
			return err
		}
		var target model.ID
		switch hash := bytes.IndexByte(word, '#'); {
		case hash > 0 && (word[0] != '/' || !bytes.Contains(word[:hash], []byte{'['})):
			target = r.proxyFor(string(word), r.typeName(className, f.typ), ref.at).id
			r.doc.style.inline = true
		case len(rest) > 0 && isClassName(word, rest):
			className = word
			continue
		default:
			target = objects.find(bytes.TrimPrefix(word, []byte{'#'}))
		}
		if className = nil; target == model.None {
			r.doc.errorf(ref.at, codeDangling, "%s refers to %.80q, which is not in this file", f.Name, word)
		} else {
			r.enqueue(ref, f, target, nil)
		}
	}
	return nil
}

// nextWord splits at white space, but not inside the quotes of an eKeys segment.
func nextWord(text []byte) (word, rest []byte) {
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	for i, quoted := 0, false; i < len(text); i++ {
		if c := text[i]; c == '\'' && text[0] == '/' {
			quoted = !quoted
		} else if c <= ' ' && !quoted {
			return text[:i], text[i:]
		}
	}
	return text, nil
}

func isClassName(word, rest []byte) bool {
	if word[0] == '/' || bytes.IndexByte(word, ':') < 0 || bytes.IndexByte(word, '#') >= 0 {
		return false
	}
	following, _ := nextWord(rest)
	return bytes.IndexByte(following, '#') >= 0
}

// queueLength is how many resolved references are linked together.
const queueLength = 64

// A resolved reference waits only for its relation.
type resolved struct {
	source, target model.ID
	place          *model.ID // where the target is yet to be read from, if not nil
	feature        *feature
	at             spot
	shape          model.Shape // of the target
}

func (r *reader) enqueue(ref *reference, f *feature, target model.ID, place *model.ID) {
	if r.queue = append(r.queue, resolved{source: ref.source, target: target, place: place, feature: f, at: ref.at}); len(r.queue) == queueLength {
		r.linkQueued()
	}
}

// linkQueued first visits all targets in a tight loop. They lie anywhere in
// memory, and so the processor waits for them together instead of in turn.
func (r *reader) linkQueued() {
	for i := range r.queue {
		if place := r.queue[i].place; place != nil {
			r.queue[i].target = *place
		}
	}
	for i := range r.queue {
		r.queue[i].shape = r.space.Shape(r.queue[i].target)
	}
	for i := range r.queue {
		r.link(&r.queue[i])
	}
	r.queue = r.queue[:0]
}

func (r *reader) link(ref *resolved) {
	f, target := ref.feature, ref.target
	class := r.meaningOf(ref.shape, target).class
	if class != nil && !r.fits(ref.at, f, class) {
		return
	}
	if parent := r.space.Parent(ref.source); f.isContainer() && parent != r.resourcesFolder {
		// The nesting of the elements has told already, and EMF goes by that.
		if class != nil && target != parent {
			r.doc.flaw(ref.at, codeOpposite, "%s names another object than the one that contains this one, and is ignored", f.Name)
		}
		return
	}
	relation := r.newRelation(f.id, ref.source, target)
	if class != nil {
		r.settle(r.doc, ref.at, relation, f)
	} else if f.Is(ecore.Containment) {
		r.mark(relation, linked)
	}
}

// settle finishes a relation that was read, once its target is an object.
func (s *Set) settle(d *document, at spot, relation model.ID, f *feature) {
	if f.opposite != nil {
		s.unpaired = append(s.unpaired, relation)
	}
	if !f.Is(ecore.Containment) {
		return
	}
	s.mark(relation, linked)
	container, child := s.space.Source(relation), s.space.Target(relation)
	if s.space.Parent(child) != s.resourcesFolder {
		d.flaw(at, codeTwoHolders, "%s holds %s, which has a container already", f.Name, s.describe(child))
	} else if s.space.Move(child, container) != nil {
		d.errorf(at, codeCycle, "%s holds %s, which thereby contains itself", f.Name, s.describe(child))
	}
}
