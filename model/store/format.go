package store

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"
)

const (
	vtmlExtension = ".vtml"
	vpmlExtension = ".vpml"
)

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func holdsWholeSpace(name string) bool {
	return extension(name) == vtmlExtension || extension(name) == vpmlExtension
}

func (s *Store) read(ctx context.Context, name string, r io.Reader, readXMI xmiReader) error {
	if !holdsWholeSpace(name) {
		return readXMI(ctx, name, r)
	}
	return errors.ErrUnsupported
}

func (s *Store) writeSpace(context.Context, string, io.Writer, SaveOptions) error {
	return errors.ErrUnsupported
}
