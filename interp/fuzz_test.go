package interp_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/interp"
)

// FuzzRun demands that whatever passes the checks ends in a result or a diagnostic.
func FuzzRun(f *testing.F) {
	for _, script := range scripts(f) {
		if source, want, _ := strings.Cut(script, "\n=>"); !strings.Contains(want, "string-too-long") {
			f.Add(whole(source + "\n"))
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		program, err := interp.CompileSource("test.vtcl", []byte(source), interp.CompileOptions{})
		if err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err = program.Run(ctx, open(t, program, sampleModel), interp.Options{MaxSteps: 300})
		if err != nil && diag.From(err) == nil {
			t.Errorf("%v is no diagnostic", err)
		}
	})
}
