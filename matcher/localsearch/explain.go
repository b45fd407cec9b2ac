package localsearch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
		lines = append(lines, g.title())
		for k, plan := range g.plans {
			if len(g.plans) > 1 {
				lines = append(lines, fmt.Sprintf("  body %d", k+1))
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
		title += " given " + strings.Join(given, ", ")
	}
	return title + [...]string{byPlans: "", byWalk: ", by a breadth-first walk", byFixpoint: ", as a fixpoint"}[g.strategy]
}

func explainPlan(b *body, plan *join.Plan) []string {
	var lines []string
	for i, stage := range plan.Stages {
		if i == plan.Cut {
			lines = append(lines, "    from here on, one result is enough")
		}
		if stage.How == "" {
			continue
		}
		var bound []string
		for _, v := range stage.Atom.Binds() {
			if name := b.clause.Names[v]; !stage.Bound[v] && name != "" && !slices.Contains(bound, name) {
				bound = append(bound, name)
			}
		}
		line := fmt.Sprintf("    %s: %s", cmp.Or(constraintOf(stage.Atom).Text, "a constraint"), stage.How)
		if len(bound) > 0 {
			line += fmt.Sprintf(", binding %s (about %.0f)", strings.Join(bound, ", "), stage.Rows)
		}
		lines = append(lines, line)
	}
	return lines
}
