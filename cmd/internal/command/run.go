package command

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

type runCommand struct {
	app       *cli.App
	inputs    cli.Inputs
	execution cli.Execution
	output    output
	observers observers
	watch     bool
	roots     string
	args      []string
}

func newRun(app *cli.App) *cobra.Command {
	c := &runCommand{app: app}
	cmd := &cobra.Command{
		Use:   "run SCRIPT [MODEL...]",
		Short: "Run a transformation",
		Long: `Load the models, run the rule main of a script, and save the result.

Metamodels are found through -m, then xsi:schemaLocation, then beside the models
and the script, then in the standard library. Without -o, a run that changed
something writes NAME.out.xmi in the current folder. A run that fails writes
no file.`,
		Example: `  # Writes model.out.xmi.
  vtcl run transitiveAll.vtcl model.xmi

  # Save only what the script created, and give main an argument.
  vtcl run migrate.vtcl old.xmi -m metamodels/ --roots new -o new.xmi --arg v2

  # See each choice and change, and run again whenever a file is saved.
  vtcl run transitiveAll.vtcl model.xmi --trace --watch`,
		Args:              cli.Args("SCRIPT", "..."),
		ValidArgsFunction: cli.CompleteScriptThenFiles,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmp.Or(c.check(cmd, args[1:]), c.checkWatch(args), c.observers.check(args, c.output.target)); err != nil {
				return err
			}
			if c.watch {
				return c.runOnChanges(cmd.Context(), args[0], args[1:])
			}
			return c.runOnce(cmd.Context(), args[0], args[1:], new(footprint))
		},
	}
	c.inputs.AddFlags(cmd)
	c.output.addFlags(cmd)
	cmd.Flags().BoolVar(&c.output.inPlace, "in-place", false, "write each model back to its own file")
	cli.AddChoice(cmd, &c.roots, "roots", "save all root objects, or only the new ones (default as the script says, or all)", "all", "new")
	cmd.Flags().StringArrayVar(&c.args, "arg", nil, "pass this `TEXT` to main (once for each parameter)")
	c.observers.addFlags(cmd)
	cmd.Flags().BoolVar(&c.watch, "watch", false, "run again whenever the script, a model or a metamodel changes")
	c.execution.AddFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}

func (c *runCommand) check(cmd *cobra.Command, modelPaths []string) error {
	switch {
	case !c.output.inPlace:
	case cmd.Flags().Changed("output"):
		return cli.Usagef("", "--in-place and -o exclude each other")
	case len(modelPaths) == 0 || slices.Contains(modelPaths, cli.Stdio):
		return cli.Usagef("", "--in-place needs model files to write to")
	case c.roots == "new":
		return cli.Usagef("write the new roots elsewhere with -o", "--in-place with --roots new would drop the models from their files")
	}
	return c.output.check(cmd)
}

func (c *runCommand) runOnce(ctx context.Context, script string, modelPaths []string, used *footprint) error {
	status := showProgress(c.app)
	defer status.hide()
	return c.app.Guard(ctx, c.execution.Limits, func(ctx context.Context) error { return c.run(ctx, script, modelPaths, status, used) })
}

func (c *runCommand) run(ctx context.Context, script string, modelPaths []string, status *progress, used *footprint) error {
	program, err := c.app.Compile(ctx, c.inputs, script, modelPaths)
	if err != nil {
		return err
	}
	if err := program.CheckArgs(c.args); err != nil {
		return cli.Refuse(err)
	}
	models, err := c.app.OpenModels(ctx, c.inputs.StoreOptions(script), modelPaths)
	if err != nil {
		return hintAtOutput(err, modelPaths)
	}
	used.models = models
	buffers, err := c.transform(ctx, program, models, status)
	if err != nil {
		return err
	}
	status.enter("saving")
	out := c.output
	if c.roots == "new" || c.roots == "" && !out.inPlace && program.Roots() == store.NewRoots {
		out.options.Roots = store.NewRoots
	}
	changes := models.Changes()
	if out.target == "" && !out.inPlace && changes.Any() {
		out.target = defaultTarget(script, modelPaths, models)
	}
	out.inPlace = out.inPlace && changes.Any()
	written, err := c.write(ctx, &out, models, buffers, append([]string{script}, modelPaths...))
	if used.written = written; err != nil {
		return err
	}
	switch {
	case changes.Any() || len(written) > 0:
		c.app.Notef("%s, %s", changes, wrote(written))
	case len(modelPaths) > 0:
		c.app.Notef("%s", changes)
	case usesMetamodel(models):
		c.app.Notef("%s; %s", changes, noModel)
	}
	return nil
}

// noModel explains an empty result.
const noModel = "no model was given"

func usesMetamodel(models *store.Store) bool {
	space := models.Space()
	return len(space.Neighbours(nil, space.Lookup("nemf.packages"), model.Children)) > 0
}

// hintAtOutput takes a last model that cannot be read for a guess at how to name the output.
func hintAtOutput(err error, modelPaths []string) error {
	for _, d := range cli.Diagnostics(err) {
		if last := len(modelPaths) - 1; last > 0 && d.Code == "unreadable-file" && d.Pos.File == modelPaths[last] && d.Hint == "" {
			d.Hint = "to write the result there, use -o " + modelPaths[last]
		}
	}
	return err
}

func (c *runCommand) transform(ctx context.Context, program *interp.Program, models *store.Store, status *progress) ([]interp.Buffer, error) {
	options := c.execution.Options(c.app)
	options.Progress = status.running
	if c.output.target == cli.Stdio {
		options.Stdout = c.app.Stderr
	}
	var buffers []interp.Buffer
	err := c.observers.during(ctx, c.app, models, func(ctx context.Context, observe func(*interp.Event)) error {
		options.Observe = observe
		thread, err := c.app.Start(program, models, options)
		if err != nil {
			return err
		}
		defer thread.Close()
		status.enter("running main")
		err = thread.Main(ctx, c.args...)
		buffers = thread.Buffers()
		return err
	})
	return buffers, err
}

// write saves the models, if out has a place for them, and the generated text.
// It returns the files. The text replaces nothing until the models are saved.
func (c *runCommand) write(ctx context.Context, out *output, models *store.Store, buffers []interp.Buffer, inputs []string) ([]string, error) {
	if err := c.app.Flush(); err != nil {
		return nil, err
	}
	text, err := stageText(out.folder(), buffers, append(inputs, out.target))
	defer text.abort()
	if err != nil {
		return nil, err
	}
	var files []string
	if out.target != "" || out.inPlace {
		if files, err = out.save(ctx, c.app, models); err != nil {
			return nil, err
		}
	}
	return append(files, text.paths...), text.commit()
}
