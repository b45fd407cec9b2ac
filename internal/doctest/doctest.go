// Package doctest runs the examples of a Markdown page and compares what they
// print with what the page shows. [Links] checks the links of a page.
//
// Examples run from the top of the page down, in one folder, with the vtcl that
// is on the PATH. The words after the opening fence of a code block say what it is:
//
//	vtcl           A program, which must print what the "output" block right
//	               after it shows, or nothing if there is none. It may be a whole
//	               file, the members of a machine, or the statements of main.
//	               Without a main, it is only checked.
//	output         What the program prints, then each diagnostic's first line
//	               without its position. The run must fail if and only if one of
//	               them is an error.
//	console        Shell commands after "$ ", each followed by all that it prints.
//	               They must succeed. A "cd" lasts until the end of the page.
//	console fails  The same, but at least one of the commands must fail.
//	ANY file=NAME  Not run, but written to NAME for later examples.
//	ANY skip       Ignored, as are blocks in other languages.
//
// In expected text, "..." stands for anything, also for several lines.
package doctest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A Runner runs the examples of one page.
type Runner struct {
	// Dir is the folder in which examples run and leave their files.
	Dir string
	// Model is the file that programs get as their input. It may be empty.
	Model string
}

// Page runs every example of a Markdown file and returns how many there were.
// The error lists each one that went wrong, with its line.
func (r *Runner) Page(ctx context.Context, path string) (int, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	var faults []error
	examples := parse(source)
	for _, e := range examples {
		if err := r.run(ctx, e); err != nil {
			faults = append(faults, fmt.Errorf("%s:%d: %w", path, e.line, err))
		}
	}
	return len(examples), errors.Join(faults...)
}

func (r *Runner) run(ctx context.Context, e example) error {
	switch e.kind {
	case fileExample:
		return r.writeFile(e.file, e.text)
	case programExample:
		return r.runProgram(ctx, e)
	case consoleExample:
		return r.runConsole(ctx, e)
	default:
		return errors.New("an output block must come right after a vtcl block that is run")
	}
}

func (r *Runner) writeFile(name, text string) error {
	if !filepath.IsLocal(name) {
		return fmt.Errorf("file %q is outside the folder of the examples", name)
	}
	path := filepath.Join(r.Dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o644)
}

// compare returns an error that shows both texts unless got fits want.
func compare(got, want string) error {
	got, want = tidy(got), tidy(want)
	if fits(got, want) {
		return nil
	}
	return fmt.Errorf("the page shows\n%s\nbut the example printed\n%s", indent(want), indent(got))
}

// fits reports whether got is want with any text in the place of each "...".
func fits(got, want string) bool {
	parts := strings.Split(want, "...")
	if len(parts) == 1 {
		return got == want
	}
	rest, ok := strings.CutPrefix(got, parts[0])
	for _, part := range parts[1 : len(parts)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, part)
		}
	}
	return ok && strings.HasSuffix(rest, parts[len(parts)-1])
}

// tidy removes the white space that a reader of the page cannot see.
func tidy(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimRight(line, " \t\r\n"))
	}
	return strings.TrimRight(strings.Join(lines, "\n"), "\n")
}

func indent(text string) string { return "\t" + strings.ReplaceAll(text, "\n", "\n\t") }
