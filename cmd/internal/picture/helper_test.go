package picture_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

// open returns a store with one model, whose name picks its format.
func open(t *testing.T, name, text string) *store.Store {
	t.Helper()
	models, err := store.New(store.Options{Builtin: stdlib.FS(), Metamodels: []string{"testdata/library.ecore"}})
	must(t, err)
	if text != "" {
		_, err = models.LoadReader(t.Context(), name, strings.NewReader(text))
		must(t, err)
	}
	return models
}

func openGraph(t *testing.T, content string) *store.Store {
	t.Helper()
	return open(t, "m.xmi", `<graph1:Graph xmlns:graph1="graph1">`+content+`</graph1:Graph>`)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// describe words a graph: a line for each node, with its frames before it, and
// one for each edge. It fails if a key is used twice or an edge lacks an end.
func describe(t *testing.T, g *picture.Graph) []string {
	t.Helper()
	titles := map[picture.Key]string{}
	claim := func(key picture.Key, title string) {
		if _, taken := titles[key]; taken {
			t.Errorf("the key %s is used twice", key)
		}
		titles[key] = title
	}
	mark := func(style picture.Style) string {
		if style == picture.Plain {
			return ""
		}
		return " {" + style.String() + "}"
	}
	var lines []string
	for _, f := range g.Frames {
		claim(f.Key, titles[f.Frame]+f.Title+" / ")
	}
	for _, n := range g.Nodes {
		if n.Shape == picture.Dot {
			n.Title = "o"
		}
		claim(n.Key, n.Title)
		text := titles[n.Frame] + "[" + n.Title
		for _, line := range n.Lines {
			text += " | " + line.Text + mark(line.Style)
		}
		lines = append(lines, text+"]"+mark(n.Style))
	}
	for _, e := range g.Edges {
		if titles[e.From] == "" || titles[e.To] == "" {
			t.Errorf("the edge %s lacks an end", e.Key)
		}
		claim(e.Key, "")
		tail, head := [...]string{"", "<", "*", "^"}[e.Tail], [...]string{"", ">"}[e.Head]
		lines = append(lines, fmt.Sprintf("[%s] %s-%s-%s [%s]%s", titles[e.From], tail, strings.Join(e.Label, "; "), head, titles[e.To], mark(e.Style)))
	}
	return lines
}

// expect compares a graph with the lines of want, in any order.
func expect(t *testing.T, g *picture.Graph, want string) {
	t.Helper()
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(want)) {
		lines = append(lines, strings.TrimSpace(line))
	}
	if got := describe(t, g); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(lines))) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(lines, "\n"))
	}
}
