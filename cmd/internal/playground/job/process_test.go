package job

import (
	"context"
	"encoding/json"
	"os"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/internal/expect"
)

// inChild runs a script on no model in a child process, and returns what has ended it.
func inChild(ctx context.Context, t *testing.T, members string, limit func(*Limits), stop <-chan struct{}) Problem {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	r := request(Run, members)
	r.Input.Model, r.Input.View.Focus = "", "nothing" // so there is no layout to wait for
	limit(&r.Limits)
	var reply Reply
	if err := json.Unmarshal(Runner{[]string{self, serveFlag}}.Do(ctx, r, stop), &reply); err != nil {
		t.Fatal(err)
	}
	if reply.Recording == nil {
		return reply.Problems[0]
	}
	return *reply.Recording.Error
}

const endless = "rule main() = iterate skip;"

func TestLimitsEndAChild(t *testing.T) {
	small := func(l *Limits) { l.Memory = 96 * memory.MiB }
	for name, test := range map[string]struct {
		members, code string
		limit         func(*Limits)
	}{
		"time":     {endless, "timeout", func(l *Limits) { l.Time = 100 * time.Millisecond }},
		"elements": {"rule main() = let H = undef in iterate new(Host(H));", "memory-limit", small},
		"strings": {`asmfunction f/1; rule main() = let N = 0, S = "x" in iterate seq {
			update N = N + 1; if (N < 22) update S = S + S; else update f(N) = str.toUpperCase(S); }`, "memory-limit", small},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := inChild(t.Context(), t, test.members, test.limit, nil)
			expect.Equal(t, got.Message, string(got.Code), test.code)
		})
	}
}

func TestStopAndKill(t *testing.T) {
	t.Parallel()
	stop := make(chan struct{})
	close(stop)
	expect.Equal(t, "stopped", inChild(t.Context(), t, endless, func(*Limits) {}, stop).Code, "interrupted")

	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	expect.Contains(t, inChild(ctx, t, endless, func(*Limits) {}, nil).Message, "deadline")
}

func TestChildThatDiesIsReported(t *testing.T) {
	t.Parallel()
	reply := Runner{[]string{os.Args[0], "-no-such-flag"}}.Do(t.Context(), request(Check, ""), nil)
	expect.Contains(t, string(reply), "has ended early")
}
