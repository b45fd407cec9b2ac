package localsearch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
)

// Explain lists the plan of the query's goal, and then those of its callees.
func (e *engine) Explain(q matcher.Query) ([]string, error) {
	if err := q.Validate(); err != nil {
		return nil, err
	}
	var lines []string
	goals := []*goal{e.searcher().pattern(q.Pattern).goal(q.Bound())}
	for i := 0; i < len(goals); i++ {
		g := goals[i]
		if i > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, g.title())
		for k, plan := range g.plans {
			if len(g.plans) > 1 {
				lines = append(lines, fmt.Sprintf("  Body %d:", k+1))
			}
			lines = append(lines, explainPlan(g.pattern.bodies[k], plan)...)
			for _, stage := range plan.Stages {
				if c := constraintOf(stage.Atom); c.Pattern != nil {
					if callee := g.pattern.pattern(c.Pattern).goal(c.ModeOf(stage.Bound)); !slices.Contains(goals, callee) {
						goals = append(goals, callee)
					}
				}
			}
		}
	}
	return lines, nil
}

func (g *goal) title() string {
	var given []string
	for i, name := range g.pattern.source.Params {
		if g.mode.Has(i) {
			given = append(given, name)
		}
	}
	title := fmt.Sprintf("%s(%s)", g.pattern.source.Name, strings.Join(g.pattern.source.Params, ", "))
	if len(given) > 0 {
		title += ", given " + strings.Join(given, ", ")
	}
	return title + [...]string{byPlans: "", byWalk: ", by a breadth-first walk that repeats the recursive body", byFixpoint: ", by repeating the bodies until nothing is new"}[g.strategy]
}

// explainPlan returns a table of the steps. Its "results" are how many bindings
// are expected to get past a step, each time that the plan runs.
func explainPlan(b *body, plan *join.Plan) []string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  step\tconstraint\thow\tfinds\tresults\tat")
	steps, beforeCut := 0, 0
	for i, stage := range plan.Stages {
		if stage.How == "" {
			continue
		}
		if steps++; i < plan.Cut {
			beforeCut = steps
		}
		c := constraintOf(stage.Atom)
		at := diag.Position{File: c.Pos.File, Line: c.Pos.Line}
		fmt.Fprintf(table, "  %d\t%s\t%s\t%s\t%s\t%s\n",
			steps, cmp.Or(strings.ReplaceAll(c.Text, "\t", " "), "a constraint"), stage.How, found(b, stage), roughly(stage.Runs*stage.Rows), at)
	}
	switch beforeCut {
	case steps:
	case 0:
		fmt.Fprintln(table, "  The search stops at its first result.")
	default:
		fmt.Fprintf(table, "  For each result of step %d, the rest stops at its first.\n", beforeCut)
	}
	_ = table.Flush() // a Builder cannot fail
	return strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
}

// found names the variables to which a stage gives values.
func found(b *body, stage join.Stage) string {
	var names []string
	for _, v := range stage.Atom.Binds() {
		if name := b.clause.Names[v]; !stage.Bound[v] && name != "" && name != "_" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return cmp.Or(strings.Join(names, ", "), "-")
}

func roughly(estimate float64) string {
	if estimate <= 0.5 {
		return "<1"
	}
	return fmt.Sprintf("~%.0f", estimate)
}
