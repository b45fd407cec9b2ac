package course

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/vtcl-go/vtcl/transformations"
)

const printBox = "machine m { rule main() = println(box); }"

// lessonText has its settings from line 12 on. With one of them, the fence of
// the solution is on line 22.
func lessonText(settings, solution string) string {
	return strings.ReplaceAll(`# A *title*

The text.

## Exercise

~~~vtcl start
machine m { rule main() = skip; }
~~~

<!-- check
`+settings+`
-->

## Hints

1. First.
2. Second.

## Solution

~~~vtcl solution
`+solution+`
~~~

Because.

---

A footer.
`, "~~~", "```")
}

func courseOf(lesson string) fstest.MapFS {
	return fstest.MapFS{
		"1-one.md":  {Data: []byte(lesson)},
		"abc.vtml":  {Data: []byte("entity(box) { entity(a); entity(b); entity(c); }")},
		"none.vtml": {},
		"bad.vtml":  {Data: []byte("\nentity(box")},
	}
}

func loadLesson(t *testing.T, text string) *Lesson {
	t.Helper()
	c, err := Load(t.Context(), courseOf(text), "dir")
	if err != nil {
		t.Fatal(err)
	}
	return c.Lessons[0]
}

func TestPartsOfALesson(t *testing.T) {
	text := lessonText("models: abc.vtml", printBox)
	for _, text := range []string{text, "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n")} {
		l := loadLesson(t, text)
		got := append([]string{l.ID, l.Title, l.Text, l.Exercise, l.Start, l.Solution, l.Explanation}, l.Hints...)
		want := []string{"1-one", "A title", "<p>The text.</p>\n", "", "machine m { rule main() = skip; }\n", printBox + "\n",
			"<p>Because.</p>\n", "First.", "Second."}
		if !slices.Equal(got, want) {
			t.Errorf("got %q\nwant %q", got, want)
		}
	}
}

func TestLessonsAreFoundAndSortedByNumber(t *testing.T) {
	files := courseOf(lessonText("models: abc.vtml", printBox))
	files["10-ten.md"], files["2-two.md"] = files["1-one.md"], files["1-one.md"]
	files["notes.md"], files["README.md"] = &fstest.MapFile{}, &fstest.MapFile{Data: []byte("# Mine & `yours`")}
	c, err := Load(t.Context(), files, "dir")
	if err != nil || c.Title != "Mine & yours" || len(c.Lessons) != 3 {
		t.Fatal(c, err)
	}
	for _, name := range []string{"2", "02", "two", "2-two", "2-two.md"} {
		if l, err := c.Lesson(name); err != nil || l != c.Lessons[1] {
			t.Errorf("%s: %v, %v", name, l, err)
		}
	}
	if l, err := c.Lesson("3"); err == nil {
		t.Error("found", l.ID)
	}
}

func TestFaultsHaveFileAndLine(t *testing.T) {
	good := lessonText("models: abc.vtml", printBox)
	for _, c := range []struct{ old, edited, want string }{
		{"# A *title*", "", "dir/1-one.md:1: error[bad-lesson]: the lesson has no title"},
		{"## Exercise", "## Task", `1-one.md:1: error[bad-lesson]: the lesson has no heading "## Exercise"`},
		{"## Hints", "## Exercise", "1-one.md:15: error[bad-lesson]: the lesson has a heading like this on line 5"},
		{"vtcl start", "vtcl", "1-one.md:5: error[bad-lesson]: this section needs a code block"},
		{"Because.", "```vtcl solution\n```", "1-one.md:26: error[bad-lesson]: there is a block \"vtcl solution\" on line 22"},
		{"1. First.", "First.\n", "1-one.md:17: error[bad-lesson]: only a list"},
		{"<!-- check", "<!-- chek", "1-one.md:1: error[bad-lesson]: the lesson does not say how it is checked"},
		{"-->", "", `1-one.md:15: error[bad-lesson]: expected a setting`},
		{"models:", "model:", `1-one.md:12: error[bad-lesson]: unknown setting "model"`},
		{"models: abc.vtml", "order: any", "1-one.md:11: error[bad-lesson]: the check names no models"},
		{"models: abc.vtml", "models:", "1-one.md:12: error[bad-lesson]: expected a setting"},
		{"-->", "models: abc.vtml\n-->", "1-one.md:13: error[bad-lesson]: models is set twice"},
		{"-->", "order: sorted -->", `1-one.md:13: error[bad-lesson]: unknown order "sorted"`},
		{"-->", "uses: loop\n-->", `1-one.md:13: error[bad-lesson]: unknown construct "loop"`},
		{"-->", "uses: gtrule\n-->", "1-one.md:23: error[bad-lesson]: the solution does not use a gtrule"},
		{"abc.vtml", "abd.vtml", "1-one.md:12: error[bad-lesson]: cannot read abd.vtml"},
		{"abc.vtml", "../abc.vtml", "1-one.md:12: error[bad-lesson]: ../abc.vtml is outside"},
		{"abc.vtml", "abc.vtml, bad.vtml", "dir/bad.vtml:2:"},
		{"abc.vtml", "abc.vtml, none.vtml", "1-one.md:22: error[bad-lesson]: the solution cannot run on dir/none.vtml"},
		{"println(box);", "println(X);", "1-one.md:23:35: error[undeclared-variable]"},
		{"println(box);", "iterate skip;", "error[step-limit]"},
		{"println(box);", "skip;", "1-one.md:22: error[bad-lesson]: the solution prints nothing and changes no model"},
	} {
		_, err := Load(t.Context(), courseOf(strings.Replace(good, c.old, c.edited, 1)), "dir")
		if err == nil || !strings.Contains(filepath.ToSlash(err.Error()), c.want) {
			t.Errorf("with %q: want %s\ngot %v", c.edited, c.want, err)
		}
	}
}

