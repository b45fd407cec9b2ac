// Package resolve fills in the resolved fields of a syntax tree, loads the
// machines that it calls, and does every check that needs no model space.
package resolve

import (
	"maps"
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/wording"
)

// A Program is a resolved machine with those that it uses.
type Program struct {
	Main     *ast.Machine
	Machines []*ast.Machine // Main first
	Members  []ast.Member   // those of Main, and what they reach

	config Config
	tables map[*ast.Machine]table
}

// A resolver adds to a program that nobody else sees yet.
type resolver struct {
	*Program
	log      *report.Log
	members  []ast.Member      // those to resolve; grows as machines are loaded
	patterns []*ast.Pattern    // those resolved, inline ones too
	missing  map[string]string // for each machine that was not found, the hint
	usage    map[*ast.Var]*usage
	reported map[*ast.Var]bool // has an error, so needs no warning

	triggerNames []*ast.Literal // the arguments of startTrigger and stopTrigger
}

func newResolver(p *Program, log *report.Log) *resolver {
	return &resolver{
		Program: p, log: log,
		missing: map[string]string{}, usage: map[*ast.Var]*usage{}, reported: map[*ast.Var]bool{},
	}
}

// File resolves a script.
func File(file *ast.File, config Config, log *report.Log) *Program {
	r := newResolver(&Program{Main: file.Machine, config: config, tables: map[*ast.Machine]table{}}, log)
	r.addMachine(file.Machine)
	r.run(file.Machine.Members)
	return r.Program
}

// Extend returns the program with a fragment added, and the rule that runs the
// fragment's statements with vars as inout parameters.
func (p *Program) Extend(f *ast.Fragment, vars []string, log *report.Log) (*Program, *ast.Rule) {
	r := p.derive(f.Imports, f.Members, log)
	start := ast.Span{Src: f.Src}
	rule := &ast.Rule{
		Decl: ast.Decl{Span: f.Span, Name: ast.Ident{Span: start, Name: "input"}, Machine: r.Main},
		Body: &ast.Block{Span: f.Span, Stmts: f.Stmts},
	}
	for _, name := range vars {
		rule.Params = append(rule.Params, &ast.Var{Ident: ast.Ident{Span: start, Name: name}, Kind: ast.VarInOut})
	}
	r.members = append(r.members, rule)
	r.run(append(slices.Clip(r.Main.Members), rule))
	return r.Program, rule
}

// Reach returns the program with the pattern of a call among its members, and
// sets call.Pattern. With anyArity, the call may leave out its arguments.
func (p *Program) Reach(call *ast.PatternCall, anyArity bool, log *report.Log) *Program {
	r := p.fork(log)
	arity := len(call.Args)
	if anyArity {
		arity = -1
	}
	roots := p.Members
	if pre := r.precondition(call.Name); pre != nil {
		if call.Pattern = pre; !anyArity && arity != pre.Arity() {
			r.wrongArity(call.Name, []ast.Member{pre}, arity)
		}
	} else if call.Pattern = find[*ast.Pattern](r, r.Main, r.qualified(call.Name), arity); call.Pattern != nil {
		roots = append(slices.Clip(roots), call.Pattern)
	}
	r.run(roots)
	return r.Program
}

// precondition returns the precondition of a gtrule of the main machine, by its
// own name or that of the gtrule, unless a pattern has that name.
func (r *resolver) precondition(name ast.QName) *ast.Pattern {
	if len(name.Parts) > 1 || len(r.tables[r.Main][key{"pattern", name.String()}]) > 0 {
		return nil
	}
	for _, m := range r.Main.Members {
		if rule, ok := m.(*ast.GTRule); ok && rule.Pre != nil &&
			(rule.Name.Name == name.String() || rule.Pre.Inline && rule.Pre.Name.String() == name.String()) {
			return rule.Pre.Pattern
		}
	}
	return nil
}

