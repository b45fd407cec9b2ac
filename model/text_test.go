package model

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestTextsKeepTheirValuesInLittleMemory(t *testing.T) {
	const count = 500
	var (
		table      textTable
		refs       [count]uint32
		want, read [count]string
	)
	random := rand.New(rand.NewPCG(1, 1))
	for step := range 100_000 {
		i := random.IntN(min(count, 1+step%200*10)) // some texts last far longer than others
		if got := table.get(refs[i]); got != want[i] || read[i] != want[i] {
			t.Fatalf("step %d: got %q, and %q when it was new; want %q", step, got, read[i], want[i])
		}
		want[i] = strings.Repeat(strconv.Itoa(step), []int{0, 1, 1, 1, 3, 12, 13, 500}[random.IntN(8)])
		table.set(&refs[i], want[i])
		read[i] = table.get(refs[i])
	}
	live, held := len(strings.Join(want[:], "")), len(strings.Join(table.blocks, ""))
	if len(table.spans.entries) > count || len(table.long.entries) > count || held > live+3*largestBlock {
		t.Errorf("%d texts of %d bytes have come to take %d numbers and %d bytes of blocks", count, live, len(table.spans.entries), held)
	}
}
