package course

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/vtcl-go/vtcl/diag"
)

// The headings that start the parts of a lesson after its text.
const (
	exerciseHeading = "Exercise"
	hintsHeading    = "Hints"
	solutionHeading = "Solution"
)

// A page is a Markdown file, cut into the parts of a lesson.
type page struct {
	name   string
	source []byte
	title  string

	text, exercise, hints, solution section
	settings                        []*ast.HTMLBlock
	faults                          diag.List
}

// A section is a heading with the blocks after it.
type section struct {
	heading ast.Node // nil if the page lacks the section
	blocks  []ast.Node
}

func parsePage(file File) *page {
	p := &page{name: file.Name, source: []byte(file.Text)}
	current := &p.text
	for block := markdown().Parser().Parse(text.NewReader(p.source)).FirstChild(); block != nil; block = block.NextSibling() {
		switch block := block.(type) {
		case *ast.Heading:
			if next := p.sectionFor(block); next != nil {
				if next.heading != nil {
					p.errorf(p.line(block), "the lesson has a heading like this on line %d already", p.line(next.heading))
				}
				current, next.heading = next, block
				continue
			}
		case *ast.HTMLBlock:
			if isSettings(block, p.source) {
				p.settings = append(p.settings, block)
				continue
			}
		case *ast.ThematicBreak:
			if current == &p.solution {
				current = new(section) // a footer, for those who read the file itself
			}
		}
		current.blocks = append(current.blocks, block)
	}
	if p.text.heading != nil {
		p.title = plainText(p.text.heading, p.source)
	}
	return p
}

// sectionFor returns the section that a heading starts, or nil.
func (p *page) sectionFor(heading *ast.Heading) *section {
	words := plainText(heading, p.source)
	switch {
	case heading.Level == 1:
		return &p.text
	case heading.Level != 2:
		return nil
	case strings.EqualFold(words, exerciseHeading):
		return &p.exercise
	case strings.EqualFold(words, hintsHeading):
		return &p.hints
	case strings.EqualFold(words, solutionHeading):
		return &p.solution
	}
	return nil
}

// takeScript removes the block "vtcl LABEL" from a section, and returns its text
// and the line of its opening fence, which is 0 if there is no such block.
func (p *page) takeScript(s *section, heading, label string) (script string, line int) {
	if s.heading == nil {
		p.errorf(1, "the lesson has no heading \"## %s\"", heading)
		return "", 0
	}
	var rest []ast.Node
	for _, block := range s.blocks {
		code, ok := block.(*ast.FencedCodeBlock)
		switch {
		case !ok || code.Info == nil || strings.Join(strings.Fields(string(code.Info.Value(p.source))), " ") != "vtcl "+label:
			rest = append(rest, block)
		case line > 0:
			p.errorf(p.line(block), "there is a block \"vtcl %s\" on line %d already", label, line)
		default:
			script, line = string(code.Lines().Value(p.source)), p.line(block)
		}
	}
	if s.blocks = rest; line == 0 {
		p.errorf(p.line(s.heading), "this section needs a code block that opens with ```vtcl %s", label)
	}
	return script, line
}

// hintItems returns the blocks of each hint.
func (p *page) hintItems() (items [][]ast.Node) {
	for _, block := range p.hints.blocks {
		if block.Kind() != ast.KindList {
			p.errorf(p.line(block), "only a list may stand under \"## %s\"", hintsHeading)
			p.hint("start each hint with a number, and indent what belongs to it")
			continue
		}
		for _, item := range children(block) {
			items = append(items, children(item))
		}
	}
	return items
}

func children(parent ast.Node) (nodes []ast.Node) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		nodes = append(nodes, n)
	}
	return nodes
}

func (p *page) line(block ast.Node) int { return p.lineAt(max(block.Pos(), 0)) }

func (p *page) lineAt(offset int) int { return 1 + bytes.Count(p.source[:offset], []byte("\n")) }

func (p *page) errorf(line int, format string, args ...any) {
	p.faults = append(p.faults, diag.Errorf(diag.Position{File: p.name, Line: line}, codeBadLesson, format, args...))
}

// hint adds to the latest fault.
func (p *page) hint(text string) { p.faults[len(p.faults)-1].Hint = text }
