package lang_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
)

// options returns load options whose file system holds just some files.
func options(files map[string]string) lang.Options {
	return lang.Options{
		ReadFile: func(path string) ([]byte, error) {
			text, ok := files[filepath.ToSlash(path)]
			switch {
			case filepath.Base(path) == "locked.vtcl":
				return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrPermission}
			case !ok:
				return nil, fs.ErrNotExist
			}
			return []byte(text), nil
		},
		Include: []string{"include"},
		Library: fstest.MapFS{"shelf.vtcl": {Data: []byte(`import nemf.packages;
			machine shelf {
				pattern place(P) = { net.Place(P); }
				pattern pet(P) = { zoo.Pet(P); }
				pattern noisy(P) = { net.Place(P); net.Place(Spare); }
				asmfunction stock/1;
				rule greet() = println("hello");
			}`)}},
		Natives: []lang.Native{
			{Name: "str.length", MinArgs: 1, MaxArgs: 1},
			{Name: "str.substring", MinArgs: 2, MaxArgs: 3},
			{Name: "str.format", MinArgs: 1, MaxArgs: -1},
			{Name: "startTrigger", MinArgs: 1, MaxArgs: 1},
			{Name: "stopTrigger", MinArgs: 1, MaxArgs: 1},
		},
	}
}

// A world is a model space with small metamodels that load on demand.
type world struct {
	t      testing.TB
	space  *model.Space
	loaded []string
}

func newWorld(t testing.TB) *world {
	w := &world{t: t, space: model.New()}
	w.define("nemf.ecore", "EObject", "EObject.orderedRelation -> EObject",
		"EObject.orderedRelation.next -> EObject.orderedRelation", "datatypes", "datatypes.EString")
	return w
}

// define adds entities ("A.B"), subtypes ("A < B"), instances ("a : A") and relations ("A.r -> B").
func (w *world) define(in string, lines ...string) {
	s := w.space
	find := func(name string) model.ID { return max(s.Lookup(in+"."+name), s.Lookup(name)) }
	for _, line := range lines {
		words := strings.Fields(line)
		fqn := in + "." + words[0]
		dot := strings.LastIndexByte(fqn, '.')
		var e model.ID
		var err error
		if len(words) > 1 && words[1] == "->" {
			e, err = s.NewRelation(model.None, s.Lookup(fqn[:dot]), find(words[2]))
		} else if e, err = s.NewEntity(model.None, s.Lookup(fqn[:dot])); len(words) > 1 {
			link := s.AddSupertype
			if words[1] == ":" {
				link = s.AddType
			}
			for _, above := range words[2:] {
				err = errors.Join(err, link(e, find(above)))
			}
		}
		if err = errors.Join(err, s.Rename(e, strings.ReplaceAll(fqn[dot+1:], "~", " "))); err != nil {
			w.t.Fatal(line, err)
		}
	}
}

func (w *world) LoadPackage(name string) (bool, error) {
	w.loaded = append(w.loaded, name)
	var lines []string
	switch name {
	case "net":
		lines = []string{
			"Named", "Place < Named", "Transition < Named", "Token", "Timed", "Delay < Transition Timed", "my~type",
			"Named.name -> nemf.ecore.datatypes.EString", "Place.tokens -> Token", "Place.out -> Transition",
			"Timed.source -> Place", "inner", "inner.Arc", "check", "check.rule",
		}
	case "zoo":
		lines = []string{"Pet", "Token", "datatypes"}
	case "lamp":
		lines = []string{"Lamp", "State", "State.ON : State", "Lamp.state -> State"}
	case "damaged":
		return false, errors.New("the disk is on fire")
	case "malformed":
		return false, diag.Errorf(diag.Position{File: "malformed.ecore", Line: 1}, "bad-xml", "not XML")
	default:
		return false, nil
	}
	w.define("nemf.packages", name)
	w.define("nemf.packages."+name, lines...)
	return true, nil
}

func (*world) PackageNames() []string { return []string{"net", "zoo"} }

func (*world) Places() []string { return []string{"here", "there"} }

func (w *world) bind(p *lang.Program) (*lang.Bindings, diag.List) { return lang.Bind(p, w.space, w) }

func machine(members string) []byte {
	return []byte("import nemf.packages; machine m { " + members + "\n}")
}

// mustLoad loads the members of a machine that has no errors.
func mustLoad(t testing.TB, members string) *lang.Program {
	t.Helper()
	p, diags := lang.LoadSource("m.vtcl", machine(members), options(nil))
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	return p
}

// nodes returns the nodes of one type below a root, in order.
func nodes[N ast.Node](root ast.Node) []N {
	var found []N
	ast.Inspect(root, func(n ast.Node) bool {
		if n, ok := n.(N); ok {
			found = append(found, n)
		}
		return true
	})
	return found
}

func memberNames(members []ast.Member) string {
	names := make([]string, len(members))
	for i, m := range members {
		names[i] = m.Declaration().Machine.Name.Name + "." + m.Declaration().Name.Name
	}
	return strings.Join(names, " ")
}

func codes(list diag.List) string {
	names := make([]string, len(list))
	for i, d := range list {
		names[i] = string(d.Code)
	}
	return strings.Join(names, " ")
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\n got %v\nwant %v", what, got, want)
	}
}
