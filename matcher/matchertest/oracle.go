package matchertest

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// BruteForce is the [matcher.Engine] that defines what is right. It tries every
// value for every variable against the bodies as they were written, and repeats
// a recursive pattern until nothing is added. It suits tiny models only, and it
// reports a failed Func even on a binding that the query does not ask for.
func BruteForce(space *model.Space, _ func() error) matcher.Matcher {
	return &oracle{space: space, touched: true}
}

type tuple = []matcher.Value

type oracle struct {
	space   *model.Space
	version uint64
	touched bool
	// domain holds the elements, and the other values that have turned up.
	domain  []matcher.Value
	grown   bool // since matches was last cleared
	matches map[*matcher.Pattern][]tuple
	errs    map[*matcher.Pattern]error
}

func (o *oracle) Touch(matcher.Fact) { o.touched = true }

func (o *oracle) Close() {}

func (o *oracle) Match(q matcher.Query, yield func([]matcher.Value) bool) error {
	if err := q.Validate(); err != nil {
		return err
	}
	if o.touched || o.version != o.space.Version() {
		o.reset()
	}
	for _, arg := range q.Args {
		if arg.Element() == model.None {
			o.admit(arg)
		}
	}
	all := o.extension(q.Pattern)
	for o.grown {
		o.grown = false
		clear(o.matches)
		all = o.extension(q.Pattern)
	}
	if err := o.failure(q.Pattern, nil); err != nil {
		return err
	}
	for _, match := range all {
		if agrees(match, q.Args) && !yield(slices.Clone(match)) {
			break
		}
	}
	return nil
}

func (o *oracle) reset() {
	// Values that are not elements are likely to turn up again.
	o.domain = slices.DeleteFunc(o.domain, func(v matcher.Value) bool { return v.Element() != model.None })
	o.version, o.touched, o.errs = o.space.Version(), false, map[*matcher.Pattern]error{}
	o.matches = map[*matcher.Pattern][]tuple{}
	for e := range o.space.Limit() {
		if o.space.Exists(e) {
			o.domain = append(o.domain, matcher.ElementValue(e))
		}
	}
}

func (o *oracle) admit(v matcher.Value) {
	if v != matcher.Free && v.Element() == model.None && !slices.Contains(o.domain, v) {
		o.domain = append(o.domain, v)
		o.grown = true
	}
}

// failure returns the error of a Func in p or in what it calls, apart from seen.
func (o *oracle) failure(p *matcher.Pattern, seen []*matcher.Pattern) error {
	err := o.errs[p]
	for _, body := range p.Bodies {
		for _, c := range body.Constraints {
			if err == nil && c.Pattern != nil && !slices.Contains(seen, c.Pattern) {
				err = o.failure(c.Pattern, append(seen, c.Pattern))
			}
		}
	}
	return err
}

func agrees(match, args tuple) bool {
	for i, arg := range args {
		if arg != matcher.Free && arg != match[i] {
			return false
		}
	}
	return true
}

// extension returns all matches of p over the domain.
func (o *oracle) extension(p *matcher.Pattern) []tuple {
	if matches, ok := o.matches[p]; ok {
		return matches
	}
	for _, body := range p.Bodies {
		for _, c := range body.Constraints {
			if c.Pattern != nil && !slices.Contains(p.Cycle(), c.Pattern) {
				o.extension(c.Pattern) // for its failures and counts, even if no trial reaches it
			}
		}
	}
	group := p.Cycle()
	if group == nil {
		group = []*matcher.Pattern{p}
	}
	for _, member := range group {
		o.matches[member] = nil
	}
	for added := true; added; added = added && p.Cycle() != nil {
		added = false
		for _, member := range group {
			for _, body := range member.Bodies {
				newTrial(o, member, body).run(func(match tuple) {
					if i, known := slices.BinarySearchFunc(o.matches[member], match, slices.Compare); !known {
						o.matches[member], added = slices.Insert(o.matches[member], i, slices.Clone(match)), true
					}
				})
			}
		}
	}
	return o.matches[p]
}
