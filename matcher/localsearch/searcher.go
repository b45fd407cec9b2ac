package localsearch

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
	"github.com/vtcl-go/vtcl/model"
)

// A searcher runs one query at a time. Its plans last until the model's sizes
// drift, and what it remembers of results until the model changes at all.
type searcher struct {
	space    *model.Space
	run      *join.Run
	inliner  rewrite.Inliner
	stats    statistics
	patterns map[*matcher.Pattern]*pattern
	filters  map[model.ID]*model.Filter // of the types that variables have held

	assumed map[assumption]bool
	typing  uint64 // the TypingVersion at which those last held
	texts   *textIndexes

	version uint64
	caches  []*cache // those in use
	sharing bool     // see sharing
}

// A cache is something that holds only while the model stays as it is.
type cache struct {
	inUse bool
	reset func()
}

func newSearcher(space *model.Space, interrupt func() error, texts *textIndexes) *searcher {
	return &searcher{
		space:    space,
		texts:    texts,
		run:      join.NewRun(interrupt),
		stats:    statistics{space: space, filters: map[*model.Filter]*filterStats{}},
		assumed:  map[assumption]bool{},
		patterns: map[*matcher.Pattern]*pattern{},
		filters:  map[model.ID]*model.Filter{},
	}
}

// refresh drops whatever the changes since the last query have outdated.
func (s *searcher) refresh(version uint64) {
	if version == s.version {
		return
	}
	s.version = version
	s.forget()
	if s.stats.drifted() || !s.assumptionsHold() {
		clear(s.patterns)
		clear(s.assumed)
	}
}

// use has c reset at the next change.
func (s *searcher) use(c *cache) {
	if !c.inUse {
		c.inUse = true
		s.caches = append(s.caches, c)
	}
}

func (s *searcher) forget() {
	for _, c := range s.caches {
		c.inUse = false
		c.reset()
	}
	s.caches = s.caches[:0]
}

// An entry is a goal compiled for queries from outside.
type entry struct {
	match join.Frame
	start join.Step
	seen  *table.Table // nil if no match can come twice
	yield func([]matcher.Value) bool
}

func (s *searcher) match(q matcher.Query, yield func([]matcher.Value) bool) error {
	g := s.pattern(q.Pattern).goal(q.Bound())
	if g.entry == nil {
		g.entry = s.newEntry(g)
	}
	e := g.entry
	copy(e.match, q.Args)
	e.yield, s.run.Early = yield, q.Early
	if !q.Collects || !g.tryShare(q.Args, e.offer) {
		e.start()
	}
	if e.seen != nil {
		e.seen.Reset()
	}
	return s.run.TakeErr()
}

func (s *searcher) newEntry(g *goal) *entry {
	e := &entry{match: make(join.Frame, g.pattern.width())}
	if g.estimate.Repeats && !g.estimate.Single {
		e.seen = table.New(len(e.match))
	}
	e.start = g.open(e.match.WholePort(g.mode), func() bool {
		if s.run.Doubt != nil {
			return s.run.Fail(s.run.Doubt)
		}
		return e.offer(e.match) && !g.estimate.Single
	})
	return e
}

// offer yields a match unless it has come before.
func (e *entry) offer(match []matcher.Value) bool {
	if e.seen != nil {
		if _, added := e.seen.Add(match); !added {
			return true
		}
	}
	return e.yield(match)
}