func TestFaultsOfTheFolder(t *testing.T) {
	twins := courseOf(lessonText("models: abc.vtml", printBox))
	twins["01-uno.md"] = twins["1-one.md"]
	for want, files := range map[string]fstest.MapFS{"has no lessons": {}, "lesson 01-uno has the number 1 too": twins} {
		if _, err := Load(t.Context(), files, "dir"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}

func TestTextIsSafe(t *testing.T) {
	const link = `<a href="https://example.org/?a=%22&amp;b" target="_blank" rel="noopener noreferrer">`
	for source, want := range map[string]string{
		"<script>alert(1)</script>":       "<p>&lt;script&gt;alert(1)&lt;/script&gt;</p>\n",
		"a <b onclick=x>b <!-- c -->":     "<p>a &lt;b onclick=x&gt;b </p>\n",
		"<!-- a note -->":                 "",
		"[a](javascript:alert(1))":        "<p>a</p>\n",
		"<javascript:alert(1)>":           "<p>javascript:alert(1)</p>\n",
		"[*a*](02-next.md)":               "<p><em>a</em></p>\n",
		"![a map](https://x.org/a.png)":   "<p>a map</p>\n",
		`[a](https://example.org/?a="&b)`: "<p>" + link + "a</a></p>\n",
		"```\"><i>\n<i>\n```":             "<pre><code class=\"language-&quot;&gt;&lt;i&gt;\">&lt;i&gt;\n</code></pre>\n",
		"|a|\n|-:|":                       "<table>\n<thead>\n<tr>\n<th align=\"right\">a</th>\n</tr>\n</thead>\n</table>\n",
	} {
		text := strings.Replace(lessonText("models: abc.vtml", printBox), "The text.", source, 1)
		if got := loadLesson(t, text).Text; got != want {
			t.Errorf("%s\ngot  %q\nwant %q", source, got, want)
		}
	}
}

func TestLessonOnTheStandardMetamodels(t *testing.T) {
	const solution = `import nemf.packages; machine m {
		rule main() = forall Edge with find graphPatterns.loopingEdge(Edge) do delete(Edge); }`
	files := courseOf(lessonText("models: model.xmi", solution))
	sample, err := fs.ReadFile(transformations.FS(), "model.xmi")
	if err != nil {
		t.Fatal(err)
	}
	files["model.xmi"] = &fstest.MapFile{Data: sample}
	c, err := Load(t.Context(), files, "dir")
	if err != nil {
		t.Fatal(err)
	}
	l := c.Lessons[0]
	if v := check(t, l, solution); !v.Passed {
		t.Error(said(v))
	}
	if words := said(check(t, l, l.Start)); !strings.Contains(words, `Should be gone, but is still there: graph1.Edge`) {
		t.Error(words)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(lessonText("models: abc.vtml\nuses: let\norder: fixed", printBox))
	f.Add(lessonText("models: abc.vtml", printBox) + "<div>\n\n[a]: b\n\n|a|\n|-|\n")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Load(t.Context(), courseOf(text), "dir")
		if err != nil {
			return
		}
		l := c.Lessons[0]
		if html := l.Text + l.Exercise + l.Explanation + strings.Join(l.Hints, ""); strings.Contains(html, "<script") || strings.Contains(html, "<img") {
			t.Error(html)
		}
	})
}

func TestFilesGiveTheLessonAgain(t *testing.T) {
	eachLesson(t, func(t *testing.T, l *Lesson) {
		files := fstest.MapFS{}
		for name, data := range l.Files {
			files[name] = &fstest.MapFile{Data: data}
		}
		c, err := Load(t.Context(), files, "tutorial")
		if err != nil || len(c.Lessons) != 1 || !slices.Equal(c.Lessons[0].models(), l.models()) {
			t.Error(c, err)
		}
	})
}
