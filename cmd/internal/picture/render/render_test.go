package render

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/diag"
)

func TestMain(m *testing.M) {
	WorkIfAsked()
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// saying returns a graph with a text in each place that takes one.
func saying(text string) *picture.Graph {
	return &picture.Graph{
		Title: text, Notes: []string{text},
		Frames: []picture.Frame{{Key: "f", Title: text}},
		Nodes:  []picture.Node{{Key: "a", Frame: "f", Title: text, Tooltip: text, Lines: []picture.Line{{Text: text}}, Strong: true}},
		Edges:  []picture.Edge{{Key: "e", From: "a", To: "a", Label: []string{text}, Head: picture.Arrow}},
	}
}

// texts returns the content of the text elements of an SVG file.
func texts(t *testing.T, svg []byte) []string {
	t.Helper()
	var found []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		}
		must(t, err)
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			var content string
			must(t, decoder.DecodeElement(&content, &start))
			found = append(found, content)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for text, shown := range map[string]string{
		`"];x[label="`:                   "",
		`<b>&amp;</b>]]>'`:               "",
		`\N \G \n \\ \`:                  "",
		`{a|<b>}`:                        "",
		"Árvíztűrő Ελλάδα 日本":            "",
		"a\nb\x00\x1b\u202e\uffff":       `a\nb\x00\x1b\u202e\uffff`,
		"bad \xff":                       "bad \ufffd",
		"</text><script>x()</script><g>": "",
	} {
		want := slices.Repeat([]string{cmp.Or(shown, text)}, 6)
		g := saying(text)
		layout, err := Arrange(t.Context(), g)
		must(t, err)
		svg, err := layout.SVG(g)
		must(t, err)
		if got := texts(t, svg); !slices.Equal(got, want) {
			t.Errorf("SVG shows %q for %q", got, text)
		}
		svg, err = convert(t.Context(), string(DOT(g)), "svg")
		must(t, err)
		if got := texts(t, svg); !slices.Equal(got, want) {
			t.Errorf("DOT shows %q for %q", got, text)
		}
	}
}

func TestLongTextIsCut(t *testing.T) {
	g := saying(strings.Repeat("W", 1<<20))
	g.Nodes[0].Lines = slices.Repeat(g.Nodes[0].Lines, 1000)
	layout, err := Arrange(t.Context(), g)
	must(t, err)
	svg, err := layout.SVG(g)
	must(t, err)
	if len(svg) > 20e3 || len(DOT(g)) > 20e3 || !slices.Contains(texts(t, svg), "… 960 more") {
		t.Errorf("%d bytes of SVG, %d of DOT", len(svg), len(DOT(g)))
	}
}

func TestPNG(t *testing.T) {
	g := saying("Árvíz e\u0301 Ωж 日日")
	g.Nodes[0].Style = picture.Created
	layout, err := Arrange(t.Context(), g)
	must(t, err)
	data, missing, err := layout.PNG(g)
	must(t, err)
	if string(missing) != "日" {
		t.Errorf("missing: %q", missing)
	}
	image, err := png.Decode(bytes.NewReader(data))
	must(t, err)
	d, err := layout.drawing(g)
	must(t, err)
	corner := d.shift(d.at.nodes[0].point)
	r, gr, b, _ := image.At(int((corner.x+4)*sharpScale), int((corner.y+4)*sharpScale)).RGBA()
	if got, want := fmt.Sprintf("#%02x%02x%02x", r>>8, gr>>8, b>>8), lookOf(picture.Created).tint.light; got != want {
		t.Errorf("the node is %s, want %s", got, want)
	}
}

func TestStylesDifferInColourAndLine(t *testing.T) {
	seen := map[string]picture.Style{}
	for style := picture.Plain; style <= picture.Forbidden; style++ {
		look := lookOf(style)
		for _, trait := range []string{look.line.light, look.line.dark, fmt.Sprint(look.width, look.dashes)} {
			if other, taken := seen[trait]; taken {
				t.Errorf("%v and %v share %s", style, other, trait)
			}
			seen[trait] = style
		}
		if !strings.Contains(CSS(), ".stroke-"+look.line.name+" ") {
			t.Errorf("the style sheet lacks %v", style)
		}
	}
}

func randomGraph(random *rand.Rand) *picture.Graph {
	g := new(picture.Graph)
	frames := []picture.Key{""}
	for i := range random.IntN(4) {
		frames = append(frames, picture.Key(fmt.Sprint("f", i)))
		g.Frames = append(g.Frames, picture.Frame{Key: frames[i+1], Frame: frames[random.IntN(i+1)], Title: "frame"})
	}
	for _, i := range random.Perm(12)[:len(frames)+random.IntN(6)] {
		g.Nodes = append(g.Nodes, picture.Node{
			Key: picture.Key(fmt.Sprint("n", i)), Frame: frames[len(g.Nodes)%len(frames)],
			Title: strings.Repeat("m", random.IntN(12)), Lines: make([]picture.Line, random.IntN(3)), Shape: picture.Shape(random.IntN(3)),
		})
	}
	for range random.IntN(12) {
		g.Edges = append(g.Edges, picture.Edge{
			From: g.Nodes[random.IntN(len(g.Nodes))].Key, To: g.Nodes[random.IntN(len(g.Nodes))].Key,
			Label: slices.Repeat([]string{"label"}, random.IntN(3)), Head: picture.Tip(random.IntN(2)), Tail: picture.Tip(random.IntN(4)),
		})
	}
	return g
}

// gap returns how far a point lies outside r.
func gap(r rect, p point) float64 {
	return math.Hypot(max(r.x-p.x, p.x-r.x-r.w, 0), max(r.y-p.y, p.y-r.y-r.h, 0))
}

func TestRandomLayouts(t *testing.T) {
	const slack = 3
	for seed := range uint64(15) {
		random := rand.New(rand.NewPCG(seed, 0))
		graphs := []*picture.Graph{randomGraph(random), randomGraph(random)}
		layout, err := Arrange(t.Context(), graphs...)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, g := range graphs {
			d, err := layout.drawing(g)
			must(t, err)
			for i, at := range d.at.nodes {
				if need := d.ruler.node(g.Nodes[i]); at.w < need.w || at.h < need.h {
					t.Errorf("seed %d: node %d has too little room", seed, i)
				}
				if at.frame != nil && gap(at.frame.rect, at.centre()) > 0 {
					t.Errorf("seed %d: node %d is outside its frame", seed, i)
				}
				if slices.ContainsFunc(d.at.nodes[:i], func(other *place) bool { return gap(other.rect, at.centre()) == 0 }) {
					t.Errorf("seed %d: node %d covers another", seed, i)
				}
			}
			for i, r := range d.at.routes {
				if gap(r.from.rect, r.tail) > slack || gap(r.to.rect, r.head) > slack {
					t.Errorf("seed %d: edge %d misses an end", seed, i)
				}
			}
		}
	}
}

func TestNodesStayInPlace(t *testing.T) {
	before := &picture.Graph{Nodes: []picture.Node{{Key: "gone", Title: "gone"}, {Key: "kept", Title: "kept"}}}
	after := &picture.Graph{
		Nodes: []picture.Node{{Key: "new", Title: "new"}, {Key: "kept", Title: "kept"}},
		Edges: []picture.Edge{{Key: "link", From: "new", To: "kept"}},
	}
	layout, err := Arrange(t.Context(), before, after)
	must(t, err)
	var kept []string
	for _, g := range []*picture.Graph{before, after} {
		svg, err := layout.SVG(g)
		must(t, err)
		_, group, found := strings.Cut(string(svg), `<g class="node plain" data-key="kept">`)
		if kept = append(kept, group); !found || len(texts(t, svg)) != 2 {
			t.Fatalf("got %s", svg)
		}
	}
	if kept[0] != kept[1] {
		t.Errorf("the node changed from %s to %s", kept[0], kept[1])
	}
	if _, err := layout.SVG(saying("other")); err == nil {
		t.Error("a foreign graph was drawn")
	}
}

func TestConcurrentUse(t *testing.T) {
	images := make([][]byte, 4)
	g := randomGraph(rand.New(rand.NewPCG(1, 0)))
	var group sync.WaitGroup
	for i := range images {
		group.Go(func() {
			if layout, err := Arrange(t.Context(), g); err == nil {
				images[i], _, _ = layout.PNG(g)
			}
		})
	}
	group.Wait()
	if len(images[0]) == 0 || len(slices.CompactFunc(images, bytes.Equal)) != 1 {
		t.Error("the images differ")
	}
}

func TestRefusals(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Arrange(ctx, saying("a")); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	var steps []*picture.Graph
	for i := range picture.MaxNodes + 1 {
		steps = append(steps, &picture.Graph{Nodes: []picture.Node{{Key: picture.Key(fmt.Sprint(i))}}})
	}
	if _, err := Arrange(t.Context(), steps...); diag.From(err)[0].Code != picture.CodeTooLarge {
		t.Errorf("too many nodes together: %v", err)
	}
}
