package emf

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// addAttribute reads a feature that is written as an XML attribute.
func (r *reader) addAttribute(owner frame, f *feature, text []byte) {
	switch {
	case !f.many && !f.Is(ecore.Reference):
		r.addValue(owner, f, text)
	case isBlank(text):
		if f.Is(ecore.Unsettable) {
			extra := r.extraOf(owner.object)
			extra.empties = append(extra.empties, f.Name)
		}
	case f.Is(ecore.Reference):
		r.pending.add(site{owner.object, r.at}, f, text)
	default:
		for word := range bytes.FieldsFuncSeq(text, isSpace) {
			r.addValue(owner, f, word)
		}
	}
}

func isBlank(text []byte) bool {
	return len(text) == 0 || (text[0] <= ' ' || text[0] >= utf8.RuneSelf) && len(bytes.TrimSpace(text)) == 0
}

func isSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\n' || r == '\r' }

func (r *reader) addValue(owner frame, f *feature, text []byte) {
	if f.hasDefault {
		r.given = append(r.given, f)
	}
	if f.typ.Kind == ecore.Enum {
		r.addLiteral(owner, f, text)
		return
	}
	value, ok := f.typ.parse(r.texts.text(text))
	if !ok {
		report := r.doc.flaw
		if f.typ.strict {
			report = r.doc.errorf
		}
		report(r.at, codeBadValue, "%s is %.40q, which is no %s", f.Name, value, f.typ.Name)
	}
	entity := r.newValue(f.typ.id, owner.object, value)
	r.newRelation(f.id, owner.object, entity)
	all := owner.class.all()
	if f == all.name {
		r.nameSoon(owner.object, strings.ReplaceAll(value, " ", ""))
	}
	if f == all.id && r.doc.attributes.add(value, uint32(entity), false) != 0 && r.doc.validated {
		r.doc.errorf(r.at, codeDuplicateID, "an earlier object has the ID %q too", value)
	}
}

// nameSoon names objects in batches. A name that looks generated cannot wait,
// since the next element might get it.
func (r *reader) nameSoon(object model.ID, name string) {
	if r.unnamed = append(r.unnamed, model.Naming{Element: object, Name: name}); len(r.unnamed) == model.PrefetchBatch || model.LooksGenerated(name) {
		r.nameObjects()
	}
}

func (r *reader) nameObjects() {
	r.check(r.space.RenameIfFree(r.unnamed...))
	r.unnamed = r.unnamed[:0]
}

func (r *reader) addLiteral(owner frame, f *feature, text []byte) {
	literal := f.typ.literals[string(text)]
	if literal == model.None {
		literal = f.typ.literals[string(bytes.TrimSpace(text))]
	}
	if literal != model.None {
		r.newRelation(f.id, owner.object, literal)
		return
	}
	var texts []string
	for _, literal := range f.typ.Literals {
		texts = append(texts, literal.Text)
	}
	r.doc.errorf(r.at, codeBadValue, "%s is %.40q, which is no literal of %s", f.Name, text, f.typ).
		Hint(suggest.Hint(string(text), texts))
}

func (s *Set) addDefault(object model.ID, f *feature) {
	target := f.defaultLiteral
	if target == model.None {
		target = s.newValue(f.typ.id, object, f.defaultText)
	}
	s.flags.set(s.newRelation(f.id, object, target), implied)
}

// addNil reads an xsi:nil. In a list it has to hold its place, so it becomes an
// empty value.
func (r *reader) addNil(owner frame, f *feature) {
	switch {
	case f.many && f.Is(ecore.Reference):
		r.doc.flaw(r.at, codeIgnored, "the list %s cannot hold xsi:nil, which is ignored", f.Name)
	case f.many:
		value := r.newEntity(f.typ.id, owner.object)
		r.markNull(value)
		r.newRelation(f.id, owner.object, value)
	default:
		extra := r.extraOf(owner.object)
		extra.nils, r.given = append(extra.nils, f.Name), append(r.given, f)
	}
}
