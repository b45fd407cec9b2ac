package store

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/diag"
)

// maxQuotedLine is the length of the longest line that is searched past.
const maxQuotedLine = 1 << 20

// fileError words an error of the file system as a diagnostic. It returns any
// other error as it is.
func fileError(err error, path string, code diag.Code, verb string) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return diag.Errorf(diag.Position{File: path}, code, "cannot %s the file: %v", verb, failure.Err)
	}
	return err
}

func (s *Store) quoteError(err error) error {
	_ = s.quote(diag.From(err)) // it changes them in place
	return err
}

// quote adds their source lines to diagnostics. A stream has forgotten them, so
// it goes back to the files.
func (s *Store) quote(problems diag.List) diag.List {
	byFile := map[string]map[int]diag.List{}
	for _, problem := range problems {
		if pos := problem.Pos; problem.Source == "" && pos.Line > 0 && !s.noFiles {
			if byFile[pos.File] == nil {
				byFile[pos.File] = map[int]diag.List{}
			}
			byFile[pos.File][pos.Line] = append(byFile[pos.File][pos.Line], problem)
		}
	}
	for path, byLine := range byFile {
		quoteFile(path, byLine)
	}
	return problems
}

func quoteFile(path string, byLine map[int]diag.List) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return
	}
	f, err := os.Open(path)
	if err != nil {
		return
	}
	defer f.Close() //nolint:errcheck // only read
	lines := bufio.NewScanner(f)
	lines.Buffer(nil, maxQuotedLine)
	for number := 1; len(byLine) > 0 && lines.Scan(); number++ {
		for _, problem := range byLine[number] {
			// A line in another encoding is better left out than garbled.
			if line := lines.Text(); utf8.ValidString(line) && !strings.ContainsAny(line, "\x00\r") {
				problem.Source = strings.TrimPrefix(line, "\uFEFF")
			}
		}
		delete(byLine, number)
	}
}
