package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/model"
)

// A route shows that a recursive goal is tail-recursive: in every goal that it
// leads to, each body either has no recursive call, or has one that takes the
// free parameters over as they are. See walk.
type route struct {
	stops []*stop // the first is the goal itself
	// What any hop demands of the free parameters alone, by their rank.
	types []rankedType
	pairs [][2]int
}

type rankedType struct {
	rank   int
	filter *model.Filter
}

// A stop is one goal on a route.
type stop struct {
	pattern *pattern
	mode    matcher.Mode
	exits   []*body
	hops    []*hop
}

// A hop is a recursive body without its call and its free parameters.
type hop struct {
	body    *body
	plan    *join.Plan
	to      int           // the stop that the call leads to
	args    []matcher.Var // the bound arguments of the call
	avoided []matcher.Var // what a free parameter has to differ from
}

// route returns the route of a goal, or nil if it has none.
func (p *pattern) route(mode matcher.Mode) *route {
	r, known := p.routes[mode]
	if !known {
		r = &route{}
		if mode == 0 || r.stopFor(p, mode) < 0 {
			r = nil
		}
		if p.routes == nil {
			p.routes = map[matcher.Mode]*route{}
		}
		p.routes[mode] = r
	}
	return r
}

// stopFor returns the index of the stop of a goal, adding it if need be, or -1.
func (r *route) stopFor(p *pattern, mode matcher.Mode) int {
	if i := slices.IndexFunc(r.stops, func(s *stop) bool { return s.pattern == p && s.mode == mode }); i >= 0 {
		return i
	}
	if !p.source.Answers(mode) {
		return -1
	}
	s, index := &stop{pattern: p, mode: mode}, len(r.stops)
	r.stops = append(r.stops, s)
	for _, b := range p.bodies {
		if len(b.recursive) == 0 {
			s.exits = append(s.exits, b)
			continue
		}
		h := r.newHop(b, mode)
		if h == nil {
			return -1
		}
		s.hops = append(s.hops, h)
	}
	return index
}

func (r *route) newHop(b *body, mode matcher.Mode) *hop {
	call := b.recursive[0]
	given, free := join.Select(b.clause.Head, mode), join.Select(b.clause.Head, ^mode)
	isFree := func(v matcher.Var) bool { return slices.Contains(free, v) }
	callMode := join.Leading(len(call.Vars)) &^ call.ModeOf(join.Marks(b.Size, free))
	if len(b.recursive) > 1 || !slices.Equal(join.Select(call.Vars, ^callMode), free) || slices.ContainsFunc(given, isFree) ||
		len(slices.Compact(slices.Sorted(slices.Values(free)))) < len(free) {
		return nil
	}
	h := &hop{body: b, args: join.Select(call.Vars, callMode)}
	rest := &join.Body{Size: b.Size, Pairs: b.Pairs}
	for _, atom := range b.Atoms {
		typed, isType := atom.(*typeAtom)
		switch {
		case atom == join.Atom(call):
		case isType && isFree(typed.subject[0]):
			r.types = append(r.types, rankedType{slices.Index(free, typed.subject[0]), typed.filter})
		case !isType && slices.ContainsFunc(slices.Concat(constraintOf(atom).Vars, atom.Binds()), isFree):
			return nil
		default:
			rest.Atoms = append(rest.Atoms, atom)
		}
	}
	for _, pair := range b.Pairs {
		switch {
		case isFree(pair.A) && isFree(pair.B):
			r.pairs = append(r.pairs, [2]int{slices.Index(free, pair.A), slices.Index(free, pair.B)})
		case isFree(pair.A):
			h.avoided = append(h.avoided, pair.B)
		case isFree(pair.B):
			h.avoided = append(h.avoided, pair.A)
		}
	}
	outputs := slices.Concat(h.args, h.avoided)
	if h.plan = join.PlanFor(rest, join.Marks(b.Size, given), outputs); h.plan == nil || !h.plan.Binds(outputs) || !anchored(rest, given, h.args) {
		return nil
	}
	if h.to = r.stopFor(call.pattern(call.Pattern), callMode); h.to < 0 {
		return nil
	}
	return h
}

// anchored reports whether the atoms connect each argument to a given variable.
// If not, every visit would lead to all candidates for that argument.
func anchored(b *join.Body, given, args []matcher.Var) bool {
	reached := join.Marks(b.Size, given)
	for range b.Atoms {
		for _, atom := range b.Atoms {
			c := constraintOf(atom)
			if c.Kind == matcher.Constant || c.Kind.HasResult() ||
				slices.ContainsFunc(atom.Binds(), func(v matcher.Var) bool { return reached[v] }) {
				for _, v := range atom.Binds() {
					reached[v] = true
				}
			}
		}
	}
	return join.ModeOf(args, reached).Len() == len(args)
}

func constraintOf(atom join.Atom) *matcher.Constraint {
	if a, ok := atom.(interface{ constraint() *matcher.Constraint }); ok {
		return a.constraint()
	}
	return &matcher.Constraint{}
}
