package report

import "github.com/vtcl-go/vtcl/diag"

// The errors of reading and parsing. docs/diagnostics.md explains each code.
const (
	UnreadableScript diag.Code = "unreadable-script"
	ScriptTooLarge   diag.Code = "script-too-large"
	NestedTooDeeply  diag.Code = "nested-too-deeply"
	Syntax           diag.Code = "syntax"
	UnexpectedEnd    diag.Code = "unexpected-end"
	BadLiteral       diag.Code = "bad-literal"
	NotAVariable     diag.Code = "not-a-variable"
	NotSupported     diag.Code = "not-supported"
	TooManyErrors    diag.Code = "too-many-errors"
	FormatFailed     diag.Code = "format-failed"
)

// The errors of resolving.
const (
	UnknownMachine     diag.Code = "unknown-machine"
	UnknownRule        diag.Code = "unknown-rule"
	UnknownPattern     diag.Code = "unknown-pattern"
	UnknownGTRule      diag.Code = "unknown-gtrule"
	UnknownFunction    diag.Code = "unknown-function"
	UnknownTrigger     diag.Code = "unknown-trigger"
	WrongArity         diag.Code = "wrong-arity"
	DuplicateMember    diag.Code = "duplicate-member"
	DuplicateVariable  diag.Code = "duplicate-variable"
	UndeclaredVariable diag.Code = "undeclared-variable"
	UnbindableVariable diag.Code = "unbindable-variable"
	UnboundArgument    diag.Code = "unbound-argument"
	NotAssignable      diag.Code = "not-assignable"
	BadOperand         diag.Code = "bad-operand"
	UnusedResult       diag.Code = "unused-result"
	MisplacedApply     diag.Code = "misplaced-apply"
	NegativeRecursion  diag.Code = "negative-recursion"
	BadPostcondition   diag.Code = "bad-postcondition"
	BadAnnotation      diag.Code = "bad-annotation"
	BadTrigger         diag.Code = "bad-trigger"
)

// The errors of binding.
const (
	UnknownImport       diag.Code = "unknown-import"
	UnknownType         diag.Code = "unknown-type"
	UnknownElement      diag.Code = "unknown-element"
	AmbiguousName       diag.Code = "ambiguous-name"
	WrongTypeKind       diag.Code = "wrong-type-kind"
	UnreadableMetamodel diag.Code = "unreadable-metamodel"
)

// The warnings.
const (
	VariableUsedOnce  diag.Code = "variable-used-once"
	PassedTwice       diag.Code = "passed-twice"
	CreatedAnew       diag.Code = "created-anew"
	NeverEqual        diag.Code = "never-equal"
	LiteralAsVariable diag.Code = "literal-as-variable"
	InheritedFeature  diag.Code = "inherited-feature"
	ImpossibleEnd     diag.Code = "impossible-end"
)
