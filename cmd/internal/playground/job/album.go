package job

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/cmd/internal/picture/render"
)

// layoutTime is how long all the layouts of a job may take.
const layoutTime = 30 * time.Second

// A Picture is an SVG file, or a note in its place.
type Picture struct {
	// Parts are indexes into [Reply.Parts], whose texts make up the file.
	Parts []int  `json:"parts,omitempty"`
	Note  string `json:"note,omitempty"`
	// Focus is a value for [View.Focus] to offer with the note.
	Focus string `json:"focus,omitempty"`
}

// An album draws pictures, and keeps once each piece that they have in common.
type album struct {
	parts    []string
	index    map[string]int
	deadline time.Time
}

// develop draws shots in one layout, so that a node has the same place in each.
// It goes on after the end of ctx, since a stopped run is still worth seeing.
func (a *album) develop(ctx context.Context, shots ...shot) []Picture {
	if a.index == nil {
		a.index, a.deadline = map[string]int{}, time.Now().Add(layoutTime)
	}
	ctx, cancel := context.WithDeadlineCause(context.WithoutCancel(ctx), a.deadline, errors.New("its layout takes too long"))
	defer cancel()
	var graphs []*picture.Graph
	for _, s := range shots {
		if s.graph != nil {
			graphs = append(graphs, s.graph)
		}
	}
	layout, err := render.Arrange(ctx, graphs...)
	pictures := make([]Picture, len(shots))
	for i, s := range shots {
		switch {
		case s.graph == nil:
			pictures[i] = Picture{Note: s.note, Focus: s.focus}
		case len(s.graph.Nodes) == 0:
			pictures[i] = Picture{Note: "There is nothing to draw."}
		case err != nil:
			pictures[i] = undrawn(err)
		default:
			pictures[i] = a.add(layout.SVG(s.graph))
		}
	}
	return pictures
}

func (a *album) developOne(ctx context.Context, s shot) *Picture { return &a.develop(ctx, s)[0] }

func undrawn(err error) Picture {
	return Picture{Note: "This cannot be drawn: " + problemsOf(err)[0].Message + "."}
}

func (a *album) add(svg []byte, err error) Picture {
	if err != nil {
		return undrawn(err)
	}
	var p Picture
	for part := range strings.SplitAfterSeq(string(svg), "</g>\n") {
		i, known := a.index[part]
		if !known {
			part, i = strings.Clone(part), len(a.parts)
			a.index[part], a.parts = i, append(a.parts, part)
		}
		p.Parts = append(p.Parts, i)
	}
	return p
}
