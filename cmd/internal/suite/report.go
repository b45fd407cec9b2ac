package suite

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
)

// Print writes the verdict on a test, with its problems and what it printed.
func (r *Result) Print(w io.Writer) {
	verdict := "ok  "
	if r.Err != nil {
		verdict = "FAIL"
	}
	fmt.Fprintf(w, "%s %s\n", verdict, visible(fmt.Sprintf("%s:%d: %s", r.File, r.Line, r.Name)))
	details := render(cli.Diagnostics(r.Err))
	if r.Log != "" {
		details += "it printed:\n" + indent("  ", r.Log)
	}
	fmt.Fprint(w, indent("     ", visible(details)))
}

// Print lists what was never reached, and those of some scripts that no test uses.
func (c *Coverage) Print(w io.Writer, scripts []string) {
	missed, all := c.missed()
	var lines strings.Builder
	for _, member := range missed {
		name := member.Declaration().Name
		fmt.Fprintf(&lines, "  %s:%d: %s %s\n", name.Src.Name, name.Pos().Line, member.Keyword(), name.Name)
	}
	for _, script := range scripts {
		if !filekind.IsTest(script) && !c.uses(script) {
			fmt.Fprintf(&lines, "  %s: the whole script\n", script)
		}
	}
	if lines.Len() > 0 {
		fmt.Fprint(w, "never reached:\n", visible(lines.String()))
	}
	if all > 0 {
		fmt.Fprintf(w, "reached %d of %d rules and patterns\n", all-len(missed), all)
	}
}

func render(list diag.List) string {
	var text strings.Builder
	for _, d := range list {
		text.WriteString(d.Render())
	}
	return text.String()
}

func indent(prefix, text string) string {
	var indented strings.Builder
	for line := range strings.Lines(text) {
		indented.WriteString(prefix + strings.TrimSuffix(line, "\n") + "\n")
	}
	return indented.String()
}

// visible spells out the characters that would drive a terminal, or that XML cannot hold.
func visible(text string) string {
	var shown strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) && r != '\n' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
			shown.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}
