package syntax

import "github.com/vtcl-go/vtcl/internal/scan"

// habit returns the hint for a token that shows a beginner's guess at the
// language, or a habit from another one. It is empty for any other mistake.
func (p *parser) habit(at int, wanted string) string {
	before := at - 1
	switch {
	case at == 0 && p.is(at, "<"):
		return "this looks like XML; a command takes its script first, and then the models"
	case p.is(at, ":") && p.is(at+1, ":"):
		return `the parts of a name are joined by ".", as in package.Enum.LITERAL`
	case wanted == `"with"` && p.is(at, "do"):
		return "choose and forall need a condition: ... with find p(...) do"
	case p.is(at, "#") && wanted == `";"` && !p.startsLine(at):
		return "only find can count: put the constraint into a pattern, and write find p(...) # N"
	case p.is(at, "#") && wanted != `";"`:
		return "a comment starts with //"
	case p.is(before, "#") && p.kind(at) == scan.Number:
		return "count into a variable, and test that: # N; check(N == " + p.text(at) + ");"
	case p.is(before, "neg") && p.kind(at) == scan.Name && p.is(at+1, "("):
		return "neg takes a pattern: write neg find p(...), or put the constraint into neg pattern p(...) = { ... }"
	case wanted == describe[claim]() && p.is(before, "not"), wanted == `"}"` && p.is(at, "!") && p.is(at+1, "find"):
		return "in a pattern, write: neg find p(...);"
	case wanted == describe[claim]() && p.is(at, "<", "<=", ">", ">="):
		return "a pattern compares values inside check(...)"
	case p.is(before, "precondition", "postcondition") && p.is(at, "{"):
		return "write: " + p.text(before) + " pattern NAME(PARAMETERS) = { ... }"

	case wanted == describe[arguments]() && p.is(before, "apply"):
		return "a gtrule runs in a choose or forall: choose ... with apply " + p.text(at) + "(...) do skip;"
	case wanted == describe[arguments]() && p.is(before-1, "iterate") && (p.is(at, ",", "with") || p.is(before, "with")):
		return "iterate repeats a statement: iterate choose ... with ... do ..."
	case wanted == `"do"` && p.is(at, ";"):
		return "if there is nothing more to do, write: do skip;"
	case wanted == `"in"` && p.is(at, ";"):
		return "let declares for the one statement after it: let X = ... in seq { ... }"
	case wanted == describe[member]() && p.is(at, "else"):
		return elseHint
	case wanted == `"("` && p.is(before, "new"), wanted == `";"` && p.is(at, "in") && p.afterCall(at, "new"):
		return "write: new(Type(V) in Parent);"
	case wanted == `";"` && p.is(at, "=") && p.afterCall(at, "value"):
		return "to change a value, write: setValue(Element, Value);"
	case wanted == `")"` && (p.kind(before) == scan.String && p.kind(at) == scan.Name || p.kind(at) == scan.String):
		return `join the parts of a text with "+"`
	}
	return ""
}

const elseHint = `"else" follows the one statement of an if or try; put several in seq { ... }`

// afterCall reports whether a call of a word ends just before token end.
func (p *parser) afterCall(end int, word string) bool {
	depth := 0
	for i := end - 1; i > 0 && (depth > 0 || p.is(i, ")")); i-- {
		if p.is(i, ")") {
			depth++
		} else if p.is(i, "(") {
			if depth--; depth == 0 {
				return p.is(i-1, word)
			}
		}
	}
	return false
}
