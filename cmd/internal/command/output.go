package command

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model/store"
)

// An output says where the models go.
type output struct {
	target  string // a file, a folder, cli.Stdio, or "" for none
	inPlace bool
	options store.SaveOptions
}

func (o *output) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.target, "output", "o", "", "write to this `FILE`, into DIR/, or with - to standard output")
	cmd.Flags().BoolVar(&o.options.Strict, "strict", false, "fail rather than warn if XMI cannot hold the models as they are")
}

// check refuses a target that cannot work, before a long run has been spent on it.
func (o *output) check(cmd *cobra.Command) error {
	switch {
	case o.target == "" && cmd.Flags().Changed("output"):
		return cli.Usagef("", "-o needs a name")
	case o.target == "" || o.target == cli.Stdio || o.isFolder():
		return nil
	case filekind.IsScript(o.target):
		return cli.Usagef("a model is written as .xmi, .vtml or .vpml", "-o names a script: %s", o.target)
	case !cli.IsDir(o.folder()):
		return cli.Usagef("", "cannot write %s: there is no folder %s", o.target, o.folder())
	}
	return nil
}

func (o *output) isFolder() bool {
	return o.target != "" && o.target != cli.Stdio && (os.IsPathSeparator(o.target[len(o.target)-1]) || cli.IsDir(o.target))
}

// folder returns the folder of the target, or else the current one.
func (o *output) folder() string {
	if o.isFolder() {
		return o.target
	}
	return filepath.Dir(o.target)
}

// save writes the models, prints the warnings, and returns the files.
func (o *output) save(ctx context.Context, app *cli.App, models *store.Store) ([]string, error) {
	// If what was printed is lost, the run has failed and must change no file.
	if err := app.Flush(); err != nil {
		return nil, err
	}
	var saved store.Saved
	var err error
	switch {
	case o.inPlace:
		saved, err = models.SaveInPlace(ctx, o.options)
	case o.target == cli.Stdio:
		saved.Files = []string{"standard output"}
		format := ""
		if o.options.ModelsOnly {
			format = ".vtml"
		}
		if saved.Warnings, err = models.Write(ctx, app.Stdout, format, o.options); err == nil {
			err = app.Flush()
		}
	default:
		saved, err = models.Save(ctx, o.target, o.options)
	}
	app.Print(saved.Warnings)
	if err == nil && !o.inPlace && !o.isFolder() && o.options.Roots != store.NewRoots {
		app.Print(mixedMetamodels(models))
	}
	return saved.Files, err
}

// mixedMetamodels warns of .ecore files that were named beside other models,
// which puts their content into the one output too.
func mixedMetamodels(models *store.Store) (warnings diag.List) {
	for _, file := range models.Files() {
		if filekind.Of(file.Name) == filekind.Ecore {
			warnings = append(warnings, diag.Warningf(diag.Position{File: file.Name}, "metamodel-as-model",
				"this metamodel was named as a model, so the output holds a copy of it").
				WithHint("to use it only for its types, write -m "+file.Name))
		}
	}
	if len(warnings) == len(models.Files()) {
		return nil
	}
	return warnings
}

func wrote(files []string) string {
	const mostNamed = 4
	switch {
	case len(files) == 0:
		return "wrote nothing"
	case len(files) > mostNamed:
		return "wrote " + wording.Count(len(files), "file")
	}
	return "wrote " + strings.Join(files, ", ")
}

// defaultTarget returns NAME.out.xmi, after the first XMI model, or else the last
// file, since metamodels come first, or else the script. It is never the name of an input.
func defaultTarget(script string, paths []string, models *store.Store) string {
	first := script
	for _, path := range paths {
		if path == cli.Stdio {
			continue
		}
		first = path
		if kind := filekind.Of(path); !kind.HoldsWholeSpace() && kind != filekind.Ecore {
			break
		}
	}
	stem, extension := strings.TrimSuffix(filepath.Base(first), filepath.Ext(first)), ".xmi"
	if first == cli.Stdio {
		stem = "stdin"
	}
	if own := filekind.Of(first); own.HoldsWholeSpace() && !hasObjects(models) {
		extension = string(own) // XMI could hold none of it
	}
	for {
		stem += ".out"
		if !slices.ContainsFunc(paths, func(path string) bool { return cli.SameFile(path, stem+extension) }) {
			return stem + extension
		}
	}
}

// hasObjects reports whether the space holds an instance of an Ecore class.
func hasObjects(models *store.Store) bool {
	space := models.Space()
	return space.Count(space.Filter(space.Lookup("nemf.ecore.EObject"))) > 0
}
