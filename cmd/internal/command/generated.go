package command

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/atomicfile"
	"github.com/vtcl-go/vtcl/interp"
)

// generatedText holds the "file://" buffers of a run, written but not yet in place.
type generatedText struct {
	paths   []string
	files   []*atomicfile.File
	folders []string // those made for the files, outermost first
}

// stageText prepares the files below a folder. None may be one of the protected
// files. The caller must abort the result, also after an error or a commit.
func stageText(folder string, buffers []interp.Buffer, protected []string) (*generatedText, error) {
	text := new(generatedText)
	for _, buffer := range buffers {
		if buffer.File == "" {
			continue
		}
		path := filepath.Join(folder, buffer.File)
		if slices.ContainsFunc(protected, func(other string) bool { return cli.SameFile(path, other) || path == filepath.Clean(other) }) {
			return text, badBuffer(buffer, "would replace "+path+", which the run reads or writes")
		}
		if leavesFolder(folder, buffer.File) {
			return text, badBuffer(buffer, "leads out of the output folder through a symbolic link")
		}
		if err := text.add(path, buffer.Text); err != nil {
			return text, err
		}
	}
	return text, nil
}

func badBuffer(buffer interp.Buffer, problem string) error {
	return diag.Errorf(diag.Position{}, "bad-buffer", "the buffer %s %s", buffer.Address, problem)
}

// leavesFolder reports whether a link on the way to a file points out of a folder.
func leavesFolder(folder, file string) bool {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return false // it is yet to be made, so it holds no link
	}
	defer root.Close() //nolint:errcheck // only read
	for ; file != "."; file = filepath.Dir(file) {
		if info, err := os.Lstat(filepath.Join(folder, file)); err == nil && info.Mode()&fs.ModeSymlink != 0 {
			if _, err := root.Stat(file); err != nil {
				return true
			}
		}
	}
	return false
}

func (g *generatedText) add(path, content string) error {
	if err := g.makeFolder(filepath.Dir(path)); err != nil {
		return &fs.PathError{Op: "write", Path: path, Err: errors.Unwrap(err)}
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	g.paths, g.files = append(g.paths, path), append(g.files, file)
	_, err = io.WriteString(file, content)
	return err
}

func (g *generatedText) makeFolder(folder string) error {
	if cli.IsDir(folder) || filepath.Dir(folder) == folder {
		return nil
	}
	if err := g.makeFolder(filepath.Dir(folder)); err != nil {
		return err
	}
	if err := os.Mkdir(folder, 0o777); err != nil {
		return err
	}
	g.folders = append(g.folders, folder)
	return nil
}

func (g *generatedText) commit() error { return atomicfile.CommitAll(g.files...) }

// abort removes what has not been committed.
func (g *generatedText) abort() {
	for _, file := range g.files {
		file.Abort()
	}
	for _, folder := range slices.Backward(g.folders) {
		_ = os.Remove(folder) // fails for one that has got its files
	}
}
