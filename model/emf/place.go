package emf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// findHolders gives each contained object its place. Of two containments that
// hold one object, the newer counts, as it would in EMF.
func (p *plan) findHolders() error {
	for again := true; again; {
		again = false
		for number := uint32(1); int(number) < len(p.objects); number++ {
			class := p.class(number)
			if !class.all().contains {
				continue
			}
			if err := p.poll(); err != nil {
				return err
			}
			again = p.claimContents(number, class) || again
		}
	}
	return nil
}

// claimContents reports whether it dropped a containment, which shifts the indexes.
func (p *plan) claimContents(number uint32, class *classifier) (dropped bool) {
	entries := p.lister.push(p.objects[number], class, nil)
	defer p.lister.pop(entries)
	for rest := entries; len(rest) > 0; {
		var list []entry
		list, rest = cutList(rest)
		f := class.all().features[list[0].slot]
		if !f.Is(ecore.Containment) {
			continue
		}
		for index, e := range list {
			if e.number == 0 {
				continue // a proxy
			}
			if rival := p.holders[e.number]; rival != model.None && rival != e.relation {
				if dropped = true; p.dropOlder(rival, e) == e.relation {
					continue
				}
			}
			if p.holders[e.number] = e.relation; p.flags.get(e.relation)&linked != 0 && p.staysRoot(e) {
				p.unseat(e.number)
			} else {
				p.seat(e.number, group{feature: int32(f.index), parent: number}, index)
			}
		}
	}
	return dropped
}

// dropOlder drops one of two containments of an object, and returns it.
func (p *plan) dropOlder(rival model.ID, e entry) (loser model.ID) {
	if loser = rival; p.space.Serial(e.relation) < p.space.Serial(rival) {
		loser = e.relation
	}
	p.dropped.set(loser, true)
	p.losses.add(loss{reason: twoContainers}, e.target)
	return loser
}

// staysRoot reports whether a containment that was read as a link leads to a
// root of its own file, or of one that is still another.
func (p *plan) staysRoot(e entry) bool {
	inner, outer := p.documentOf(e.target), p.documentOf(p.space.Source(e.relation))
	return inner != nil && outer != nil && (inner == outer || p.outputOf[inner] != p.outputOf[outer])
}

func (p *plan) placeRoots() error {
	var roots []model.ID
	for number := 1; number < len(p.objects); number++ {
		if p.group(uint32(number)).parent == 0 {
			roots = append(roots, p.objects[number])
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
		p.seat(number, group{output: out.number}, len(out.roots))
		if out.roots = append(out.roots, number); !out.written {
			continue
		}
		homes[class.pkg] = cmp.Or(homes[class.pkg], out)
		if p.holders[number] == model.None && p.space.Parent(root) != p.resourcesFolder {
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
	for number := uint32(1); int(number) < len(p.objects); number++ {
		if number > 1 && p.seats[number].group == p.seats[number-1].group {
			continue
		}
		top := number
		for path = path[:0]; p.group(top).output == 0; top = p.group(top).parent {
			path, p.group(top).output = append(path, top), onPath
		}
		if p.group(top).output == onPath {
			ring := path[slices.IndexFunc(path, func(member uint32) bool { return p.group(member) == p.group(top) }):]
			ring[0] = top
			return p.errCycle(ring)
		}
		for _, member := range path {
			p.group(member).output = p.group(top).output
		}
		g := p.group(number)
		out := p.outputs[g.output-1]
		out.used[g.class] = true
		out.needsXSI = out.needsXSI || g.parent != 0 && p.featureList[g.feature].typ != p.classList[g.class]
	}
	return nil
}

func (p *plan) errCycle(ring []uint32) error {
	const maxNamed = 8
	slices.Reverse(ring)
	var names []string
	for _, number := range ring[:min(len(ring), maxNamed)] {
		names = append(names, p.describe(p.objects[number]))
	}
	if len(ring) > maxNamed {
		names = append(names, "...")
	}
	return diag.Errorf(diag.Position{}, codeCycle, "the containments form a cycle: %s contains %s", names[0],
		strings.Join(append(names[1:], names[0]), ", which contains ")).
		WithHint("delete one of those containment relations")
}
