package playcmd

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/course"
	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/cmd/internal/table"
)

// gradingMemory is the limit for the check of one file.
const gradingMemory = 512 * memory.MiB

// A grade is the verdict on one file.
type grade struct {
	file string
	*course.Verdict
}

func (c *courseFlags) grade(ctx context.Context, args []string) error {
	folder, paths := splitFolder(args)
	loaded, err := loadCourse(ctx, folder)
	if err != nil {
		return err
	}
	lesson, err := loaded.Lesson(c.lesson)
	if err != nil {
		return cli.Refuse(err)
	}
	var grades []grade
	status, passed := cli.Done, 0
	for _, path := range paths {
		name, source, err := c.app.ReadScript(path)
		if err != nil {
			c.app.Report(err)
			status = cli.Refused
			continue
		}
		verdict, err := c.check(ctx, lesson, course.File{Name: name, Text: string(source)})
		if err != nil {
			return err
		}
		if verdict.Passed {
			passed++
		} else {
			status = max(status, cli.Failed)
		}
		g := grade{name, verdict}
		if grades = append(grades, g); c.format == "text" {
			g.write(c.app.Stdout)
		}
	}
	switch c.format {
	case "csv":
		err = gradeTable(grades).WriteCSV(c.app.Stdout)
	case "json":
		err = gradeTable(grades).WriteJSON(c.app.Stdout)
	}
	if err != nil {
		return err
	}
	if len(paths) > 1 {
		c.app.Notef("%d of %d passed", passed, len(paths))
	}
	return status.Err()
}

// check makes a verdict of the memory limit, so that one script cannot stop the grading.
func (c *courseFlags) check(ctx context.Context, lesson *course.Lesson, script course.File) (verdict *course.Verdict, err error) {
	err = c.app.Guard(ctx, cli.Limits{MaxMemory: gradingMemory}, func(ctx context.Context) (err error) {
		verdict, err = lesson.Check(ctx, script)
		return err
	})
	if said := cli.Diagnostics(err); len(said) > 0 && said[0].Code == "memory-limit" {
		return &course.Verdict{Summary: fmt.Sprintf("Your script needs more than %v of memory.", gradingMemory)}, nil
	}
	return verdict, err
}

func (g grade) write(w io.Writer) {
	word := "FAIL"
	if g.Passed {
		word = "PASS"
	}
	fmt.Fprintf(w, "%s %s: %s\n", word, g.file, g.Summary)
	for _, d := range g.Diagnostics {
		writeIndented(w, "  ", d.Render())
	}
	for _, detail := range g.Details {
		writeIndented(w, "  ", detail)
	}
	if g.Model != nil {
		fmt.Fprintf(w, "  The model is %s:\n", g.Model.Name)
		writeIndented(w, "    ", g.Model.Text)
	}
}

func writeIndented(w io.Writer, indent, text string) {
	for line := range strings.Lines(text) {
		fmt.Fprintln(w, strings.TrimRight(indent+line, " \r\n"))
	}
}

func gradeTable(grades []grade) table.Table {
	return table.Table{
		Columns: []string{"file", "passed", "model", "message"},
		Rows:    len(grades),
		Cell: func(row, column int) table.Cell {
			g, model := grades[row], ""
			if g.Model != nil {
				model = g.Model.Name
			}
			message := []string{g.Summary}
			for _, d := range g.Diagnostics {
				message = append(message, d.Error())
			}
			return []table.Cell{
				{Text: g.file}, {Text: strconv.FormatBool(g.Passed), Literal: true}, {Text: model},
				{Text: strings.Join(append(message, g.Details...), "\n")},
			}[column]
		},
	}
}
