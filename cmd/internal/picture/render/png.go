package render

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fogleman/gg"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/text/unicode/norm"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
)

const (
	sharpScale = 2.0 // pixels to the point
	maxPixels  = 32e6
	maxSide    = 32000 // viewers refuse more
)

// PNG draws one of the graphs that l was made for, with a font of its own. It
// also returns the characters that this font lacks, which come out as boxes.
func (l *Layout) PNG(g *picture.Graph) (image []byte, missing []rune, err error) {
	d, err := l.drawing(g)
	if err != nil {
		return nil, nil, err
	}
	scale := min(sharpScale, math.Sqrt(maxPixels/(d.w*d.h)), maxSide/max(d.w, d.h))
	c := &pngCanvas{Context: gg.NewContext(int(d.w*scale), int(d.h*scale)), scale: scale, faces: map[typeface]font.Face{}}
	c.SetLineCapButt()
	d.paint(c)
	var out bytes.Buffer
	err = cmp.Or(c.err, c.EncodePNG(&out))
	return out.Bytes(), c.missing, err
}

// A pngCanvas scales by itself, since gg would stretch the letters as images.
type pngCanvas struct {
	*gg.Context
	scale   float64
	faces   map[typeface]font.Face
	missing []rune
	err     error
}

type typeface struct {
	size float64
	bold bool
}

func (c *pngCanvas) group(_ picture.Key, _, _ string, draw func()) { draw() }

func (c *pngCanvas) box(r rect, radius float64, p pen) {
	c.DrawRoundedRectangle(r.x*c.scale, r.y*c.scale, r.w*c.scale, r.h*c.scale, radius*c.scale)
	c.finish(p)
}

func (c *pngCanvas) curve(points []point, p pen) {
	s := c.scale
	c.MoveTo(points[0].x*s, points[0].y*s)
	for q := points[1:]; len(q) >= 3; q = q[3:] {
		c.CubicTo(q[0].x*s, q[0].y*s, q[1].x*s, q[1].y*s, q[2].x*s, q[2].y*s)
	}
	c.finish(p)
}

func (c *pngCanvas) polygon(points []point, p pen) {
	for _, q := range points {
		c.LineTo(q.x*c.scale, q.y*c.scale)
	}
	if len(points) > 2 {
		c.ClosePath()
	}
	c.finish(p)
}

func (c *pngCanvas) finish(p pen) {
	if p.fill.name != "" {
		c.SetHexColor(p.fill.light)
		c.FillPreserve()
	}
	if p.stroke.name != "" {
		dashes := make([]float64, len(p.dashes))
		for i, length := range p.dashes {
			dashes[i] = length * c.scale
		}
		c.SetDash(dashes...)
		c.SetHexColor(p.stroke.light)
		c.SetLineWidth(p.width * c.scale)
		c.StrokePreserve()
	}
	c.ClearPath()
}

func (c *pngCanvas) text(t text) {
	key := typeface{t.size, t.bold}
	if c.faces[key] == nil {
		face, err := opentype.NewFace(fonts()[t.bold], &opentype.FaceOptions{Size: t.size * c.scale, DPI: 72})
		if err != nil {
			c.err = err
			return
		}
		c.faces[key] = face
	}
	face := c.faces[key]
	content := strings.Map(func(r rune) rune {
		if _, ok := face.GlyphAdvance(r); ok {
			return r
		}
		if !slices.Contains(c.missing, r) {
			c.missing = append(c.missing, r)
		}
		return '□'
	}, norm.NFC.String(t.content))
	anchor := 0.0
	if t.centred {
		anchor = 0.5
	}
	c.SetFontFace(face)
	c.SetHexColor(t.colour.light)
	c.DrawStringAnchored(content, t.at.x*c.scale, t.at.y*c.scale, anchor, 0)
}
