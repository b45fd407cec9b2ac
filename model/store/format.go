package store

import (
	"context"
	"io"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/vpml"
	"github.com/vtcl-go/vtcl/model/vtml"
)

func holdsWholeSpace(name string) bool { return filekind.Of(name).HoldsWholeSpace() }

// read adds one file to the space. Only VPML has warnings at this stage.
func (s *Store) read(ctx context.Context, name string, r io.Reader, readXMI xmiReader) (warnings diag.List, err error) {
	if !holdsWholeSpace(name) {
		return nil, readXMI(ctx, name, r)
	}
	err = s.emf.Adopt(ctx, name, func(declared func(model.ID, int)) error {
		if filekind.Of(name) == filekind.VPML {
			warnings, err = vpml.Read(ctx, s.space, name, r, vpml.ReadOptions{Declared: declared})
			return err
		}
		return vtml.Read(ctx, s.space, name, r, vtml.ReadOptions{LoadPackage: s.LoadPackage, PackageNames: s.PackageNames, Declared: declared})
	})
	return warnings, err
}

func (s *Store) writeSpace(ctx context.Context, name string, w io.Writer, opts SaveOptions) error {
	switch {
	case filekind.Of(name) == filekind.VPML:
		return s.emf.WithNotes(func() error { return vpml.Write(ctx, w, s.space) })
	case opts.ModelsOnly:
		return vtml.Write(ctx, w, s.space, vtml.WriteOptions{Omit: s.emf.IsImplied, Tidy: true})
	}
	return s.emf.WithNotes(func() error { return vtml.Write(ctx, w, s.space, vtml.WriteOptions{Omit: s.emf.IsBuiltIn}) })
}
