package lang

import (
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/lang/internal/format"
)

// Format returns a script in the canonical style, as UTF-8 with "\n" line ends.
// It keeps every comment, and formatting the result changes nothing. Before it
// returns, it parses the result and compares it with the original. The error is
// a diag.List, which holds the syntax errors if there are any.
func Format(name string, src []byte) ([]byte, error) {
	var log report.Log
	out := format.Script(name, src, &log)
	return out, log.List().Err()
}
