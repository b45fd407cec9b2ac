package memory

import (
	"runtime/debug"
	"testing"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]Size{
		"7": 7, "7b": 7, "2k": 2 * KiB, "512MiB": 512 * MiB, "1.5 gib": 1536 * MiB, "1.5GB": 1.5e9, "1T": TiB,
		// These are refused.
		"": 0, "MiB": 0, "0": 0, "0.5": 0, "-1G": 0, "3 apples": 0, "NaN": 0, "1e30": 0, "99999999T": 0,
	} {
		if got, err := ParseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d and the error %v, want %d", text, got, err, want)
		}
	}
}

func TestSizeString(t *testing.T) {
	for size, want := range map[Size]string{1023: "1023 bytes", KiB: "1 KiB", 1536 * MiB: "1.5 GiB", 2048 * TiB: "2048 TiB"} {
		if got := size.String(); got != want {
			t.Errorf("%d: got %s, want %s", size, got, want)
		}
	}
}

func TestHeadroomFollowsThePointers(t *testing.T) {
	for _, test := range []struct {
		live, scanned Size
		want          int
	}{{0, 0, maxPercent}, {64 * MiB, MiB, 50}, {GiB, GiB, 200}, {GiB, MiB, minPercent}} {
		if got := percent(test.live, test.scanned); got != test.want {
			t.Errorf("%v live and %v scanned: got %d%%, want %d%%", test.live, test.scanned, got, test.want)
		}
	}
}

func TestWatchReportsAndCleansUp(t *testing.T) {
	before, done := debug.SetMemoryLimit(-1), make(chan struct{})
	var reported Size
	Watch{Limit: KiB, Critical: func() {}, Exceeded: func(limit Size) {
		reported = limit
		close(done)
	}}.Run(done)
	if after := debug.SetMemoryLimit(-1); reported != KiB || after != before {
		t.Errorf("reported %v, and left the runtime's limit at %d in place of %d", reported, after, before)
	}
}
