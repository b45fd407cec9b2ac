package course

import (
	"context"
	"fmt"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/interp"
)

// maxDetails is as much as anyone mends in one go.
const maxDetails = 6

// A Verdict says whether a script solves an exercise, and if not, why. All of
// it is plain text.
type Verdict struct {
	Passed  bool
	Summary string
	// Details has a sentence for each thing that is wrong with the result.
	Details []string
	// Diagnostics has the errors and warnings of the script.
	Diagnostics diag.List
	// Model is the one on which the script went wrong, or nil.
	Model *File
	// Output is what the script printed on that model, and Expected what the
	// solution does.
	Expected, Output string
}

// Check runs a script on each model of the lesson, and compares what it prints
// and leaves with what the solution can. The runs are limited in steps, time
// and output, but not in memory. The error is for the end of ctx, or for a
// solution that cannot finish in time.
func (l *Lesson) Check(ctx context.Context, script File) (*Verdict, error) {
	program, err := compile(script)
	if err != nil {
		return &Verdict{Summary: "Your script has an error, so it cannot run.", Diagnostics: diagnostics(err)}, nil
	}
	var v *Verdict
	for i, model := range l.models() {
		v, err = l.checkOn(ctx, program, model, i == 0)
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case err != nil:
			return nil, err
		}
		if v.Diagnostics = slices.Concat(program.Warnings(), v.Diagnostics); !v.Passed {
			return v, nil
		}
	}
	for _, c := range missing(program, l.uses) {
		v.Details = append(v.Details, fmt.Sprintf("Use %s, in main or in something that main calls.", c.phrase))
	}
	switch v.Passed = len(v.Details) == 0; {
	case !v.Passed:
		v.Summary = "The result is right, but this lesson asks for another way to get it."
	case len(l.hidden) == 0:
		v.Summary = "Right! Your script works on the model."
	default:
		v.Summary = fmt.Sprintf("Right! Your script works on all %d models.", len(l.models()))
	}
	return v, nil
}

func (l *Lesson) checkOn(ctx context.Context, program *interp.Program, model File, isSample bool) (*Verdict, error) {
	ctx, cancel := withTimeLimit(ctx)
	defer cancel()
	got, err := l.run(ctx, program, model, nil)
	v := &Verdict{Diagnostics: got.warnings, Model: &model, Output: got.output}
	if err != nil {
		v.Diagnostics = slices.Concat(v.Diagnostics, diagnostics(err))
		v.Summary, v.Details = summary(isSample, "stops with an error"), adviceOn(err)
		return v, nil
	}
	nearest, err := l.nearestMismatch(ctx, got, model)
	if err != nil {
		return nil, err
	}
	v.Details, v.Expected = shorten(slices.Concat(nearest.output, nearest.model)), nearest.expected
	switch {
	case len(nearest.model) > 0:
		v.Summary = summary(isSample, "does not leave the right result")
	case len(nearest.output) > 0 && got.output == "":
		v.Summary = summary(isSample, "prints nothing")
	case len(nearest.output) > 0:
		v.Summary = summary(isSample, "does not print the right lines")
	default:
		return &Verdict{Passed: true, Diagnostics: got.warnings}, nil
	}
	return v, nil
}

func summary(isSample bool, fault string) string {
	if isSample {
		return "Your script " + fault + "."
	}
	return "Your script works on the lesson's model, but on another one it " + fault + "."
}

// adviceOn names the usual reason for hitting a limit.
func adviceOn(err error) []string {
	if slices.ContainsFunc(diag.From(err), func(d *diag.Diagnostic) bool {
		return d.Code == "step-limit" || d.Code == codeTimeout || d.Code == codeOutputLimit
	}) {
		return []string{"It seems to go on for ever. An iterate ends only when its body fails: it needs a choose, and each round must use up a match."}
	}
	return nil
}

// A mismatch tells how a result differs from one of the solution's.
type mismatch struct {
	output, model []string
	expected      string
}

func (m mismatch) size() int { return len(m.output) + len(m.model) }

// nearestMismatch compares a result with each that the solution can give, until one is the same.
func (l *Lesson) nearestMismatch(ctx context.Context, got result, model File) (nearest mismatch, err error) {
	found := false
	for engine := range ways() {
		var want result
		var m mismatch
		if want, err = l.run(ctx, l.solution, model, engine); err == nil {
			m, err = l.compare(ctx, got, want)
		}
		if err == nil && (!found || m.size() < nearest.size()) {
			nearest, found = m, true
		}
		if found && nearest.size() == 0 || ctx.Err() != nil {
			break
		}
	}
	if !found {
		return mismatch{}, err
	}
	return nearest, nil
}

func (l *Lesson) compare(ctx context.Context, got, want result) (m mismatch, err error) {
	if l.prints { // otherwise the learner may print what helps them
		m.output, m.expected = compareOutput(got.output, want.output, l.fixedOrder), want.output
	}
	m.model, err = compareModels(ctx, got, want)
	return m, err
}

// shorten joins sentences that are the same, and keeps the first few.
func shorten(sentences []string) (short []string) {
	distinct, counts := tally(sentences)
	for _, sentence := range distinct[:min(len(distinct), maxDetails)] {
		if counts[sentence] > 1 {
			sentence += " (" + times(counts[sentence]) + ")"
		}
		short = append(short, sentence)
	}
	if len(distinct) > maxDetails {
		short = append(short, fmt.Sprintf("And %d more.", len(distinct)-maxDetails))
	}
	return short
}
