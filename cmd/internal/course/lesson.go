package course

import (
	"context"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
)

// readLesson returns as much of a lesson as it can read, and all its faults.
func readLesson(ctx context.Context, dir folder, name string) (*Lesson, diag.List) {
	l := &Lesson{ID: strings.TrimSuffix(name, ".md"), Files: map[string][]byte{}}
	dir.kept = l.Files
	file, err := dir.read(name)
	if err != nil {
		return l, diag.List{diag.Errorf(diag.Position{File: file.Name}, codeBadLesson, "cannot read the lesson: %v", err)}
	}
	p := parsePage(file)
	if l.Title = p.title; l.Title == "" {
		p.errorf(1, "the lesson has no title")
		p.hint(`start the file with a line like "# Patterns"`)
	}
	var solutionLine int
	l.Start, _ = p.takeScript(&p.exercise, exerciseHeading, "start")
	l.Solution, solutionLine = p.takeScript(&p.solution, solutionHeading, "solution")
	l.Text, l.Exercise, l.Explanation = p.html(p.text.blocks), p.html(p.exercise.blocks), p.html(p.solution.blocks)
	for _, item := range p.hintItems() {
		l.Hints = append(l.Hints, p.html(item))
	}
	l.readSettings(p, dir)
	if len(p.faults) == 0 {
		l.prepareSolution(ctx, p, solutionLine)
	}
	return l, p.faults
}

// prepareSolution compiles the solution whose fence is on a line, and makes sure
// that it can serve as the measure of other scripts.
func (l *Lesson) prepareSolution(ctx context.Context, p *page, line int) {
	var err error
	// With the empty lines, positions in the script are those in the page.
	if l.solution, err = compile(File{Name: p.name, Text: strings.Repeat("\n", line) + l.Solution}); err != nil {
		p.faults = append(p.faults, diagnostics(err)...)
		return
	}
	for _, c := range missing(l.solution, l.uses) {
		p.errorf(line, "the solution does not use %s, which the check demands", c.phrase)
	}
	changes := false
	for _, model := range l.models() {
		limited, cancel := withTimeLimit(ctx)
		result, err := l.run(limited, l.solution, model, nil)
		cancel()
		if err != nil {
			p.faults = append(p.faults, diagnostics(err)...)
			p.errorf(line, "the solution cannot run on %s", model.Name)
			return
		}
		l.prints = l.prints || len(lines(result.output)) > 0
		changes = changes || result.models.Changes().Any()
	}
	if !l.prints && !changes {
		p.errorf(line, "the solution prints nothing and changes no model, so there is nothing to check")
	}
}

// models returns those of the check, the sample first.
func (l *Lesson) models() []File { return append([]File{l.Model}, l.hidden...) }
