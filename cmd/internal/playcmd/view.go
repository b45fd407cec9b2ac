package playcmd

import (
	"cmp"
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/cmd/internal/picture/render"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/atomicfile"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/wording"
)

type viewCommand struct {
	app            *cli.App
	inputs         cli.Inputs
	limits         cli.Limits
	target, format string

	options            picture.ModelOptions
	focus              string
	depth              uint
	diff, types, calls bool
}

// A subject is what a command line asks to see.
type subject struct {
	noun  string
	args  cobra.PositionalArgs
	flags string // those of subjectFlags that it takes
	stem  string // of the default file name
	graph func(ctx context.Context, args []string) (*picture.Graph, error)
}

const (
	modelFlags   = "arrows hide-root focus depth"
	subjectFlags = modelFlags + " raw diff types calls include"
)

func viewFormats() []string { return []string{"svg", "png", "dot"} }

func newView(app *cli.App) *cobra.Command {
	c := &viewCommand{app: app}
	cmd := &cobra.Command{
		Use:   "view {MODEL... | FILE.ecore | SCRIPT NAME [MODEL...] | --diff A B}",
		Short: "Draw a model, a metamodel, a pattern, a gtrule or a difference",
		Long: `Draw a model, a metamodel, a pattern or gtrule of a script, or the difference
between two models, as SVG, PNG or DOT. Graphviz need not be installed.

The extension after -o picks the format. Without -o, the picture is an SVG file
in the current folder, named after what it shows.`,
		Example: `  # A model as objects with their attributes. This writes model.svg.
  vtcl view model.xmi

  # The same as a plain graph, with an arrow for each Edge object.
  vtcl view model.xmi --arrows Edge --hide-root -o graph.png

  # What lies near one object of a large model.
  vtcl view model.xmi --focus n1 --depth 2

  # A class diagram.
  vtcl view library.ecore

  # What a gtrule keeps, creates, deletes and forbids.
  vtcl view transitiveEdgesAllGT.vtcl bridge

  # What a run changed.
  vtcl view --diff model.xmi model.out.xmi --arrows Edge --hide-root`,
		Args:              cli.Args("a model, a metamodel or a script", "..."),
		ValidArgsFunction: c.complete,
		RunE: func(cmd *cobra.Command, args []string) error {
			what := c.subject(args)
			if err := cmp.Or(what.args(cmd, args), c.checkFlags(cmd, what), c.chooseOutput(what, args)); err != nil {
				return err
			}
			return app.Guard(cmd.Context(), c.limits, func(ctx context.Context) error { return c.run(ctx, what, args) })
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.target, "output", "o", "", "write to this `FILE`, or with - to standard output")
	cli.AddChoice(cmd, &c.format, "format", "the format, where no extension picks it", viewFormats()...)
	flags.BoolVar(&c.options.Raw, "raw", false, "draw every entity and relation, also those of attributes")
	flags.StringSliceVar(&c.options.Arrows, "arrows", nil, "draw each object of this `CLASS` as an arrow between its two references")
	flags.BoolVar(&c.options.HideRoot, "hide-root", false, "leave out the outermost container")
	flags.StringVar(&c.focus, "focus", "", "draw only what is near the element with this `NAME`, xmi:id or ATTRIBUTE=VALUE")
	flags.UintVar(&c.depth, "depth", 1, "how many `STEPS` count as near")
	flags.BoolVar(&c.diff, "diff", false, "draw how model B differs from model A")
	flags.BoolVar(&c.types, "types", false, "draw the metamodels that the models use")
	flags.BoolVar(&c.calls, "calls", false, "draw a called pattern as its name, not as its body")
	c.inputs.AddFlags(cmd)
	c.limits.AddFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}

func (c *viewCommand) subject(args []string) subject {
	stem := strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))
	if args[0] == cli.Stdio {
		stem = "stdin"
	}
	switch {
	case filekind.IsScript(args[0]):
		return subject{"a script", cobra.ArbitraryArgs, "calls include", fileName(args[min(1, len(args)-1)]), c.member}
	case c.diff:
		return subject{"a difference", cli.Args("A", "B"), modelFlags + " diff", stem + ".diff", c.difference}
	case c.types:
		return subject{"a metamodel", cobra.ArbitraryArgs, "types focus depth", stem + ".types", c.typesOfModels}
	case filekind.Of(args[0]) == filekind.Ecore:
		return subject{"a metamodel", cli.Args("FILE.ecore"), "focus depth", stem, c.metamodel}
	}
	return subject{"a model", cobra.ArbitraryArgs, modelFlags + " raw", stem, c.model}
}

