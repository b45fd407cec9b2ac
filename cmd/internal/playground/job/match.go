package job

import (
	"context"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/cmd/internal/why"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
)

// maxRows is how many matches are listed.
const maxRows = 200

// Matches are those of one pattern.
type Matches struct {
	Params []string `json:"params,omitempty"`
	Count  int      `json:"count"`
	Rows   []Row    `json:"rows,omitempty"`
	// Reasons tell why there is no match.
	Reasons []Reason `json:"reasons,omitempty"`
	// Diagram shows the pattern or the gtrule itself.
	Diagram *Picture `json:"diagram"`
}

// A Row is one match. Its keys also light the elements that are no parameter.
type Row struct {
	Values []Value       `json:"values,omitempty"`
	Keys   []picture.Key `json:"keys,omitempty"`
}

// A Reason is one line of an explanation.
type Reason struct {
	Text string `json:"text"`
	// Mark is "holds", "fails", or empty for a remark.
	Mark  string        `json:"mark,omitempty"`
	Depth int           `json:"depth"`
	Place Place         `json:"place"`
	Keys  []picture.Key `json:"keys,omitempty"`
}

// A finder answers one query.
type finder struct {
	rerun
	Matches
	query *interp.Query
	shot  shot
}

func (j *job) match(ctx context.Context) error {
	r, err := j.replay(ctx)
	if err != nil {
		return err
	}
	defer r.thread.Close()
	f := &finder{rerun: r}
	if f.query, err = r.thread.Query(j.Input.Call); err != nil {
		return err
	}
	c := camera{models: r.models, view: j.Input.View}
	f.shot = c.take()
	if err := f.find(ctx); err != nil {
		return err
	}
	name, _, _ := strings.Cut(j.Input.Call, "(")
	f.Diagram = j.album.developOne(ctx, f.diagram(name))
	j.reply.Matches = &f.Matches
	return nil
}

func (f *finder) find(ctx context.Context) error {
	all, err := f.query.Matches(ctx)
	if err != nil {
		return err
	}
	if f.Params, f.Count = f.query.Params, all.Len(); f.Count == 0 {
		explanation, err := why.Explain(ctx, f.models, f.query)
		if err == nil {
			f.addReasons(explanation.Root.Below, 0)
		}
		return err
	}
	space, words := f.models.Space(), describe.New(f.models)
	for i := range min(f.Count, maxRows) {
		var row Row
		for param := range f.Params {
			f.query.Args[param] = all.At(i, param)
			v := valueOf(words, space, all.At(i, param))
			v.Key = f.shot.keyOf(v.serial)
			row.Values = append(row.Values, v)
		}
		if f.shot.graph != nil && space.Len() <= smallSpace {
			witness, err := why.Explain(ctx, f.models, f.query)
			if err != nil {
				return err
			}
			row.Keys = f.keysBelow(witness.Root)
		}
		f.Rows = append(f.Rows, row)
	}
	return nil
}

func (f *finder) addReasons(lines []*why.Line, depth int) {
	marks := map[why.Mark]string{why.Holds: "holds", why.Fails: "fails"}
	for _, line := range lines {
		f.Reasons = append(f.Reasons, Reason{
			Text: line.Text, Mark: marks[line.Mark], Depth: depth,
			Place: Place{File: line.Pos.File, Line: line.Pos.Line, Column: line.Pos.Column}, Keys: f.keysOf(line.Elements),
		})
		f.addReasons(line.Below, depth+1)
	}
}

func (f *finder) keysBelow(line *why.Line) []picture.Key {
	keys := f.keysOf(line.Elements)
	for _, below := range line.Below {
		keys = append(keys, f.keysBelow(below)...)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (f *finder) keysOf(elements []model.ID) []picture.Key {
	var keys []picture.Key
	for _, e := range elements {
		if key := f.shot.keyOf(f.models.Space().Serial(e)); key != "" {
			keys = append(keys, key)
		}
	}
	return keys
}

// diagram draws the member that was asked for.
func (f *finder) diagram(name string) shot {
	program := f.program.Syntax()
	for _, m := range members(program) {
		if m.Name != name || len(m.Params) != len(f.Params) {
			continue
		}
		bindings, _ := lang.Bind(program, f.models.Space(), f.models) // as when the thread started
		graph, err := picture.Script{Space: f.models.Space(), Bindings: bindings}.Member(m.node)
		if err != nil {
			return shot{note: undrawn(err).Note}
		}
		return shot{graph: graph}
	}
	return shot{note: "The script does not use this pattern."}
}
