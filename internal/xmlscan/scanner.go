// Package xmlscan reads XML as a stream of tokens, and escapes text for writing.
//
// It checks that a document is well-formed, decodes its character set, and
// normalises line ends and attribute values. It expands no entity of a DTD and
// opens nothing that a document names. Namespaces are left to the caller.
package xmlscan

import (
	"errors"
	"io"

	"github.com/vtcl-go/vtcl/diag"
)

// The codes of this package's diagnostics.
const (
	CodeSyntax   diag.Code = "xml-syntax"
	CodeEncoding diag.Code = "xml-encoding"
	CodeEntity   diag.Code = "xml-entity"
	CodeLimit    diag.Code = "xml-limit"
)

const (
	// MaxDepth is how deeply elements may nest.
	MaxDepth = 100_000
	// MaxToken is the size in bytes of the longest tag, comment or run of text.
	MaxToken = 256 << 20
	// maxNames bounds the different names of elements and attributes.
	maxNames = 100_000
	// batchesAhead is how far the lexer may run ahead of its reader.
	batchesAhead = 8
)

var errEncoding = errors.New("unknown encoding")

// A Kind says what a token is.
type Kind uint8

// The kinds of token. An empty element gives a Start and an End. Text may come
// in several pieces; comments and processing instructions give no token.
const (
	Start Kind = iota + 1
	End
	Text
)

// A Name is the name of an element or attribute. One Scanner gives the same
// Name for the same spelling.
type Name struct {
	Full, Prefix, Local string
	// Index numbers the names of a document from 0.
	Index int
}

// An Attr is an attribute of a start tag.
type Attr struct {
	Name  *Name
	Value []byte
}

// A Token is a tag or a piece of text.
type Token struct {
	Kind Kind
	// Blank marks text that is all white space.
	Blank bool
	// Line and Column are set for a start tag, and for text that is not blank.
	Line, Column int32
	Name         *Name
	Attrs        []Attr
	Text         []byte
}

// A Scanner reads one document. It holds only a window of it in memory, and
// tokenizes a long one on a goroutine of its own.
type Scanner struct {
	lexer   *lexer
	batch   *batch
	next    int // in batch.marks
	token   Token
	closing bool // token is the start of an empty element
	filled  chan *batch
	spare   chan *batch
	stopped chan struct{}
}

// New returns a scanner for the document in r, whose diagnostics name file.
// The caller must call [Scanner.Close].
func New(file string, r io.Reader) *Scanner {
	s := &Scanner{lexer: newLexer(file, r), batch: &batch{}}
	s.lexer.fill(s.batch)
	return s
}

// Version11 reports whether the document declares XML 1.1.
func (s *Scanner) Version11() bool { return s.lexer.version11 }

// Next returns the next token, which is valid until the next call. The error is
// io.EOF after a whole document, a *diag.Diagnostic for a malformed one, or
// else the reader's.
func (s *Scanner) Next() (*Token, error) { return s.read(false) }

// NextSolid is like Next, but passes over text that is blank.
func (s *Scanner) NextSolid() (*Token, error) { return s.read(true) }

func (s *Scanner) read(solid bool) (*Token, error) {
	if s.closing {
		s.closing, s.token.Kind, s.token.Attrs = false, End, s.token.Attrs[:0]
		return &s.token, nil
	}
	for {
		b := s.batch
		for s.next < len(b.marks) {
			m := &b.marks[s.next]
			if s.next++; !solid || !m.blank {
				b.unpack(m, &s.token)
				s.closing = m.empty
				return &s.token, nil
			}
		}
		if b.err != nil {
			return nil, b.err
		}
		s.advance()
	}
}

func (s *Scanner) advance() {
	s.next = 0
	if s.filled == nil && s.lexer.window < fullWindow {
		s.lexer.fill(s.batch)
		return
	}
	if s.filled == nil {
		s.filled, s.spare = make(chan *batch, batchesAhead), make(chan *batch, batchesAhead)
		s.stopped = make(chan struct{})
		for range batchesAhead - 1 {
			s.spare <- &batch{}
		}
		go s.runAhead()
	}
	s.spare <- s.batch
	s.batch = <-s.filled
}

func (s *Scanner) runAhead() {
	defer close(s.filled)
	for {
		select {
		case <-s.stopped:
			return
		case b := <-s.spare:
			s.lexer.fill(b)
			last := b.err != nil
			if s.filled <- b; last {
				return
			}
		}
	}
}

// Close waits until the scanner has stopped using its reader, which it leaves open.
func (s *Scanner) Close() {
	if s.stopped == nil {
		return
	}
	close(s.stopped)
	for open := true; open; {
		_, open = <-s.filled
	}
}
