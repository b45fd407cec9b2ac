package format

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/internal/scan"
)

// A printer turns the tokens of a script into layout items, in order, with the
// comments between them. Callers only say what goes between tokens.
type printer struct {
	src      string
	tokens   []scan.Token
	partner  []int // for each "(", the index of its ")"
	comments []scan.Token

	next    int  // the index of the token to print
	printed int  // the offset up to which the source has been printed
	gap     item // what goes before the next token
	gapSet  bool
	opens   int  // the groups that open at the next token
	spaced  bool // the gap may keep a blank line of the source
	items   []item
}

func newPrinter(src string) *printer {
	p := &printer{src: src}
	p.tokens, p.comments = scan.Tokens(src)
	p.partner = make([]int, len(p.tokens))
	var open []int
	for i := range p.tokens {
		switch p.text(i) {
		case "(":
			open = append(open, i)
		case ")":
			p.partner[open[len(open)-1]], open = i, open[:len(open)-1]
		}
	}
	return p
}

func (p *printer) text(i int) string { return p.src[p.tokens[i].Start:p.tokens[i].End] }

func (p *printer) offset() int { return int(p.tokens[p.next].Start) }

// open starts a group at the next token. The gap before that is outside it.
func (p *printer) open() { p.opens++ }

func (p *printer) close() { p.items = append(p.items, item{kind: closeGroup}) }

// before sets the gap before the next token to a space or a line end.
func (p *printer) before(kind itemKind, indent int8) {
	p.gap, p.gapSet, p.spaced = item{kind, indent, " "}, true, false
}

// tight leaves no gap before the next token.
func (p *printer) tight() { p.gap, p.gapSet = item{glue, continuation, ""}, true }

// line starts a line, after a blank one if the source has any.
func (p *printer) line(indent int8) {
	p.before(newline, indent)
	p.spaced = true
}

// token prints the next token, after the comments that come before it.
func (p *printer) token() {
	if !p.gapSet {
		p.gap = p.usualGap()
	}
	for len(p.comments) > 0 && int(p.comments[0].Start) < p.offset() {
		p.commentLine()
	}
	if p.closesBlock() {
		p.spaced = false
	}
	p.putGap(p.offset())
	for ; p.opens > 0; p.opens-- {
		p.items = append(p.items, item{kind: openGroup})
	}
	p.add(text, tokenText(p.src, p.tokens[p.next]))
	p.printed = int(p.tokens[p.next].End)
	p.next++
	p.gapSet, p.spaced = false, false
}

func (p *printer) add(kind itemKind, s string) { p.items = append(p.items, item{kind: kind, text: s}) }

func (p *printer) closesBlock() bool { return p.text(p.next) == "}" }

// putGap emits the gap before what is at an offset.
func (p *printer) putGap(offset int) {
	if len(p.items) == 0 {
		return
	}
	gap := p.gap
	if p.spaced && hasBlankLine(p.src[p.printed:offset]) {
		gap.kind = blankLine
	}
	p.items = append(p.items, gap)
}

// commentLine prints the comments that share a line with the next one.
func (p *printer) commentLine() {
	n, end := 1, p.offset()
	for ; n < len(p.comments) && int(p.comments[n].Start) < end; n++ {
		if p.hasLineEnd(int(p.comments[n-1].End), int(p.comments[n].Start)) {
			end = int(p.comments[n].Start)
			break
		}
	}
	run := p.comments[:n]
	p.comments = p.comments[n:]
	start, stop := int(run[0].Start), int(run[n-1].End)
	texts := make([]string, n)
	for i, c := range run {
		texts[i] = trimLines(p.src[c.Start:c.End])
	}
	switch words := strings.Join(texts, " "); {
	case !p.hasLineEnd(stop, end) && !p.closesBlock() && p.tokens[p.next].Kind != scan.EOF:
		p.inlineComment(start, words)
	case len(p.items) > 0 && !p.hasLineEnd(p.printed, start):
		p.add(remark, " "+words)
		p.gap.kind = max(p.gap.kind, p.forcedBreak())
	default:
		p.ownLineComment(start, words)
	}
	p.printed = stop
}

// forcedBreak returns the least that follows a comment at the end of a line.
func (p *printer) forcedBreak() itemKind {
	if p.gap.kind == opening {
		return opening
	}
	return newline
}

// inlineComment prints a comment that the next token follows on its line.
func (p *printer) inlineComment(start int, words string) {
	after := item{glue, p.gap.indent, " "}
	if p.gap.kind == glue && p.gap.text == "" && p.next > 0 {
		if next := p.text(p.next); next == "," || next == ";" || next == ")" {
			after.text = ""
		}
		if p.text(p.next-1) != "(" {
			p.gap.text = " "
		}
	}
	p.putGap(start)
	p.add(text, words)
	p.gap, p.spaced = after, false
}

func (p *printer) ownLineComment(start int, words string) {
	after := item{kind: newline, indent: p.gap.indent}
	p.gap.kind = max(p.gap.kind, p.forcedBreak())
	if p.closesBlock() {
		p.gap.indent += nested
		p.spaced = p.gap.kind != opening
	}
	p.putGap(start)
	if body, ok := outdent(words, p.src[strings.LastIndexByte(p.src[:start], '\n')+1:start]); ok {
		p.add(comment, body)
	} else {
		p.add(remark, words)
	}
	p.gap, p.spaced = after, true
}

func (p *printer) hasLineEnd(from, to int) bool { return strings.Contains(p.src[from:to], "\n") }

func hasBlankLine(between string) bool {
	lines := strings.Split(between, "\n")
	return len(lines) > 2 && slices.ContainsFunc(lines[1:len(lines)-1], func(line string) bool { return strings.TrimSpace(line) == "" })
}

// outdent takes a margin off each line after the first, if all of them have it.
func outdent(s, margin string) (string, bool) {
	lines := strings.Split(s, "\n")
	for i := 1; i < len(lines); i++ {
		line, ok := strings.CutPrefix(lines[i], margin)
		if !ok && line != "" {
			return "", false
		}
		lines[i] = line
	}
	return strings.Join(lines, "\n"), true
}

func trimLines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRightFunc(line, unicode.IsSpace)
	}
	return strings.Join(lines, "\n")
}

// tokenText returns a token with no space around the dots of a name.
func tokenText(src string, t scan.Token) string {
	written := src[t.Start:t.End]
	if t.Kind != scan.Name || !strings.ContainsFunc(written, unicode.IsSpace) {
		return written
	}
	var parts []string
	scan.Segments(written, func(start, end int) { parts = append(parts, written[start:end]) })
	return strings.Join(parts, ".")
}
