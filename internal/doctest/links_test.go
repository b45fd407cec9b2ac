package doctest

import (
	"os"
	"path/filepath"
	"testing"
)

func TestLinks(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	for link, broken := range map[string]bool{
		"[a](#what-diff-counts)":         false,
		"[a](page.md#what-diff-counts)":  false,
		"[a](https://example.invalid#b)": false,
		"`[a](gone.md)`":                 false,
		"[a](#what)":                     true,
		"[a](gone.md)":                   true,
		"![a](gone.png)":                 true,
		"| A |\n|---|\n| [a](gone.md) |": true,
	} {
		if err := os.WriteFile(page, []byte("# What `diff` counts\n\n"+link+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := Links(page); (err != nil) != broken {
			t.Errorf("%q: got the error %v, want one: %v", link, err, broken)
		}
	}
}

func TestLinksOfTheManual(t *testing.T) {
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md", "editors/*/*.md"} {
		pages, _ := filepath.Glob(filepath.Join("..", "..", pattern))
		if len(pages) == 0 {
			t.Errorf("there is no %s", pattern)
		}
		for _, page := range pages {
			if err := Links(page); err != nil {
				t.Error(err)
			}
		}
	}
}