// fork starts a program that can load machines without changing p.
func (p *Program) fork(log *report.Log) *resolver {
	return newResolver(&Program{Main: p.Main, Machines: slices.Clone(p.Machines), config: p.config, tables: maps.Clone(p.tables)}, log)
}

// derive starts a program whose main machine has that of p and some more.
func (p *Program) derive(imports []*ast.ElemRef, members []ast.Member, log *report.Log) *resolver {
	main, file := *p.Main, *p.Main.File
	main.File, main.Members, file.Machine = &file, members, &main
	file.Imports = slices.Concat(file.Imports, imports)

	r := p.fork(log)
	r.Main, r.Machines[0] = &main, &main
	delete(r.tables, p.Main)
	own := r.declare(&main)
	var kept []ast.Member
	for _, old := range p.Main.Members {
		if own.add(old) == nil {
			kept = append(kept, old)
		}
	}
	main.Members = slices.Concat(kept, members)
	return r
}

func (r *resolver) addMachine(m *ast.Machine) {
	r.Machines = append(r.Machines, m)
	r.annotateMachine(m)
	r.declare(m)
}

// declare enters a machine's members in a new table, and queues them.
func (r *resolver) declare(m *ast.Machine) table {
	own := make(table, len(m.Members))
	r.tables[m] = own
	for _, member := range m.Members {
		decl := member.Declaration()
		decl.Machine = m
		if first := own.add(member); first != nil && !decl.Broken && !first.Declaration().Broken {
			r.log.Errorf(decl.Name, report.DuplicateMember, "%s %s with %s is defined twice",
				member.Keyword(), decl.Name.Name, wording.Count(member.Arity(), "parameter")).
				Note(first.Declaration().Name, "the first definition")
		}
	}
	r.members = append(r.members, m.Members...)
	return own
}

func (r *resolver) run(roots []ast.Member) {
	for i := 0; i < len(r.members); i++ {
		r.member(r.members[i])
	}
	calls := newCallGraph(r.patterns)
	r.checkRecursion(calls)
	r.inferInputs(calls)
	created := r.checkPostconditions()
	for _, m := range r.members {
		r.checkBindings(m)
		if m.Declaration().Machine == r.Main {
			r.warn(m, created)
		}
	}
	r.checkTriggerNames()
	r.Members = r.reachable(roots)
}

func (r *resolver) member(m ast.Member) {
	decl := m.Declaration()
	outer := context{resolver: r, machine: decl.Machine, matcher: decl.Machine.Matcher}
	r.annotateTrigger(m)
	switch m := m.(type) {
	case *ast.Rule:
		outer.rule(m)
	case *ast.GTRule:
		outer.gtrule(m)
	case *ast.Pattern:
		outer.pattern(m)
	case *ast.AsmFunction:
		outer.asmfunction(m)
	}
}

// reachable returns the roots, all triggers, and the members that these call.
func (r *resolver) reachable(roots []ast.Member) []ast.Member {
	var members []ast.Member
	seen := make(map[ast.Member]bool, len(roots))
	add := func(m ast.Member) {
		if m != nil && !seen[m] {
			seen[m], members = true, append(members, m)
		}
	}
	for _, m := range roots {
		add(m)
	}
	for _, trigger := range r.triggers() {
		add(trigger)
	}
	for i := 0; i < len(members); i++ {
		ast.Inspect(members[i], func(n ast.Node) bool {
			if call, ok := n.(*ast.PatternCall); ok && call.Inline {
				seen[call.Pattern] = true
			}
			callee, _ := ast.Callee(n)
			add(callee)
			return true
		})
	}
	return members
}

// Entry returns the rule of the main machine that is called main, or nil.
func (p *Program) Entry() *ast.Rule {
	if rules := p.tables[p.Main][key{"rule", "main"}]; len(rules) > 0 {
		return rules[0].(*ast.Rule)
	}
	return nil
}
