package model

import (
	"cmp"
	"errors"
)

// Copy duplicates entity e and its subtree in parent, with the relations,
// types and supertypes among the copied elements, and returns the copy of e.
// With boundary set, a relation between a copied element and another one is
// duplicated too.
func (s *Space) Copy(e, parent ID, boundary bool) (ID, error) {
	if err := cmp.Or(s.need(entityFlag, e), s.need(entityFlag, parent)); err != nil {
		return None, err
	}
	if e == Root {
		return None, errors.New("the root cannot be copied")
	}
	originals := []ID{e}
	for i := 0; i < len(originals); i++ {
		originals = s.Neighbours(originals, originals[i], Children)
	}
	originals = append(originals, s.relationsToCopy(originals, boundary)...)
	c := copier{space: s, copies: make(map[ID]ID, len(originals))}
	for _, original := range originals {
		owner := c.copyOf(s.Owner(original))
		if original == e {
			owner = parent
		}
		if err := c.create(original, owner); err != nil {
			return None, err
		}
	}
	for _, original := range originals {
		if err := c.complete(original); err != nil {
			return None, err
		}
	}
	return c.copies[e], nil
}

// relationsToCopy returns, in model order, the relations that go with a copy
// of the entities.
func (s *Space) relationsToCopy(entities []ID, boundary bool) []ID {
	inside := make(map[ID]bool, len(entities))
	for _, e := range entities {
		inside[e] = true
	}
	var relations []ID
	for queue := entities[:len(entities):len(entities)]; len(queue) > 0; queue = queue[1:] {
		for _, r := range s.appendNeighbours(s.appendNeighbours(nil, queue[0], Outgoing), queue[0], Incoming) {
			if !inside[r] && (boundary || inside[s.Source(r)] && inside[s.Target(r)]) {
				inside[r] = true
				relations = append(relations, r)
				queue = append(queue, r)
			}
		}
	}
	s.Sort(relations)
	return relations
}

type copier struct {
	space  *Space
	copies map[ID]ID
}

// copyOf returns the copy of e, or e itself if it has none.
func (c *copier) copyOf(e ID) ID { return cmp.Or(c.copies[e], e) }

func (c *copier) create(original, owner ID) (err error) {
	s := c.space
	if s.IsEntity(original) {
		c.copies[original], err = s.NewEntity(None, owner)
	} else {
		c.copies[original], err = s.NewRelation(None, owner, c.copyOf(s.Target(original)))
	}
	return err
}

// complete gives a copy what may refer to copies that were made after it.
func (c *copier) complete(original ID) error {
	s, duplicate := c.space, c.copies[original]
	var err error
	if s.IsEntity(original) {
		err = s.SetValue(duplicate, s.Value(original))
	} else {
		err = cmp.Or(
			s.SetSource(duplicate, c.copyOf(s.Source(original))),
			s.SetTarget(duplicate, c.copyOf(s.Target(original))),
			s.SetMultiplicity(duplicate, s.Multiplicity(original)),
			s.SetAggregation(duplicate, s.IsAggregation(original)),
			s.SetInverse(duplicate, c.copies[s.Inverse(original)]))
	}
	if !s.HasGeneratedName(original) {
		err = cmp.Or(err, s.Rename(duplicate, s.Name(original)))
	}
	for _, typ := range s.Types(original) {
		err = cmp.Or(err, s.AddType(duplicate, c.copyOf(typ)))
	}
	for _, super := range s.Supertypes(original) {
		err = cmp.Or(err, s.AddSupertype(duplicate, c.copyOf(super)))
	}
	return err
}