// fileName makes a name of a member safe as the name of a file.
func fileName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' {
			return r
		}
		return '_'
	}, name)
}

func (c *viewCommand) checkFlags(cmd *cobra.Command, what subject) error {
	given := cmd.Flags().Changed
	for name := range strings.FieldsSeq(subjectFlags) {
		if given(name) && !slices.Contains(strings.Fields(what.flags), name) {
			return cli.Usagef("", "--%s does not apply to %s", name, what.noun)
		}
	}
	switch {
	case given("depth") && c.focus == "" && !c.diff:
		return cli.Usagef("", "--depth needs --focus")
	case c.options.Raw && given("arrows"):
		return cli.Usagef("", "--raw and --arrows exclude each other")
	}
	return nil
}

// chooseOutput settles the target and the format.
func (c *viewCommand) chooseOutput(what subject, inputs []string) error {
	implied := strings.TrimPrefix(string(filekind.Of(c.target)), ".")
	switch {
	case c.target == "" || cli.IsDir(c.target):
		c.format = cmp.Or(c.format, "svg")
		c.target = filepath.Join(c.target, what.stem+"."+c.format)
	case c.target == cli.Stdio:
		c.format = cmp.Or(c.format, "svg")
		return nil
	case !cli.IsDir(filepath.Dir(c.target)):
		return cli.Usagef("", "cannot write %s: there is no folder %s", c.target, filepath.Dir(c.target))
	case !slices.Contains(viewFormats(), implied):
		if c.format == "" {
			return cli.Usagef("end the name with .svg, .png or .dot, or give --format", "cannot tell the format of %s", c.target)
		}
	case cmp.Or(c.format, implied) != implied:
		return cli.Usagef("", "--format %s does not fit %s", c.format, c.target)
	default:
		c.format = implied
	}
	if slices.ContainsFunc(slices.Concat(inputs, c.inputs.Metamodels), func(input string) bool { return cli.SameFile(input, c.target) }) {
		return cli.Usagef("", "the picture would replace the input %s", c.target)
	}
	return nil
}

func (c *viewCommand) run(ctx context.Context, what subject, args []string) error {
	c.options.Depth, c.options.Unlimited = int(min(c.depth, math.MaxInt32)), c.format == "dot"
	graph, err := what.graph(ctx, args)
	if err != nil {
		return err
	}
	data, err := c.encode(ctx, graph)
	if err != nil {
		return err
	}
	if c.target == cli.Stdio {
		_, err = c.app.Stdout.Write(data)
		return err
	}
	if err := atomicfile.WriteFile(c.target, data); err != nil {
		return err
	}
	c.app.Notef("wrote %s", c.target)
	return nil
}

func (c *viewCommand) encode(ctx context.Context, graph *picture.Graph) ([]byte, error) {
	if len(graph.Nodes) == 0 {
		graph.Notes = append(graph.Notes, "There is nothing to draw.")
	}
	if c.format == "dot" {
		return render.DOT(graph), nil
	}
	layout, err := render.Arrange(ctx, graph)
	if err != nil {
		return nil, err
	}
	if c.format == "svg" {
		return layout.SVG(graph)
	}
	data, missing, err := layout.PNG(graph)
	if len(missing) > 0 {
		const mostNamed = 10
		c.app.Print(diag.List{diag.Warningf(diag.Position{}, "missing-glyph", "the font for PNG lacks %s, such as %s",
			wording.Count(len(missing), "character"), string(missing[:min(len(missing), mostNamed)])).
			WithHint("an SVG file uses the fonts of its viewer")})
	}
	return data, err
}
