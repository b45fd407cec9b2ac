package localsearch_test

import (
	"flag"
	"testing"

	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/matcher/matchertest"
)

var cases = flag.Uint64("cases", 300, "the number of cases of TestListingEqualsBruteForce")

func TestSuite(t *testing.T) { matchertest.Run(t, localsearch.New) }

func TestListingEqualsBruteForce(t *testing.T) {
	for seed := range *cases {
		if err := matchertest.CheckSeed(1<<32+seed, localsearch.NewEager); err != nil {
			t.Fatal(err)
		}
	}
}
