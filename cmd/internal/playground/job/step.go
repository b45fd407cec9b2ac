package job

import (
	"fmt"

	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// A Step is a statement, a match that is taken, or a postcondition. It tells
// how things are once that is done.
type Step struct {
	Place  Place  `json:"place"`
	Code   string `json:"code"`
	Remark string `json:"remark,omitempty"`
	Failed bool   `json:"failed,omitempty"`
	// Rules are the innermost of those in progress, outermost first.
	Rules []string `json:"rules,omitempty"`
	// Match is the nearest one in the same rule, and Variables has the others in scope.
	Match       []Variable `json:"match,omitempty"`
	Variables   []Variable `json:"variables,omitempty"`
	Changes     []Change   `json:"changes,omitempty"`
	MoreChanges int        `json:"moreChanges,omitempty"`
	// Picture is an index into [Recording.Pictures].
	Picture int `json:"picture"`
}

// A Value is a value in words, with the key of what shows it in the picture.
type Value struct {
	Text string      `json:"text"`
	Key  picture.Key `json:"key,omitempty"`

	serial uint64 // of an element
}

func valueOf(words *describe.Describer, space *model.Space, v value.Value) Value {
	worded := Value{Text: clip(words.Value(v))}
	if e := v.Element(space); e != model.None {
		worded.serial = space.Serial(e)
	}
	return worded
}

// clip cuts a text short that is too long for a line of the page.
func clip(text string) string {
	const maxRunes = 300
	if head := fmt.Sprintf("%.*s", maxRunes, text); len(head) < len(text) {
		return head + "…"
	}
	return text
}

// A Variable is a name with its value.
type Variable struct {
	Name string `json:"name"`
	Value
}

// A Change is a change to the model in words. Its style is "created", "deleted" or "changed".
type Change struct {
	Text  string `json:"text"`
	Style string `json:"style"`
}
