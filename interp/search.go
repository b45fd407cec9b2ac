package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp/internal/rows"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
)

// A visit takes the binding that a frame holds, and reports whether more are wanted.
type visit func(frame) (more bool)

const noSlot = -1

// An argument is one position of a find. With neither part it is a wildcard.
type argument struct {
	given term // its value, which may be undef; or nil
	slot  int  // receives what the match has there; or noSlot
}

// A search is one place where a rule or a check asks a matcher. No statement
// runs during a query, so a search never runs inside itself.
type search struct {
	t       *Thread
	at      ast.Node
	callee  *ast.Pattern // nil for the range of a variable
	engine  engineKind
	inCheck bool          // so its use depends on the matcher, and makes no event
	query   matcher.Query // its pattern is nil until the first use

	given   []givenArgument
	results []transfer // from the match to the frame
	twins   [][2]int   // positions that bind one variable
	next    visit
	// While into is set, matches go there at these positions, and not to next.
	into    *rows.Rows
	columns []int

	yield   func([]matcher.Value) bool
	frame   frame
	found   int
	stopped bool
}

type givenArgument struct {
	position int
	value    term
}

func (s scope) newSearch(call *ast.PatternCall, args []argument) *search {
	se := s.t.newSearch(call, args)
	se.callee, se.engine = call.Pattern, s.t.engineFor(call.Pattern, s.member.Declaration().Machine)
	return se
}

func (t *Thread) newSearch(at ast.Node, args []argument) *search {
	se := &search{t: t, at: at}
	se.query.Args, se.yield = make([]matcher.Value, len(args)), se.take
	for position, arg := range args {
		if arg.given != nil {
			se.given = append(se.given, givenArgument{position, arg.given})
		}
		if arg.slot == noSlot {
			continue
		}
		if twin := slices.IndexFunc(se.results, func(r transfer) bool { return r.outer == arg.slot }); twin >= 0 {
			se.twins = append(se.twins, [2]int{se.results[twin].inner, position})
		} else {
			se.results = append(se.results, transfer{arg.slot, position})
		}
	}
	return se
}

// run visits each match, and reports whether it got to the end.
func (se *search) run(f frame) bool {
	t, handles := se.t, len(se.t.handles)
	if se.query.Pattern == nil {
		se.query.Pattern = t.pattern(se.callee)
	}
	possible := true
	for _, arg := range se.given {
		encoded, exists := t.encode(arg.value(f))
		se.query.Args[arg.position], possible = encoded, possible && exists
	}
	se.frame, se.found, se.stopped = f, 0, false
	se.query.Collects = se.into != nil
	if t.observer != nil {
		t.observer.search(se, Search)
	}
	var err error
	if possible {
		t.matching++
		err = t.matcher(se.engine).Match(se.query, se.yield)
		t.matching--
	}
	t.handles = t.handles[:handles]
	if err != nil {
		panic(t.matchError(se.at, err))
	}
	if t.observer != nil {
		t.observer.search(se, Found)
	}
	return !se.stopped
}

func (se *search) take(match []matcher.Value) bool {
	for _, twins := range se.twins {
		if match[twins[0]] != match[twins[1]] {
			return true
		}
	}
	if se.into != nil && len(se.t.handles) == 0 {
		se.found++
		se.into.AddMatch(match, se.columns)
		return true
	}
	se.bind(se.frame, match)
	se.found++
	se.stopped = !se.next(se.frame)
	return !se.stopped
}

func (se *search) bind(f frame, match []matcher.Value) {
	for _, result := range se.results {
		f[result.outer] = se.t.decode(match[result.inner])
	}
}

// sample binds a match that the matcher draws, if it has a quick way to.
func (se *search) sample(f frame) bool {
	t := se.t
	sampler, ok := t.matcher(se.engine).(matcher.Sampler)
	if !ok || len(se.results) < len(se.query.Args) || len(se.given) > 0 {
		return false
	}
	match, err := sampler.Sample(se.query, t.random.IntN)
	if err != nil {
		panic(t.matchError(se.at, err))
	}
	if match == nil {
		return false
	}
	se.bind(f, match)
	if se.found = 1; t.observer != nil {
		t.observer.search(se, Search)
		t.observer.search(se, Found)
	}
	return true
}

func stop(frame) bool { return false }

// findTerm compiles a find that only says whether there is a match.
func (s scope) findTerm(n *ast.PatternCall) term {
	if s.check != nil && isPlainFind(n) {
		return s.check.exists(n)
	}
	args := make([]argument, len(n.Args))
	for i, arg := range n.Args {
		args[i] = argument{s.term(arg), noSlot}
	}
	t, se := s.t, s.newSearch(n, args)
	se.next, se.query.Early = stop, true
	if s.check != nil { // the matcher that evaluates the check may be in no state to answer
		se.engine, se.inCheck = searching, true
	}
	return func(f frame) value.Value {
		t.reads.NoteEverything()
		return value.OfBool(!se.run(f))
	}
}
