package lsp

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/stdlib"
)

// A place is a set of positions in a script that take the same words.
type place uint32

const (
	atFileStart place = 1 << iota
	atMember
	atPatternDefinition // after neg, precondition or postcondition
	atShareable
	atDirection
	atRulePart
	atConstraint
	atStatement
	atTerm
	atCreation // after "new("
	atDeletion // after "delete("
	atLogLevel
	atDeleteOption
	atCopyOption
	atAnnotation
	afterBody
	afterStatement
	afterOperand // in a rule
	afterEntity  // in a pattern
	atQuantifier // after choose or forall
	atCondition  // after with
	atImport
	atType
	atUpdate
	atRule
	atPattern
	atGTRule
)

type keyword struct {
	text   string
	places place
	doc    string
}

func keywords() []keyword {
	const link = atConstraint | atCreation | atDeletion
	return []keyword{
		{"namespace", atFileStart, "Puts the machine under a longer name."},
		{"import", atFileStart, "Makes what is below an element usable by its short name."},
		{"machine", atFileStart, "Holds the rules, patterns, gtrules and asmfunctions of a file."},
		{"rule", atMember, "Defines an ASM rule. A script starts at the rule main."},
		{"pattern", atMember | atPatternDefinition | atShareable, "Defines a graph pattern. Its variables take different elements unless it is shareable."},
		{"shareable", atMember | atPatternDefinition, "Lets the variables of a pattern take the same element."},
		{"gtrule", atMember, "Defines a graph transformation rule, which apply runs."},
		{"asmfunction", atMember, "Defines a map that each run starts afresh."},
		{"in", atDirection | afterOperand | afterEntity, "Marks a parameter that the caller gives, a direct parent, or the body of a let."},
		{"out", atDirection, "Marks a parameter that is written back to the caller."},
		{"inout", atDirection, "Marks a parameter that is both given and written back."},
		{"precondition", atRulePart, "The pattern that a gtrule matches."},
		{"postcondition", atRulePart, "What the match becomes: what it adds is created, and a parameter that it leaves out is deleted."},
		{"action", atRulePart, "The rules that run for each match, after the postcondition."},

		{"or", afterBody, "Adds another body to a pattern."},
		{"find", atConstraint | atPatternDefinition | atTerm, "Calls a pattern. With # N after it, counts the matches."},
		{"neg", atConstraint, "Holds if a pattern has no match."},
		{"check", atConstraint, "Holds if a term is true."},
		{"below", afterOperand | afterEntity, "Names an ancestor."},
		{"entity", atConstraint | atCreation, "entity(V) is an entity of any type, or of none."},
		{"relation", atConstraint | atCreation, "relation(R, From, To) is a relation of any type, or of none."},
		{"instanceOf", link, "instanceOf(Instance, Type)"},
		{"typeOf", link, "typeOf(Type, Instance)"},
		{"subtypeOf", link, "subtypeOf(Sub, Super)"},
		{"supertypeOf", link, "supertypeOf(Super, Sub)"},

		{"skip", atStatement, "Does nothing, and succeeds."},
		{"fail", atStatement, "Fails. Nothing is rolled back."},
		{"update", atStatement, "Assigns to a variable, or to a key of an asmfunction."},
		{"call", atStatement, "Runs an ASM rule."},
		{"seq", atStatement, "Runs rules in order, until one fails."},
		{"parallel", atStatement, "Runs rules whose order does not matter."},
		{"random", atStatement, "Runs one of several rules."},
		{"let", atStatement, "let V = term in RULE declares variables for one rule."},
		{"if", atStatement, "if (term) RULE else RULE"},
		{"try", atStatement, "try RULE else RULE catches a failure, but not an error."},
		{"else", afterStatement, "The rule for a false condition, or for a try that fails."},
		{"iterate", atStatement, "Repeats a rule until it fails, and then succeeds."},
		{"choose", atStatement, "choose VARS with CONDITION do RULE runs for one binding, and fails if there is none."},
		{"forall", atStatement, "forall VARS with CONDITION do RULE collects all bindings, and then runs for each."},
		{"with", afterOperand | atQuantifier, "Gives the condition of a choose or forall."},
		{"do", afterOperand, "Gives the body of a choose or forall."},
		{"apply", atCondition, "Matches a gtrule and rewrites the match."},
		{"print", atStatement, "print(text) or print(Buffer, text)"},
		{"println", atStatement, "println(text) or println(Buffer, text) ends the line too."},
		{"log", atStatement, "log(level, text) writes to standard error."},
		{"new", atStatement, "new(type(V) in Parent) or new(type(R, From, To)) creates an element."},
		{"delete", atStatement, "delete(Element) removes it with its relations and its subtree."},
		{"copy", atStatement, "copy(Original, Parent, Copy, copy_boundary_edges) duplicates a subtree."},
		{string(ast.Move), atStatement, "move(Entity, Parent)"},
		{string(ast.Rename), atStatement, "rename(Element, text)"},
		{string(ast.SetValue), atStatement, "setValue(Entity, term) stores the printed form of the term."},
		{string(ast.SetFrom), atStatement, "setFrom(Relation, Source)"},
		{string(ast.SetTo), atStatement, "setTo(Relation, Target)"},
		{string(ast.SetMultiplicity), atStatement, "setMultiplicity(Relation, one_to_many)"},
		{string(ast.SetAggregation), atStatement, "setAggregation(Relation, true)"},
		{string(ast.SetInverse), atStatement, "setInverse(Relation, Inverse)"},

		{"debug", atLogLevel, "A level of log."},
		{"info", atLogLevel, "A level of log."},
		{"warning", atLogLevel, "A level of log."},
		{"error", atLogLevel, "A level of log."},
		{"fatal", atLogLevel, "A level of log."},
		{"delete_content", atDeleteOption, "Deletes the children too."},
		{"move_content", atDeleteOption, "Moves the children to the parent."},
		{"copy_boundary_edges", atCopyOption, "Copies the relations that leave or enter the subtree too."},
		{"skip_boundary_edges", atCopyOption, "Copies only the relations inside the subtree."},
		{"true", atTerm, "A Boolean."},
		{"false", atTerm, "A Boolean."},
		{"undef", atTerm, "No value. As an argument of find, it matches anything."},
		{"xor", afterOperand, "True if exactly one side is."},
		{"one_to_one", atTerm, "A multiplicity."},
		{"one_to_many", atTerm, "A multiplicity."},
		{"many_to_one", atTerm, "A multiplicity."},
		{"many_to_many", atTerm, "A multiplicity."},

		{"@incremental", atAnnotation, "Keeps the matches up to date as the model changes."},
		{"@localsearch", atAnnotation, "Searches for the matches each time."},
		{"@random", atAnnotation, "Lets choose draw its match at random, from --seed."},
		{"@output", atAnnotation, `@output(roots="new") writes only the roots that the run has created.`},
		{"@trigger", atAnnotation, "@trigger(priority=1, mode=always|once, sensitivity=rise|fall) runs a gtrule's action when a match appears or disappears."},
		{"@test", atAnnotation, "Marks a rule for vtcl test."},
	}
}

