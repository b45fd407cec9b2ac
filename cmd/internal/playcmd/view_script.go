package playcmd

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/stdlib"
)

// member draws the pattern or gtrule that args name: SCRIPT NAME [MODEL...].
func (c *viewCommand) member(ctx context.Context, args []string) (*picture.Graph, error) {
	program, problems := c.load(args[0])
	if problems.HasErrors() {
		return nil, cli.Refuse(problems)
	}
	if len(args) < 2 {
		return nil, cli.Usagef(listing(program), "missing NAME: which pattern or gtrule?")
	}
	program, member, err := findMember(program, args[1])
	if err != nil {
		return nil, err
	}
	models, err := c.app.OpenModels(ctx, c.inputs.StoreOptions(args[0]), args[2:])
	if err != nil {
		return nil, err
	}
	bindings, problems := lang.Bind(program, models.Space(), models)
	if problems.HasErrors() {
		return nil, cli.Refuse(problems)
	}
	script := picture.Script{Space: models.Space(), Bindings: bindings, KeepCalls: c.calls}
	graph, err := script.Member(member)
	if tooLarge := diag.From(err); tooLarge != nil && !c.calls {
		return nil, tooLarge[0].WithHint("--calls leaves out the bodies of called patterns")
	}
	return graph, err
}

func (c *viewCommand) load(path string) (*lang.Program, diag.List) {
	return lang.Load(path, lang.Options{Include: c.inputs.Include, Library: stdlib.FS(), Natives: stdlib.Signatures()})
}

// A choice is a member that can be drawn, by the name that picks it.
type choice struct {
	name   string
	member ast.Member
}

// choices returns the script's own patterns and gtrules, and then those of
// other machines that it uses. Namesakes go by "name/arity".
func choices(program *lang.Program) []choice {
	var all []choice
	uses := map[string]int{}
	for _, member := range program.Members {
		if keyword := member.Keyword(); keyword == "pattern" || keyword == "gtrule" {
			name := member.Declaration().Name.Name
			if machine := member.Declaration().Machine; machine != program.Main {
				name = machine.Name.Name + "." + name
			}
			all = append(all, choice{name, member})
			uses[name]++
		}
	}
	for i, c := range all {
		if uses[c.name] > 1 {
			all[i].name = fmt.Sprintf("%s/%d", c.name, c.member.Arity())
			uses[all[i].name]++
		}
	}
	for i, c := range all {
		if uses[c.name] > 1 {
			all[i].name = c.member.Keyword() + ":" + c.name
		}
	}
	return all
}

func listing(program *lang.Program) string {
	const mostNamed = 40
	var names []string
	for _, c := range choices(program) {
		names = append(names, c.name)
	}
	if len(names) == 0 {
		return "the script has no pattern and no gtrule"
	}
	return "the script has " + wording.List(names, mostNamed)
}

// findMember returns the member with a name, and a program that includes it.
func findMember(program *lang.Program, name string) (*lang.Program, ast.Member, error) {
	var names []string
	var namesakes []choice
	for _, c := range choices(program) {
		if c.name == name {
			return program, c.member, nil
		}
		if names = append(names, c.name); c.member.Declaration().Name.Name == name {
			namesakes = append(namesakes, c)
		}
	}
	if len(namesakes) == 1 {
		return program, namesakes[0].member, nil
	}
	if len(namesakes) > 1 {
		return nil, nil, cli.Usagef(fmt.Sprintf("write %s or %s", namesakes[0].name, namesakes[1].name), "%s names more than one pattern or gtrule", name)
	}
	if call, _ := lang.ParsePatternCall("NAME", []byte(name)); call != nil { // of a library, and not used so far
		if wider, problems := program.Reach(call); call.Pattern != nil {
			return wider, call.Pattern, cli.Refuse(problems.Err())
		}
	}
	if slices.ContainsFunc(program.Main.Members, func(m ast.Member) bool { return m.Declaration().Name.Name == name }) {
		return nil, nil, cli.Usagef(listing(program), "%s cannot be drawn: it is no pattern and no gtrule", name)
	}
	hint := strings.TrimSpace(suggest.Hint(name, names) + " " + listing(program))
	return nil, nil, cli.Refuse(diag.Errorf(diag.Position{}, "unknown-pattern", "there is no pattern or gtrule %s", name).WithHint(hint))
}

// complete offers the names after a script, and otherwise files.
func (c *viewCommand) complete(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) != 1 || !filekind.IsScript(args[0]) {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var names []cobra.Completion
	if program, _ := c.load(args[0]); program != nil {
		for _, c := range choices(program) {
			names = append(names, cobra.CompletionWithDesc(c.name, c.member.Keyword()))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
