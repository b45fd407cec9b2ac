// Package wording has the small phrases that messages are made of: counts, and
// texts and lists that are cut short.
package wording

import (
	"fmt"
	"strconv"
	"strings"
)

const ellipsis = "..."

// Count returns a number with its noun, as in "1 error" and "2 entities".
func Count[N int | int64](n N, noun string) string {
	switch stem, endsInY := strings.CutSuffix(noun, "y"); {
	case n == 1:
	case endsInY && strings.TrimRight(stem, "aeiou") == stem:
		noun = stem + "ies"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Clip returns text, or if that has more than most characters, that many and "...".
func Clip(text string, most int) string {
	head, mark := cut(text, most)
	return head + mark
}

// Quote is like [Clip], but puts what it keeps in quotes, with Go's escapes.
func Quote(text string, most int) string {
	head, mark := cut(text, most)
	return strconv.Quote(head) + mark
}

func cut(text string, most int) (head, mark string) {
	for at := range text {
		if most--; most < 0 {
			return text[:at], ellipsis
		}
	}
	return text, ""
}

// List joins items with commas, and puts "..." for those after the first most.
func List(items []string, most int) string {
	if len(items) > most {
		items = append(items[:most:most], ellipsis)
	}
	return strings.Join(items, ", ")
}
