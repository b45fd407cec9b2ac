package emf

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// ReadToValidate is like [Set.Read], but keeps the file's problems for
// [Set.Validate]. It fails only if the file cannot be read at all.
func (s *Set) ReadToValidate(ctx context.Context, name string, r io.Reader) error {
	return s.read(ctx, &document{name: name, validated: true}, r)
}

// Validate stands in for [Set.Connect], and returns the problems of the files
// read. To check the hrefs in them, it loads the local files that those name.
func (s *Set) Validate(ctx context.Context) (diag.List, error) {
	asked := slices.Clone(s.documents)
	s.readReferencedFiles(ctx)
	if err := s.connect(ctx); err != nil {
		return nil, err
	}
	s.checkProxies()
	v := validator{Set: s, system: s.systemElements()}
	steps := poller{ctx: ctx}
	for e := model.Root; e < s.space.Limit(); e++ {
		if err := steps.poll(); err != nil {
			return nil, err
		}
		if v.doc = s.documentOf(e); slices.Contains(asked, v.doc) && s.space.Exists(e) && !v.system[e] {
			v.checkElement(e)
		}
	}
	problems := s.renamed
	for _, d := range asked {
		problems = append(problems, d.takeProblems()...)
	}
	_ = s.takeProblems() // of the files that were only referred to
	return problems, nil
}

func (s *Set) readReferencedFiles(ctx context.Context) {
	tried := map[string]bool{}
	for _, p := range s.liveProxies() {
		if !p.local || tried[p.location] || s.registry.NoFiles {
			continue
		}
		if tried[p.location] = true; s.documentFor(p) != nil || !uri.IsFile(p.location) {
			continue
		}
		s.AddModelDir(filepath.Dir(p.location))
		f, err := os.Open(p.location)
		if err == nil {
			err = s.ReadToValidate(ctx, p.location, f)
			_ = f.Close() // only read
		}
		if err != nil {
			p.doc.report(diag.Warning, p.at, codeNotLoaded, "the references into %s are not checked, as it cannot be read", filepath.Base(p.location)).
				Hint(err.Error())
		}
	}
}

// checkProxies reports the hrefs to local files that are missing.
func (s *Set) checkProxies() {
	for _, p := range s.liveProxies() {
		if p.local && s.documentFor(p) == nil && !s.registry.NoFiles && !uri.IsFile(p.location) && !s.isNamespace(p) {
			p.doc.flaw(p.at, codeDangling, "the href %s names a file that does not exist", s.space.Value(p.id))
		}
	}
}

// isNamespace reports whether what looks like a relative path is a plain nsURI.
func (s *Set) isNamespace(p *proxy) bool {
	if filepath.Ext(p.location) != "" {
		return false
	}
	_, namespaces := s.registry.Known()
	return slices.Contains(namespaces, filepath.Base(p.location))
}

type validator struct {
	*Set
	doc       *document
	system    map[model.ID]bool
	relations []model.ID
}

func (v *validator) errorf(e model.ID, code diag.Code, format string, args ...any) {
	v.doc.errorf(v.doc.spots.get(e), code, format, args...)
}

func (v *validator) checkElement(e model.ID) {
	if class := v.classOf(e); class != nil {
		v.checkObject(e, class)
	} else if v.space.IsRelation(e) && !v.doc.isXMI {
		v.checkRelation(e)
	}
}

func (v *validator) checkObject(object model.ID, class *classifier) {
	if class.Abstract {
		v.errorf(object, codeAbstract, "class %s is abstract, so no object can be of it", class)
	}
	for _, f := range class.all().features {
		if f.Is(ecore.Derived) || f.Is(ecore.Transient) && !f.isContainer() {
			continue
		}
		v.relations = v.relationsOf(v.relations[:0], object, f)
		switch count := len(v.relations); {
		case count < f.Lower:
			v.errorf(object, codeBounds, "%s needs at least %s, but has %s", f, wording.Count(f.Lower, "value"), countOrNone(count))
		case count > f.Upper && f.Upper >= 0:
			v.errorf(object, codeBounds, "%s takes at most %s, but has %d", f, wording.Count(f.Upper, "value"), count)
		case count > 1 && !f.Is(ecore.Repeats):
			v.checkUnique(object, f)
		}
		for _, relation := range v.relations {
			if v.flags.get(relation)&lone != 0 {
				v.errorf(object, codeOpposite, "%s refers to %s, whose %s does not refer back", f, v.describe(v.space.Target(relation)), f.opposite.Name)
			}
		}
	}
}

