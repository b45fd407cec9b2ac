package playground

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/course"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
	"github.com/vtcl-go/vtcl/internal/filekind"
)

// maxEditable is the size of the largest model that the page edits, as VTML.
// Above it, typing lags.
const maxEditable = 128 << 10

// A Workspace is a script with its model, as they are before any edit.
type Workspace struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Key names the stored work on it, and is the same at each start.
	Key string `json:"key"`
	// Origin changes with the script and the model.
	Origin string `json:"origin"`

	ScriptName string   `json:"scriptName"`
	ModelName  string   `json:"modelName"`
	Script     string   `json:"script"`
	Model      string   `json:"model"` // VTML
	ModelFixed bool     `json:"modelFixed,omitempty"`
	Args       []string `json:"args,omitempty"`
	Lesson     *lesson  `json:"lesson,omitempty"`

	group, summary string
	sources        job.Sources
}

// A lesson is the part of a [course.Lesson] that the page shows.
type lesson struct {
	Text        string   `json:"text"`
	Exercise    string   `json:"exercise"`
	Hints       []string `json:"hints,omitempty"`
	Solution    string   `json:"solution"`
	Explanation string   `json:"explanation"`
}

// complete gives w its model, which may have no name, and its identity.
func (w *Workspace) complete(ctx context.Context, model job.File, identity ...string) error {
	w.ModelName = "model.vtml"
	if model.Name != "" {
		w.ModelName = strings.TrimSuffix(model.Name, filepath.Ext(model.Name)) + ".vtml"
		// Its VTML would be larger still.
		if w.ModelFixed = len(model.Data) > maxEditable; !w.ModelFixed {
			var err error
			if w.Model, err = w.sources.Editable(ctx, model); err != nil {
				return err
			}
			w.ModelFixed = len(w.Model) > maxEditable
		}
	}
	w.Key, w.Origin = digest(identity...), digest(w.Script, string(model.Data))
	if w.ModelFixed {
		w.Model = "// This model is too large to edit here. The script runs on it as it was read.\n"
		w.sources.Preloads = append(w.sources.Preloads, model)
	}
	w.sources.ScriptName, w.sources.ModelName = w.ScriptName, w.ModelName
	return nil
}

func digest(texts ...string) string {
	hash := sha256.New()
	for _, text := range texts {
		fmt.Fprintf(hash, "%d:%s", len(text), text)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:12])
}

// Lessons returns a workspace for each lesson of a course. Work on one belongs
// to the title of the course and the name of the lesson's file.
func Lessons(ctx context.Context, c *course.Course) ([]*Workspace, error) {
	var all []*Workspace
	for _, l := range c.Lessons {
		w := &Workspace{
			ID: l.ID, Title: l.Title, ScriptName: l.ID + ".vtcl", Script: l.Start,
			Lesson: &lesson{l.Text, l.Exercise, l.Hints, l.Solution, l.Explanation},
			group:  c.Title, sources: job.Sources{Library: map[string][]byte{}, Lesson: l.Files},
		}
		for _, metamodel := range l.Metamodels {
			if file := fileOf(metamodel); filekind.Of(file.Name) == filekind.Ecore {
				w.sources.Library[file.Name] = file.Data
			} else {
				w.sources.Preloads = append(w.sources.Preloads, file)
			}
		}
		if err := w.complete(ctx, fileOf(l.Model), "lesson", c.Title, l.ID); err != nil {
			return nil, err
		}
		all = append(all, w)
	}
	return all, nil
}

func fileOf(f course.File) job.File {
	return job.File{Name: filepath.Base(f.Name), Data: []byte(f.Text)}
}
