package syntax

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar is LL(1), so participle never backtracks, and an error lies at
// the first token that cannot go on. It is also small, because building it is
// part of every start: forms that look like calls share one production, and
// terms are flat. The builder tells the forms apart and applies precedence.
//
// participle fills each field called Tokens with what its struct matched.
var grammar = sync.OnceValue(func() *participle.Parser[item] {
	return participle.MustBuild[item](participle.Lexer(definition{}), participle.UseLookahead(0))
})

// An item is what a fragment is made of. Files are parsed by its parts.
type item struct {
	Directive *directive `parser:"  @@"`
	Member    *member    `parser:"| @@"`
	Stmt      *stmt      `parser:"| @@"`
	Header    *header    `parser:"| @@"`
}

type directive struct {
	Keyword string      `parser:"@('namespace' | 'import')"`
	Name    lexer.Token `parser:"@Name ';'"`
}

type header struct {
	Annotations []*annotation `parser:"@@*"`
	Name        lexer.Token   `parser:"'machine' @Name '{'"`
}

type annotation struct {
	Tokens []lexer.Token
	Name   lexer.Token `parser:"'@' @Name"`
	Args   []*setting  `parser:"('(' (@@ (',' @@)*)? ')')?"`
}

type setting struct {
	Key   lexer.Token   `parser:"@Name '='"`
	Value *settingValue `parser:"@@"`
}

type settingValue struct {
	Tokens []lexer.Token `parser:"@(Name | String | Number | '-' Number)"`
}

type member struct {
	Tokens      []lexer.Token
	Annotations []*annotation `parser:"@@*"`
	Definition  *memberKind   `parser:"@@ ';'?"`
}

type memberKind struct {
	Rule     *rule        `parser:"  'rule' @@"`
	GTRule   *gtrule      `parser:"| 'gtrule' @@"`
	Function *asmfunction `parser:"| 'asmfunction' @@"`
	Pattern  *pattern     `parser:"| @@"`
}

type signature struct {
	Name   lexer.Token `parser:"@Name"`
	Params []*param    `parser:"'(' (@@ (',' @@)*)? ')'"`
}

type param struct {
	Direction string    `parser:"@('in' | 'out' | 'inout')?"`
	Variable  *variable `parser:"@@"`
}

type variable struct {
	Name lexer.Token `parser:"@Name"`
	Type *typeName   `parser:"(':' @@)?"`
}

type typeName struct {
	Name lexer.Token `parser:"@Name"`
}

type rule struct {
	Signature signature `parser:"@@ '='"`
	Body      *stmt     `parser:"@@"`
}

type gtrule struct {
	Signature signature  `parser:"@@ '=' '{'"`
	Pre       *condition `parser:"'precondition' @@ ';'?"`
	Post      *condition `parser:"('postcondition' @@ ';'?)?"`
	Action    *block     `parser:"('action' @@)? '}'"`
}

type condition struct {
	Tokens []lexer.Token
	Find   *call   `parser:"  'find' @@"`
	Inline *inline `parser:"| @@"`
}

type inline struct {
	Tokens      []lexer.Token
	Annotations []*annotation `parser:"@@*"`
	Pattern     *pattern      `parser:"@@"`
}

type asmfunction struct {
	Name    lexer.Token `parser:"@Name"`
	Shape   *shape      `parser:"@@"`
	Entries []*entry    `parser:"('{' @@* '}')?"`
}

type shape struct {
	Arity  *lexer.Token `parser:"  '/' @Number"`
	Params []*typeName  `parser:"| '(' (@@ (',' @@)*)? ')'"`
	Result *typeName    `parser:"  (':' @@)?"`
}

type entry struct {
	Tokens []lexer.Token
	Keys   arguments `parser:"@@ '='"`
	Value  *term     `parser:"@@ ';'"`
}

type pattern struct {
	Keywords  string    `parser:"@('pattern' | 'shareable' 'pattern')"`
	Signature signature `parser:"@@ '='"`
	Bodies    []*body   `parser:"@@ ('or' @@)*"`
}

type body struct {
	Tokens      []lexer.Token
	Constraints []*constraint `parser:"'{' @@* '}'"`
}

