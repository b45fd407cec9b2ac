package render

import (
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
)

// The sizes of type.
const (
	small  = 12.0
	normal = 13.0
	large  = 16.0
)

const (
	leading = 1.35 // the height of a line, in sizes of its type

	maxRunes        = 56
	maxCaptionRunes = 120
	maxLines        = 40

	padX, padY = 10.0, 5.0 // inside a node
	dotSize    = 8.0
)

// fonts are the regular and the bold one. Their widths are close to those of
// Helvetica and Arial, which an SVG viewer is asked to use.
var fonts = sync.OnceValue(func() map[bool]*sfnt.Font {
	regular, _ := sfnt.Parse(goregular.TTF) // both are known to be sound
	bold, _ := sfnt.Parse(gobold.TTF)
	return map[bool]*sfnt.Font{false: regular, true: bold}
})

// legible returns text as one line of at most limit characters, with an escape
// for each character that is invisible or would disturb its neighbours.
func legible(text string, limit int) string {
	var runes []rune
	for _, r := range text {
		if unicode.IsGraphic(r) {
			runes = append(runes, r)
		} else {
			runes = append(runes, []rune(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))...)
		}
		if len(runes) > limit {
			return string(runes[:limit-1]) + "…"
		}
	}
	return string(runes)
}

// linesOf returns the lines of a node as they are drawn. A sign tells the
// marked ones apart where there is no colour.
func linesOf(n picture.Node) []picture.Line {
	signs := map[picture.Style]string{picture.Created: "+ ", picture.Deleted: "− "}
	var lines []picture.Line
	for i, line := range n.Lines {
		if i == maxLines {
			return append(lines, picture.Line{Text: "… " + strconv.Itoa(len(n.Lines)-i) + " more", Style: picture.Faint})
		}
		line.Text = signs[line.Style] + legible(line.Text, maxRunes)
		lines = append(lines, line)
	}
	return lines
}

func labelOf(e picture.Edge) []string {
	var lines []string
	for _, line := range e.Label[:min(len(e.Label), maxLines)] {
		lines = append(lines, legible(line, maxRunes))
	}
	return lines
}

// A ruler measures text. It is not safe for concurrent use.
type ruler struct {
	buffer sfnt.Buffer
	widths map[glyph]float64 // in sizes of the type
}

type glyph struct {
	r    rune
	bold bool
}

func newRuler() *ruler { return &ruler{widths: map[glyph]float64{}} }

func (m *ruler) width(text string, height float64, bold bool) float64 {
	total := 0.0
	for _, r := range text {
		g := glyph{r, bold}
		if _, known := m.widths[g]; !known {
			m.widths[g] = m.measure(g)
		}
		total += m.widths[g]
	}
	return total * height
}

// measure takes a character that the font lacks for a square, as most are.
func (m *ruler) measure(g glyph) float64 {
	const em = 1024
	face := fonts()[g.bold]
	index, err := face.GlyphIndex(&m.buffer, g.r)
	if err != nil || index == 0 {
		return 1
	}
	advance, err := face.GlyphAdvance(&m.buffer, index, fixed.I(em), font.HintingNone)
	if err != nil {
		return 1
	}
	return float64(advance.Round()) / em
}

func (m *ruler) block(lines []string, height float64, bold bool) size {
	var s size
	for _, line := range lines {
		s = size{max(s.w, m.width(legible(line, maxCaptionRunes), height, bold)), s.h + height*leading}
	}
	return s
}

func (m *ruler) node(n picture.Node) size {
	const minWidth = 44
	if n.Shape == picture.Dot {
		return size{dotSize, dotSize}
	}
	s := m.block([]string{legible(n.Title, maxRunes)}, titleSize(n), n.Strong)
	for _, line := range linesOf(n) {
		s = size{max(s.w, m.width(line.Text, small, false)), s.h + small*leading}
	}
	if n.Shape == picture.Box && len(n.Lines) > 0 {
		s.h += 2 * padY
	}
	return size{max(s.w+2*padX, minWidth), s.h + 2*padY}
}

func titleSize(n picture.Node) float64 {
	if n.Shape == picture.Pill {
		return small
	}
	return normal
}
