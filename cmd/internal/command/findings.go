package command

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/wording"
)

// findings prints the diagnostics of a command whose job is to find them.
type findings struct {
	format string
	strict bool
}

func (f *findings) addFlags(cmd *cobra.Command) {
	f.format = "text"
	cli.AddChoice(cmd, &f.format, "format", "text on standard error, or JSON on standard output", "text", "json")
	cmd.Flags().BoolVar(&f.strict, "strict", false, "treat warnings as errors")
}

// report prints list with a summary, and returns onErrors if it holds an error.
func (f *findings) report(app *cli.App, list diag.List, subject string, onErrors cli.Status) error {
	errorCount := 0
	for _, d := range list {
		if f.strict {
			d.Severity = diag.Error
		}
		if d.Severity == diag.Error {
			errorCount++
		}
	}
	if f.format == "json" {
		if err := printJSON(app, list); err != nil {
			return err
		}
	} else {
		app.Print(list)
		app.Notef("%s: %s", subject, tally(errorCount, len(list)-errorCount))
	}
	if errorCount > 0 {
		return onErrors
	}
	return nil
}

func tally(errorCount, warningCount int) string {
	switch {
	case errorCount+warningCount == 0:
		return "no problems"
	case warningCount == 0:
		return wording.Count(errorCount, "error")
	case errorCount == 0:
		return wording.Count(warningCount, "warning")
	}
	return wording.Count(errorCount, "error") + ", " + wording.Count(warningCount, "warning")
}

// subjectOf names one file, and counts several.
func subjectOf(paths []string, noun string) string {
	if len(paths) == 1 && paths[0] != cli.Stdio {
		return paths[0]
	}
	return wording.Count(len(paths), noun)
}

type jsonPosition struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

type jsonNote struct {
	jsonPosition
	Message string `json:"message"`
}

type jsonDiagnostic struct {
	jsonPosition
	EndLine   int        `json:"endLine,omitempty"`
	EndColumn int        `json:"endColumn,omitempty"`
	Severity  string     `json:"severity"`
	Code      diag.Code  `json:"code"`
	Message   string     `json:"message"`
	Hint      string     `json:"hint,omitempty"`
	Notes     []jsonNote `json:"notes,omitempty"`
}

func printJSON(app *cli.App, list diag.List) error {
	if app.Quiet {
		list = slices.DeleteFunc(slices.Clone(list), func(d *diag.Diagnostic) bool { return d.Severity == diag.Warning })
	}
	entries := make([]jsonDiagnostic, len(list))
	for i, d := range list {
		entries[i] = jsonDiagnostic{
			jsonPosition: jsonPosition(d.Pos),
			EndLine:      d.End.Line,
			EndColumn:    d.End.Column,
			Severity:     d.Severity.String(),
			Code:         d.Code,
			Message:      d.Message,
			Hint:         d.Hint,
		}
		for _, note := range d.Notes {
			entries[i].Notes = append(entries[i].Notes, jsonNote{jsonPosition(note.Pos), note.Message})
		}
	}
	return writeJSON(app.Stdout, entries)
}

func writeJSON[T any](w io.Writer, entries []T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(entries)
}
