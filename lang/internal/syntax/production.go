package syntax

import (
	"reflect"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Building the whole grammar takes participle longer than a small script takes
// to run. So it is cut into pieces, at the types in this file, and each piece
// is built when a script first needs it.

// parsers holds the *participle.Parser of each piece, by its struct type.
var parsers sync.Map

func parserFor[P any]() *participle.Parser[P] {
	key := reflect.TypeFor[P]()
	built, ok := parsers.Load(key)
	if !ok {
		built, _ = parsers.LoadOrStore(key, participle.MustBuild[P](participle.Lexer(definition{}), participle.UseLookahead(0)))
	}
	return built.(*participle.Parser[P])
}

// parseAs parses one production from the start of the input. The error is
// participle.NextMatch if not even the first token fits.
func parseAs[P any](in *lexer.PeekingLexer) (*P, error) {
	if _, ok := any((*P)(nil)).(participle.Parseable); ok {
		result := new(P)
		return result, any(result).(participle.Parseable).Parse(in)
	}
	start := in.Cursor()
	result, err := parserFor[P]().ParseFromLexer(in, participle.AllowTrailing(true))
	if err != nil && in.Cursor() == start {
		return nil, participle.NextMatch
	}
	return result, err
}

// A lazy is a production that several pieces share.
type lazy[P any] struct{ parsed *P }

func (l *lazy[P]) Parse(in *lexer.PeekingLexer) (err error) {
	l.parsed, err = parseAs[P](in)
	return err
}

// annotations is one or more of them.
type annotations annotationList

func (a *annotations) Parse(in *lexer.PeekingLexer) error {
	if in.Peek().Value != "@" {
		return participle.NextMatch
	}
	return parseInto(in, (*annotationList)(a))
}

// A memberKind is the production that a member's keyword selects.
type memberKind struct{ form memberForm }

func (m *memberKind) Parse(in *lexer.PeekingLexer) (err error) {
	switch in.Peek().Value {
	case "rule":
		m.form, err = parseAs[rule](in)
	case "gtrule":
		m.form, err = parseAs[gtrule](in)
	case "asmfunction":
		m.form, err = parseAs[asmfunction](in)
	case "pattern", "shareable":
		m.form, err = parseAs[pattern](in)
	default:
		return participle.NextMatch
	}
	return err
}

// A stmt is the production that a statement's keyword selects.
type stmt struct {
	tokens []lexer.Token
	form   stmtForm
}

func (s *stmt) Parse(in *lexer.PeekingLexer) (err error) {
	start := in.RawCursor()
	switch in.Peek().Value {
	case "skip", "fail":
		s.form, err = parseAs[bareStmt](in)
	case "update":
		s.form, err = parseAs[updateStmt](in)
	case "call":
		s.form, err = parseAs[callStmt](in)
	case "new":
		s.form, err = parseAs[newStmt](in)
	case "seq", "parallel", "random":
		s.form, err = parseAs[blockStmt](in)
	case "if":
		s.form, err = parseAs[ifStmt](in)
	case "let":
		s.form, err = parseAs[letStmt](in)
	case "choose", "forall":
		s.form, err = parseAs[quantifierStmt](in)
	case "try":
		s.form, err = parseAs[tryStmt](in)
	case "iterate":
		s.form, err = parseAs[iterateStmt](in)
	default:
		s.form, err = parseAs[simpleStmt](in)
	}
	s.tokens = in.Range(start, in.RawCursor())
	return err
}

func parseInto[P any](in *lexer.PeekingLexer, into *P) error {
	parsed, err := parseAs[P](in)
	if err == nil {
		*into = *parsed
	}
	return err
}
