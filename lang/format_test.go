package lang_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/lang"
)

var (
	update = flag.Bool("update", false, "rewrite the expected output in testdata/format.txtar")
	rounds = flag.Int("rounds", 20, "how often the property tests rearrange each script")
)

const formatArchive = "testdata/format.txtar"

func formatCases(t testing.TB) *txtar.Archive {
	archive, err := txtar.ParseFile(formatArchive)
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

// stable formats a script, and checks that doing so again changes nothing.
func stable(t testing.TB, script string) string {
	t.Helper()
	once, err := lang.Format("in", []byte(script))
	if err != nil {
		t.Fatalf("%v\n%s", err, script)
	}
	twice, err := lang.Format("out", once)
	if err != nil || string(twice) != string(once) {
		t.Fatalf("unstable (%v)\n-- input --\n%s\n-- once --\n%s\n-- twice --\n%s", err, script, once, twice)
	}
	return string(once)
}

func TestFormat(t *testing.T) {
	archive := formatCases(t)
	for pair := range slices.Chunk(archive.Files, 2) {
		got := stable(t, string(pair[0].Data))
		if *update {
			pair[1].Data = []byte(got)
		}
		equal(t, pair[0].Name, got, string(pair[1].Data))
	}
	if *update {
		if err := os.WriteFile(formatArchive, txtar.Format(archive), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFormatRefusesSyntaxErrors(t *testing.T) {
	out, err := lang.Format("m.vtcl", machine("rule a() = skip"))
	equal(t, "output", string(out), "")
	equal(t, "codes", codes(diag.From(err)), "syntax")
}

func TestFormatWritesUTF8(t *testing.T) {
	equal(t, "output", stable(t, "// caf\xe9\r\nmachine m {}"), "// café\nmachine m {}\n")
}

// rearrange returns the tokens of a script with something from gaps after each.
func rearrange(script string, random *rand.Rand, gaps []string) string {
	tokens, _ := scan.Tokens(script)
	var b strings.Builder
	for _, token := range tokens {
		b.WriteString(script[token.Start:token.End] + gaps[random.IntN(len(gaps))])
	}
	return b.String()
}

func TestFormatIgnoresSpacing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for pair := range slices.Chunk(formatCases(t).Files, 2) {
		script := string(pair[1].Data)
		want := stable(t, rearrange(script, random, []string{" "}))
		for range *rounds {
			equal(t, pair[0].Name, stable(t, rearrange(script, random, []string{" ", "\n", "\t ", " \n  "})), want)
		}
	}
}

func TestFormatKeepsCommentsAnywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	comments := []string{
		"\n\n\n", " // ¶\n", "\n// ¶\n", "\n\n  // ¶\n\n", " /* ¶ */", "\n/* ¶ */ ", " /* ¶ */\n", " /* ¶ */ // ¶\n",
		"\n  /* ¶\n   * ¶\n\n   */\n", " /* ¶\n*/ ", " /* ¶\n */\n", "\n/* ¶ */\n/* ¶ */",
	}
	for pair := range slices.Chunk(formatCases(t).Files, 2) {
		for round := range *rounds {
			gaps := slices.Concat(comments, slices.Repeat([]string{" "}, 10<<(round%6)))
			script := rearrange(string(pair[0].Data), random, gaps)
			equal(t, "comments", strings.Count(stable(t, script), "¶"), strings.Count(script, "¶"))
		}
	}
}
