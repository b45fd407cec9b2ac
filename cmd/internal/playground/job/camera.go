package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// A View says how a model is drawn.
type View struct {
	// Style is "objects", "raw", or else the compact style, which leaves out the
	// outermost container and draws each object that only links two others as an arrow.
	Style string `json:"style"`
	// Focus, unless empty, is a text for [picture.Find].
	Focus string `json:"focus"`
	Depth int    `json:"depth"`
}

// smallSpace is the number of elements up to which going through all is cheap.
const smallSpace = 20_000

// A shot is a graph, or the reason why there is none.
type shot struct {
	graph *picture.Graph
	note  string
	focus string // to offer, if the model is too large
}

// keyOf returns the key of what shows an element, or "".
func (s shot) keyOf(serial uint64) picture.Key {
	if s.graph == nil || serial == 0 {
		return ""
	}
	return s.graph.Showing(serial)
}

// A camera takes shots of models that change.
type camera struct {
	models *store.Store
	view   View
	focus  []model.ID
	sought bool
}

func (c *camera) take() shot {
	options := picture.ModelOptions{Raw: c.view.Style == "raw", Depth: c.view.Depth}
	if !options.Raw && c.view.Style != "objects" {
		options.HideRoot, options.Arrows = true, linkClasses(c.models)
	}
	if c.view.Focus != "" {
		if options.Focus = c.findFocus(); len(options.Focus) == 0 {
			return shot{note: fmt.Sprintf("The model has no %s.", c.view.Focus), focus: picture.Example(c.models)}
		}
	}
	graph, err := picture.Model(c.models, options)
	if err == nil {
		return shot{graph: graph}
	}
	limits := fmt.Sprintf("a picture holds up to %d boxes and %d arrows.", picture.MaxNodes, picture.MaxEdges)
	if c.view.Focus != "" {
		return shot{note: fmt.Sprintf("Too much is near %s: %s Try a smaller distance.", c.view.Focus, limits)}
	}
	return shot{note: "The model is too large to draw: " + limits, focus: picture.Example(c.models)}
}

// findFocus looks again for what the run has yet to create, as long as that is cheap.
func (c *camera) findFocus() []model.ID {
	space := c.models.Space()
	if len(c.focus) == 0 && (!c.sought || space.Len() <= smallSpace) {
		c.focus, c.sought = picture.Find(c.models, c.view.Focus), true
		for _, e := range c.focus {
			space.Pin(e)
		}
	}
	return c.focus
}

// linkClasses returns the arrow classes that are plainly meant as edges: they
// contain nothing, and both their ends are of one other class.
func linkClasses(models *store.Store) []string {
	space := models.Space()
	return slices.DeleteFunc(picture.ArrowClasses(models), func(name string) bool {
		class, ends, paired := space.Lookup(name), map[model.ID]bool{}, false
		for _, feature := range space.Neighbours(nil, class, model.Outgoing) {
			end := space.Target(feature)
			if space.Parent(end) != space.Parent(class) {
				continue // an attribute
			}
			if end == class || space.IsAggregation(feature) {
				return true
			}
			paired, ends[end] = paired || ends[end], true
		}
		return !paired
	})
}

// draw draws the model.
func (j *job) draw(ctx context.Context) error {
	models, _, err := j.open(ctx)
	if err != nil {
		return err
	}
	c := camera{models: models, view: j.Input.View}
	j.reply.Picture = j.album.developOne(ctx, c.take())
	return nil
}

// metamodel draws the metamodels that the model and the script use.
func (j *job) metamodel(ctx context.Context) error {
	models, _, err := j.open(ctx)
	if err != nil {
		return err
	}
	program, _ := j.load()
	_, _ = lang.Bind(program, models.Space(), models) // loads the metamodels that a script names, even one with errors
	s := shot{graph: picture.Metamodel(models, picture.Classes(models))}
	if len(s.graph.Nodes) == 0 {
		s = shot{note: "Neither the script nor the model uses a metamodel."}
	}
	j.reply.Picture = j.album.developOne(ctx, s)
	return nil
}
