package store

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/model"
)

// A journal counts the changes in the feed.
type journal struct {
	store   *Store
	since   uint64
	stop    func()
	paused  bool
	loads   []serials // what was added while paused
	byType  map[typeKey]*tally
	recent  [32]recentTally // a cache for byType
	byShape [][]*tally
	edits   int
}

type serials struct{ from, to uint64 }

type typeKey struct {
	serial      uint64 // of the type; 0 for none
	ofRelations bool
}

type recentTally struct {
	key   typeKey
	tally *tally
}

type tally struct {
	TypeChange
	ofRelations bool
}

// pause keeps the store's own changes out of the journal, which may be nil.
func (j *journal) pause() (resume func()) {
	if j == nil || j.paused {
		return func() {}
	}
	j.stop()
	from := j.store.space.Clock()
	j.paused = true
	return func() {
		if to := j.store.space.Clock(); to > from {
			j.loads = append(j.loads, serials{from, to})
		}
		j.paused, j.stop = false, j.store.space.Watch(j.notice)
	}
}

func (j *journal) isNew(e model.ID) bool {
	serial := j.store.space.Serial(e)
	return serial >= j.since && !slices.ContainsFunc(j.loads, func(s serials) bool { return s.from <= serial && serial < s.to })
}

func (j *journal) notice(c model.Change) {
	switch e := c.Element; c.Kind {
	case model.Recycling:
	case model.Created:
		for _, t := range j.talliesOf(e) {
			t.Added++
		}
	case model.Deleted:
		for _, t := range j.talliesOf(e) {
			j.countLoss(t, e)
		}
	case model.TypeAdded, model.TypeRemoved:
		j.countRetyping(c)
	default:
		if !j.isNew(e) {
			j.edits++
		}
	}
}

func (j *journal) countLoss(t *tally, e model.ID) {
	if j.isNew(e) && t.Added > 0 {
		t.Added--
	} else {
		t.Removed++
	}
}

// countRetyping treats having no type as a type of its own for a new element,
// which was counted as that.
func (j *journal) countRetyping(c model.Change) {
	e := c.Element
	gains, loses := c.Other, model.None
	if c.Kind == model.TypeRemoved {
		gains, loses = loses, gains
	}
	countsUntyped := j.isNew(e) && len(j.store.space.Types(e)) == 1
	if t := j.tally(gains, e); t != nil && (gains != model.None || countsUntyped) {
		t.Added++
	}
	if t := j.tally(loses, e); t != nil && (loses != model.None || countsUntyped) {
		j.countLoss(t, e)
	}
}

func (j *journal) talliesOf(e model.ID) []*tally {
	shape := int(j.store.space.Shape(e))
	if shape < len(j.byShape) && j.byShape[shape] != nil {
		return j.byShape[shape]
	}
	types := j.store.space.Types(e)
	if len(types) == 0 {
		types = []model.ID{model.None}
	}
	tallies := []*tally{}
	for _, typ := range types {
		if t := j.tally(typ, e); t != nil {
			tallies = append(tallies, t)
		}
	}
	j.byShape = append(j.byShape, make([][]*tally, max(0, shape+1-len(j.byShape)))...)
	j.byShape[shape] = tallies
	return tallies
}

// tally returns the count for a type of e, or nil for a data type.
func (j *journal) tally(typ, e model.ID) *tally {
	space := j.store.space
	key := typeKey{space.Serial(typ), space.IsRelation(e)}
	recent := &j.recent[key.serial%uint64(len(j.recent))]
	if recent.tally != nil && recent.key == key {
		return recent.tally
	}
	if t, ok := j.byType[key]; ok {
		recent.key, recent.tally = key, t
		return t
	}
	name := strings.TrimPrefix(space.FQN(typ), "nemf.packages.")
	switch {
	case typ == model.None && key.ofRelations:
		name = "relation"
	case typ == model.None:
		name = "entity"
	case space.IsInstance(typ, space.Lookup("nemf.ecore.EDataType")):
		j.byType[key] = nil
		return nil
	}
	j.byType[key] = &tally{TypeChange{Type: name}, key.ofRelations}
	return j.byType[key]
}
