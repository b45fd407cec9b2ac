package picture

import (
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
)

// A Script draws the members of a program that was loaded and bound without errors.
type Script struct {
	Space    *model.Space
	Bindings *lang.Bindings
	// KeepCalls draws a call as its name, not as the body of the called pattern.
	KeepCalls bool
}

// Member returns the graph of a pattern, or one graph of a gtrule's two
// conditions with what it creates, deletes and forbids marked. Other members
// have an empty graph. It fails only with [CodeTooLarge].
func (s Script) Member(member ast.Member) (*Graph, error) {
	switch m := member.(type) {
	case *ast.Pattern:
		return s.pattern(m)
	case *ast.GTRule:
		return s.gtrule(m)
	}
	return new(Graph), nil
}

func (s Script) pattern(p *ast.Pattern) (*Graph, error) {
	names := make([]string, len(p.Params))
	for i, param := range p.Params {
		names[i] = param.Name
	}
	g := &Graph{Title: "pattern " + p.Name.Name + "(" + strings.Join(names, ", ") + ")"}
	err := s.drawBodies(g, p, func(k *sketch, body *ast.Body) { k.addBody(body, k.newParameters(p.Params), scope{}) })
	g.Legend = []Sample{{Text: "parameter", Strong: true}, {Text: "local variable"}}
	g.explain("", map[Style]string{Forbidden: "must not exist"})
	return g, err
}

// drawBodies adds to g what fill puts in a sketch for each body of p.
func (s Script) drawBodies(g *Graph, p *ast.Pattern, fill func(*sketch, *ast.Body)) error {
	if p.Shareable {
		g.Notes = append(g.Notes, "Shareable: two variables may take the same element.")
	}
	for i, body := range p.Bodies {
		k := newSketch(s, i+1)
		if fill(k, body); k.steps > maxSteps {
			return errTooLarge()
		}
		b := &sketchBuilder{sketch: k, graph: g, drawn: map[*variable]bool{}}
		if len(p.Bodies) > 1 {
			b.frame = k.prefix
			g.Frames = append(g.Frames, Frame{Key: b.frame, Title: "body " + strconv.Itoa(i+1) + " of " + strconv.Itoa(len(p.Bodies))})
		}
		b.draw()
	}
	if len(p.Bodies) > 1 {
		g.Notes = append(g.Notes, "A match needs to fit only one of the bodies.")
	}
	g.connect()
	return CheckSize(len(g.Nodes), len(g.Edges))
}
