package matchertest_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/matcher/matchertest"
	"github.com/vtcl-go/vtcl/model"
)

// A newestFirst is an engine that any module could supply, for it uses only the
// public API. It has local search find the matches, and gives the newest first,
// which makes choose work depth first.
type newestFirst struct {
	matcher.Matcher
	space *model.Space
}

func newNewestFirst(space *model.Space, interrupt func() error) matcher.Matcher {
	return newestFirst{localsearch.New(space, interrupt), space}
}

func (m newestFirst) Match(q matcher.Query, yield func([]matcher.Value) bool) error {
	var all [][]matcher.Value
	err := m.Matcher.Match(q, func(match []matcher.Value) bool {
		all = append(all, slices.Clone(match))
		return true
	})
	if err != nil {
		return err
	}
	slices.SortStableFunc(all, func(a, b []matcher.Value) int { return slices.Compare(m.serials(b), m.serials(a)) })
	for _, match := range all {
		if !yield(match) {
			break
		}
	}
	return nil
}

func (m newestFirst) serials(match []matcher.Value) (serials []uint64) {
	for _, v := range match {
		serials = append(serials, m.space.Serial(v.Element()))
	}
	return serials
}

// The engine's own tests need only this.
func TestNewestFirst(t *testing.T) { matchertest.Run(t, newNewestFirst) }

// Supply an engine of your own, check it against brute force, and run a script with it.
func Example() {
	for seed := range uint64(20) {
		if err := matchertest.CheckSeed(seed, newNewestFirst); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println("it agrees with brute force")

	program, err := interp.CompileSource("newest.vtcl", []byte(`machine newest {
		rule main() = choose N with find graphPatterns.SimpleNode(N) do println(name(N));
	}`), interp.CompileOptions{})
	if err != nil {
		log.Fatal(err)
	}
	models, err := program.Open(context.Background(), "../../transformations/model.xmi")
	if err != nil {
		log.Fatal(err)
	}
	if _, err := program.Run(context.Background(), models, interp.Options{Matcher: newNewestFirst, Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// it agrees with brute force
	// n7
}
