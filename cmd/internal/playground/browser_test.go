package playground

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/vtcl-go/vtcl/cmd/internal/playground/internal/expect"
)

const scriptField = "#script textarea"

// TestBrowser has its parts share one browser, which is slow to start. Each has
// a server of its own, and with that its own storage.
func TestBrowser(t *testing.T) {
	t.Parallel()
	shared, examples := newPage(t), must(Examples(t.Context()))(t)
	for _, part := range []struct {
		name string
		test func(*testing.T, page, []*Workspace)
	}{
		{"steps and patterns", stepThroughARun},
		{"editor", editAndSeeAnError},
		{"stop", stopAnEndlessScript},
		{"text stays text", showMarkupAsText},
		{"work is kept", keepWork},
		{"lesson", finishALesson},
	} {
		t.Run(part.name, func(t *testing.T) { part.test(t, page{t, shared.ctx}, examples) })
	}
}

func stepThroughARun(t *testing.T, p page, examples []*Workspace) {
	p.open(start(t, examples, t.TempDir(), 0).url)
	p.click("#run")
	p.waitForText("#outcome", "Done: +12 graph1.Edge")
	expect.Equal(t, "new edges at the end", p.count("#graph .edge.created"), "12")
	const places = `[...document.querySelectorAll("#graph .node > rect")].map((r) => r.getBoundingClientRect().x)`
	atEnd := p.eval(places)

	p.click("#to-start")
	p.press(kb.F8)
	p.waitForText("#step", "Match 1 of 12")
	p.waitForText("#script .row:has(.current)", "forall with apply")
	p.waitForText("#graph .node.lit", "n1")
	p.click("#forward")
	p.waitForText("#step .changes", "create graph1.Edge")
	p.waitForText("#script .row:has(.current)", "postcondition")
	expect.Equal(t, "new edges of the step", p.count("#graph .edge.created"), "1")
	expect.Equal(t, "places of the nodes", p.eval(places), atEnd)

	p.click("#patterns-tab")
	p.waitForText("#match-count", "7 matches")
	expect.Equal(t, "lit edges", p.count("#graph .edge.lit"), "7")
	p.paste("#call-arguments", "_, n6, n6")
	p.waitForText("#matches .reasons", "shareable")

	p.do(chromedp.Focus(chromedp.CSS("#slider")))
	p.press(kb.ArrowLeft)
	p.waitForText("#position", "1 of 24")
}

func editAndSeeAnError(t *testing.T, p page, examples []*Workspace) {
	p.open(start(t, examples, t.TempDir(), 0).url + "#helloWorldASM")
	const sound = "machine m {\n  rule main() = println(6 * 7);\n}"
	p.paste(scriptField, "machine m {")
	p.press("\rrule main() = println(6 * 7);\r}")
	expect.Equal(t, "indented script", p.script(), sound)
	p.press(kb.Enter, chromedp.ModifierCtrl)
	p.waitForText("#output", "42")

	p.paste(scriptField, strings.Replace(sound, "6 * 7", `"😀" + Answer`, 1))
	p.waitForText("#problems", "Line 2")
	expect.Equal(t, "marked text", p.eval(`document.querySelector("#script .error").textContent`), "Answer")
	p.press("z", chromedp.ModifierCtrl)
	expect.Equal(t, "script after undo", p.script(), sound)
	p.waitFor("#problems:empty")
	p.press("y", chromedp.ModifierCtrl)
	expect.Contains(t, p.script(), "Answer")

	p.press(kb.Tab)
	expect.Contains(t, p.script(), "}  ")
	p.press(kb.Escape + kb.Tab)
	expect.Equal(t, "focus after Escape and Tab", p.eval("document.activeElement.localName === 'textarea'"), "false")

	long := strings.Repeat("/* a comment */ println(\"a line that must wrap\"); ", 6) + "\n\n"
	p.paste(scriptField, strings.Repeat(long, 20)+"end")
	expect.Equal(t, "rows", p.eval(`[...document.querySelectorAll("#script .row")].map((row) => row.textContent).join("\n")`), p.script())
	expect.Equal(t, "difference in height of the two layers", p.eval(`(() => {
		const field = document.querySelector("#script textarea");
		field.style.height = 0;
		return Math.round((field.scrollHeight - field.previousSibling.offsetHeight - field.previousSibling.offsetTop) / 10) || 0;
	})()`), "0")
}

