// Package suggest finds the name that a misspelt one was meant to be.
package suggest

import "strings"

// Nearest returns the candidate that is closest to word, or "" if none is a
// near miss. Case is ignored, and the first of equally close candidates wins.
func Nearest(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	best, limit := "", min((len(typed)+2)/3, 4)
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		if candidate == word || max(len(meant)-len(typed), len(typed)-len(meant)) > limit {
			continue
		}
		if d := distance(typed, meant); d <= limit && d < max(len(typed), len(meant)) {
			best, limit = candidate, d-1
		}
	}
	return best
}

// Hint returns "did you mean X?" for the nearest candidate, or "".
func Hint(word string, candidates []string) string {
	if nearest := Nearest(word, candidates); nearest != "" {
		return "did you mean " + nearest + "?"
	}
	return ""
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
