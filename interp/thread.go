package interp

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// Options adjust a run. The zero value discards all output and sets no limit.
type Options struct {
	// Stdout receives what print and println write, and Stderr what log does.
	Stdout, Stderr io.Writer
	// Matcher finds all matches, whatever the script's annotations ask for.
	Matcher matcher.Engine
	// Seed decides what random and @random draw.
	Seed int64
	// MaxSteps, if positive, limits each call of a method. A step is one
	// statement, or a like amount of work inside a match.
	MaxSteps int64
	// Observe receives the event stream. It must not use the Thread or change the space.
	// If it cancels the context at a Statement, Done, Choice, Enter or Leave, the
	// run ends right there.
	Observe func(*Event)
	// Progress is called every few thousand steps, with the rule that is running.
	// Unlike Observe it costs no speed.
	Progress func(steps int64, rule string)
}

// A Thread is a program at work on some models. It holds the state of the
// asmfunctions, triggers and matchers, and is for one goroutine.
type Thread struct {
	fuel      int64 // steps until the next look at the limits
	cancelled *atomic.Bool
	steps     int64 // those taken, plus the fuel

	program  *Program
	syntax   *lang.Program // that of program, or what Exec and Query have made of it
	models   *store.Store
	space    *model.Space
	opts     Options
	warnings diag.List
	ctx      context.Context // of the method that is running
	random   *rand.Rand

	// What has been compiled. Each member is, when it is first used.
	linked    map[ast.Member]bool
	elements  map[*ast.ElemRef]model.ID // pinned
	routines  map[ast.Member]*routine
	patterns  map[*ast.Pattern]*matcher.Pattern
	functions map[*ast.AsmFunction]*asmFunction

	uninitialized []*ast.AsmFunction
	sought        map[string]bool // the metamodels that ref has asked for

	calls    []activation
	nesting  int // see maxNesting
	loops    []loop
	failedAt ast.Node

	matchers [engineKinds]matcher.Matcher
	handles  []value.Value  // what the handles in running queries stand for
	reads    *matcher.Reads // of the check that is being evaluated
	matching int            // queries in progress

	triggers triggerSet
	buffers  []*buffer
	bufferAt map[string]value.Value
	line     []byte // scratch for print
	observer *observer
}

// Start binds the script's types and constants to the models, loading
// metamodels as needed, and marks them (see [store.Store.Mark]). The error is a
// [diag.List] of the names that are wrong.
func (p *Program) Start(models *store.Store, opts Options) (*Thread, error) {
	t := &Thread{
		program: p, models: models, space: models.Space(), opts: opts,
		cancelled: new(atomic.Bool),
		random:    rand.New(rand.NewPCG(uint64(opts.Seed), 0)),
		linked:    map[ast.Member]bool{},
		elements:  map[*ast.ElemRef]model.ID{},
		sought:    map[string]bool{},
		bufferAt:  map[string]value.Value{},
		routines:  map[ast.Member]*routine{},
		patterns:  map[*ast.Pattern]*matcher.Pattern{},
		functions: map[*ast.AsmFunction]*asmFunction{},
	}
	var err error
	if t.warnings, err = t.link(p.syntax); err != nil {
		return nil, err
	}
	models.Mark()
	if opts.Observe != nil {
		t.observer = newObserver(t)
	}
	return t, nil
}

// link makes syntax the thread's program, and finds the elements that its new
// members name. The others keep theirs, whatever has become of the names.
func (t *Thread) link(syntax *lang.Program) (diag.List, error) {
	unlinked := *syntax
	unlinked.Members = slices.DeleteFunc(slices.Clone(syntax.Members), func(m ast.Member) bool { return t.linked[m] })
	bindings, problems := lang.Bind(&unlinked, t.space, t.models)
	if problems.HasErrors() {
		return nil, problems
	}
	if bindings.UsesOrder() {
		if err := t.models.LinkOrder(); err != nil {
			return nil, err
		}
	}
	for _, member := range unlinked.Members {
		t.linked[member] = true
		if function, ok := member.(*ast.AsmFunction); ok {
			t.uninitialized = append(t.uninitialized, function)
		}
		ast.Inspect(member, func(n ast.Node) bool {
			if ref, ok := n.(*ast.ElemRef); ok {
				t.elements[ref] = bindings.Element(ref)
				t.space.Pin(t.elements[ref])
			}
			return true
		})
	}
	t.syntax = syntax
	return problems, nil
}

