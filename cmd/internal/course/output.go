package course

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/internal/wording"
)

// maxQuoted is how many characters of a line a message shows.
const maxQuoted = 100

// lines returns the lines of an output that are not blank, without the white
// space at their ends.
func lines(output string) (kept []string) {
	for line := range strings.Lines(output) {
		if line = strings.TrimRightFunc(line, unicode.IsSpace); line != "" {
			kept = append(kept, line)
		}
	}
	return kept
}

// compareOutput returns a sentence for each way in which got is not want.
func compareOutput(gotText, wantText string, fixedOrder bool) (faults []string) {
	got, want := lines(gotText), lines(wantText)
	gotDistinct, gotCount := tally(got)
	wantDistinct, wantCount := tally(want)
	surplus := slices.DeleteFunc(gotDistinct, func(line string) bool { return wantCount[line] > 0 })
	for _, line := range wantDistinct {
		switch {
		case gotCount[line] == wantCount[line]:
		case gotCount[line] > 0:
			faults = append(faults, fmt.Sprintf("The line %s is printed %s, but should be printed %s.", quote(line), times(gotCount[line]), times(wantCount[line])))
		default:
			fault := fmt.Sprintf("The line %s is missing.", quote(line))
			if i := slices.IndexFunc(surplus, func(other string) bool { return looksLike(other, line) }); i >= 0 {
				fault = fmt.Sprintf("The line %s should be %s: mind spaces, capitals and punctuation.", quote(surplus[i]), quote(line))
				surplus = slices.Delete(surplus, i, i+1)
			}
			faults = append(faults, fault)
		}
	}
	// Each kind of fault should be among the few that are shown.
	faults = interleave(faults, surplus)
	if len(faults) > 0 || !fixedOrder {
		return faults
	}
	for i := range want {
		if got[i] != want[i] {
			return []string{fmt.Sprintf("The lines are right, but their order is not: %s should come before %s.", quote(want[i]), quote(got[i]))}
		}
	}
	return nil
}

// interleave returns the faults in turn with a sentence for each surplus line.
func interleave(faults, surplus []string) (all []string) {
	for i := range max(len(faults), len(surplus)) {
		if i < len(faults) {
			all = append(all, faults[i])
		}
		if i < len(surplus) {
			all = append(all, fmt.Sprintf("The line %s should not be there.", quote(surplus[i])))
		}
	}
	return all
}

// looksLike reports whether two lines have the same letters and digits.
func looksLike(a, b string) bool {
	keep := func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}
	return strings.Map(keep, a) == strings.Map(keep, b)
}

// tally returns each text once, in order, and how often it occurs.
func tally(texts []string) (distinct []string, counts map[string]int) {
	counts = map[string]int{}
	for _, text := range texts {
		if counts[text]++; counts[text] == 1 {
			distinct = append(distinct, text)
		}
	}
	return distinct, counts
}

func times(n int) string {
	switch n {
	case 1:
		return "once"
	case 2:
		return "twice"
	}
	return fmt.Sprintf("%d times", n)
}

func quote(text string) string { return wording.Quote(text, maxQuoted) }
