// Package format prints scripts in the canonical style.
//
// It prints the tokens of the source in order, so it cannot lose one; the
// syntax tree only says where lines end and how far they are indented.
package format

import (
	"bytes"
	"reflect"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/lang/internal/syntax"
)

// Script returns the formatted text, or nil after an error.
func Script(name string, data []byte, log *report.Log) []byte {
	before := syntax.File(name, data, log)
	if log.Errors() > 0 {
		return nil
	}
	p := newPrinter(before.Src.Text)
	p.file(before)
	out := lay(p.items, syntax.MaxBytes)
	if len(out) > syntax.MaxBytes {
		log.Errorf(before.Machine.Name, report.ScriptTooLarge, "the formatted script would be larger than %d MiB", syntax.MaxBytes>>20)
		return nil
	}
	if out = append(bytes.TrimRight(out, "\n"), '\n'); !verify(before, out, log) {
		return nil
	}
	return out
}

// verify reports whether a text has the same words, comments and tree as a file.
func verify(before *ast.File, out []byte, log *report.Log) bool {
	var again report.Log
	after := syntax.File(before.Src.Name, out, &again)
	if again.Errors() == 0 && slices.Equal(wording(before), wording(after)) && slices.Equal(shape(before), shape(after)) {
		return true
	}
	log.Errorf(before.Machine.Name, report.FormatFailed, "formatting would change the script, so it is left as it is").
		Hint("this is a fault in the formatter, not in the script")
	return false
}

// wording returns the tokens but for semicolons, and then the comments.
func wording(f *ast.File) []string {
	tokens, _ := scan.Tokens(f.Src.Text)
	words := make([]string, 0, len(tokens)+len(f.Comments))
	for _, t := range tokens {
		if word := tokenText(f.Src.Text, t); word != ";" {
			words = append(words, word)
		}
	}
	for _, c := range f.Comments {
		words = append(words, strings.Join(strings.Fields(c.Text()), " "))
	}
	return words
}

// shape returns the type of each node, in order.
func shape(f *ast.File) []reflect.Type {
	var types []reflect.Type
	ast.Inspect(f, func(n ast.Node) bool {
		types = append(types, reflect.TypeOf(n))
		return true
	})
	return types
}
