package course

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// An answer is the solution of a lesson of the tutorial, after some edits.
type answer struct {
	name, lesson string
	edits        []string // old and new texts in turn
	says         string   // a part of the verdict on a wrong one
}

func (a answer) verdict(t *testing.T, c *Course) *Verdict {
	t.Helper()
	l, err := c.Lesson(a.lesson)
	if err != nil {
		t.Fatal(err)
	}
	script := l.Solution
	for i := 0; i < len(a.edits); i += 2 {
		if !strings.Contains(script, a.edits[i]) {
			t.Fatalf("the solution has no %q", a.edits[i])
		}
		script = strings.ReplaceAll(script, a.edits[i], a.edits[i+1])
	}
	return check(t, l, script)
}

func TestOtherRightAnswersPass(t *testing.T) {
	const lastFan = `pattern later(Fan, Item) = { Person.likes(_, Other, Item); check(name(Other) > name(Fan)); Person(Fan); }
		pattern likes(Fan, Item) = { neg find later(Fan, Item);`
	c := loadTutorial(t)
	for _, a := range []answer{
		{name: "blank lines and trailing spaces", lesson: "hello", edits: []string{`" guests"`, `" guests  \n"`}},
		{name: "other variables", lesson: "patterns", edits: []string{"Reader", "X", "Item", "Y"}},
		{name: "other order of lines", lesson: "recursion", edits: []string{"forall Item, Reader", "forall Reader, Item"}},
		{name: "another fan", lesson: "4", edits: []string{"pattern likes(Fan, Item) = {", lastFan}},
		{name: "a random fan", lesson: "4", edits: []string{"pattern likes", "@random pattern likes"}},
		{name: "neg in place", lesson: "negation", edits: []string{"neg find follows(B, A);", "neg pattern back(A, B) = { Person.follows(_, B, A); }"}},
		{name: "check for =/=", lesson: "injectivity", edits: []string{"A =/= B;", "check(A != B);"}},
		{name: "if for check", lesson: "counting", edits: []string{"check(N >= 2);", "", "println", "if (N > 1) println"}},
		{name: "names for new elements", lesson: "8", edits: []string{"Item, P));", `Item, P)); rename(Item, name(P) + "Post"); rename(Link, "by");`}},
		{name: "prints that nobody asked for", lesson: "gtrules", edits: []string{"skip;", "println(B);"}},
		{name: "iterate for forall", lesson: "gtrules", edits: []string{"forall", "iterate choose"}},
		{name: "forall for iterate", lesson: "migration", edits: []string{"iterate choose", "forall"}},
		{name: "named friendships, made in another order", lesson: "migration", edits: []string{
			"before(A, B, There, Back) = {", "before(A, B, There, Back) = { check(name(A) > name(B));",
			"out B)", "out B, out F)", "after(A,", "after(F, A,",
			"A, B with apply befriend(A, B) do skip;", "A, B, F with apply befriend(A, B, F) do rename(F, name(A) + name(B));"}},
	} {
		t.Run(a.name, func(t *testing.T) {
			if v := a.verdict(t, c); !v.Passed {
				t.Error(said(v))
			}
		})
	}
}

func TestWrongAnswersAreExplained(t *testing.T) {
	const followBack = "forall A, B with apply followBack(A, B) do skip;"
	c := loadTutorial(t)
	for _, a := range []answer{
		{"syntax", "1", []string{"seq {", "{"}, "answer.vtcl:2:90: error[syntax]"},
		{"no main", "1", []string{"main", "start"}, "error[no-main]"},
		{"spaces", "1", []string{`" has "`, `"has"`}, `"Annhas5 guests" should be "Ann has 5 guests"`},
		{"order", "1", []string{`println(Host + " has " + Guests + " guests");`, "", `slices");`, `slices"); println(Host + " has 5 guests");`},
			`"Ann has 5 guests" should come before "Order 18 slices"`},
		{"long line", "1", []string{"Host +", `"` + strings.Repeat("é", 500) + `" +`}, strings.Repeat("é", 10) + `"... should not be there`},
		{"fixed name", "2", []string{"target(town.news.by)", "town.ann"}, "on another one it stops with an error"},
		{"swapped ends", "3", []string{"Item, Author", "Author, Item"}, "Your script prints nothing."},
		{"warning", "3", []string{"Item, Author", "Item, Authors"}, "did you mean Author?"},
		{"no try", "4", []string{"try ", "", `else println(name(Item) + ": no likes yet");`, ""}, "this choose found nothing"},
		{"every fan", "4", []string{"choose", "forall"}, `"cake: thank you, cleo" should not be there`},
		{"no fan of that post", "4", []string{"name(Fan)", `"eva"`}, `"cake: thank you, eva" should not be there`},
		{"repeated line", "4", []string{"choose Fan", "choose Fan, Item"}, "is printed 3 times, but should be printed once"},
		{"changes unasked", "5", []string{"println(", "seq { setValue(A, 1); println(", `back");`, `back"); }`}, `The value of bob is "1", but should be unset.`},
		{"only shareable", "6", []string{"A =/= B;", ""}, `"ann agrees with ann on a post by ann" should not be there`},
		{"off by one", "7", []string{">= 2", "> 2"}, "The line \"fair has 2 likes\" is missing.\non " + filepath.FromSlash("tutorial/models/village.vtml")},
		{"no parent", "8", []string{" in town", ""}, "a new Post is in the root of the model space, but should be in town. (3 times)"},
		{"value", "8", []string{"Hello!", "Hi"}, `The value of a new Post is "Hi", but should be "Hello!".`},
		{"renamed person", "8", []string{"setValue(", `rename(town.ann, "anna"); setValue(`}, `anna should be called "ann"`},
		{"lost type", "8", []string{"setValue(", "delete(instanceOf(P, social.Person)); setValue("}, "The type of bob is entity, but should be social.Person."},
		{"one match only", "9", []string{"forall", "choose"}, "Not created: the follows relation from dev to eva."},
		{"old relation repeated", "9", []string{"(_, B, A);", "(_, B, A); Person.follows(_, A, B);"}, "Created, but not wanted: the follows relation from bob to cleo."},
		{"parameter left out", "9", []string{"Person.follows(_, B, A);", "Person(A);"}, "Should stay, but is gone: cleo."},
		{"gtrule not applied", "9", []string{followBack, "forall A, B with find follows(A, B) && !find follows(B, A) do new(Person.follows(_, B, A));"},
			"Use a gtrule with a postcondition"},
		{"endless", "10", []string{"neg find likes(Fan, Item);", ""}, "It seems to go on for ever."},
		{"one round", "10", []string{"iterate choose", "forall"}, "Not created: the likes relation from eva to cake."},
		{"nothing deleted", "11", []string{"after(A, B, There, Back)", "after(A, B)", "iterate choose", "forall"},
			"Should be gone, but is still there: the follows relation from ann to bob."},
		{"no type", "11", []string{"Friendship(F) in town;", ""}, "Not created: a new Friendship (member ann, member bob)."},
		{"two steps only", "12", []string{"find reaches(Item, Between);", "Post.author(_, Item, A); Person.follows(_, Between, A);"}, `"cake reaches ann" is missing`},
		{"endless output", "1", []string{`println("Order`, `iterate println("` + strings.Repeat("x", 1000)}, "error[output-limit]"},
	} {
		t.Run(a.name, func(t *testing.T) {
			v := a.verdict(t, c)
			if words := said(v); v.Passed || !strings.Contains(words, a.says) || strings.Contains(words, "--max") || len(v.Details) > maxDetails+1 {
				t.Errorf("want %q in\n%s", a.says, words)
			}
		})
	}
}

