package model

import "cmp"

// A Multiplicity is a marker on a relation. Nothing enforces it.
type Multiplicity uint8

// The multiplicities. A new relation is ManyToMany.
const (
	ManyToMany Multiplicity = iota
	ManyToOne
	OneToMany
	OneToOne
)

// String returns the multiplicity as VTCL writes it, such as "one_to_many".
func (m Multiplicity) String() string {
	return [...]string{"many_to_many", "many_to_one", "one_to_many", "one_to_one"}[m&OneToOne]
}

// ParseMultiplicity is the inverse of [Multiplicity.String].
func ParseMultiplicity(text string) (Multiplicity, bool) {
	for m := range OneToOne + 1 {
		if m.String() == text {
			return m, true
		}
	}
	return ManyToMany, false
}

// Multiplicity returns the multiplicity of a relation.
func (s *Space) Multiplicity(relation ID) Multiplicity {
	return Multiplicity(s.at(relation).flags >> multiplicityShift)
}

// SetMultiplicity sets the multiplicity of a relation.
func (s *Space) SetMultiplicity(relation ID, m Multiplicity) error {
	return s.setFlags(relation, uint8(OneToOne)<<multiplicityShift, uint8(m)<<multiplicityShift)
}

// IsAggregation returns the aggregation flag of a relation.
func (s *Space) IsAggregation(relation ID) bool { return s.at(relation).flags&aggregationFlag != 0 }

// SetAggregation sets the aggregation flag of a relation.
func (s *Space) SetAggregation(relation ID, on bool) error {
	if on {
		return s.setFlags(relation, aggregationFlag, aggregationFlag)
	}
	return s.setFlags(relation, aggregationFlag, 0)
}

func (s *Space) setFlags(relation ID, mask, flags uint8) error {
	if err := s.need(relationFlag, relation); err != nil {
		return err
	}
	if r := s.at(relation); r.flags&mask != flags {
		r.flags = r.flags&^mask | flags
		s.publish(Change{Kind: MarkerChanged, Element: relation})
	}
	return nil
}

// Inverse returns the inverse of a relation, or None.
func (s *Space) Inverse(relation ID) ID { return s.inverses[relation] }

// SetInverse makes two relations each other's inverse, in place of any that
// they had. An inverse of None leaves the relation without one.
func (s *Space) SetInverse(relation, inverse ID) error {
	if err := cmp.Or(s.need(relationFlag, relation), s.need(relationFlag, cmp.Or(inverse, relation))); err != nil {
		return err
	}
	if s.inverses[relation] == inverse {
		return nil
	}
	s.unpair(relation)
	if inverse != None {
		s.unpair(inverse)
		s.inverses[relation], s.inverses[inverse] = inverse, relation
		s.publishPair(relation, inverse)
	}
	return nil
}

func (s *Space) unpair(relation ID) {
	if inverse, ok := s.inverses[relation]; ok {
		delete(s.inverses, relation)
		delete(s.inverses, inverse)
		s.publishPair(relation, inverse)
	}
}

func (s *Space) publishPair(relation, inverse ID) {
	s.publish(Change{Kind: MarkerChanged, Element: relation})
	s.publish(Change{Kind: MarkerChanged, Element: inverse})
}
