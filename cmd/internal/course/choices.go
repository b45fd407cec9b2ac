package course

import (
	"iter"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model"
)

// maxWays bounds the runs of a solution on one model, since each choose in a
// loop multiplies the ways in which it can go.
const maxWays = 200

// ways yields an engine for each way in which the chooses of a program can go,
// those that differ least from the first way first. Run the program once with
// each before taking the next, for that is how the choices are found.
func ways() iter.Seq[matcher.Engine] {
	return func(yield func(matcher.Engine) bool) {
		plans := [][]int{nil}
		for i := 0; i < len(plans); i++ {
			c := &chooser{plan: plans[i]}
			if !yield(c.engine) {
				return
			}
			for at := len(c.plan); at < len(c.options); at++ {
				for pick := 1; pick < c.options[at] && len(plans) < maxWays; pick++ {
					plans = append(plans, slices.Concat(c.plan, make([]int, at-len(c.plan)), []int{pick}))
				}
			}
		}
	}
}

// A chooser is a matcher that decides which match a choose sees first.
type chooser struct {
	matcher.Matcher
	plan    []int // the match to put first at each choice; after its end, that is 0
	options []int // how many matches each choice so far had
}

func (c *chooser) engine(space *model.Space, interrupt func() error) matcher.Matcher {
	c.Matcher = localsearch.New(space, interrupt)
	return c
}

func (c *chooser) Match(q matcher.Query, yield func([]matcher.Value) bool) error {
	if !q.Early {
		return c.Matcher.Match(q, yield)
	}
	var matches [][]matcher.Value
	err := c.Matcher.Match(q, func(match []matcher.Value) bool {
		matches = append(matches, slices.Clone(match))
		return true
	})
	if err != nil {
		return err
	}
	first := 0
	if at := len(c.options); at < len(c.plan) {
		first = c.plan[at]
	}
	c.options = append(c.options, len(matches))
	for i := range matches {
		if !yield(matches[(first+i)%len(matches)]) {
			break
		}
	}
	return nil
}
