package cli

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

// Inputs say where the metamodels and machines that a command needs are found.
type Inputs struct {
	Metamodels []string
	Include    []string
}

// AddMetamodelFlag gives a command the flag -m.
func (in *Inputs) AddMetamodelFlag(cmd *cobra.Command) {
	cmd.Flags().StringArrayVarP(&in.Metamodels, "metamodel", "m", nil, "use this `ECORE` file, or a folder of them (repeatable)")
	_ = cmd.MarkFlagFilename("metamodel", "ecore") // fails only for a missing flag
}

// AddFlags gives a command the flags -m and -I.
func (in *Inputs) AddFlags(cmd *cobra.Command) {
	in.AddMetamodelFlag(cmd)
	cmd.Flags().StringArrayVarP(&in.Include, "include", "I", nil, "look for other machines in this `DIR` too (repeatable)")
	_ = cmd.MarkFlagDirname("include") // likewise
}

// StoreOptions returns the options of a store whose models some scripts will work on.
func (in *Inputs) StoreOptions(scripts ...string) store.Options {
	options := store.Options{Metamodels: in.Metamodels, Builtin: stdlib.FS()}
	for _, script := range scripts {
		options.Dirs = append(options.Dirs, filepath.Dir(script))
	}
	if len(scripts) > 0 {
		options.Dirs = append(options.Dirs, in.Include...)
	}
	return options
}

// OpenModels loads model files into a new store, and prints the warnings.
// Standard input is read as XMI.
func (a *App) OpenModels(ctx context.Context, options store.Options, paths []string) (*store.Store, error) {
	if err := RefuseScripts(paths); err != nil {
		return nil, err
	}
	models, err := store.New(options)
	if err != nil {
		return nil, Refuse(err)
	}
	var files []string
	for _, path := range paths {
		if path != Stdio {
			files = append(files, path)
		}
	}
	var warnings diag.List
	if len(files) > 0 {
		warnings, err = models.Load(ctx, files...)
		a.Print(warnings)
	}
	if err == nil && len(files) < len(paths) {
		warnings, err = models.LoadReader(ctx, stdinName, a.Stdin)
		a.Print(warnings)
	}
	return models, Refuse(err)
}
