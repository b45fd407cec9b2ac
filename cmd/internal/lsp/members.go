package lsp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
)

// calledKind returns the kind of member whose name follows a word, or "".
func calledKind(word string) string {
	switch word {
	case "call":
		return "rule"
	case "find":
		return "pattern"
	case "apply":
		return "gtrule"
	}
	return ""
}

// memberNamed returns the first member that a name can mean, or nil.
func (a *analysis) memberNamed(keyword string, parts []string) ast.Member {
	home, last := a.program.Main, len(parts)-1
	if last > 0 {
		if home = a.loadMachine(parts[:last]); home == nil {
			return nil
		}
	}
	return a.findMember(home, keyword, parts[last])
}

// loadMachine returns the machine that a name means, or nil. One that the script
// does not call yet is found by loading a script that does.
func (a *analysis) loadMachine(parts []string) *ast.Machine {
	if m := machineNamed(a.program.Machines, parts); m != nil {
		return m
	}
	name := written(parts)
	m, tried := a.uncalled[name]
	if !tried {
		caller := "machine '.' { rule r() = call " + name + ".r(); }"
		program, _ := lang.LoadSource(a.src.Name, []byte(caller), a.loadOptions())
		m = machineNamed(program.Machines, parts)
		a.uncalled[name] = m
	}
	return m
}

// machineNamed finds a machine by a name that may leave out the start of its namespace.
func machineNamed(machines []*ast.Machine, parts []string) *ast.Machine {
	for _, m := range machines {
		if strings.HasSuffix("."+m.FullName(), "."+strings.Join(parts, ".")) {
			return m
		}
	}
	return nil
}

type memberKey struct{ keyword, name string }

// findMember returns the first member of a kind and name, or nil.
func (a *analysis) findMember(home *ast.Machine, keyword, name string) ast.Member {
	if a.members[home] == nil {
		a.members[home] = map[memberKey]ast.Member{}
		for _, m := range slices.Backward(home.Members) {
			a.members[home][memberKey{m.Keyword(), m.Declaration().Name.Name}] = m
		}
	}
	return a.members[home][memberKey{keyword, name}]
}

// signature returns the head of a member's definition.
func signature(m ast.Member) string {
	head := m.Keyword() + " " + m.Declaration().Name.Text()
	var params []string
	for _, v := range ast.Params(m) {
		params = append(params, declared(v))
	}
	var result string
	switch m := m.(type) {
	case *ast.Pattern:
		if m.Shareable {
			head = "shareable " + head
		}
	case *ast.AsmFunction:
		if m.ParamTypes == nil && m.ResultType == nil {
			return head + "/" + strconv.Itoa(m.NumParams)
		}
		for _, t := range m.ParamTypes {
			params = append(params, t.Text())
		}
		result = typed(m.ResultType)
	}
	return head + "(" + strings.Join(params, ", ") + ")" + result
}

// declared returns a variable with its direction and type, if it has them.
func declared(v *ast.Var) string {
	text := v.Name + typed(v.Type)
	switch v.Kind {
	case ast.VarIn:
		return "in " + text
	case ast.VarOut:
		return "out " + text
	case ast.VarInOut:
		return "inout " + text
	}
	return text
}

func typed(t *ast.ElemRef) string {
	if t == nil {
		return ""
	}
	return " : " + t.Text()
}
