package scaffold

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
)

// Write creates the files that a folder lacks, and returns them. If one is there
// with other content, or cannot be written, it leaves no new file behind.
func (t Template) Write(folder string) ([]string, error) {
	var paths []string
	var contents [][]byte
	var clashes diag.List
	for _, file := range t.Files {
		content, err := fs.ReadFile(t.from, file)
		if err != nil {
			return nil, err
		}
		path := filepath.Join(folder, filepath.FromSlash(file))
		if info, err := os.Lstat(path); err != nil {
			paths, contents = append(paths, path), append(contents, content)
		} else if !info.Mode().IsRegular() || !holds(path, content) {
			clashes = append(clashes, diag.Errorf(diag.Position{File: path}, "file-exists", "this is there already, and would be replaced"))
		}
	}
	if len(clashes) > 0 {
		clashes[len(clashes)-1].Hint = "nothing was written; name a new folder"
		return nil, cli.Refuse(clashes)
	}
	for i, path := range paths {
		if err := create(path, contents[i]); err != nil {
			for _, written := range paths[:i] {
				_ = os.Remove(written) // the first error is the one to report
			}
			if cause, ok := errors.AsType[*fs.PathError](err); ok {
				err = &fs.PathError{Op: "write", Path: path, Err: cause.Err}
			}
			return nil, err
		}
	}
	return paths, nil
}

func holds(path string, content []byte) bool {
	old, err := os.ReadFile(path)
	return err == nil && bytes.Equal(old, content)
}

// create fails for a file that has appeared meanwhile.
func create(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // likewise
	}
	return err
}
