package course

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/vtcl-go/vtcl/internal/suggest"
)

const settingsHint = "write the lines \"<!-- check\", \"models: a.vtml, b.vtml\" and \"-->\" under the exercise"

// isSettings reports whether a block is a comment whose first line is "<!-- check".
func isSettings(block *ast.HTMLBlock, source []byte) bool {
	first := block.Lines().At(0)
	return strings.Join(strings.Fields(string(first.Value(source))), "") == "<!--check"
}

// A setting is a line "key: value, value".
type setting struct {
	page   *page
	line   int
	key    string
	values []string
}

// readSettings takes in the comment that says how the lesson is checked.
func (l *Lesson) readSettings(p *page, dir folder) {
	if len(p.settings) == 0 {
		p.errorf(1, "the lesson does not say how it is checked")
		p.hint(settingsHint)
		return
	}
	seen := map[string]bool{}
	for _, s := range p.settingLines() {
		if seen[s.key] {
			p.errorf(s.line, "%s is set twice", s.key)
			p.hint("list all values on one line, with commas")
			continue
		}
		seen[s.key] = true
		l.apply(s, dir)
	}
	if !seen["models"] {
		p.errorf(p.line(p.settings[0]), "the check names no models")
		p.hint(settingsHint)
	}
}

func (p *page) settingLines() (settings []setting) {
	for _, block := range p.settings {
		for i, text := range strings.Split(rawText(block, p.source), "\n")[1:] {
			text, _, _ = strings.Cut(text, "-->")
			key, list, _ := strings.Cut(text, ":")
			s := setting{page: p, line: p.line(block) + 1 + i, key: strings.TrimSpace(key)}
			for value := range strings.SplitSeq(list, ",") {
				if value = strings.TrimSpace(value); value != "" {
					s.values = append(s.values, value)
				}
			}
			if len(s.values) > 0 {
				settings = append(settings, s)
			} else if strings.TrimSpace(text) != "" {
				p.errorf(s.line, "expected a setting of the form \"key: value\", or the \"-->\" that ends the check")
			}
		}
	}
	return settings
}

func (l *Lesson) apply(s setting, dir folder) {
	switch s.key {
	case "models":
		models := s.files(dir)
		l.Model, l.hidden = models[0], models[1:]
	case "metamodels":
		l.Metamodels = s.files(dir)
	case "order":
		order := strings.Join(s.values, ", ")
		if l.fixedOrder = order == "fixed"; !l.fixedOrder && order != "any" {
			s.unknown("order", order, []string{"any", "fixed"})
		}
	case "uses":
		l.uses = s.constructs()
	default:
		s.unknown("setting", s.key, []string{"models", "metamodels", "order", "uses"})
	}
}

// files returns one file for each value, even if it cannot be read.
func (s setting) files(dir folder) []File {
	files := make([]File, len(s.values))
	for i, name := range s.values {
		var err error
		if !fs.ValidPath(path.Clean(name)) {
			s.page.errorf(s.line, "%s is outside the folder of the course", name)
		} else if files[i], err = dir.read(path.Clean(name)); err != nil {
			s.page.errorf(s.line, "cannot read %s: %v", name, err)
			if strings.Contains(name, " ") {
				s.page.hint("put commas between the names of files")
			}
		}
	}
	return files
}

func (s setting) constructs() (chosen []construct) {
	all := constructs()
	var words []string
	for _, c := range all {
		words = append(words, c.word)
	}
	for _, word := range s.values {
		if i := slices.Index(words, word); i >= 0 {
			chosen = append(chosen, all[i])
		} else {
			s.unknown("construct", word, words)
		}
	}
	return chosen
}

func (s setting) unknown(kind, word string, known []string) {
	s.page.errorf(s.line, "unknown %s %q", kind, word)
	s.page.hint(cmp.Or(suggest.Hint(word, known), "it is one of "+strings.Join(known, ", ")))
}
