package diff

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vtcl-go/vtcl/model"
)

func (b *builder) attributesOf(e model.ID, relations []model.ID) (attributes []attribute) {
	b.lists(relations, func(r role) bool { return r == attributeLink }, func(feature symbol, list []model.ID) {
		first, declared := len(attributes), b.meaning(list[0]).feature
		spell := b.spelling(declared)
		for _, r := range list {
			text := b.valueAt(b.space.Target(r))
			attributes = append(attributes, attribute{feature, b.symbol(spell(text)), text})
		}
		if text, ok := b.model.Default(declared); ok && len(list) == 1 && b.texts[attributes[first].value] == spell(text) {
			attributes = attributes[:first]
		}
	})
	attributes = b.appendOwn(b.appendNils(attributes, e, relations), e)
	slices.SortStableFunc(attributes, func(x, y attribute) int {
		if x.feature != y.feature || b.ordered {
			return cmp.Compare(x.feature, y.feature)
		}
		return cmp.Compare(x.value, y.value)
	})
	return attributes
}

// valueAt returns the text of a value entity, or the name of a literal.
func (b *builder) valueAt(e model.ID) string {
	if b.roles[e] == outsider {
		return b.space.Name(e)
	}
	return b.space.Value(e)
}

// nilValue stands for xsi:nil. No XML file can hold it as a value.
const nilValue = "\x00nil"

// appendNils adds the attributes that lack even their default.
func (b *builder) appendNils(attributes []attribute, e model.ID, relations []model.ID) []attribute {
	for _, feature := range b.defaultedFeatures(e) {
		isSet := func(r model.ID) bool { return b.meaning(r).feature == feature }
		if b.model.IsNil(e, feature) && !slices.ContainsFunc(relations, isSet) {
			attributes = append(attributes, attribute{b.emfFeature(feature), b.symbol(nilValue), nilValue})
		}
	}
	return attributes
}

func (b *builder) defaultedFeatures(e model.ID) []model.ID {
	features, ok := b.defaulted[b.space.Shape(e)]
	if !ok {
		features = defaultedFeatures(b.model, e)
		b.defaulted[b.space.Shape(e)] = features
	}
	return features
}

// defaultedFeatures returns the attributes of an object's classes that have a default.
func defaultedFeatures(m Model, e model.ID) (features []model.ID) {
	for _, typ := range m.Space().AllTypes(e) {
		features = m.Space().Neighbours(features, typ, model.Outgoing)
	}
	return slices.DeleteFunc(features, func(feature model.ID) bool {
		_, ok := m.Default(feature)
		return !ok
	})
}

// appendOwn adds the value of an entity and the markers of a relation.
func (b *builder) appendOwn(attributes []attribute, e model.ID) []attribute {
	add := func(feature, text string) {
		attributes = append(attributes, attribute{b.pseudoFeature(feature), b.symbol(text), text})
	}
	if value := b.space.Value(e); value != "" {
		add("value", value)
	}
	if m := b.space.Multiplicity(e); m != model.ManyToMany {
		add("multiplicity", m.String())
	}
	if b.space.IsAggregation(e) {
		add("isAggregation", "true")
	}
	return attributes
}

// spelling returns the function that spells equal values of an EMF attribute alike.
func (b *builder) spelling(feature model.ID) func(string) string {
	spell := b.spellings[feature]
	if spell != nil {
		return spell
	}
	spell = func(text string) string { return text }
	dataType, builtIn := b.space.Target(feature), b.space.Lookup("nemf.ecore.datatypes")
	for _, typ := range append(b.space.AllSupertypes(dataType), dataType) {
		if b.space.Parent(typ) != builtIn {
			continue
		}
		switch strings.TrimSuffix(b.space.Name(typ), "Object") {
		case "EByte", "EShort", "EInt", "EInteger", "ELong", "EBigInteger":
			spell = spellInteger
		case "EFloat":
			spell = func(text string) string { return spellReal(text, 32) }
		case "EDouble":
			spell = func(text string) string { return spellReal(text, 64) }
		case "EBoolean":
			spell = strings.ToLower
		case "EDate":
			spell = spellDate
		}
	}
	b.spellings[feature] = spell
	return spell
}

func spellInteger(text string) string {
	if len(text) < 2 || text[0] > '0' { // nothing to take away
		return text
	}
	if n, ok := new(big.Int).SetString(text, 10); ok {
		return n.String()
	}
	return text
}

// spellReal takes Java's suffixes too, as in 1.5f.
func spellReal(text string, bits int) string {
	if x, err := strconv.ParseFloat(strings.TrimRight(text, "fFdD"), bits); err == nil {
		return strconv.FormatFloat(x, 'g', -1, bits)
	}
	return text
}

// spellDate takes a date with no zone for one in UTC.
func spellDate(text string) string {
	for _, layout := range [...]string{"2006-01-02T15:04:05Z0700", time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t.UTC().Format(time.RFC3339Nano)
		}
	}
	return text
}