// Words returns the keywords and the names of the functions, for other tools
// that complete text.
func Words() []string {
	var words []string
	for _, k := range keywords() {
		words = append(words, k.text)
	}
	for _, f := range functions() {
		name, _, _ := strings.Cut(f.head, "(")
		words = append(words, name)
	}
	return words
}

// StartsConstruct reports whether a word begins a file, a member or a statement.
func StartsConstruct(word string) bool {
	return slices.ContainsFunc(keywords(), func(k keyword) bool {
		return k.text == word && k.places&(atFileStart|atMember|atStatement) != 0
	})
}

func keywordDocs() map[string]string {
	docs := map[string]string{}
	for _, k := range keywords() {
		docs[k.text] = k.doc
	}
	return docs
}

// functions describes the built-in and native functions. A name is what a head
// has before its bracket.
func functions() []description {
	list := []description{
		{"name(Element)", "The element's own name."},
		{"value(Entity)", "The entity's value, which is always a string."},
		{"fqn(Element)", "The element's fully qualified name."},
		{"ref(text)", "The element that has a fully qualified name, or undef."},
		{"source(Relation)", "The element at which the relation starts."},
		{"target(Relation)", "The element at which the relation ends."},
		{"multiplicity(Relation)", "The relation's multiplicity."},
		{"aggregation(Relation)", "Whether the relation is an aggregation."},
		{"inverse(Relation)", "The relation's inverse, or undef."},
		{"toString(term)", "The term as print shows it."},
		{"toInteger(term)", "The term as an Integer."},
		{"toDouble(term)", "The term as a Double."},
		{"toBoolean(term)", "The term as a Boolean."},
		{"toMultiplicity(term)", "The term as a multiplicity."},
	}
	for _, f := range stdlib.Functions() {
		list = append(list, description{f.Name + "(" + f.Params + ")", f.Doc})
	}
	return list
}

func isFunction(name string) bool {
	_, ok := functionNamed(name)
	return ok
}

func functionNamed(name string) (description, bool) {
	for _, f := range functions() {
		if strings.HasPrefix(f.head, name+"(") {
			return f, true
		}
	}
	return description{}, false
}
