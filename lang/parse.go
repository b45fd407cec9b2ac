package lang

import (
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/lang/internal/syntax"
)

// Parse returns the syntax tree of a script in any supported encoding. The
// tree is never nil: a member with a syntax error is marked Broken.
func Parse(name string, src []byte) (*ast.File, diag.List) {
	return parse(syntax.File, name, src)
}

// ParseFragment parses imports, members and statements in any order, up to the
// first syntax error. If more text could mend that error, its code is
// "unexpected-end".
func ParseFragment(name string, src []byte) (*ast.Fragment, diag.List) {
	return parse(syntax.Fragment, name, src)
}

// ParseTerm parses one term. The result is nil if there are errors.
func ParseTerm(name string, src []byte) (ast.Term, diag.List) {
	return parse(syntax.Term, name, src)
}

// ParsePatternCall parses "pattern(args)" or just "pattern", with or without
// "find" before it. The result is nil if there are errors.
func ParsePatternCall(name string, src []byte) (*ast.PatternCall, diag.List) {
	return parse(syntax.PatternCall, name, src)
}

func parse[N ast.Node](entry func(string, []byte, *report.Log) N, name string, src []byte) (N, diag.List) {
	var log report.Log
	node := entry(name, src, &log)
	return node, log.List()
}
