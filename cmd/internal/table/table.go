// Package table writes rows of values as aligned text, CSV or JSON.
package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A Cell is one value.
type Cell struct {
	Text string
	// Literal marks a number or a Boolean, whose Text is valid JSON as it stands.
	Literal bool
}

// A Table holds named columns of cells.
type Table struct {
	Columns []string
	Rows    int
	// Cell returns the value at a place, counting from 0. It may be asked twice.
	Cell func(row, column int) Cell
}

// header is the row number that stands for the names of the columns.
const header = -1

func (t Table) at(row, column int) Cell {
	if row == header {
		return Cell{Text: t.Columns[column]}
	}
	return t.Cell(row, column)
}

// WriteText writes a header and one line for each row, in aligned columns. A
// cell that is empty or holds a control character is quoted.
func (t Table) WriteText(w io.Writer) error {
	const gap = 2
	widths := make([]int, len(t.Columns))
	for column := range len(widths) - 1 {
		for row := header; row < t.Rows; row++ {
			widths[column] = max(widths[column], displayWidth(visible(t.at(row, column).Text)))
		}
	}
	out := bufio.NewWriter(w)
	var line []byte
	for row := header; row < t.Rows; row++ {
		line = line[:0]
		for column := range widths {
			text := visible(t.at(row, column).Text)
			line = append(line, text...)
			if column < len(widths)-1 {
				line = append(line, strings.Repeat(" ", widths[column]-displayWidth(text)+gap)...)
			}
		}
		line = append(line, '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

func visible(text string) string {
	if text == "" || strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}

// displayWidth returns how many columns of a terminal the text takes.
func displayWidth(text string) int {
	columns := 0
	for _, r := range text {
		if r <= unicode.MaxASCII {
			columns++
		} else if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			columns += 2
		} else if !unicode.Is(unicode.Mn, r) {
			columns++
		}
	}
	return columns
}

// WriteCSV writes a header and one record for each row. Text that a
// spreadsheet would run as a formula gets an apostrophe before it.
func (t Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for row := header; row < t.Rows; row++ {
		for column := range record {
			record[column] = inert(t.at(row, column).Text)
		}
		if len(record) == 1 && record[0] == "" {
			// The csv package would write a blank line, which readers skip.
			out.Flush()
			if _, err := io.WriteString(w, "\"\"\n"); err != nil {
				return err
			}
		} else if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func inert(text string) string {
	const formulaStarts = "=+-@\t\r\n＝＋－＠"
	start := strings.TrimLeft(text, " ")
	if strings.IndexAny(start, formulaStarts) != 0 || isNegativeNumber(start) {
		return text
	}
	return "'" + text
}

func isNegativeNumber(text string) bool {
	return text[0] == '-' && json.Valid([]byte(text))
}

// WriteJSON writes an array with one object for each row, each on its own line.
func (t Table) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	keys := make([][]byte, len(t.Columns))
	for column, name := range t.Columns {
		keys[column] = append(appendString(nil, name), ": "...)
	}
	line := []byte("[")
	for row := range t.Rows {
		line = append(line, "\n  {"...)
		for column, key := range keys {
			if column > 0 {
				line = append(line, ", "...)
			}
			line = append(line, key...)
			if cell := t.Cell(row, column); cell.Literal {
				line = append(line, cell.Text...)
			} else {
				line = appendString(line, cell.Text)
			}
		}
		if _, err := out.Write(line); err != nil {
			return err
		}
		if line = append(line[:0], "},"...); row == t.Rows-1 {
			line[1] = '\n'
		}
	}
	if _, err := out.Write(append(line, "]\n"...)); err != nil {
		return err
	}
	return out.Flush()
}

func appendString(dst []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always has an encoding
	return append(dst, quoted...)
}
