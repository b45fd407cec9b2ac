package course

import (
	"bytes"
	"html"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"
)

// markdown returns CommonMark with tables. Its HTML has no markup from the
// source and no inline styles, and loads nothing.
func markdown() goldmark.Markdown {
	const beforeGoldmarks = 100
	return goldmark.New(
		goldmark.WithExtensions(extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
		goldmark.WithRendererOptions(renderer.WithNodeRenderers(util.Prioritized(inert{}, beforeGoldmarks))),
	)
}

func (p *page) html(blocks []ast.Node) string {
	var out strings.Builder
	render := markdown().Renderer()
	for _, block := range blocks {
		if err := render.Render(&out, p.source, block); err != nil {
			p.errorf(p.line(block), "cannot show this: %v", err)
		}
	}
	return out.String()
}

// inert renders the nodes that could run code, or that name a file which the
// page does not serve.
type inert struct{}

func (inert) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	r.Register(ast.KindHTMLBlock, renderMarkup)
	r.Register(ast.KindRawHTML, renderMarkup)
	r.Register(ast.KindLink, renderLink)
	r.Register(ast.KindAutoLink, renderLink)
	r.Register(ast.KindImage, nil) // which leaves its description
}

// renderMarkup shows HTML as text, and leaves out comments.
func renderMarkup(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
	markup := rawText(n, source)
	if rest, isComment := strings.CutPrefix(strings.TrimSpace(markup), "<!--"); isComment {
		_, markup, _ = strings.Cut(rest, "-->")
	}
	if !entering || markup == "" {
		return ast.WalkContinue, nil
	}
	if markup = html.EscapeString(markup); n.Type() == ast.TypeBlock {
		markup = "<p>" + strings.TrimSpace(markup) + "</p>\n"
	}
	_, err := w.WriteString(markup)
	return ast.WalkContinue, err
}

// renderLink keeps a link to the web, and of any other only the words.
func renderLink(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
	var address, label []byte
	switch n := n.(type) {
	case *ast.Link:
		address = n.Destination
	case *ast.AutoLink:
		address, label = n.URL(source), n.Label(source)
	}
	var opening, markup string
	if bytes.HasPrefix(address, []byte("https://")) || bytes.HasPrefix(address, []byte("http://")) {
		opening = `<a href="` + html.EscapeString(string(util.URLEscape(address, true))) + `" target="_blank" rel="noopener noreferrer">`
		markup = "</a>"
	}
	if entering {
		markup = opening + html.EscapeString(string(label))
	}
	_, err := w.WriteString(markup)
	return ast.WalkContinue, err
}

// rawText returns the source of an HTML block or tag.
func rawText(n ast.Node, source []byte) string {
	if tag, ok := n.(*ast.RawHTML); ok {
		return string(tag.Segments.Value(source))
	}
	markup := string(n.Lines().Value(source))
	if block, ok := n.(*ast.HTMLBlock); ok && block.HasClosure() {
		markup += string(block.ClosureLine.Value(source))
	}
	return markup
}

// plainText returns the words of a node without their formatting.
func plainText(n ast.Node, source []byte) string {
	switch n := n.(type) {
	case *ast.Text:
		if n.IsRaw() {
			return string(n.Value(source))
		}
		return html.UnescapeString(string(util.UnescapePunctuations(n.Value(source))))
	case *ast.RawHTML:
		return rawText(n, source)
	}
	var words strings.Builder
	for _, child := range children(n) {
		words.WriteString(plainText(child, source))
	}
	return words.String()
}
