package emf

import (
	"cmp"
	"context"
	"io"
	"slices"
	"sync"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/xmlscan"
	"github.com/vtcl-go/vtcl/model"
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

	seating
	outputs  []*output
	outputOf map[*document]*output
	labels
	losses  losses
	foreign model.ID // an entity of a type that is not EMF's
	lister  lister
	filled  sync.Once     // see fillCaches
	links   *model.Filter // of the next links; nil if there are none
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

func (p *plan) class(number uint32) *classifier { return p.classList[p.group(number).class] }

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

// refuseIfNothingFits keeps a model of a plain VTML metamodel from becoming an empty file.
func (p *plan) refuseIfNothingFits() error {
	if p.foreign == model.None || slices.ContainsFunc(p.outputs, func(out *output) bool { return out.written && len(out.roots) > 0 }) {
		return nil
	}
	return diag.Errorf(diag.Position{}, codeNotEMF, "this model cannot be saved as XMI: the type of %s, %s, is no class of an Ecore metamodel",
		p.describe(p.foreign), p.describe(p.space.Types(p.foreign)[0])).
		WithHint("save the whole model space instead, with -o NAME.vtml")
}

func errTooDeep(out *output) error {
	return diag.Errorf(diag.Position{File: out.name}, xmlscan.CodeLimit,
		"the objects nest deeper than the limit of %d, so the file could not be read again", xmlscan.MaxDepth)
}
