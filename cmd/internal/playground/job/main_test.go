package job

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/cmd/internal/picture/render"
)

const serveFlag = "-serve-job"

func TestMain(m *testing.M) {
	render.WorkIfAsked()
	if len(os.Args) == 2 && os.Args[1] == serveFlag {
		if err := Serve(context.Background(), os.Stdin, os.Stdout); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		os.Exit(0)
	}
	m.Run()
}

const (
	metamodel = `entity(net) { entity(Host); relation(link, Host, Host); }`
	chain     = `import net; entity(lan) { Host(a); Host(b); Host(c); Host.link(_, a, b); Host.link(_, b, c); }`
)

// request returns one for a machine with some members, on a chain of three hosts.
func request(kind Kind, members string) Request {
	return Request{
		Kind:    kind,
		Input:   Input{Script: "import net; machine m {\n" + members + "\n}", Model: chain},
		Sources: Sources{ScriptName: "m.vtcl", ModelName: "lan.vtml", Preloads: []File{{"net.vtml", []byte(metamodel)}}},
		Limits:  Limits{Steps: 1 << 50, Time: 5 * time.Minute, Memory: memory.GiB},
	}
}

// done does a job that must not meet a problem.
func done(t *testing.T, r Request) Reply {
	t.Helper()
	reply := Do(t.Context(), r)
	if len(reply.Problems) > 0 {
		t.Fatalf("problems: %+v", reply.Problems)
	}
	return reply
}

func (r Reply) svg(p Picture) string {
	var text strings.Builder
	for _, i := range p.Parts {
		text.WriteString(r.Parts[i])
	}
	return text.String()
}

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
