package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model/store"
)

// maxSteps is how many steps of a run are recorded.
const maxSteps = 2000

// A Recording tells what a run has done.
type Recording struct {
	Steps []*Step `json:"steps,omitempty"`
	// Cut, unless empty, says why the steps end before the run does.
	Cut string `json:"cut,omitempty"`
	output
	// Error is what has ended the run, unless that was the end of main.
	Error *Problem `json:"error,omitempty"`
	// Summary tells the changes to the model, if there are any.
	Summary string `json:"summary,omitempty"`

	// The first of the Pictures shows the model before the first step.
	Pictures []Picture `json:"pictures"`
	// These index the pictures of the whole run.
	Before     int `json:"before"`
	After      int `json:"after"`
	Difference int `json:"difference"`
}

// A recorder adds the pictures to the steps of a run.
type recorder struct {
	Recording
	camera      camera
	film        film
	first, last shot
	still       int // the picture of last with no change marked, or -1 before it is needed
}

func (j *job) run(ctx context.Context) error {
	program, models, err := j.prepare(ctx)
	if err != nil {
		return err
	}
	if err := program.CheckArgs(j.args(program)); err != nil {
		return err
	}
	r := &recorder{camera: camera{models: models, view: j.Input.View}}
	var steps *stepper
	now := func() int { return len(r.Steps) + 1 }
	thread, err := program.Start(models, interp.Options{
		Stdout: printer{&r.output, now, false}, Stderr: printer{&r.output, now, true},
		MaxSteps: j.Limits.Steps, Observe: func(e *interp.Event) { steps.observe(e) },
	})
	if err != nil {
		return err
	}
	defer thread.Close()
	steps = newStepper(models, r.take) // once the script's metamodels are loaded
	r.first = r.camera.take()
	r.last, r.still = r.first, r.film.add(r.first)

	if err := thread.Main(ctx, j.args(program)...); err != nil {
		r.Error = &problemsOf(err)[0]
		steps.fail("The run ends here.")
		steps.end()
	}
	r.finishOutput(thread.Buffers())
	if changes := models.Changes(); changes.Any() {
		r.Summary = changes.String()
	}
	r.addOverview()
	r.Pictures = r.film.develop(ctx, &j.album)
	j.reply.Recording = &r.Recording
	return nil
}

// take records a step, unless there are enough.
func (r *recorder) take(step *Step) bool {
	if len(r.Steps) == maxSteps || r.film.isFull() {
		r.Cut = fmt.Sprintf("Only the first %s steps are recorded", grouped(int64(len(r.Steps))))
		if r.film.isFull() {
			r.Cut += ", because their pictures are large"
		}
		r.Cut += ". The run went on after them."
		return false
	}
	before := r.last
	if len(step.Changes) > 0 {
		r.last, r.still = r.camera.take(), -1
		step.Picture = r.film.add(difference(before, r.last))
	} else {
		if r.still < 0 {
			r.still = r.film.add(r.last)
		}
		step.Picture = r.still
	}
	for _, vars := range [][]Variable{step.Match, step.Variables} {
		for i, v := range vars {
			vars[i].Key = cmp.Or(r.last.keyOf(v.serial), before.keyOf(v.serial))
		}
	}
	r.Steps = append(r.Steps, step)
	return true
}

// addOverview adds the pictures of the run as a whole. They share the layout of
// the steps if all those have the same one.
func (r *recorder) addOverview() {
	r.camera.sought = false
	after := r.camera.take()
	if len(r.film.scenes) > 1 {
		r.film.newScene()
		r.Before = r.film.add(r.first)
	}
	r.Difference = r.film.add(difference(r.first, after))
	r.After = r.film.add(after)
}

// A rerun is a program that has run up to some step.
type rerun struct {
	program *interp.Program
	models  *store.Store
	thread  *interp.Thread
}

// replay runs as far as the input asks. An error of the script ends the replay
// as it ended the run.
func (j *job) replay(ctx context.Context) (rerun, error) {
	program, models, err := j.prepare(ctx)
	if err != nil {
		return rerun{}, err
	}
	running, halt := context.WithCancelCause(ctx)
	defer halt(nil)
	options, left := interp.Options{MaxSteps: j.Limits.Steps}, j.Input.At
	if left > 0 {
		options.Observe = newStepper(models, func(*Step) bool {
			if left--; left == 0 {
				halt(errors.New("the step is reached"))
			}
			return left > 0
		}).observe
	}
	thread, err := program.Start(models, options)
	if err != nil {
		return rerun{}, err
	}
	if left != 0 {
		_ = thread.Main(running, j.args(program)...)
	}
	return rerun{program, models, thread}, context.Cause(ctx)
}
