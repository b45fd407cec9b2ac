package matchertest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/matcher"
)

// rounds is how often one random case changes its model and compares.
const rounds = 8

// CheckSeed runs one random case: a small model, a few patterns with recursion,
// negation, counts and checks, and a sequence of changes of every kind. After
// each round of changes, every engine must answer as [BruteForce] does. The
// error describes the whole case.
func CheckSeed(seed uint64, engines ...matcher.Engine) error {
	w := newWorld(seed)
	c := &comparison{world: w, oracle: BruteForce(w.space, nil), patterns: w.patterns()}
	for _, engine := range engines {
		m := engine(w.space, nil)
		defer m.Close()
		c.matchers = append(c.matchers, m)
	}
	w.touch = func(fact matcher.Fact) {
		c.oracle.Touch(fact)
		for _, m := range c.matchers {
			m.Touch(fact)
		}
	}
	c.follow(pick(w.Rand, c.patterns...))
	for range rounds {
		if err := c.round(); err != nil {
			return fmt.Errorf("seed %d: %w\n%s%s", seed, err, describe(c.patterns), strings.Join(w.log, "\n"))
		}
	}
	return nil
}

type comparison struct {
	*world
	oracle   matcher.Matcher
	patterns []*matcher.Pattern
	matchers []matcher.Matcher
	followed []*followed
}

// followed is a match set as the reports of a Feed have built it.
type followed struct {
	feed    matcher.Feed
	query   matcher.Query
	matches []tuple
}

func (c *comparison) follow(p *matcher.Pattern) {
	q := matcher.Query{Pattern: p, Args: make(tuple, len(p.Params))}
	matches, err := collect(c.oracle, q)
	if err != nil || c.IntN(2) == 0 {
		return
	}
	for _, m := range c.matchers {
		if follower, ok := m.(matcher.Follower); ok {
			if feed, err := follower.Follow(p); err == nil {
				c.followed = append(c.followed, &followed{feed, q, slices.Clone(matches)})
			}
		}
	}
}

func (c *comparison) round() error {
	for range pick(c.Rand, 1, 1, 1, 2, 5) {
		c.change()
	}
	if len(c.followed) == 0 && c.IntN(4) == 0 {
		c.recycle()
		c.change()
	}
	c.do(nil, "compare")
	for _, p := range c.patterns {
		for _, q := range c.queries(p) {
			if err := c.compare(q); err != nil {
				return fmt.Errorf("%s%v: %w", p.Name, q.Args, err)
			}
		}
	}
	for _, f := range c.followed {
		if err := c.drain(f); err != nil {
			return fmt.Errorf("the feed of %s: %w", f.query.Pattern.Name, err)
		}
	}
	if c.IntN(4) == 0 {
		c.recycle()
	}
	return nil
}

func (c *comparison) recycle() {
	c.space.Recycle()
	c.do(nil, "recycle")
}

// queries returns the query with no argument, and some with arguments that are
// likely to match.
func (c *comparison) queries(p *matcher.Pattern) []matcher.Query {
	queries := []matcher.Query{{Pattern: p, Args: make(tuple, len(p.Params))}}
	known, _ := collect(c.oracle, queries[0]) // compare looks at the error
	for range 2 * len(p.Params) {
		args := make(tuple, len(p.Params))
		for i := range args {
			args[i] = matcher.ElementValue(c.end())
			if c.IntN(16) == 0 {
				args[i] = pick(c.Rand, matcher.NumberValue(1), matcher.HandleValue(0), matcher.ElementValue(c.space.Limit()-1))
			}
		}
		if len(known) > 0 && c.IntN(2) == 0 {
			copy(args, pick(c.Rand, known...))
		}
		for i := range args {
			if c.IntN(5) < 2 {
				args[i] = matcher.Free
			}
		}
		queries = append(queries, matcher.Query{Pattern: p, Args: args})
	}
	c.Shuffle(len(queries), func(i, k int) { queries[i], queries[k] = queries[k], queries[i] })
	return queries
}

func (c *comparison) compare(q matcher.Query) error {
	want, wantErr := collect(c.oracle, q)
	q.Collects = c.IntN(4) > 0
	for i, m := range c.matchers {
		got, err := collect(m, q)
		switch {
		case errors.Is(wantErr, errRefused) && (err == nil || errors.Is(err, errRefused)):
		case (err == nil) != (wantErr == nil):
			return fmt.Errorf("engine %d: got error %w, want %w", i, err, wantErr)
		case !equal(got, want):
			return fmt.Errorf("engine %d: got %v, want %v", i, got, want)
		case err == nil:
			if err := c.compareOne(m, q, want); err != nil {
				return fmt.Errorf("engine %d: %w", i, err)
			}
		}
	}
	return nil
}

// compareOne checks the ways to ask for a single match.
func (c *comparison) compareOne(m matcher.Matcher, q matcher.Query, want []tuple) error {
	var got []tuple
	q.Early = true
	if err := m.Match(q, func(match tuple) bool {
		got = append(got, slices.Clone(match))
		return false
	}); err != nil {
		return err
	}
	if len(got) != min(1, len(want)) || len(got) == 1 && index(want, got[0]) < 0 {
		return fmt.Errorf("stopping at the first match gave %v, want one of %v", got, want)
	}
	if sampler, ok := m.(matcher.Sampler); ok {
		if match, err := sampler.Sample(q, c.IntN); err != nil || match != nil && index(want, match) < 0 {
			return errors.Join(fmt.Errorf("drew %v, want one of %v", match, want), err)
		}
	}
	return nil
}

func (c *comparison) drain(f *followed) error {
	var wrong error
	err := f.feed.Drain(func(match tuple, appeared bool) {
		switch i := index(f.matches, match); {
		case appeared == (i >= 0):
			wrong = fmt.Errorf("it reported %v, appeared %t, which is no change", match, appeared)
		case appeared:
			f.matches = append(f.matches, slices.Clone(match))
		default:
			f.matches = slices.Delete(f.matches, i, i+1)
		}
	})
	want, wantErr := collect(c.oracle, f.query)
	slices.SortFunc(f.matches, slices.Compare)
	if wantErr != nil {
		return wrong
	}
	if !equal(f.matches, want) {
		wrong = fmt.Errorf("it adds up to %v, want %v", f.matches, want)
	}
	return errors.Join(err, wrong)
}

// collect returns the sorted matches of a query.
func collect(m matcher.Matcher, q matcher.Query) ([]tuple, error) {
	var matches []tuple
	err := m.Match(q, func(match tuple) bool {
		matches = append(matches, slices.Clone(match))
		return true
	})
	slices.SortFunc(matches, slices.Compare)
	return matches, err
}

func index(matches []tuple, match tuple) int {
	return slices.IndexFunc(matches, func(other tuple) bool { return slices.Equal(other, match) })
}

func equal(a, b []tuple) bool { return slices.EqualFunc(a, b, slices.Equal) }
