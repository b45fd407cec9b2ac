package render

import (
	"fmt"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
)

// A colour has a name for style sheets, and a value for each theme. The zero
// colour is none.
type colour struct{ name, light, dark string }

func paper() colour { return colour{"paper", "#ffffff", "#15191f"} }
func ink() colour   { return colour{"ink", "#1c2430", "#e4e9f0"} }
func shade() colour { return colour{"shade", "#f7f8fa", "#1b2028"} } // inside a frame

// A look is how a style is drawn. No two have the same line, so they can be
// told apart without colour.
type look struct {
	line, tint, text colour
	width            float64
	dashes           []float64
	dotStyle         string // the nearest that the DOT language has
}

func lookOf(style picture.Style) look {
	name := style.String()
	of := func(line, lineDark, tint, tintDark string, width float64, dotStyle string, dashes ...float64) look {
		c := colour{name, line, lineDark}
		return look{c, colour{name + "-tint", tint, tintDark}, c, width, dashes, dotStyle}
	}
	switch style {
	case picture.Faint:
		return of("#6f7987", "#8791a0", "#f3f4f6", "#20252d", 0.7, "solid")
	case picture.Created:
		return of("#15793a", "#5fd38a", "#dff5e5", "#173523", 2.8, "solid")
	case picture.Deleted:
		return of("#c0262d", "#ff8a8a", "#fde8e8", "#3d1d20", 1.6, "dashed", 6, 4)
	case picture.Changed:
		return of("#9a5b00", "#f0b849", "#fff3d6", "#3a2e12", 1.8, "dashed", 10, 3, 2, 3)
	case picture.Forbidden:
		return of("#7b32c4", "#c9a0ff", "#f2e9fc", "#2d2142", 2, "dotted", 2, 3)
	}
	plain := of("#44546a", "#a5b3c7", "#e8f0fb", "#243044", 1.2, "solid")
	plain.text = ink()
	return plain
}

// CSS returns a style sheet for a page that holds pictures as inline SVG. It
// makes them follow the page's color-scheme, and highlights the groups to which
// the page gives the class "lit". A property such as --picture-paper or
// --picture-created overrides a colour.
func CSS() string {
	colours := []colour{paper(), ink(), shade()}
	for style := picture.Plain; style <= picture.Forbidden; style++ {
		colours = append(colours, lookOf(style).line, lookOf(style).tint)
	}
	var b strings.Builder
	for _, c := range colours {
		for _, part := range []string{"fill", "stroke"} {
			fmt.Fprintf(&b, ".picture .%[1]s-%[2]s { %[1]s: var(--picture-%[2]s, light-dark(%[3]s, %[4]s)); }\n", part, c.name, c.light, c.dark)
		}
	}
	const lit = "var(--picture-lit, light-dark(#0b63e5, #62b0ff))"
	return b.String() +
		".picture .lit > :is(rect, path)[stroke] { stroke: " + lit + "; stroke-width: 3.5; }\n" +
		".picture .lit > text { fill: " + lit + "; }\n"
}