func countOrNone(count int) string {
	if count == 0 {
		return "none"
	}
	return strconv.Itoa(count)
}

func (v *validator) checkUnique(object model.ID, f *feature) {
	type value struct {
		target model.ID
		text   string
	}
	seen := make(map[value]bool, len(v.relations))
	for _, relation := range v.relations {
		key := value{target: v.space.Target(relation)}
		if f.typ.Kind == ecore.DataType {
			key = value{text: v.space.Value(key.target)}
		}
		if !seen[key] {
			seen[key] = true
			continue
		}
		what := strconv.Quote(key.text)
		if key.target != model.None {
			what = v.describe(key.target)
		}
		v.errorf(object, codeDuplicateValue, "%s is unique, but holds %s twice", f, what)
		return
	}
}

// checkRelation checks what reading XMI would have: that the ends fit the type.
// For a type that is no Ecore feature, it checks the multiplicity marker too.
func (v *validator) checkRelation(relation model.ID) {
	source, target := v.space.Ends(relation)
	for _, typ := range v.space.Types(relation) {
		f := v.features[typ]
		switch {
		case typ == v.next:
		case !v.fits(source, v.space.Source(typ)):
			v.errorf(relation, codeWrongClass, "%s must start at a %s", v.describe(typ), v.describe(v.space.Source(typ)))
		case f != nil && !f.Is(ecore.Reference):
			v.checkValue(relation, f, target)
		case !v.fits(target, v.space.Target(typ)) && v.Kind(target) != Proxy && (!v.system[typ] || !v.system[target]):
			v.errorf(relation, codeWrongClass, "%s takes a %s, which %s is not", v.describe(typ), v.describe(v.space.Target(typ)), v.describe(target))
		case f == nil:
			m := v.space.Multiplicity(typ)
			v.checkSingle(relation, typ, source, model.Outgoing, m == model.ManyToOne || m == model.OneToOne)
			v.checkSingle(relation, typ, target, model.Incoming, m == model.OneToMany || m == model.OneToOne)
		case f.Is(ecore.Containment):
			v.checkSingle(relation, typ, target, model.Incoming, true)
		}
	}
}

// fits reports whether e can be an end of a relation whose type ends at want.
func (v *validator) fits(e, want model.ID) bool {
	return want == model.Root || v.space.IsInstance(e, want) || len(v.space.Subtypes(e))+len(v.space.Instances(e)) > 0
}

func (v *validator) checkValue(relation model.ID, f *feature, value model.ID) {
	_, ok := f.typ.parse(v.space.Value(value))
	if f.typ.Kind == ecore.Enum {
		ok = v.literalFor(f.typ, value) != nil
	}
	if !ok && v.flags.get(value)&null == 0 {
		v.errorf(relation, codeBadValue, "%s is %.40q, which is no %s", f.Name, v.space.Value(value), f.typ.Name)
	}
}

// checkSingle reports an end with several relations of a type, at the first of them.
func (v *validator) checkSingle(relation, typ, end model.ID, side model.Side, single bool) {
	if !single {
		return
	}
	filter := v.space.Filter(typ)
	if count := v.space.Degree(end, side, filter); count > 1 && v.space.Scan(&v.scratch, end, side, filter)[0][0] == relation {
		v.errorf(end, codeBounds, "%s is %s, but %d of them meet at %s", v.describe(typ), v.space.Multiplicity(typ), count, v.describe(end))
	}
}