func stopAnEndlessScript(t *testing.T, p page, examples []*Workspace) {
	p.open(start(t, examples, t.TempDir(), 0).url + "#helloWorldASM")
	p.paste(scriptField, "machine m { rule main() = iterate skip; }")
	p.click("#run")
	p.click("#run[data-running]")
	p.waitForText("#outcome", "Stopped")
	p.waitFor("#run:not([data-running])")
}

func showMarkupAsText(t *testing.T, p page, examples []*Workspace) {
	const markup = `</text><b id=x>&amp;`
	p.open(start(t, examples, t.TempDir(), 0).url + "#helloWorldASM")
	p.click("#model-tab")
	p.paste("#model textarea", `entity('`+markup+`') -> "`+markup+`";`)
	p.click("#script-tab")
	p.paste(scriptField, `machine m { rule main() = let E = '`+markup+`' in println(value(E)); }`)
	p.click("#forward")
	for _, where := range []string{"#output", "#graph .node", "#step dd", "#script .row"} {
		p.waitForText(where, markup)
	}
	expect.Equal(t, "elements made of the markup", p.count("b, #x"), "0")
}

func keepWork(t *testing.T, p page, examples []*Workspace) {
	dir := t.TempDir()
	s := start(t, examples, dir, 0)
	p.open(s.url + "#helloWorldASM")
	original := p.script()
	p.paste(scriptField, "// one")
	p.reload()
	expect.Equal(t, "after a reload", p.script(), "// one")

	p.paste(scriptField, "// two")
	for _, id := range []string{"helloWorldGT", "helloWorldASM"} {
		p.click("#catalog-button")
		p.waitUntil("document.activeElement.ariaCurrent", "page")
		p.click(`#catalog a[href="#` + id + `"]`)
		p.waitFor(`body[data-open="#` + id + `"]`)
	}
	expect.Equal(t, "after another example", p.script(), "// two")

	s.stop()
	p.paste(scriptField, "// three")
	p.waitForText("#saved", "in this browser only")
	s = start(t, examples, dir, s.port)
	p.reload()
	p.waitForText("#saved", "Edits saved")
	other := start(t, examples, dir, 0)
	p.open(other.url + "#helloWorldASM")
	expect.Equal(t, "on another port", p.script(), "// three")

	w := examples[slices.IndexFunc(examples, func(w *Workspace) bool { return w.ID == "helloWorldASM" })]
	stored := drafts{dir: dir}
	theirs := must(stored.read(w.Key))(t)
	theirs.Writer, theirs.Script = "another window", new("// theirs")
	must(stored.write(w.Key, *theirs))(t)
	p.paste(scriptField, "// four")
	p.click("#notice-keeper button:nth-of-type(2)")
	p.waitForText("#script", "// theirs")

	p.click("#reset")
	expect.Equal(t, "after a reset", p.script(), original)
	p.click("#notice-replaced button")
	expect.Equal(t, "after undoing it", p.script(), "// theirs")

	downloads := t.TempDir()
	must(chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads}))(t)
	p.press("s", chromedp.ModifierCtrl)
	for deadline := time.Now().Add(patience); ; time.Sleep(30 * time.Millisecond) {
		if data, _ := os.ReadFile(filepath.Join(downloads, w.ScriptName)); string(data) == "// theirs" {
			break
		} else if time.Now().After(deadline) {
			t.Fatalf("the download has %q", data)
		}
	}
}

func finishALesson(t *testing.T, p page, _ []*Workspace) {
	course := lessons(t)
	s := start(t, course, t.TempDir(), 0)
	p.open(s.url)
	p.waitForText("#lesson-title", course[0].Title)
	p.click("#grade")
	p.waitForText("#verdict", "Not yet")
	p.click("#hint")
	p.waitForText("#hints", "Hint 1")

	p.paste(scriptField, course[0].Lesson.Solution+"// mine")
	p.click("#lesson-text .example a")
	p.waitFor("#leave-example:not([hidden])")
	expect.Equal(t, "the answer is in the example", strings.Contains(p.script(), "// mine"), false)
	p.click("#grade") // which goes back to the exercise
	p.waitForText("#verdict", "Solved")
	expect.Contains(t, p.script(), "// mine")

	p.click("#verdict a")
	p.waitForText("#lesson-title", course[1].Title)
	p.open(s.url + "/?again")
	p.waitForText("#lesson-title", course[1].Title)
	p.waitForText("#catalog .passed", "solved")
}
