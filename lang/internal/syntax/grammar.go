package syntax

import "github.com/alecthomas/participle/v2/lexer"

// The grammar is LL(1), so participle never backtracks, and an error lies at
// the first token that cannot go on. It is also small: forms that look like
// calls share one production, and expressions are flat. The builder tells the
// forms apart and applies precedence.
//
// participle fills each field called Tokens with what its struct has matched,
// which is where the builder finds a name or keyword that is not captured.

// Files.
type (
	directive struct {
		Name lexer.Token `parser:"('namespace' | 'import') @Name ';'"`
	}

	header struct {
		Annotations annotations `parser:"@@?"`
		Name        lexer.Token `parser:"'machine' @Name '{'"`
	}

	annotationList struct {
		List []*annotation `parser:"@@+"`
	}

	annotation struct {
		Tokens []lexer.Token
		Args   []*setting `parser:"'@' Name ('(' (@@ (',' @@)*)? ')')?"`
	}

	setting struct {
		Tokens []lexer.Token
		Value  *settingValue `parser:"Name '=' @@"`
	}

	settingValue struct {
		Tokens []lexer.Token `parser:"@(Name | String | Number | '-' Number)"`
	}
)

// Members.
type (
	member struct {
		Tokens      []lexer.Token
		Annotations annotations `parser:"@@?"`
		Kind        memberKind  `parser:"@@ ';'?"`
	}

	signatureForm struct {
		Tokens []lexer.Token
		Params []*param `parser:"Name '(' (@@ (',' @@)*)? ')'"`
	}

	param struct {
		Tokens   []lexer.Token
		Variable variable `parser:"('in' | 'out' | 'inout')? @@"`
	}

	variable struct {
		Tokens []lexer.Token
		Type   *typeName `parser:"Name (':' @@)?"`
	}

	typeName struct {
		Name lexer.Token `parser:"@Name"`
	}

	rule struct {
		Signature signature `parser:"'rule' @@ '='"`
		Body      *stmt     `parser:"@@"`
	}

	gtrule struct {
		Signature signature  `parser:"'gtrule' @@ '=' '{'"`
		Pre       *condition `parser:"'precondition' @@ ';'?"`
		Post      *condition `parser:"('postcondition' @@ ';'?)?"`
		Action    *block     `parser:"('action' @@)? '}'"`
	}

	condition struct {
		Tokens []lexer.Token
		Find   *call   `parser:"  'find' @@"`
		Inline *inline `parser:"| @@"`
	}

	inline struct {
		Tokens      []lexer.Token
		Annotations annotations   `parser:"@@?"`
		Pattern     lazy[pattern] `parser:"@@"`
	}

	asmfunction struct {
		Name    lexer.Token `parser:"'asmfunction' @Name"`
		Shape   *shape      `parser:"@@"`
		Entries []*entry    `parser:"('{' @@* '}')?"`
	}

	shape struct {
		Arity  *lexer.Token `parser:"  '/' @Number"`
		Params []*typeName  `parser:"| '(' (@@ (',' @@)*)? ')'"`
		Result *typeName    `parser:"  (':' @@)?"`
	}

	entry struct {
		Tokens []lexer.Token
		Keys   arguments `parser:"@@ '='"`
		Value  *term     `parser:"@@ ';'"`
	}
)

// Patterns.
type (
	pattern struct {
		Tokens    []lexer.Token
		Signature signature `parser:"('pattern' | 'shareable' 'pattern') @@ '='"`
		Bodies    []*body   `parser:"@@ ('or' @@)*"`
	}

	body struct {
		Tokens      []lexer.Token
		Constraints []*constraint `parser:"'{' @@* '}'"`
	}

	constraint struct {
		Tokens []lexer.Token
		Neg    *negation `parser:"  'neg' @@"`
		Find   *find     `parser:"| 'find' @@ ';'"`
		Check  *term     `parser:"| 'check' '(' @@ ')' ';'"`
		Claim  *claim    `parser:"| Name @@ ';'"`
	}

	negation struct {
		Find   *call   `parser:"  'find' @@ ';'"`
		Inline *inline `parser:"| @@ ';'?"`
	}

	find struct {
		Call  call         `parser:"@@"`
		Count *lexer.Token `parser:"('#' @Name)?"`
	}

	claim struct {
		Args  *arguments `parser:"  @@"`
		Range *container `parser:"  @@?"`
		Other *term      `parser:"| ('=' | '=/=') @@"`
	}

	container struct {
		Tokens []lexer.Token
		Term   *term `parser:"('in' | 'below') @@"`
	}
)

