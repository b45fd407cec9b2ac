// Package course reads a folder of lessons and checks a learner's answers.
// docs/teaching.md describes the folder.
//
// Nothing changes after [Load], so goroutines may share a course.
package course

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/textenc"
	"github.com/vtcl-go/vtcl/interp"
)

const (
	codeBadLesson     diag.Code = "bad-lesson"
	codeUnknownLesson diag.Code = "unknown-lesson"
	codeOutputLimit   diag.Code = "output-limit"
	codeTimeout       diag.Code = "timeout"
)

// indexName is the file whose heading names a course.
const indexName = "README.md"

// A Course is a list of lessons, in the order of their numbers.
type Course struct {
	Title   string
	Lessons []*Lesson
}

// A File is a script or a model. Its name stands in messages, and the extension
// of that picks the format of a model.
type File struct {
	Name, Text string
}

// A Lesson is a text with one exercise.
type Lesson struct {
	// ID is the name of its file without ".md", such as "03-patterns".
	ID    string
	Title string
	// Text, Exercise, each of the Hints and the Explanation of the solution are
	// HTML that is safe to put into a page.
	Text, Exercise, Explanation string
	Hints                       []string
	// Start and Solution are scripts.
	Start, Solution string
	// Model is the one that the learner sees. The check may have more.
	Model      File
	Metamodels []File
	// Files has all that was read for the lesson, by its path in the folder.
	// Loading just these gives the lesson again.
	Files map[string][]byte

	number     int
	hidden     []File
	fixedOrder bool
	uses       []construct
	solution   *interp.Program
	prints     bool // whether the solution does on any model
}

// LoadDir is like [Load] for a folder of the file system.
func LoadDir(ctx context.Context, dir string) (*Course, error) {
	return Load(ctx, os.DirFS(dir), dir)
}

// Load reads the lessons at the top of files, and runs each solution on its
// models. Messages call the folder name. Unless ctx has ended, the error is a
// diag.List of all that is wrong.
func Load(ctx context.Context, files fs.FS, name string) (*Course, error) {
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return nil, diag.List{diag.Errorf(diag.Position{File: name}, codeBadLesson, "cannot read the folder of lessons: %v", reason(err))}
	}
	dir := folder{files: files, name: name}
	c := &Course{Title: dir.title()}
	var faults diag.List
	for _, entry := range entries {
		number, ok := lessonNumber(entry.Name())
		if !ok || entry.IsDir() {
			continue
		}
		if twin := slices.IndexFunc(c.Lessons, func(l *Lesson) bool { return l.number == number }); twin >= 0 {
			faults = append(faults, diag.Errorf(diag.Position{File: dir.path(entry.Name())}, codeBadLesson,
				"lesson %s has the number %d too", c.Lessons[twin].ID, number))
		}
		lesson, wrong := readLesson(ctx, dir, entry.Name())
		lesson.number = number
		c.Lessons, faults = append(c.Lessons, lesson), append(faults, wrong...)
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case len(c.Lessons) == 0:
		return nil, diag.List{diag.Errorf(diag.Position{File: name}, codeBadLesson, "the folder has no lessons").
			WithHint("a lesson is a file with a name like 01-hello.md")}
	case len(faults) > 0:
		return nil, withoutRepeats(faults)
	}
	slices.SortFunc(c.Lessons, func(a, b *Lesson) int { return cmp.Compare(a.number, b.number) })
	return c, nil
}

// Lesson finds a lesson by its ID ("03-patterns"), its number or the rest of its ID.
func (c *Course) Lesson(name string) (*Lesson, error) {
	name = strings.TrimSuffix(name, ".md")
	number, notNumber := strconv.Atoi(name)
	var names []string
	for _, l := range c.Lessons {
		_, topic, _ := strings.Cut(l.ID, "-")
		if name == l.ID || name == topic || notNumber == nil && number == l.number {
			return l, nil
		}
		names = append(names, l.ID, topic)
	}
	return nil, diag.Errorf(diag.Position{}, codeUnknownLesson, "the course has no lesson %q", name).
		WithHint(cmp.Or(suggest.Hint(name, names), "--list shows the lessons"))
}

// lessonNumber returns the NN of a file called NN-name.md.
func lessonNumber(file string) (int, bool) {
	digits, rest, _ := strings.Cut(file, "-")
	number, err := strconv.Atoi(digits)
	return number, err == nil && strings.HasSuffix(rest, ".md")
}

// withoutRepeats reports a file that several lessons share only once.
func withoutRepeats(faults diag.List) diag.List {
	seen := map[string]bool{}
	return slices.DeleteFunc(faults, func(d *diag.Diagnostic) bool {
		repeated := seen[d.Error()]
		seen[d.Error()] = true
		return repeated
	})
}

// A folder holds the files of a course.
type folder struct {
	files fs.FS
	name  string
	kept  map[string][]byte // unless nil, receives what is read
}

// path returns what messages call a file.
func (f folder) path(file string) string { return filepath.Join(f.name, filepath.FromSlash(file)) }

// read decodes all but XML, which declares its own encoding.
func (f folder) read(file string) (File, error) {
	data, err := fs.ReadFile(f.files, file)
	if f.kept != nil {
		f.kept[file] = data
	}
	text := string(data)
	if kind := filekind.Of(file); kind == ".md" || kind == filekind.VTML {
		text = textenc.Decode(data)
	}
	return File{Name: f.path(file), Text: text}, reason(err)
}

func (f folder) title() string {
	index, _ := f.read(indexName) // a course needs none
	return cmp.Or(parsePage(index).title, filepath.Base(f.name))
}

// reason drops the path from an error, for messages that have it already.
func reason(err error) error {
	if inFile, ok := errors.AsType[*fs.PathError](err); ok {
		return inFile.Err
	}
	return err
}
