package syntax

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"

	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/wording"
)

// describe returns what a user calls a production.
func describe[P any]() string { return describeSymbol(reflect.TypeFor[P]().Name()) }

// describeSymbol does so for a production or a <token>, by its name.
func describeSymbol(name string) string {
	name = strings.TrimSuffix(name[strings.LastIndexByte(name, '.')+1:], "]") // lazy[path.name]
	switch strings.ToLower(name) {
	case "header":
		return `"machine"`
	case "member", "memberkind":
		return "a rule, pattern, gtrule or asmfunction"
	case "stmt":
		return "a statement"
	case "term", "operand", "primary":
		return "a term"
	case "variable", "param", "letdef", "quantified":
		return "a variable"
	case "typename":
		return "a type"
	case "condition", "negation", "pattern":
		return `"find" or "pattern"`
	case "body", "block":
		return `"{"`
	case "arguments":
		return `"("`
	case "claim":
		return `"(", "=" or "=/="`
	case "shape":
		return `"/" or "("`
	case "settingvalue":
		return "a name, a string or a number"
	case "<number>":
		return "a number"
	}
	return "a name"
}

// explain words an error of participle. The production that failed starts at
// token start and is described by wanted.
func (p *parser) explain(err error, start int, wanted string) {
	if errors.Is(err, participle.NextMatch) {
		p.unexpected(start, wanted)
		return
	}
	failure, ok := errors.AsType[*participle.UnexpectedTokenError](err)
	if !ok { // the only other error is participle's own bound on repetitions
		p.log.Errorf(p.tokenSpan(start), report.ScriptTooLarge, "this member has too many parts").Hint("split it into several")
		return
	}
	at, _ := slices.BinarySearchFunc(p.tokens, failure.Unexpected.Pos.Offset, func(t scan.Token, offset int) int {
		return cmp.Compare(int(t.Start), offset)
	})
	if word := p.researchKeyword(start, at); word >= 0 {
		at = word
	}
	p.unexpected(at, expectation(failure))
}

// expectation describes the first symbol of the EBNF that participle gives for
// the rest of the sequence that failed.
func expectation(failure *participle.UnexpectedTokenError) string {
	message := failure.Message()
	const opening = " (expected "
	rest := strings.TrimLeft(message[strings.LastIndex(message, opening)+len(opening):], "(")
	if literal, err := strconv.QuotedPrefix(rest); err == nil {
		return literal
	}
	return describeSymbol(rest[:max(0, strings.IndexAny(rest, " )"))])
}

// researchKeyword returns the index of a when, cdrule or guard that starts
// the statement in which token at lies, or -1.
func (p *parser) researchKeyword(start, at int) int {
	for i := at; i >= start; i-- {
		if p.isResearchKeyword(i) {
			return i
		}
		if i < at && p.is(i, ";", "{", "}") {
			break
		}
	}
	return -1
}

func (p *parser) isResearchKeyword(i int) bool {
	return p.is(i, "when", "cdrule", "guard") && p.mayStartStatement(i) || p.is(i, "cdrule") && p.kind(i+1) == scan.Name
}

// unexpected reports the token at index at, in whose place wanted should be.
func (p *parser) unexpected(at int, wanted string) report.Entry {
	here := p.tokenSpan(at)
	switch {
	case p.kind(at) == scan.Invalid:
		return p.invalid(at)
	case p.isResearchKeyword(at):
		return p.log.Errorf(here, report.NotSupported, "%s is not supported: it was a research extension of VIATRA2", p.text(at)).
			Hint("to react to changes, put @Trigger on a gtrule")
	case p.kind(at) == scan.EOF:
		return p.log.Errorf(p.after(at-1), report.UnexpectedEnd, "expected %s, but the text ends here", wanted)
	case wanted == `";"` && (p.startsLine(at) || p.is(at, "}", "else")):
		return p.log.Errorf(p.after(at-1), report.Syntax, `expected ";" after %s`, p.quote(at-1))
	}
	habit := p.habit(at, wanted)
	if what, hint := p.strayWord(at, wanted); hint != "" && habit == "" {
		return p.log.Errorf(p.tokenSpan(at-1), report.Syntax, "expected %s, found %s", what, p.quote(at-1)).Hint(hint)
	}
	return p.log.Errorf(here, report.Syntax, "expected %s, found %s", wanted, p.quote(at)).Hint(cmp.Or(habit, p.hint(at, wanted)))
}

