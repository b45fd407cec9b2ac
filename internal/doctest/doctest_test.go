//go:build unix

package doctest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// standIn plays vtcl: it prints its verb and the script, and fails on request.
const standIn = `#!/bin/sh
echo "$1"
cat "$2"
if grep -q crash "$2"; then exit 2; fi
if grep -q oops "$2"; then printf 'example.vtcl:5:1: error[oops]: it broke\n  hint: mend it\n' >&2; exit 1; fi
echo "no change" >&2
`

func TestPage(t *testing.T) {
	bin := t.TempDir()
	if err := os.WriteFile(filepath.Join(bin, "vtcl"), []byte(standIn), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))

	for _, tc := range []struct {
		name, page string
		examples   int
		fault      string
	}{
		{"statements", "~~~vtcl\nskip;\n~~~\n~~~output\nrun\n...\nrule main() = seq {\nskip;\n}\n}\n~~~", 1, ""},
		{"members", "~~~vtcl\npattern p() = {}\n~~~\n~~~output\ncheck\n...example {\npattern p() = {}\n}\n~~~", 1, ""},
		{"whole file", "~~~vtcl\nmachine m {}\n~~~\n\n~~~output\ncheck\nmachine m {}\n~~~", 1, ""},
		{"diagnostic", "~~~vtcl\noops;\n~~~\n~~~output\n...}\nerror[oops]: it broke\n~~~", 1, ""},
		{"failure with no diagnostic", "~~~vtcl\ncrash;\n~~~\n~~~output\n...\n~~~", 1, "exit status 2"},
		{"output not shown", "text\n\n~~~vtcl\nskip;\n~~~", 1, "page.md:3: the page shows"},
		{"stray output", "~~~vtcl skip\nskip;\n~~~\n~~~output\nrun\n~~~", 1, "right after"},
		{"other blocks", "~~~go\nx\n~~~\n~~~\nx\n~~~\n~~~console skip\n$ false\n~~~", 0, ""},
		{"files and folders", "~~~xml file=a/b.txt\nhi\n~~~\n- ~~~console\n  $ cd a\n  $ cat \\\n  b.txt\n  hi\n  ~~~", 2, ""},
		{"file outside", "~~~xml file=../b.txt\nhi\n~~~", 1, "outside the folder"},
		{"both streams", "~~~console\n$ echo a; echo b >&2; echo c\na\nb\nc\n~~~", 1, ""},
		{"wrong output", "~~~console\n$ echo a\nb\n~~~", 1, "$ echo a\nthe page shows"},
		{"no prompt", "~~~console\necho a\n~~~", 1, "must begin"},
		{"failure", "~~~console\n$ false\n~~~", 1, "the command failed"},
		{"expected failure", "~~~console fails\n$ true\n$ false\n~~~", 1, ""},
		{"missing failure", "~~~console fails\n$ true\n~~~", 1, "every command succeeded"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			page := filepath.Join(t.TempDir(), "page.md")
			if err := os.WriteFile(page, []byte(tc.page+"\n"), 0o644); err != nil {
				t.Fatal(err)
			}
			runner := Runner{Dir: t.TempDir()}
			n, err := runner.Page(t.Context(), page)
			if n != tc.examples {
				t.Errorf("found %d examples, want %d", n, tc.examples)
			}
			if (err == nil) != (tc.fault == "") || err != nil && !strings.Contains(err.Error(), tc.fault) {
				t.Errorf("got error %v, want %q", err, tc.fault)
			}
		})
	}
}

func TestFits(t *testing.T) {
	for _, tc := range []struct {
		got, want string
		fits      bool
	}{
		{"abc", "abc", true},
		{"abc", "ab", false},
		{"a\nb\nc", "a...c", true},
		{"abcd", "...b...d", true},
		{"abcd", "...c...b...", false},
		{"a", "a...a", false},
		{"ba", "a...", false},
	} {
		if got := fits(tc.got, tc.want); got != tc.fits {
			t.Errorf("fits(%q, %q) = %v", tc.got, tc.want, got)
		}
	}
}