// Statements.
type (
	bareStmt struct {
		Fails bool `parser:"('skip' | @'fail') ';'"`
	}

	updateStmt struct {
		Name  lexer.Token `parser:"'update' @Name"`
		Keys  *arguments  `parser:"@@? '='"`
		Value *term       `parser:"@@ ';'"`
	}

	callStmt struct {
		Call call `parser:"'call' @@ ';'"`
	}

	newStmt struct {
		What   call  `parser:"'new' '(' @@"`
		Parent *term `parser:"('in' @@)? ')' ';'"`
	}

	simpleStmt struct {
		Call call `parser:"@@ ';'"`
	}

	blockStmt struct {
		Tokens []lexer.Token
		Block  block `parser:"('seq' | 'parallel' | 'random') @@"`
	}

	block struct {
		Tokens []lexer.Token
		Stmts  []*stmt `parser:"'{' @@* '}' ';'?"`
	}

	// An else-if chain is a list, so that a long one needs no deep recursion.
	ifStmt struct {
		Branches []*branch `parser:"@@ ((?= 'else' 'if') 'else' @@)*"`
		Else     *stmt     `parser:"('else' @@)?"`
	}

	branch struct {
		Tokens []lexer.Token
		Cond   *term `parser:"'if' '(' @@ ')'"`
		Then   *stmt `parser:"@@"`
	}

	tryStmt struct {
		Body *stmt `parser:"'try' @@"`
		Else *stmt `parser:"('else' @@)?"`
	}

	iterateStmt struct {
		Body *stmt `parser:"'iterate' @@"`
	}

	letStmt struct {
		Defs []*letDef `parser:"'let' @@ (',' @@)*"`
		Body *stmt     `parser:"'in' @@"`
	}

	letDef struct {
		Tokens   []lexer.Token
		Variable variable `parser:"@@ '='"`
		Value    *term    `parser:"@@"`
	}

	quantifierStmt struct {
		Tokens []lexer.Token
		Vars   []*quantified `parser:"('choose' | 'forall') ((?! 'with') @@ (',' @@)*)?"`
		Cond   *term         `parser:"'with' @@"`
		Body   *stmt         `parser:"'do' @@"`
	}

	quantified struct {
		Tokens []lexer.Token
		Range  *container `parser:"Name @@?"`
	}
)

// Terms.
type (
	// The one token between two operands is their operator.
	expression struct {
		Tokens   []lexer.Token
		Operands []*operand `parser:"@@ ((Operator | 'xor') @@)*"`
	}

	// The tokens before the primary are unary operators.
	unary struct {
		Tokens  []lexer.Token
		Primary primary `parser:"('!' | '-')* @@"`
	}

	primary struct {
		Tokens []lexer.Token
		Call   *call      `parser:"  ('find' | 'apply') @@"`
		Args   *arguments `parser:"| Name @@? | String | Number"`
		Group  *term      `parser:"| '(' @@ ')'"`
	}

	call struct {
		Tokens []lexer.Token
		Args   arguments `parser:"Name @@"`
	}

	argumentList struct {
		Tokens []lexer.Token
		Terms  []*term `parser:"'(' (@@ (',' @@)*)? ')'"`
	}
)

func (c *call) name() lexer.Token      { return c.Tokens[0] }
func (s *signature) name() lexer.Token { return s.Tokens[0] }