func TestCheckHasNoFiles(t *testing.T) {
	l := loadTutorial(t).Lessons[0]
	t.Chdir(t.TempDir())
	if err := os.WriteFile("helper.vtcl", []byte(strings.Replace(l.Solution, "pizza", "helper", 1)), 0o644); err != nil {
		t.Fatal(err)
	}
	if v := check(t, l, "machine m { rule main() = call helper.main(); }"); !strings.Contains(said(v), "unknown-machine") {
		t.Error(said(v))
	}
	check(t, l, `machine m { rule main() = println(getBuffer("file://out.txt"), "x"); }`)
	if entries, err := os.ReadDir("."); err != nil || len(entries) != 1 {
		t.Error(entries, err)
	}
}

func TestCheckEndsWithItsContext(t *testing.T) {
	l := loadTutorial(t).Lessons[0]
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if v, err := l.Check(ctx, File{Name: "a.vtcl", Text: l.Solution}); !errors.Is(err, context.Canceled) {
		t.Error(v, err)
	}
}

func TestChecksMayRunAtOnce(t *testing.T) {
	l := loadTutorial(t).Lessons[9]
	var checks sync.WaitGroup
	for range 4 {
		checks.Go(func() {
			if v, err := l.Check(t.Context(), File{Name: "a.vtcl", Text: l.Solution}); err != nil || !v.Passed {
				t.Error(v, err)
			}
		})
	}
	checks.Wait()
}

func TestEveryChoiceOfTheSolutionPasses(t *testing.T) {
	// The second choice depends on the first, and both show in the model.
	l := loadLesson(t, lessonText("models: abc.vtml", `machine m {
		pattern item(X) = { entity(X) in box; }
		rule main() = seq { choose X with find item(X) do delete(X); choose X with find item(X) do setValue(X, "won"); } }`))
	for _, gone := range "abc" {
		for _, winner := range "abc" {
			v := check(t, l, fmt.Sprintf(`machine m { rule main() = seq { setValue(box.%c, "won"); delete(box.%c); } }`, winner, gone))
			if v.Passed != (gone != winner) {
				t.Errorf("%c is gone and %c has won: %s", gone, winner, said(v))
			}
		}
	}
}

func TestEachConstructIsRecognised(t *testing.T) {
	const item = "pattern p(X) = { entity(X); } "
	const useQ = " rule main() = println(find q(_));"
	scripts := map[string]string{
		"let":           "rule main() = let X = 1 in println(X);",
		"forall":        "rule main() = call r(); rule r() = forall X in box with true do skip;",
		"choose":        "rule main() = choose X in box with true do skip;",
		"iterate":       "rule main() = iterate fail;",
		"pattern":       "pattern q(X) = { entity(X); }" + useQ,
		"neg":           "pattern q(X) = { entity(X); neg find p(X); }" + useQ,
		"count":         "pattern q(N) = { find p(_) # N; }" + useQ,
		"shareable":     "shareable pattern q(X) = { entity(X); }" + useQ,
		"recursion":     "pattern q(X) = { entity(X); } or { find q(X); }" + useQ,
		"gtrule":        "gtrule g() = { precondition find p(X) } rule main() = choose with apply g() do skip;",
		"postcondition": "gtrule g() = { precondition find p(X) postcondition find p(X) } rule main() = choose with apply g() do skip;",
	}
	for _, c := range constructs() {
		used := "machine m { " + item + scripts[c.word] + " }"
		unused := strings.Replace(used, "rule main()", "rule main() = skip; rule spare()", 1)
		for script, want := range map[string]int{used: 0, unused: 1} {
			program, err := compile(File{Name: "m.vtcl", Text: script})
			if err != nil || len(missing(program, []construct{c})) != want {
				t.Errorf("%s: want %d missing in %s (%v)", c.word, want, script, err)
			}
		}
	}
}
