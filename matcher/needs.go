package matcher

import "slices"

// findNeeds works out which parameters of a group of mutually recursive
// patterns a caller has to bind. It starts from none, and adds until stable.
func findNeeds(group []*Pattern) error {
	for grown := true; grown; {
		grown = false
		for _, p := range group {
			for i := range p.form.clauses {
				needs, err := p.form.clauses[i].needs(p)
				if err != nil {
					return err
				}
				for _, need := range needs {
					if !slices.Contains(p.form.needs, need) {
						p.form.needs = append(p.form.needs, need)
						grown = true
					}
				}
			}
		}
	}
	return nil
}

// needs returns, for each variable that the caller has to bind, the parameters
// that stand for it.
func (cl *Clause) needs(p *Pattern) ([]Mode, error) {
	var needs []Mode
	bound := make([]bool, len(cl.Names))
	demand := func(wanted func(Var) bool) {
		for _, v := range cl.Head {
			if !bound[v] && wanted(v) {
				bound[v] = true
				needs = append(needs, cl.positionsOf(v))
			}
		}
	}
	demand(func(v Var) bool { return !cl.produces(v) })
	cl.saturate(bound)
	// What is still open waits on itself, through calls that feed each other.
	demand(func(Var) bool { return true })
	if stuck := cl.saturate(bound); stuck != nil {
		open := slices.IndexFunc(stuck.Vars, func(v Var) bool { return !bound[v] })
		return nil, &UnboundError{Pattern: p, Name: cl.Names[stuck.Vars[open]]}
	}
	return needs, nil
}

func (cl *Clause) positionsOf(v Var) Mode {
	var positions Mode
	for i, param := range cl.Head {
		if param == v {
			positions = positions.With(i)
		}
	}
	return positions
}

// produces reports whether some constraint could bind v, given all else.
func (cl *Clause) produces(v Var) bool {
	others := slices.Repeat([]bool{true}, len(cl.Names))
	others[v] = false
	for i := range cl.Constraints {
		if c := &cl.Constraints[i]; cl.Ready(c, others) {
			c.Bind(others)
		}
	}
	return others[v]
}

// saturate binds all that can be bound, and returns a constraint that is still
// not ready, or nil.
func (cl *Clause) saturate(bound []bool) (stuck *Constraint) {
	done := make([]bool, len(cl.Constraints))
	for progress := true; progress; {
		progress, stuck = false, nil
		for i := range cl.Constraints {
			c := &cl.Constraints[i]
			switch {
			case done[i]:
			case cl.Ready(c, bound):
				c.Bind(bound)
				done[i], progress = true, true
			case stuck == nil:
				stuck = c
			}
		}
	}
	return stuck
}
