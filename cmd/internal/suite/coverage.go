package suite

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang"
)

// Coverage records what the tests reach in the scripts that they use. A rule is
// reached when it is called, and a gtrule when it is applied at a match. A
// pattern is when it is searched for or built, or one that calls it is.
type Coverage struct {
	machines []*ast.Machine
	// Each file of tests has its own copy of a script, so a member goes by its place.
	reached map[diag.Position]bool
}

func (c *Coverage) add(program *lang.Program) {
	for _, machine := range program.Machines {
		file := machine.Src.Name
		if !filekind.IsTest(file) && !strings.HasPrefix(file, "<stdlib>") && !c.uses(file) {
			c.machines = append(c.machines, machine)
		}
	}
}

func (c *Coverage) uses(file string) bool {
	file = absolute(file)
	return slices.ContainsFunc(c.machines, func(m *ast.Machine) bool { return absolute(m.Src.Name) == file })
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

func placeOf(member ast.Member) diag.Position {
	place := member.Declaration().Name.Pos()
	place.File = absolute(place.File)
	return place
}

// observer returns the observer for one run of a program.
func (c *Coverage) observer(program *lang.Program) func(*interp.Event) {
	pending := map[diag.Position]ast.Member{}
	for _, member := range program.Members {
		ast.Inspect(member, func(n ast.Node) bool {
			if m, ok := n.(ast.Member); ok { // also an inline pattern
				pending[m.Declaration().Name.Pos()] = m
			}
			return true
		})
	}
	return func(e *interp.Event) {
		if e.Kind != interp.Enter && e.Kind != interp.Search {
			return
		}
		if member := pending[e.Target.Pos]; member != nil {
			delete(pending, e.Target.Pos)
			c.reach(member)
		}
	}
}

func (c *Coverage) reach(member ast.Member) {
	place := placeOf(member)
	if c.reached[place] {
		return
	}
	if c.reached == nil {
		c.reached = map[diag.Position]bool{}
	}
	c.reached[place] = true
	switch member := member.(type) {
	case *ast.GTRule:
		c.reach(member.Pre.Pattern)
		if member.Post != nil {
			c.reach(member.Post.Pattern)
		}
	case *ast.Pattern:
		ast.Inspect(member, func(n ast.Node) bool {
			if call, ok := n.(*ast.PatternCall); ok {
				c.reach(call.Pattern)
			}
			return true
		})
	}
}

// missed returns the rules, gtrules and patterns that no test has reached, and
// the number of all.
func (c *Coverage) missed() (missed []ast.Member, all int) {
	for _, machine := range c.machines {
		for _, member := range machine.Members {
			if _, ok := member.(*ast.AsmFunction); ok || member.Declaration().Annotations.Find(annotation) != nil {
				continue
			}
			if all++; !c.reached[placeOf(member)] {
				missed = append(missed, member)
			}
		}
	}
	return missed, all
}
