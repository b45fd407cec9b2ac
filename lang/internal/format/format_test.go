package format

import (
	"testing"

	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/lang/internal/syntax"
)

func TestVerifyRefusesAnyChangeOfMeaning(t *testing.T) {
	before := syntax.File("m", []byte(`machine m { rule a() = seq { skip; }; } // one  two`), new(report.Log))
	for out, same := range map[string]bool{
		"machine m {\n  rule a() = seq { skip; }\n}\n// one two\n": true,
		`machine m { rule a() = seq { fail; } } // one two`:        false,
		`machine m { rule a() = seq { skip } } // one two`:         false,
		`machine m { rule a() = seq { skip; } }`:                   false,
	} {
		var log report.Log
		if verify(before, []byte(out), &log) != same || !same && log.List()[0].Code != report.FormatFailed {
			t.Errorf("%q: got %v", out, log.List())
		}
	}
}
