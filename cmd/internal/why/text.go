package why

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// String returns the explanation as indented text, with its legend.
func (e *Explanation) String() string {
	w := textWriter{}
	w.line(e.Root, "")
	if len(e.Legend) > 0 {
		w.WriteString("\nThe elements:\n")
	}
	var legend strings.Builder
	table := tabwriter.NewWriter(&legend, 0, 0, 2, ' ', 0)
	for _, element := range e.Legend {
		place := ""
		if element.Pos.Line > 0 {
			place = fmt.Sprintf("%s:%d", element.Pos.File, element.Pos.Line)
		}
		fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", element.Name, element.Type, element.Details, place)
	}
	_ = table.Flush() // a Builder cannot fail
	for line := range strings.Lines(legend.String()) {
		w.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return w.String()
}

type textWriter struct {
	strings.Builder
	file string // the last one named
}

func (w *textWriter) line(l *Line, indent string) {
	w.WriteString(indent + [...]string{Holds: "ok    ", Fails: "FAILS "}[l.Mark] + l.Text)
	switch {
	case l.Pos.Line == 0:
	case l.Pos.File == w.file && l.Mark != Fails:
		fmt.Fprintf(w, "  (line %d)", l.Pos.Line)
	default:
		fmt.Fprintf(w, "  (%s:%d)", l.Pos.File, l.Pos.Line)
		w.file = l.Pos.File
	}
	w.WriteString("\n")
	if indent += "  "; l.Mark != Remark {
		indent += "  "
	}
	for _, below := range l.Below {
		w.line(below, indent)
	}
}
