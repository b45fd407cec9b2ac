package emf

import (
	"cmp"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// An indexKey names the children of an object by the values of some attributes.
type indexKey struct {
	object     model.ID
	feature    *feature // nil for all containments
	attributes string
}

// byName follows a segment as Ecore's own objects have them: a name, or the
// source of an annotation between % signs, with a number for a later namesake.
func (x *finder) byName(object model.ID, segment []byte) model.ID {
	if x.classOf(object) == nil {
		return model.None
	}
	lookup := func(name string) []model.ID {
		attribute := "name"
		if len(name) > 1 && name[0] == '%' && strings.HasSuffix(name, "%") {
			attribute, name = "source", name[1:len(name)-1]
		}
		return x.index(indexKey{object, nil, attribute})[keyText(uri.Unescape(name))]
	}
	if name, index, ok := cutIndex(segment); ok {
		if found := at(lookup(string(name)), index); found != model.None {
			return found
		}
	}
	return at(lookup(string(segment)), 0)
}

func (x *finder) index(key indexKey) map[string][]model.ID {
	if index := x.indexes[key]; index != nil {
		return index
	}
	index := map[string][]model.ID{}
	for _, f := range x.classOf(key.object).all().features {
		if f != key.feature && (key.feature != nil || !f.Is(ecore.Containment)) {
			continue
		}
		for _, child := range x.targets(nil, key.object, f) {
			if class := x.classOf(child); class != nil {
				text := ""
				for name := range strings.SplitSeq(key.attributes, ",") {
					text += x.keyOf(child, class.all().byName[name])
				}
				index[text] = append(index[text], child)
			}
		}
	}
	if x.indexes == nil {
		x.indexes = map[indexKey]map[string][]model.ID{}
	}
	x.indexes[key] = index
	return index
}

// The values of several attributes join into one key, with marks that XML cannot hold.
const (
	keyNull    = "\x01"
	keyListEnd = "\x02"
)

func keyText(value string) string { return value + "\x00" }

func (x *finder) keyOf(object model.ID, f *feature) string {
	if f == nil {
		return keyNull
	}
	var key strings.Builder
	for _, relation := range x.relationsOf(nil, object, f) {
		if value := x.space.Target(relation); x.flags.get(value)&null != 0 {
			key.WriteString(keyNull)
		} else {
			key.WriteString(keyText(x.spell(value)))
		}
	}
	if f.many {
		return key.String() + keyListEnd
	}
	return cmp.Or(key.String(), keyNull)
}

// byKeys follows a segment such as @products[code='C40',size=null,tags=['a','b']].
func (x *finder) byKeys(object model.ID, f *feature, keys string) model.ID {
	if f == nil {
		return model.None
	}
	var names []string
	var values strings.Builder
	for keys != "" {
		name, rest, _ := strings.Cut(keys, "=")
		names = append(names, strings.Trim(name, ", "))
		var isList bool
		if keys, isList = strings.CutPrefix(rest, "["); !isList {
			keys = cutKey(&values, keys)
			continue
		}
		for keys != "" && keys[0] != ']' {
			keys = cutKey(&values, keys)
		}
		values.WriteString(keyListEnd)
		keys = strings.TrimPrefix(keys, "]")
	}
	return at(x.index(indexKey{object, f, strings.Join(names, ",")})[values.String()], 0)
}

// cutKey adds the value that starts text to key, and returns what follows its comma.
func cutKey(key *strings.Builder, text string) string {
	if text != "" && (text[0] == '\'' || text[0] == '"') {
		value, rest, _ := strings.Cut(text[1:], text[:1])
		key.WriteString(keyText(uri.Unescape(value)))
		return strings.TrimPrefix(rest, ",")
	}
	end := strings.IndexAny(text+",", ",]")
	if text[:end] == "null" {
		key.WriteString(keyNull)
	} else {
		key.WriteString(keyText(text[:end]))
	}
	return strings.TrimPrefix(text[end:], ",")
}