// strayWord blames the word before token at, if that starts a statement or a
// constraint and is no keyword and no call. If not, the hint is empty.
func (p *parser) strayWord(at int, wanted string) (what, hint string) {
	word := at - 1
	switch {
	case p.kind(word) != scan.Name || !p.mayStartStatement(word):
		return "", ""
	case wanted == describe[claim]() && p.kind(at) == scan.Name:
		return "a constraint", suggest.Hint(p.text(word), []string{"find", "neg", "check"})
	case wanted != describe[arguments]() || p.is(word, "if", "new", "check"):
		return "", ""
	case p.is(at, "="):
		hint = "to assign, write: update " + p.text(word) + " = ...;"
	case p.is(word, "else"):
		hint = elseHint
	default:
		hint = suggest.Hint(p.text(word), strings.Fields("update call seq parallel random let choose forall try iterate skip fail"))
	}
	return describe[stmt](), hint
}

func (p *parser) mayStartStatement(i int) bool {
	return p.is(i-1, "", ";", "{", "}", ")", "=", "do", "in", "else", "try", "iterate")
}

func (p *parser) hint(at int, wanted string) string {
	isMember := wanted == describe[member]()
	switch {
	case p.is(at, "{") && (wanted == describe[stmt]() || wanted == `"}"`):
		return "a block starts with seq, parallel or random: seq { ... }"
	case wanted == describe[claim]() && p.is(at, "==", "!="):
		return `a pattern compares elements with "=" and "=/=", and values inside check(...)`
	case wanted == `")"` && p.is(at, "=", "=/="):
		return `a term compares with "==" and "!="`
	case wanted == `"}"` && p.isMemberKeyword(p.skipModifiers(at)):
		return "a block of the member before this one is still open"
	case wanted == `"machine"` && p.isMemberKeyword(p.skipModifiers(at)):
		return "members go inside a machine: machine NAME { ... }"
	case isMember && p.is(at, "}"):
		return `there is a "}" too many here or above`
	case isMember && p.is(at, "import", "namespace"):
		return "put it at the top of the file, before the machine"
	case isMember && p.kind(at) == scan.Name:
		return cmp.Or(suggest.Hint(p.text(at), []string{"rule", "pattern", "gtrule", "asmfunction", "shareable"}),
			"a rule is one statement; put several in seq { ... }")
	case wanted == `"}"` && p.kind(at) == scan.Name:
		return suggest.Hint(p.text(at), []string{"postcondition", "action"})
	case p.kind(at) == scan.Name && strings.Count(wanted, `"`) == 2:
		return suggest.Hint(p.text(at), []string{strings.Trim(wanted, `"`)})
	}
	return ""
}

// invalid reports text that is no token.
func (p *parser) invalid(at int) report.Entry {
	here, text := p.tokenSpan(at), p.text(at)
	switch {
	case strings.HasPrefix(text, "/*"):
		return p.log.Errorf(p.span(here.Start, here.Start+2), report.UnexpectedEnd, `this comment has no closing "*/"`)
	case text[0] == '"':
		return p.log.Errorf(here, report.BadLiteral, "this string does not end on its line").Hint(`write a line break as \n`)
	case strings.Contains(text, "'"):
		return p.log.Errorf(here, report.BadLiteral, "this quoted name does not end on its line")
	case '0' <= text[0] && text[0] <= '9':
		return p.log.Errorf(here, report.BadLiteral, "%s is not a number", p.quote(at)).
			Hint("a name that starts with a digit needs single quotes")
	case text == ".":
		return p.log.Errorf(here, report.Syntax, `"." must stand between two names`)
	}
	d := p.log.Errorf(here, report.Syntax, "unexpected character %s", p.quote(at))
	switch text {
	case "“", "”", "„":
		d.Hint(`strings take straight quotes: "text"`)
	case "&", "|":
		d.Hint("did you mean " + text + text + "?")
	}
	return d
}

func (p *parser) startsLine(i int) bool {
	return i > 0 && strings.Contains(p.src.Text[p.tokens[i-1].End:p.tokens[i].Start], "\n")
}

// quote returns a token as a message shows it.
func (p *parser) quote(i int) string {
	const longest = 40
	if p.kind(i) == scan.String {
		return "a string"
	}
	return strconv.Quote(wording.Clip(p.text(i), longest))
}
