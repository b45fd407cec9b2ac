package course

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/docs/tutorial"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
)

func loadTutorial(t *testing.T) *Course {
	t.Helper()
	c, err := Load(t.Context(), tutorial.FS(), "tutorial")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func eachLesson(t *testing.T, test func(t *testing.T, l *Lesson)) {
	for _, l := range loadTutorial(t).Lessons {
		t.Run(l.ID, func(t *testing.T) { test(t, l) })
	}
}

func check(t *testing.T, l *Lesson, script string) *Verdict {
	t.Helper()
	v, err := l.Check(t.Context(), File{Name: "answer.vtcl", Text: script})
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// said returns all the words of a verdict.
func said(v *Verdict) string {
	words := slices.Concat([]string{v.Summary}, v.Details)
	for _, d := range v.Diagnostics {
		words = append(words, d.Render())
	}
	if v.Model != nil {
		words = append(words, "on "+v.Model.Name)
	}
	return strings.Join(words, "\n")
}

func readPage(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(tutorial.FS(), name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestSolutionsPassOnBothMatchers(t *testing.T) {
	eachLesson(t, func(t *testing.T, l *Lesson) {
		for _, annotation := range []string{"@localsearch", "@incremental"} {
			v := check(t, l, strings.Replace(l.Solution, "machine ", annotation+" machine ", 1))
			if !v.Passed || len(v.Diagnostics) > 0 {
				t.Errorf("with %s: %s", annotation, said(v))
			}
		}
	})
}

func TestStartingScriptsRunButDoNotPass(t *testing.T) {
	eachLesson(t, func(t *testing.T, l *Lesson) {
		v := check(t, l, l.Start)
		if v.Passed || len(v.Diagnostics) > 0 || len(v.Details) == 0 || *v.Model != l.Model {
			t.Error(said(v))
		}
		if len(l.Hints) < 3 || len(l.hidden) < 2 {
			t.Errorf("%d hints and %d hidden models", len(l.Hints), len(l.hidden))
		}
	})
}

func TestPrintingTheAnswerDoesNotPass(t *testing.T) {
	eachLesson(t, func(t *testing.T, l *Lesson) {
		answer := strconv.Quote(check(t, l, l.Start).Expected)
		v := check(t, l, "machine cheat { rule main() = print("+answer+"); }")
		if v.Passed || l.prints && (!strings.Contains(v.Summary, "on another one") || *v.Model != l.hidden[0]) {
			t.Error(said(v))
		}
	})
}

func TestExamplesPrintWhatTheTextShows(t *testing.T) {
	example := regexp.MustCompile("(?s)```vtcl\n(.*?)```\n(?:```output\n(.*?)```)?")
	eachLesson(t, func(t *testing.T, l *Lesson) {
		examples := example.FindAllStringSubmatch(readPage(t, l.ID+".md"), -1)
		if len(examples) == 0 {
			t.Error("the lesson has no example")
		}
		for _, e := range examples {
			program, err := compile(File{Name: "example.vtcl", Text: e[1]})
			if err != nil {
				t.Fatal(err)
			}
			searched, err := l.run(t.Context(), program, l.Model, localsearch.New)
			if warnings := slices.Concat(program.Warnings(), searched.warnings); err != nil || len(warnings) > 0 {
				t.Fatal(err, warnings)
			}
			maintained, err := l.run(t.Context(), program, l.Model, incremental.New)
			if err != nil || searched.output != e[2] || maintained.output != e[2] {
				t.Errorf("the page shows\n%sbut the matchers give\n%sand\n%s%v", e[2], searched.output, maintained.output, err)
			}
		}
	})
}

func TestExercisesShowWhatTheSolutionPrints(t *testing.T) {
	shown := regexp.MustCompile("(?s)## Exercise.*?```output\n(.*?)```")
	eachLesson(t, func(t *testing.T, l *Lesson) {
		var want string
		if match := shown.FindStringSubmatch(readPage(t, l.ID+".md")); match != nil {
			want = match[1]
		}
		if got, err := l.run(t.Context(), l.solution, l.Model, nil); err != nil || got.output != want {
			t.Errorf("the page shows\n%sbut the solution prints\n%s%v", want, got.output, err)
		}
	})
}

func TestScriptsAreFormatted(t *testing.T) {
	script := regexp.MustCompile("(?s)```vtcl[ a-z]*\n(.*?)```")
	eachLesson(t, func(t *testing.T, l *Lesson) {
		for _, match := range script.FindAllStringSubmatch(readPage(t, l.ID+".md"), -1) {
			if formatted, err := lang.Format(l.ID, []byte(match[1])); err != nil || string(formatted) != match[1] {
				t.Errorf("want\n%s%v", formatted, err)
			}
		}
	})
}

func TestPagesAreLinked(t *testing.T) {
	index, previous := readPage(t, indexName), ""
	link := regexp.MustCompile(`\]\((models/[^)]*)\)`)
	eachLesson(t, func(t *testing.T, l *Lesson) {
		entry := "[" + l.Title + "](" + l.ID + ".md)"
		if !strings.Contains(index, entry) || previous != "" && !strings.Contains(previous, "Next: "+entry) {
			t.Errorf("the index or the lesson before lacks %s", entry)
		}
		previous = readPage(t, l.ID+".md")
		for _, match := range link.FindAllStringSubmatch(previous, -1) {
			readPage(t, path.Clean(match[1]))
		}
	})
}
