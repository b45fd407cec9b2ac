package job

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/playground/internal/expect"
)

func TestCheck(t *testing.T) {
	r := request(Check, "pattern p(A) = { Hots(A); }\nrule main() = println(B);")
	found := Do(t.Context(), r)
	expect.Equal(t, "problems", len(found.Problems), 2)
	expect.Equal(t, "place", found.Problems[0].Place, Place{"m.vtcl", 2, 18, 2, 22})
	expect.Contains(t, found.Problems[0].Notes[0], "Host")
	expect.Equal(t, "outline", found.Outline, nil)

	r = request(Check, strings.Replace(reverse, "main()", "main(in Size, out Result)", 1))
	r.Input.Model = "entity(lan) {\n entity( }"
	found = Do(t.Context(), r)
	last := found.Problems[len(found.Problems)-1].Place
	expect.Equal(t, "place in the model", fmt.Sprint(last.File, ":", last.Line), "lan.vtml:2")
	expect.Equal(t, "arguments", fmt.Sprint(found.Outline.Params), "[Size]")
	expect.Equal(t, "members", fmt.Sprint(found.Outline.Members[0].Name, found.Outline.Members[1].Params), "link[A B L]")
}

func TestReplayStopsAtTheStep(t *testing.T) {
	for at, want := range map[int]string{0: "ab bc", 1: "ab bc", 2: "ba bc", 5: "ba bc", 6: "ba cb", -1: "ba cb"} {
		j := &job{Request: request(Match, reverse)}
		j.Input.At = at
		r, err := j.replay(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		f := &finder{rerun: r}
		if f.query, err = r.thread.Query("link"); err != nil {
			t.Fatal(err)
		}
		if err := f.find(t.Context()); err != nil {
			t.Fatal(err)
		}
		var links []string
		for _, row := range f.Rows {
			links = append(links, row.Values[0].Text+row.Values[1].Text)
		}
		expect.Equal(t, fmt.Sprint("links after step ", at), strings.Join(links, " "), want)
	}
}

func TestMatchLightsItsWitnesses(t *testing.T) {
	t.Parallel()
	r := request(Match, reverse)
	r.Input.Call = "link(a, _)"
	reply := done(t, r)
	expect.Equal(t, "count", reply.Matches.Count, 1)
	expect.Equal(t, "two hosts and their link", len(reply.Matches.Rows[0].Keys), 3)
	expect.Contains(t, reply.svg(*reply.Matches.Diagram), "pattern link")
}

func TestNoMatchIsExplained(t *testing.T) {
	t.Parallel()
	r := request(Match, reverse)
	r.Input.Call = "flip(c, _, _)"
	got := done(t, r).Matches
	expect.Equal(t, "count", got.Count, 0)
	for _, reason := range got.Reasons {
		if reason.Mark == "fails" && reason.Place.Line == 4 {
			return
		}
	}
	t.Errorf("the constraint on line 4 is not blamed in %+v", got.Reasons)
}

func TestExport(t *testing.T) {
	r := request(Export, `rule main() = rename(lan.a, "first");`)
	r.Input.Format = "vtml"
	expect.Contains(t, *done(t, r).Export, "Host(a)")
	r.Input.At = -1
	expect.Contains(t, *done(t, r).Export, "Host(first)")
}
