package lsp

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/internal/scan"
)

// A context follows the tokens of a member as far as the cursor, to learn what
// may come next. It refuses nothing: the text is half written.
type context struct {
	frames   []*frame // the machine, and then the open brackets
	previous string   // the last token
	closed   *frame   // the bracket that the last token has closed, if it has
	operand  bool     // the last token can end a term
}

// A frame is the inside of a pair of brackets.
type frame struct {
	holds    content
	head     string // the token before a "("
	within   *frame // the block around a "("
	argument int    // the commas so far
	// The variables in sight: those that last as long as the frame or its current
	// member, and those that end with the current statement.
	lasting, passing []string

	defines   string   // the keyword of the member or pattern that is being defined here
	signature []string // its parameters
	equals    int      // the "=" since its keyword, the first of which starts its body
	binder    string   // the let, choose or forall whose head is not complete
}

type content uint8

const (
	members content = iota
	parameterList
	arguments
	constraints
	ruleParts
	statements
	entries
)

func newContext() *context { return &context{frames: []*frame{{holds: members}}} }

func (c *context) top() *frame { return c.frames[len(c.frames)-1] }

// block returns the innermost frame that is not in round brackets.
func (c *context) block() *frame { return cmp.Or(c.top().within, c.top()) }

// step takes the token at an index.
func (c *context) step(ws words, i int) {
	text, top := ws.text(i), c.top()
	if c.endsStatement() && text != "else" && text != ";" {
		top.passing = nil
	}
	c.closed, c.operand = nil, false
	switch text {
	case "(":
		c.openRound(ws.text(i - 2))
	case "{":
		c.closeRound()
		c.openCurly()
	case ")":
		if top != c.block() {
			c.close()
			c.operand = true
		}
	case "}":
		c.closeRound()
		c.close()
	case ";":
		c.closeRound()
		c.top().binder = ""
	case ",":
		top.argument++
	case "=":
		top.equals++
	default:
		c.word(ws, i)
	}
	c.previous = text
}

func (c *context) word(ws words, i int) {
	text, top := ws.text(i), c.top()
	switch text {
	case "rule", "pattern", "gtrule", "asmfunction":
		if top.defines, top.signature, top.equals = text, nil, 0; top.holds == members {
			top.lasting = nil
		}
	case "let", "choose", "forall":
		top.binder = text
	case "do":
		top.binder = ""
	case "in":
		if top.binder == "let" {
			top.binder = ""
		}
	case "with", "below", "xor", "find", "apply", "neg", "else", "try", "iterate", "update", "call":
	default:
		kind := ws[i].kind
		c.operand = kind == scan.Name || kind == scan.String || kind == scan.Number
		if isVariable(ws, i) && c.previous != ":" && !isDefinition(c.previous) {
			c.see(text)
		}
	}
}

func isVariable(ws words, i int) bool {
	return ws[i].kind == scan.Name && ws.text(i) != "_" && scan.IsVariable(ws.text(i)) &&
		ws.text(i+1) != "(" && ws.text(i-1) != "@" && calledKind(ws.text(i-1)) == ""
}

func isDefinition(word string) bool {
	return word == "rule" || word == "pattern" || word == "gtrule" || word == "asmfunction"
}

// see notes a variable. One that is used is as good as declared.
func (c *context) see(name string) {
	block, inSignature := c.block(), c.top().holds == parameterList
	if inSignature {
		block.signature = append(block.signature, name)
	}
	if inSignature || block.holds == constraints || block.holds == ruleParts {
		block.lasting = append(block.lasting, name)
	} else {
		block.passing = append(block.passing, name)
	}
}

func (c *context) openRound(keyword string) {
	f := &frame{holds: arguments, head: c.previous, within: c.block()}
	if isDefinition(keyword) {
		f.holds = parameterList
	}
	c.frames = append(c.frames, f)
}

