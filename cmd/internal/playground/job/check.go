package job

import (
	"context"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
)

// An Outline is what the page needs to know about a script.
type Outline struct {
	// Params are those of main that take an argument.
	Params  []string `json:"params,omitempty"`
	Members []Member `json:"members,omitempty"`
}

// A Member is a pattern or a gtrule whose matches can be asked for.
type Member struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	// Params of a gtrule are those of its precondition.
	Params []string `json:"params,omitempty"`

	node ast.Member
}

// check reports all that is wrong with the script and the model.
func (j *job) check(ctx context.Context) error {
	program, found := j.load()
	models, warnings, err := j.open(ctx)
	if err == nil {
		_, more := lang.Bind(program, models.Space(), models)
		found = append(found, more...)
	}
	found.Sort()
	j.report(found)
	j.report(warnings)
	if !found.HasErrors() {
		j.reply.Outline = &Outline{Params: inputsOfMain(program), Members: members(program)}
	}
	return err
}

// members lists those of a program without errors.
func members(program *lang.Program) []Member {
	var list []Member
	for _, node := range program.Members {
		m := Member{Name: node.Declaration().Name.Text(), Kind: node.Keyword(), node: node}
		if machine := node.Declaration().Machine; machine != program.Main {
			m.Name = machine.Name.Text() + "." + m.Name
		}
		switch node := node.(type) {
		case *ast.Pattern:
			m.Params = ast.Names(node.Params)
		case *ast.GTRule:
			m.Params = ast.Names(node.Pre.Pattern.Params)
		default:
			continue
		}
		list = append(list, m)
	}
	return list
}
