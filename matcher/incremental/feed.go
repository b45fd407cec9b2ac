package incremental

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// A feed keeps the matches that its reader knows of, and compares them with the
// present ones: only those that the network has flipped, or, when the network
// cannot answer, all that a search finds.
type feed struct {
	engine  *engine
	root    *root
	known   *table.Table
	node    *node           // the one that flipped comes from; nil after a search
	flipped []matcher.Value // tuples, one after the other
	flips   int
	version uint64 // at the last drain
}

// Follow implements [matcher.Follower].
func (e *engine) Follow(p *matcher.Pattern) (matcher.Feed, error) {
	f := &feed{engine: e, root: e.root(p), known: table.New(len(p.Params))}
	if err := f.query().Validate(); err != nil {
		return nil, err
	}
	f.root.opened = openQueries
	if err := f.compare(func([]matcher.Value, bool) {}); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func (f *feed) query() matcher.Query {
	return matcher.Query{Pattern: f.root.pattern, Args: make([]matcher.Value, f.known.Width())}
}

func (f *feed) Drain(report func([]matcher.Value, bool)) error {
	if f.version == f.engine.space.Version()+f.engine.touches {
		return nil
	}
	return f.compare(report)
}

func (f *feed) compare(report func([]matcher.Value, bool)) error {
	present, err := f.engine.maintained(f.root, 0)
	switch {
	case err != nil:
		return err
	case present == nil:
		f.Close()
		present = table.New(f.known.Width())
		if err := f.engine.matchBySearch(f.root, f.query(), present.Insert); err != nil {
			return err
		}
		f.compareAll(present, report)
	case f.node != f.root.node:
		f.Close()
		f.node = f.root.node
		f.node.feeds = append(f.node.feeds, f)
		f.compareAll(present, report)
	default:
		for i := range f.flips {
			f.settle(f.flipped[i*f.known.Width():][:f.known.Width()], present, report)
		}
	}
	f.flipped, f.flips = f.flipped[:0], 0
	f.version = f.engine.space.Version() + f.engine.touches
	return nil
}

func (f *feed) compareAll(present *table.Table, report func([]matcher.Value, bool)) {
	for _, t := range []*table.Table{f.known, present} {
		for row := range t.Limit() {
			if t.Shown(row) {
				f.settle(t.Tuple(row), present, report)
			}
		}
	}
}

// settle reports a match if it is not what the reader believes.
func (f *feed) settle(match []matcher.Value, present *table.Table, report func([]matcher.Value, bool)) {
	row := f.known.Find(match)
	switch holds := present.Shown(present.Find(match)); {
	case holds && row == table.NoRow:
		f.known.Insert(match)
		report(match, true)
	case !holds && row != table.NoRow:
		report(match, false)
		f.known.Remove(row)
	}
}

func (f *feed) note(match []matcher.Value) {
	f.flipped = append(f.flipped, match...)
	f.flips++
}

func (f *feed) Close() {
	if f.node != nil {
		f.node.removeFeed(f)
		f.node = nil
	}
}
