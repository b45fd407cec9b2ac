// Package job does the playground's work on a script and a model: checking,
// drawing, recording a run, matching a pattern, exporting and grading.
//
// A job has no access to files, and keeps nothing for the next one. Runs are
// repeatable, so a job reaches a step of an earlier run by running again. The
// server gives each job a process of its own: see [Runner] and [Serve].
package job

import (
	"context"
	"fmt"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/diag"
)

// A Kind says what a job is to do, and which part of the [Reply] it fills.
type Kind string

// The kinds.
const (
	Check     Kind = "check"     // Outline
	Draw      Kind = "draw"      // Picture, of the model
	Metamodel Kind = "metamodel" // Picture
	Run       Kind = "run"       // Recording
	Match     Kind = "match"     // Matches
	Export    Kind = "export"    // Export
	Grade     Kind = "grade"     // Verdict
)

// A Request is all that a job knows.
type Request struct {
	Kind    Kind
	Input   Input
	Sources Sources
	Limits  Limits
}

// Input is what the page says.
type Input struct {
	Script string   `json:"script"`
	Model  string   `json:"model"` // VTML
	Args   []string `json:"args"`
	View   View     `json:"view"`
	// Call is the pattern of a Match, with its arguments.
	Call string `json:"call"`
	// At is the number of steps to run before a Match or an Export, or -1 for all.
	At int `json:"at"`
	// Format is "vtml" or "xmi", for an Export.
	Format string `json:"format"`
}

// Sources are the files around a script, which the page cannot change.
type Sources struct {
	ScriptName, ModelName string
	// Library has the machines and the Ecore files in reach, by their paths.
	Library map[string][]byte
	// Preloads are models to load before that of the Input: metamodels in VTML,
	// or a model that is too large to edit.
	Preloads []File
	// Lesson has the files of a course with one lesson, for a Grade.
	Lesson map[string][]byte
}

// A File is a model, whose name picks its format.
type File struct {
	Name string
	Data []byte
}

// Limits bound a job. Time does not count the layout of pictures.
type Limits struct {
	Steps  int64
	Time   time.Duration
	Memory memory.Size
}

// String words the limits, with those of recording.
func (l Limits) String() string {
	return fmt.Sprintf("A run ends after %s statements, after %v, or above %v of memory. It has no access to files. "+
		"Its first %s steps are recorded, or fewer if the pictures grow large, and the first %v of what it prints.",
		grouped(l.Steps), l.Time, l.Memory, grouped(maxSteps), maxOutput)
}

// A Reply is the result of a job. Its part for the job is missing if one of the
// Problems kept the job from being done.
type Reply struct {
	Problems []Problem `json:"problems,omitempty"`
	// Parts are the pieces of SVG that the pictures are made of.
	Parts []string `json:"parts,omitempty"`

	Outline   *Outline   `json:"outline,omitempty"`
	Picture   *Picture   `json:"picture,omitempty"`
	Recording *Recording `json:"recording,omitempty"`
	Matches   *Matches   `json:"matches,omitempty"`
	Export    *string    `json:"export,omitempty"`
	Verdict   *Verdict   `json:"verdict,omitempty"`
}

// A job is a request that is being worked on.
type job struct {
	Request
	reply Reply
	album album
}

// Do does a job in this process. The end of ctx stops the script, whose run is
// then still drawn.
func Do(ctx context.Context, request Request) Reply {
	j := &job{Request: request}
	ctx, cancel := context.WithTimeoutCause(ctx, j.Limits.Time, errTimeout(j.Limits.Time))
	defer cancel()
	do, known := map[Kind]func(context.Context) error{
		Check: j.check, Draw: j.draw, Metamodel: j.metamodel, Run: j.run, Match: j.match, Export: j.export, Grade: j.grade,
	}[j.Kind]
	if !known {
		return failure(fmt.Errorf("there is no job %q", j.Kind))
	}
	if err := do(ctx); err != nil {
		j.reply.Problems = append(j.reply.Problems, problemsOf(err)...)
	}
	j.reply.Parts = j.album.parts
	return j.reply
}

func errTimeout(limit time.Duration) error {
	return diag.Errorf(diag.Position{}, "timeout", "stopped at the time limit of %v", limit).WithHint("--timeout sets the limit")
}

// grouped writes a number with commas.
func grouped(n int64) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
