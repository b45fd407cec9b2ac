package syntax

import (
	"io"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/vtcl-go/vtcl/internal/scan"
)

// definition presents the scanner to participle.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"Name":     lexer.TokenType(scan.Name),
		"Number":   lexer.TokenType(scan.Number),
		"String":   lexer.TokenType(scan.String),
		"Operator": lexer.TokenType(scan.Operator),
	}
}

func (definition) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	data, err := io.ReadAll(r)
	text := string(data)
	tokens, _ := scan.Tokens(text)
	return &stream{text, tokens}, err
}

// A stream hands a run of tokens to participle. The last one stands for the
// end of the input, whatever its kind.
type stream struct {
	text   string
	tokens []scan.Token
}

func (s *stream) Next() (lexer.Token, error) {
	next := s.tokens[0]
	pos := lexer.Position{Offset: int(next.Start)}
	if len(s.tokens) == 1 {
		return lexer.EOFToken(pos), nil
	}
	s.tokens = s.tokens[1:]
	return lexer.Token{Type: lexer.TokenType(next.Kind), Value: s.text[next.Start:next.End], Pos: pos}, nil
}
