package trace

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/vtcl-go/vtcl/internal/wording"
)

// Text returns a function that writes each entry as a line: its place, what
// happened, and the statement unless that is the same as in the line before.
func Text(w io.Writer) func(Entry) error {
	const deepest, longestSource = 16, 72
	var last string
	return func(e Entry) error {
		comment := ""
		if e.Source != last && e.Source != e.Rule {
			comment = "  // " + wording.Clip(e.Source, longestSource)
		}
		last = e.Source
		place := fmt.Sprintf("%s:%-4s", e.File, fmt.Sprint(e.Line, ":"))
		_, err := fmt.Fprintf(w, "%s %s%s%s\n", place, strings.Repeat("  ", min(e.Depth, deepest)), e.Text, comment)
		return err
	}
}

// JSON returns a function that writes each entry as a line of JSON.
func JSON(w io.Writer) func(Entry) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return func(e Entry) error { return encoder.Encode(e) }
}
