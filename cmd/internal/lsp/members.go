package lsp

import (
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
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
		if home = machineNamed(a.program.Machines, parts[:last]); home == nil {
			return nil
		}
	}
	return findMember(home, keyword, parts[last])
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

func findMember(home *ast.Machine, keyword, name string) ast.Member {
	for _, m := range home.Members {
		if m.Keyword() == keyword && m.Declaration().Name.Name == name {
			return m
		}
	}
	return nil
}

func parameters(m ast.Member) []*ast.Var {
	switch m := m.(type) {
	case *ast.Rule:
		return m.Params
	case *ast.GTRule:
		return m.Params
	case *ast.Pattern:
		return m.Params
	}
	return nil
}

// signature returns the head of a member's definition.
func signature(m ast.Member) string {
	head := m.Keyword() + " " + m.Declaration().Name.Text()
	var params []string
	for _, v := range parameters(m) {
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
