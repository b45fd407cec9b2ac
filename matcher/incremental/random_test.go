package incremental_test

import (
	"flag"
	"testing"

	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/matcher/matchertest"
)

var (
	firstSeed = flag.Uint64("seed", 1000, "the first seed of TestBothEnginesEqualBruteForce")
	cases     = flag.Uint64("cases", 500, "its number of cases")
)

func TestBothEnginesEqualBruteForce(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*cases; seed++ {
		if err := matchertest.CheckSeed(seed, localsearch.New, incremental.New, incremental.NewEager, incremental.NewFickle); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSuite(t *testing.T) { matchertest.Run(t, incremental.New) }

func TestAdaptiveSuite(t *testing.T) { matchertest.Run(t, incremental.NewAdaptive) }

func TestSuiteWithoutWaiting(t *testing.T) { matchertest.Run(t, incremental.NewEager) }