func (c *context) openCurly() {
	outer, f := c.top(), &frame{holds: statements}
	switch {
	case c.previous == "action" || c.previous == "seq" || c.previous == "parallel" || c.previous == "random":
	case outer.defines == "pattern":
		f.holds, f.lasting = constraints, slices.Clone(outer.signature)
	case outer.defines == "gtrule":
		f.holds = ruleParts
	case outer.defines == "asmfunction":
		f.holds = entries
	case outer.holds == members && outer.defines == "": // the machine's own
		return
	}
	c.frames = append(c.frames, f)
}

func (c *context) close() {
	if len(c.frames) > 1 {
		c.closed, c.frames = c.top(), c.frames[:len(c.frames)-1]
	}
}

// closeRound ends the round brackets that were left open.
func (c *context) closeRound() {
	for block := c.block(); c.top() != block; {
		c.frames = c.frames[:len(c.frames)-1]
	}
}

func (c *context) endsStatement() bool { return c.previous == ";" || c.previous == "}" }

// variables returns those in sight. A pattern's body sees none around it.
func (c *context) variables() []string {
	var names []string
	for _, f := range slices.Backward(c.frames) {
		names = append(names, f.lasting...)
		if f != c.top() || !c.endsStatement() {
			names = append(names, f.passing...)
		}
		if f.holds == constraints {
			break
		}
	}
	return sortedSet(names)
}

// place returns what the next word can be. It is empty for a new name.
func (c *context) place() place {
	switch c.previous {
	case "@":
		return atAnnotation
	case "import":
		return atImport
	case ":":
		return atType
	case "find":
		return atPattern
	case "call":
		return atRule
	case "apply":
		return atGTRule
	case "update":
		return atUpdate
	case "neg", "precondition", "postcondition":
		return atPatternDefinition
	case "shareable":
		return atShareable
	case "choose", "forall":
		return atQuantifier
	case "with":
		return atCondition | atTerm
	case "namespace", "machine", "rule", "pattern", "gtrule", "asmfunction", "let", "out", "inout", "or":
		return 0
	}
	var also place
	if c.closed != nil && c.closed.holds == constraints {
		also = afterBody
	}
	switch top := c.top(); top.holds {
	case members:
		if top.defines == "rule" && top.equals > 0 && !c.endsStatement() {
			return c.placeInRule()
		} else if top.defines == "rule" && top.equals > 0 {
			also = afterStatement
		}
		return atMember | also
	case parameterList:
		return c.placeInSignature()
	case arguments:
		return c.placeInArguments()
	case constraints:
		return c.placeInPattern() | also
	case ruleParts:
		return atRulePart | also
	case entries:
		return atTerm
	}
	return c.placeInRule()
}

func (c *context) placeInSignature() place {
	switch defines := c.block().defines; {
	case defines == "asmfunction":
		return atType
	case defines != "pattern" && (c.previous == "(" || c.previous == ","):
		return atDirection
	}
	return 0
}

func (c *context) placeInArguments() place {
	top := c.top()
	first := c.previous == "(" || c.previous == ","
	switch {
	case c.operand:
		return afterOperand
	case !first:
	case top.head == "new":
		return atCreation
	case top.head == "log" && top.argument == 0:
		return atLogLevel
	case top.head == "delete" && top.argument == 0:
		return atDeletion | atTerm
	case top.head == "delete":
		return atDeleteOption
	case top.head == "copy" && top.argument == 3:
		return atCopyOption
	}
	return atTerm
}

func (c *context) placeInPattern() place {
	switch {
	case c.previous == "{" || c.endsStatement():
		return atConstraint
	case c.operand:
		return afterEntity
	}
	return atTerm
}

func (c *context) placeInRule() place {
	binder := c.top().binder
	switch {
	case c.endsStatement():
		return atStatement | afterStatement
	case c.closed != nil && c.closed.head == "if":
		return atStatement
	case c.operand:
		return afterOperand
	case c.previous == "," && binder != "":
		return 0
	case slices.Contains([]string{"{", "do", "else", "try", "iterate"}, c.previous),
		c.previous == "in" && binder == "",
		c.previous == "=" && c.top().holds == members && c.top().equals == 1:
		return atStatement
	}
	return atTerm
}
