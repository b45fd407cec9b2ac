package trace

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/vtcl-go/vtcl/interp"
)

// A Cost is what one rule or pattern has cost a run.
type Cost struct {
	Member *interp.Site
	// Calls counts the calls, applications or firings of a rule, and the searches for a pattern.
	Calls int
	// Matches counts those that were taken from a pattern.
	Matches int
	// Own leaves out the time of the rules and searches that the member started; Total does not.
	Own, Total time.Duration

	open int // calls in progress
}

// A Profile adds up the costs of one run.
type Profile struct {
	clock func() time.Duration
	costs []*Cost
	index map[*interp.Site]*Cost
	stack []activity
	last  time.Duration // up to when own time has been given out
}

// An activity is a call or a search in progress.
type activity struct {
	cost  *Cost
	start time.Duration
}

// NewProfile returns a Profile that reads the time from a clock.
func NewProfile(clock func() time.Duration) *Profile {
	return &Profile{clock: clock, index: map[*interp.Site]*Cost{}}
}

// Observe takes the next event of the run.
func (p *Profile) Observe(e *interp.Event) {
	switch e.Kind {
	case interp.Enter, interp.Search:
		p.begin(e.Target)
	case interp.Found:
		p.index[e.Target].Matches += e.Matches
		p.end()
	case interp.Leave:
		p.end()
	}
}

func (p *Profile) begin(member *interp.Site) {
	cost := p.index[member]
	if cost == nil {
		cost = &Cost{Member: member}
		p.index[member], p.costs = cost, append(p.costs, cost)
	}
	cost.Calls++
	cost.open++
	p.stack = append(p.stack, activity{cost, p.charge()})
}

func (p *Profile) end() {
	now, top := p.charge(), p.stack[len(p.stack)-1]
	p.stack = p.stack[:len(p.stack)-1]
	if top.cost.open--; top.cost.open == 0 { // a recursive call lies within the outermost one
		top.cost.Total += now - top.start
	}
}

// charge gives the time since the last event to the innermost activity, and returns the time.
func (p *Profile) charge() time.Duration {
	now := p.clock()
	if len(p.stack) > 0 {
		p.stack[len(p.stack)-1].cost.Own += now - p.last
	}
	p.last = now
	return now
}

// Finish ends what a stopped run has left in progress, and returns the costs,
// with the most own time first.
func (p *Profile) Finish() []*Cost {
	for len(p.stack) > 0 {
		p.end()
	}
	slices.SortStableFunc(p.costs, func(a, b *Cost) int { return cmp.Compare(b.Own, a.Own) })
	return p.costs
}

// WriteCosts writes costs as a table.
func WriteCosts(w io.Writer, costs []*Cost) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "own ms\ttotal ms\tcalls\tmatches\t  rule or pattern")
	for _, c := range costs {
		matches, m := "-", c.Member
		if m.Kind == "pattern" {
			matches = fmt.Sprint(c.Matches)
		}
		fmt.Fprintf(table, "%.2f\t%.2f\t%d\t%s\t  %s %s (%s:%d)\n",
			milliseconds(c.Own), milliseconds(c.Total), c.Calls, matches, m.Kind, m.Name, m.Pos.File, m.Pos.Line)
	}
	return table.Flush()
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
