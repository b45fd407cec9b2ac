package doctest

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// Links returns an error for each link or image of a page that leads to a file
// or a heading which is not there. It does not follow links to other sites.
func Links(page string) error {
	targets, _, err := outline(page)
	problems := []error{err}
	for _, target := range targets {
		if err := follow(page, target); err != nil {
			problems = append(problems, fmt.Errorf("%s: link to %s: %w", page, target, err))
		}
	}
	return errors.Join(problems...)
}

func follow(page, target string) error {
	address, err := url.Parse(target)
	if err != nil || address.IsAbs() {
		return err
	}
	if address.Path != "" {
		page = filepath.Join(filepath.Dir(page), filepath.FromSlash(address.Path))
	}
	if _, err := os.Stat(page); err != nil || address.Fragment == "" {
		return err
	}
	_, anchors, err := outline(page)
	if err == nil && !slices.Contains(anchors, address.Fragment) {
		return errors.New("there is no such heading")
	}
	return err
}

// outline returns where a page links to, and the anchors of its headings.
func outline(page string) (targets, anchors []string, err error) {
	source, err := os.ReadFile(page)
	if err != nil {
		return nil, nil, err
	}
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	walk(document, func(node ast.Node) {
		switch node := node.(type) {
		case *ast.Link:
			targets = append(targets, string(node.Destination))
		case *ast.Image:
			targets = append(targets, string(node.Destination))
		case *ast.Heading:
			anchors = append(anchors, anchorOf(string(node.Lines().Value(source))))
		}
	})
	return targets, anchors, nil
}

// anchorOf follows GitHub's rule.
func anchorOf(heading string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case unicode.IsLetter(r), unicode.IsDigit(r), r == '-', r == '_':
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}