// Warnings returns what binding the script to the models found suspicious.
func (t *Thread) Warnings() diag.List { return t.warnings }

// Steps returns how many steps the last call of a method took.
func (t *Thread) Steps() int64 { return t.steps - t.fuel }

// Close detaches the thread from the models.
func (t *Thread) Close() {
	t.closeMatchers()
	if t.observer != nil {
		t.observer.stop()
	}
}

// Main runs the rule main, with a string for each of its in parameters. If main
// fails, the error matches [ErrFailed].
func (t *Thread) Main(ctx context.Context, args ...string) error {
	if err := t.program.CheckArgs(args); err != nil {
		return err
	}
	main := t.program.syntax.Entry()
	values := make([]value.Value, len(main.Params))
	for i, param := range main.Params {
		if param.Kind != ast.VarOut {
			values[i], args = value.OfString(args[0]), args[1:]
		}
	}
	return t.runRule(ctx, main, values)
}

// Call runs a rule of the script's own machine, and returns what its parameters
// hold at the end. Pass undef for an out parameter. If the rule fails, the
// error matches [ErrFailed].
func (t *Thread) Call(ctx context.Context, name string, args ...value.Value) ([]value.Value, error) {
	var names []string
	for _, member := range t.syntax.Main.Members {
		if rule, ok := member.(*ast.Rule); ok {
			if rule.Name.Name == name && rule.Arity() == len(args) {
				results := slices.Clone(args)
				return results, t.runRule(ctx, rule, results)
			}
			names = append(names, rule.Name.Name)
		}
	}
	unknown := t.syntax.Main.Name.Errorf(report.UnknownRule, "there is no rule %s with %s", name, wording.Count(len(args), "parameter"))
	if !slices.Contains(names, name) {
		unknown.Hint = suggest.Hint(name, names)
	}
	return nil, unknown
}

// runRule runs a rule from outside, and leaves the values of its parameters in args.
func (t *Thread) runRule(ctx context.Context, rule *ast.Rule, args []value.Value) error {
	return t.guard(ctx, func() {
		r := t.routine(rule)
		f := r.newFrame()
		for i, param := range rule.Params {
			if param.Kind != ast.VarOut {
				f[i] = args[i]
			}
		}
		defer copy(args, f)
		if !t.invoke(r, f, caller{}) {
			panic(t.failure(rule))
		}
	})
}

// A Variable is a name with its value.
type Variable struct {
	Name  string
	Value value.Value
}

// Exec takes in what a user types: imports, members and statements, with no
// machine around them. The members stay, and hide older ones of the same name
// and arity. The statements can read and update vars. The name is for
// messages. If more text could mend the error, its code is "unexpected-end".
func (t *Thread) Exec(ctx context.Context, name, source string, vars []Variable) (warnings diag.List, err error) {
	fragment, problems := lang.ParseFragment(name, []byte(source))
	if problems.HasErrors() {
		return nil, problems
	}
	names, values := make([]string, len(vars)), make([]value.Value, len(vars))
	for i, v := range vars {
		names[i], values[i] = v.Name, v.Value
	}
	syntax, rule, warnings := t.syntax.Extend(fragment, names)
	if warnings.HasErrors() {
		return nil, warnings
	}
	more, err := t.link(syntax)
	if err != nil {
		return nil, err
	}
	err = t.runRule(ctx, rule, values)
	for i := range vars {
		vars[i].Value = values[i]
	}
	return append(warnings, more...), err
}