type constraint struct {
	Tokens  []lexer.Token
	Neg     *negation    `parser:"  'neg' @@"`
	Find    *call        `parser:"| 'find' @@"`
	Count   *lexer.Token `parser:"  ('#' @Name)? ';'"`
	Check   *term        `parser:"| 'check' '(' @@ ')' ';'"`
	Subject *lexer.Token `parser:"| @Name"`
	Claim   *claim       `parser:"  @@ ';'"`
}

type negation struct {
	Find   *call   `parser:"  'find' @@ ';'"`
	Inline *inline `parser:"| @@ ';'?"`
}

type claim struct {
	Args  *arguments `parser:"  @@"`
	Range *container `parser:"  @@?"`
	Op    string     `parser:"| @('=' | '=/=')"`
	Other *term      `parser:"  @@"`
}

type container struct {
	Tokens  []lexer.Token
	Keyword string `parser:"@('in' | 'below')"`
	Term    *term  `parser:"@@"`
}

type stmt struct {
	Tokens     []lexer.Token
	Update     *update     `parser:"  'update' @@ ';'"`
	Call       *call       `parser:"| 'call' @@ ';'"`
	New        *creation   `parser:"| 'new' '(' @@ ')' ';'"`
	Block      *block      `parser:"| ('seq' | 'parallel' | 'random') @@"`
	Branches   []*branch   `parser:"| 'if' @@ ((?= 'else' 'if') 'else' 'if' @@)*"`
	Otherwise  *stmt       `parser:"  ('else' @@)?"`
	Let        *let        `parser:"| 'let' @@"`
	Quantifier *quantifier `parser:"| ('choose' | 'forall') @@"`
	Try        *stmt       `parser:"| 'try' @@"`
	Rescue     *stmt       `parser:"  ('else' @@)?"`
	Iterate    *stmt       `parser:"| 'iterate' @@ | ('skip' | 'fail') ';'"`
	Simple     *call       `parser:"| @@ ';'"`
}

type update struct {
	Name  lexer.Token `parser:"@Name"`
	Keys  *arguments  `parser:"@@? '='"`
	Value *term       `parser:"@@"`
}

type creation struct {
	What   call  `parser:"@@"`
	Parent *term `parser:"('in' @@)?"`
}

type block struct {
	Tokens []lexer.Token
	Stmts  []*stmt `parser:"'{' @@* '}' ';'?"`
}

type branch struct {
	Tokens []lexer.Token
	Cond   *term `parser:"'(' @@ ')'"`
	Then   *stmt `parser:"@@"`
}

type let struct {
	Defs []*letDef `parser:"@@ (',' @@)*"`
	Body *stmt     `parser:"'in' @@"`
}

type letDef struct {
	Tokens   []lexer.Token
	Variable variable `parser:"@@ '='"`
	Value    *term    `parser:"@@"`
}

type quantifier struct {
	Vars []*quantified `parser:"((?! 'with') @@ (',' @@)*)?"`
	Cond *term         `parser:"'with' @@"`
	Body *stmt         `parser:"'do' @@"`
}

type quantified struct {
	Tokens []lexer.Token
	Name   lexer.Token `parser:"@Name"`
	Range  *container  `parser:"@@?"`
}

type call struct {
	Name lexer.Token `parser:"@Name"`
	Args arguments   `parser:"@@"`
}

type arguments struct {
	Tokens []lexer.Token
	Terms  []*term `parser:"'(' (@@ (',' @@)*)? ')'"`
}

// In a term, the one token between two operands is their operator.
type term struct {
	Tokens   []lexer.Token
	Operands []*operand `parser:"@@ ((Operator | 'xor') @@)*"`
}

// In an operand, the tokens before the primary are unary operators.
type operand struct {
	Tokens  []lexer.Token
	Primary primary `parser:"('!' | '-')* @@"`
}

type primary struct {
	Tokens []lexer.Token
	Call   *call      `parser:"  ('find' | 'apply') @@"`
	Args   *arguments `parser:"| Name @@? | String | Number"`
	Group  *term      `parser:"| '(' @@ ')'"`
}
