package doctest

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

type kind int

const (
	programExample kind = iota
	consoleExample
	fileExample
	strayOutput
)

type example struct {
	kind   kind
	line   int // of the opening fence
	text   string
	output string // of a program
	fails  bool   // of a console
	file   string // of a file
}

// parse returns the examples of a page, in order.
func parse(source []byte) []example {
	var examples []example
	var program ast.Node // the block of the latest example, if that is a program
	for _, block := range labelledBlocks(source) {
		words := strings.Fields(string(block.Info.Value(source)))
		e := example{
			line:  1 + bytes.Count(source[:block.Info.Segment.Start], []byte("\n")),
			text:  string(block.Lines().Value(source)),
			fails: slices.Contains(words, "fails"),
			file:  option(words, "file="),
		}
		switch {
		case slices.Contains(words, "skip"):
			continue
		case e.file != "":
			e.kind = fileExample
		case words[0] == "vtcl":
			e.kind, program = programExample, block
		case words[0] == "console":
			e.kind = consoleExample
		case words[0] != "output":
			continue
		case program != nil && block.PreviousSibling() == program:
			examples[len(examples)-1].output = e.text
			continue
		default:
			e.kind = strayOutput
		}
		examples = append(examples, e)
	}
	return examples
}

// labelledBlocks returns the fenced code blocks that name a language.
func labelledBlocks(source []byte) []*ast.FencedCodeBlock {
	var blocks []*ast.FencedCodeBlock
	walk(goldmark.DefaultParser().Parse(text.NewReader(source)), func(node ast.Node) {
		if block, ok := node.(*ast.FencedCodeBlock); ok && block.Info != nil {
			blocks = append(blocks, block)
		}
	})
	return blocks
}

func walk(node ast.Node, visit func(ast.Node)) {
	visit(node)
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		walk(child, visit)
	}
}

func option(words []string, prefix string) string {
	for _, word := range words {
		if value, ok := strings.CutPrefix(word, prefix); ok {
			return value
		}
	}
	return ""
}
