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
		r.pending.add(site{owner, at}, f, tag.idref)
	case tag.href != nil:
		p := r.proxyFor(string(tag.href), r.typeName(tag.typ, class), at)
		if f.Is(ecore.Containment) { // it cannot wait, as it has a place among nested objects
			r.mark(r.newRelation(f.id, owner, p.id), linked)
		} else {
			r.pending.addProxy(site{owner, at}, f, p.id)
		}
	case tag.features > 0:
		r.doc.errorf(at, codeUnsupported, "%s is no containment, so <%s> needs an href instead of an object's attributes", f.Name, name.Full)
		return r.skip()
	default:
		text, err := r.readText(name)
		r.pending.add(site{owner, at}, f, text)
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
	objects, log := &finder{Set: r.Set, doc: r.doc}, &r.pending
	var from site
	var room [warmTexts][]byte
	for records := log.records.take(warmTexts); len(records) > 0; records = log.records.take(warmTexts) {
		texts := log.takeTexts(room[:0], records)
		r.doc.ids.warmUp(texts, r.fetchIDs)
		for _, record := range records {
			if record.lane&newSite != 0 {
				from = log.sites.take(1)[0]
			}
			var err error
			switch lane := log.lanes[record.lane&^newSite]; {
			case int(record.number) < len(lane.list):
				r.enqueue(from, lane.feature, &lane.list[record.number])
			case lane.kind == toProxy:
				r.enqueueTarget(from, lane.feature, model.ID(record.number))
			case lane.kind == toText:
				err, texts = r.resolveList(objects, from, lane.feature, texts[0]), texts[1:]
			default:
				err = r.resolveIndex(objects, from, lane, record.number)
			}
			if err != nil {
				return err
			}
		}
		if err := r.poll(); err != nil {
			return err
		}
	}
	r.linkQueued()
	return nil
}

// resolveIndex takes the long way, and gives the lane its list if it finds one.
func (r *reader) resolveIndex(objects *finder, from site, lane *lane, index uint32) error {
	r.text = lane.spell(r.text, index)
	err := r.resolveList(objects, from, lane.feature, r.text)
	if string(objects.stem) == lane.stem {
		lane.list = objects.stemList
	}
	return err
}

// resolveList reads a list of fragments and of hrefs, each of which may follow
// the name of its class.
func (r *reader) resolveList(objects *finder, from site, f *feature, text []byte) error {
	var className []byte
	for word, rest := nextWord(text); len(word) > 0; word, rest = nextWord(rest) {
		if err := r.poll(); err != nil {
			return err
		}
		var target model.ID
		switch hash := bytes.IndexByte(word, '#'); {
		case hash > 0 && (word[0] != '/' || !bytes.Contains(word[:hash], []byte{'['})):
			target = r.proxyFor(string(word), r.typeName(className, f.typ), from.at).id
			r.doc.style.inline = true
		case len(rest) > 0 && isClassName(word, rest):
			className = word
			continue
		default:
			target = objects.find(bytes.TrimPrefix(word, []byte{'#'}))
		}
		if className = nil; target == model.None {
			r.doc.errorf(from.at, codeDangling, "%s refers to %.80q, which is not in this file", f.Name, word)
		} else {
			r.enqueueTarget(from, f, target)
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
