package job

import (
	"context"

	"github.com/vtcl-go/vtcl/cmd/internal/course"
)

// A Verdict is a [course.Verdict] whose diagnostics are among the problems of the reply.
type Verdict struct {
	Passed  bool     `json:"passed"`
	Summary string   `json:"summary"`
	Details []string `json:"details,omitempty"`
	// Model is the one that the script failed on, as VTML.
	Model    string `json:"model,omitempty"`
	Expected string `json:"expected,omitempty"`
	Output   string `json:"output,omitempty"`
}

func (j *job) grade(ctx context.Context) error {
	c, err := course.Load(ctx, memoryFS(j.Sources.Lesson), "course")
	if err != nil {
		return err
	}
	v, err := c.Lessons[0].Check(ctx, course.File{Name: j.Sources.ScriptName, Text: j.Input.Script})
	if err != nil {
		return err
	}
	j.report(v.Diagnostics)
	j.reply.Verdict = &Verdict{Passed: v.Passed, Summary: v.Summary, Details: v.Details, Expected: v.Expected, Output: v.Output}
	if v.Model != nil {
		j.reply.Verdict.Model, err = j.Sources.Editable(ctx, File{v.Model.Name, []byte(v.Model.Text)})
	}
	return err
}
