package playcmd

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

func (c *viewCommand) model(ctx context.Context, paths []string) (*picture.Graph, error) {
	models, err := c.app.OpenModels(ctx, c.inputs.StoreOptions(), paths)
	if err != nil {
		return nil, err
	}
	if err := c.resolveOptions(models); err != nil {
		return nil, err
	}
	graph, err := picture.Model(models, c.options)
	return graph, c.adviseFocus(err, func() string { return picture.Example(models) })
}

func (c *viewCommand) difference(ctx context.Context, paths []string) (*picture.Graph, error) {
	options := c.inputs.StoreOptions()
	options.Dirs = []string{filepath.Dir(paths[0]), filepath.Dir(paths[1])}
	a, err := c.app.OpenModels(ctx, options, paths[:1])
	if err != nil {
		return nil, err
	}
	b, err := c.app.OpenModels(ctx, options, paths[1:])
	if err != nil {
		return nil, err
	}
	if err := c.resolveOptions(b, a); err != nil {
		return nil, err
	}
	graph, err := picture.Difference(ctx, a, b, c.options)
	if err != nil {
		return nil, c.adviseFocus(err, func() string { return picture.Example(b) })
	}
	graph.Title = filepath.Base(paths[0]) + " → " + filepath.Base(paths[1])
	return graph, nil
}

// resolveOptions finds the focus in models, and checks that each class for
// --arrows is there or in the others.
func (c *viewCommand) resolveOptions(models *store.Store, others ...*store.Store) error {
	var classes []string
	for _, m := range append(others, models) {
		classes = append(classes, picture.ArrowClasses(m)...)
	}
	for _, name := range c.options.Arrows {
		if !slices.ContainsFunc(classes, func(class string) bool { return strings.HasSuffix("."+class, "."+name) }) {
			return cli.Usagef(arrowHint(classes), "--arrows: %s is no class with exactly two single references", name)
		}
	}
	if c.focus != "" {
		if c.options.Focus = picture.Find(models, c.focus); len(c.options.Focus) == 0 {
			return cli.Usagef("give a name, an xmi:id or ATTRIBUTE=VALUE"+suchAs(picture.Example(models)), "--focus: the model has no %s", c.focus)
		}
	}
	return nil
}

func arrowHint(classes []string) string {
	if len(classes) == 0 {
		return "the model has no such class"
	}
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = class[strings.LastIndex(class, ".")+1:]
	}
	slices.Sort(names)
	return "it can be " + strings.Join(slices.Compact(names), ", ")
}

func suchAs(focus string) string {
	if focus == "" {
		return ""
	}
	if strings.ContainsFunc(focus, func(r rune) bool { return r != '=' && fileName(string(r)) != string(r) }) {
		focus = fmt.Sprintf("%q", focus)
	}
	return ", as in --focus " + focus
}

// adviseFocus tells the way out of a picture that is too large. Other errors pass.
func (c *viewCommand) adviseFocus(err error, example func() string) error {
	list := diag.From(err)
	if len(list) == 0 || list[0].Code != picture.CodeTooLarge {
		return err
	}
	const orDOT = "; or write it as DOT, which has no limit"
	if c.focus != "" {
		return list[0].WithHint("choose a lower --depth or another --focus" + orDOT)
	}
	return list[0].WithHint("draw a part" + suchAs(example()) + " --depth 2" + orDOT)
}

func (c *viewCommand) typesOfModels(ctx context.Context, paths []string) (*picture.Graph, error) {
	models, err := c.app.OpenModels(ctx, c.inputs.StoreOptions(), paths)
	if err != nil {
		return nil, err
	}
	return c.classDiagram(models, picture.Classes(models))
}

func (c *viewCommand) metamodel(_ context.Context, paths []string) (*picture.Graph, error) {
	// A store that knows no other file tells which packages this one has.
	alone, err := store.New(store.Options{Metamodels: paths})
	if err != nil {
		return nil, cli.Refuse(err)
	}
	options := c.inputs.StoreOptions(paths...)
	options.Metamodels = slices.Concat(paths, options.Metamodels)
	models, err := store.New(options)
	if err != nil {
		return nil, cli.Refuse(err)
	}
	names := alone.PackageNames()
	var packages []model.ID
	for _, name := range names {
		if name == "ecore" && len(names) > 1 {
			continue // every store knows it
		}
		if _, err := models.LoadPackage(name); err != nil {
			return nil, cli.Refuse(err)
		}
		packages = append(packages, models.Space().Child(models.Space().Lookup("nemf.packages"), name))
	}
	return c.classDiagram(models, picture.Classes(models, packages...))
}

func (c *viewCommand) classDiagram(models *store.Store, classes []model.ID) (*picture.Graph, error) {
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = models.Space().Name(class)
	}
	if c.focus != "" {
		if classes = picture.ClassesAround(models.Space(), classes, c.focus, c.options.Depth); len(classes) == 0 {
			return nil, cli.Usagef(suggest.Hint(c.focus, names), "--focus: the metamodel has no class %s", c.focus)
		}
	}
	graph := picture.Metamodel(models, classes)
	if c.options.Unlimited {
		return graph, nil
	}
	return graph, c.adviseFocus(picture.CheckSize(len(graph.Nodes), len(graph.Edges)), func() string { return names[0] })
}
