package emf

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// A Destination says which roots are written, and where.
type Destination struct {
	// Outputs has, for each of [Set.Files], the name of the file that takes its
	// roots. Several may be the same. If it is nil, no root that was read is
	// written, and references to such roots point into the files as they are.
	Outputs []string
	// Fresh names the file for a new root of a package, when none of Outputs
	// has roots of that package.
	Fresh func(pkg string) string
	// Since leaves out the roots whose serial is lower.
	Since uint64
	// Create opens a file. Its name may be "" for a stream that has no place.
	Create func(name string) (io.Writer, error)
}

// Write saves the objects in the space as XMI. The warnings tell what XMI could
// not hold as it is. The space does not change.
func (s *Set) Write(ctx context.Context, to Destination) (diag.List, error) {
	p, err := s.newPlan(ctx, to)
	if err != nil {
		return nil, err
	}
	if err := p.refuseIfNothingFits(); err != nil {
		return nil, err
	}
	for _, out := range p.outputs {
		if !out.written {
			continue
		}
		w, err := to.Create(out.name)
		if err == nil {
			err = p.write(out, w)
		}
		if err != nil {
			return nil, err
		}
	}
	return p.losses.warnings(s), nil
}

// A plan says where each object goes. Objects are known by number, from 1.
type plan struct {
	*Set
	poller
	*overlay
	to Destination

	numbers  numbering
	objects  []placement
	outputs  []*output
	outputOf map[*document]*output
	labels
	losses  losses
	foreign model.ID // an entity of a type that is not EMF's
	lister  lister
	links   *model.Filter // of the next links; nil if there are none
}

// A placement is where an object stands in its file.
type placement struct {
	id      model.ID
	class   int32
	holder  model.ID // the relation that contains it
	parent  uint32   // 0 for a root
	feature int32
	index   int32 // in its list, or among the roots
	output  int32 // from 1
}

// An output is a file with the roots that it takes.
type output struct {
	name, path string
	number     int32
	written    bool
	sources    []*document
	roots      []uint32
	used       []bool // by class
	needsXSI   bool
}

func (s *Set) newPlan(ctx context.Context, to Destination) (*plan, error) {
	p := &plan{Set: s, poller: poller{ctx: ctx}, overlay: s.reconcile(), to: to, outputOf: map[*document]*output{}}
	p.lister.plan = p
	if links := s.space.Filter(s.next); s.space.Count(links) > 0 {
		p.links = links
	}
	for i, d := range s.documents {
		name := d.name
		if to.Outputs != nil {
			name = to.Outputs[i]
		}
		out := p.output(name, to.Outputs != nil)
		p.outputOf[d], out.sources = out, append(out.sources, d)
	}
	for _, step := range []func() error{p.survey, p.findHolders, p.placeRoots, p.placeContents, p.label} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *plan) class(number uint32) *classifier { return p.classList[p.objects[number].class] }

func (p *plan) output(name string, written bool) *output {
	path := uri.Absolute(cmp.Or(name, "stream"))
	for _, out := range p.outputs {
		if out.path == path && out.written == written {
			return out
		}
	}
	out := &output{name: name, path: path, number: int32(len(p.outputs) + 1), written: written, used: make([]bool, len(p.classList))}
	p.outputs = append(p.outputs, out)
	return out
}

// survey numbers the objects, and reports what has no place in XMI at all.
func (p *plan) survey() error {
	p.numbers = newNumbering(p.space.Limit())
	p.objects = bigslice.Make[placement](1, 1+p.space.Count(p.space.Filter(p.eObject)))
	bigslice.Prefault(p.objects)
	system := p.systemElements()
	for e := model.Root; e < p.space.Limit(); e++ {
		if err := p.poll(); err != nil {
			return err
		}
		switch m, source := p.meaning(e), p.space.Source(e); {
		case m.class != nil && !m.class.Abstract:
			p.numbers.add(e, uint32(len(p.objects)))
			p.objects = append(p.objects, placement{id: e, class: int32(m.class.index)})
			if p.space.Value(e) != "" && p.isWanted(e) {
				p.losses.add(loss{reason: objectValue, class: m.class}, e)
			}
		case source != model.None && (p.numbers.get(source) != 0 || p.classOf(source) != nil), m.kind != Other && m.kind != Object:
		case p.space.Exists(e) && p.isWanted(e) && !system[e]:
			p.surveyStray(e, m)
		}
	}
	return nil
}

func (p *plan) isWanted(e model.ID) bool {
	return p.space.Serial(e) >= p.to.Since && (p.to.Outputs != nil || p.documentOf(e) == nil)
}

func (p *plan) surveyStray(e model.ID, m *meaning) {
	types := p.space.Types(e)
	switch {
	case m.class != nil:
		p.losses.add(loss{reason: abstractObject, class: m.class}, e)
	case p.space.IsRelation(e):
		if !slices.Contains(types, p.next) {
			p.losses.add(loss{reason: strayRelation}, e)
		}
	case p.isAttributeValue(e):
	case len(types) == 0:
		p.losses.add(loss{reason: untypedEntity}, e)
	default:
		p.foreign = cmp.Or(p.foreign, e)
		p.losses.add(loss{reason: foreignEntity}, e)
	}
}

func (p *plan) isAttributeValue(e model.ID) bool {
	for _, run := range p.space.Scan(&p.scratch, e, model.Incoming, p.space.Relations()) {
		if slices.ContainsFunc(run, func(r model.ID) bool { return p.Kind(r) == Attribute }) {
			return true
		}
	}
	return false
}

