package table

import (
	"io"
	"strings"
	"testing"
)

// tableOf makes a table whose first row is the header. The text "1" is a number.
func tableOf(rows ...[]string) Table {
	return Table{Columns: rows[0], Rows: len(rows) - 1, Cell: func(row, column int) Cell {
		text := rows[row+1][column]
		return Cell{Text: text, Literal: text == "1"}
	}}
}

func TestFormats(t *testing.T) {
	type row = []string
	for name, test := range map[string]struct {
		write func(io.Writer) error
		want  string
	}{
		"text aligns by width": {
			tableOf(row{"A", "B"}, row{"日本", "x"}, row{"e\u0301", "y"}).WriteText,
			"A     B\n日本  x\ne\u0301     y\n",
		},
		"text quotes the invisible": {
			tableOf(row{"A"}, row{""}, row{"a\x1b"}).WriteText,
			"A\n\"\"\n\"a\\x1b\"\n",
		},
		"CSV has no formulas": {
			tableOf(row{"A"}, row{"=1+1"}, row{" @x"}, row{"-2+3"}, row{"-2.5"}).WriteCSV,
			"A\n'=1+1\n' @x\n'-2+3\n-2.5\n",
		},
		"CSV keeps empty rows": {
			tableOf(row{"A"}, row{""}, row{"a,b"}).WriteCSV,
			"A\n\"\"\n\"a,b\"\n",
		},
		"JSON": {
			tableOf(row{"A", "B"}, row{"1", "2"}, row{`"`, ""}).WriteJSON,
			"[\n" + `  {"A": 1, "B": "2"},` + "\n" + `  {"A": "\"", "B": ""}` + "\n]\n",
		},
		"JSON with no rows": {tableOf(row{"A"}).WriteJSON, "[]\n"},
	} {
		var got strings.Builder
		if err := test.write(&got); err != nil || got.String() != test.want {
			t.Errorf("%s: got %q and the error %v, want %q", name, got.String(), err, test.want)
		}
	}
}