// refuseIfNothingFits keeps a model of a plain VTML metamodel from becoming an empty file.
func (p *plan) refuseIfNothingFits() error {
	if p.foreign == model.None || slices.ContainsFunc(p.outputs, func(out *output) bool { return out.written && len(out.roots) > 0 }) {
		return nil
	}
	return diag.Errorf(diag.Position{}, codeNotEMF, "this model cannot be saved as XMI: the type of %s, %s, is no class of an Ecore metamodel",
		p.describe(p.foreign), p.describe(p.space.Types(p.foreign)[0])).
		WithHint("save the whole model space instead, with -o NAME.vtml")
}

// findHolders gives each contained object its place. Of two containments that
// hold one object, the newer counts, as it would in EMF.
func (p *plan) findHolders() error {
	for again := true; again; {
		again = false
		for number := 1; number < len(p.objects); number++ {
			if err := p.poll(); err != nil {
				return err
			}
			if class := p.class(uint32(number)); class.all().contains {
				again = p.claimContents(uint32(number), class) || again
			}
		}
	}
	return nil
}

// claimContents reports whether it dropped a containment, which shifts the indexes.
func (p *plan) claimContents(number uint32, class *classifier) (dropped bool) {
	entries := p.lister.push(p.objects[number].id, class, nil)
	defer p.lister.pop(entries)
	for rest := entries; len(rest) > 0; {
		var list []entry
		list, rest = cutList(rest)
		f := class.all().features[list[0].slot]
		if !f.Is(ecore.Containment) {
			continue
		}
		for index, e := range list {
			child := &p.objects[p.numbers.get(e.target)]
			if child.id == model.None {
				continue // a proxy
			}
			if child.holder != model.None && child.holder != e.relation {
				loser := child.holder
				if p.space.Serial(e.relation) < p.space.Serial(loser) {
					loser = e.relation
				}
				p.dropped.set(loser, true)
				p.losses.add(loss{reason: twoContainers}, child.id)
				if dropped = true; loser == e.relation {
					continue
				}
			}
			child.holder, child.parent, child.feature, child.index = e.relation, number, int32(f.index), int32(index)
			if p.staysRoot(e) {
				child.parent = 0
			}
		}
	}
	return dropped
}

// staysRoot reports whether a containment was read as a link to a root, of its
// own file or of one that is still another.
func (p *plan) staysRoot(e entry) bool {
	if p.flags.get(e.relation)&linked == 0 {
		return false
	}
	inner, outer := p.documentOf(e.target), p.documentOf(p.space.Source(e.relation))
	return inner != nil && outer != nil && (inner == outer || p.outputOf[inner] != p.outputOf[outer])
}

func (p *plan) placeRoots() error {
	var roots []model.ID
	for _, object := range p.objects[1:] {
		if object.parent == 0 {
			roots = append(roots, object.id)
		}
	}
	p.space.Sort(roots)
	homes := map[*pkg]*output{}
	for _, root := range roots {
		number, class := p.numbers.get(root), p.classOf(root)
		out := p.outputOf[p.documentOf(root)]
		switch {
		case out == nil && !p.isWanted(root):
			out = p.output("", false)
		case out == nil && homes[class.pkg] == nil:
			out = p.output(p.to.Fresh(class.pkg.Name), true)
		case out == nil:
			out = homes[class.pkg]
		}
		object := &p.objects[number]
		object.output, object.index, out.roots = out.number, int32(len(out.roots)), append(out.roots, number)
		if !out.written {
			continue
		}
		homes[class.pkg] = cmp.Or(homes[class.pkg], out)
		if object.holder == model.None && p.space.Parent(root) != p.resourcesFolder {
			p.losses.add(loss{reason: strayRoot, class: class}, root)
		}
	}
	if !slices.ContainsFunc(p.outputs, func(out *output) bool { return out.written }) {
		p.output(p.to.Fresh("model"), true)
	}
	return nil
}

// placeContents passes each root's file down to its contents.
func (p *plan) placeContents() error {
	const onPath = -1
	var path []uint32
	for number := range uint32(len(p.objects) - 1) {
		top := number + 1
		for path = path[:0]; p.objects[top].output == 0; top = p.objects[top].parent {
			path, p.objects[top].output = append(path, top), onPath
		}
		if p.objects[top].output == onPath {
			return p.errCycle(path[slices.Index(path, top):])
		}
		for _, member := range path {
			p.objects[member].output = p.objects[top].output
		}
		object := &p.objects[number+1]
		out, class := p.outputs[object.output-1], p.class(number+1)
		out.used[class.index] = true
		out.needsXSI = out.needsXSI || object.parent != 0 && p.featureList[object.feature].typ != class
	}
	return nil
}

func (p *plan) errCycle(ring []uint32) error {
	const maxNamed = 8
	slices.Reverse(ring)
	var names []string
	for _, number := range ring[:min(len(ring), maxNamed)] {
		names = append(names, p.describe(p.objects[number].id))
	}
	if len(ring) > maxNamed {
		names = append(names, "...")
	}
	return diag.Errorf(diag.Position{}, codeCycle, "the containments form a cycle: %s contains %s", names[0],
		strings.Join(append(names[1:], names[0]), ", which contains ")).
		WithHint("delete one of those containment relations")
}

func errTooDeep(out *output) error {
	return diag.Errorf(diag.Position{File: out.name}, xmlscan.CodeLimit,
		"the objects nest deeper than the limit of %d, so the file could not be read again", xmlscan.MaxDepth)
}
