package emf_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"testing"
)

// TestLongListsOnTwoCores uses a file that is long enough for a second core to
// tokenize it and to write part of its elements, and for look-ups to be fetched ahead.
func TestLongListsOnTwoCores(t *testing.T) {
	const count = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	var in bytes.Buffer
	in.WriteString(`<s:Shop xmlns:s="urn:shop">` + "\n")
	for range count {
		stem := []string{"_item", "_item", "//@branches.", "//@branches.", "//@staff."}[random.IntN(5)]
		fmt.Fprintf(&in, `<branches about="%s%d"/>`+"\n", stem, random.IntN(count))
	}
	for i := range count {
		fmt.Fprintf(&in, `<items xmi:id="_item%d" name="item%[1]d"/><staff/>`+"\n", i)
	}
	in.WriteString("</s:Shop>\n")

	var outputs [2]bytes.Buffer
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for i := range outputs {
		runtime.GOMAXPROCS(1 + i)
		set, err := readSet(t, in.Bytes())
		if err == nil {
			_, err = set.Write(t.Context(), into(&outputs[i]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(outputs[0].Bytes(), outputs[1].Bytes()) {
		t.Error("two cores write another file than one")
	}
	references := regexp.MustCompile(`about="[^"]*"`)
	if !slices.Equal(references.FindAllString(in.String(), -1), references.FindAllString(outputs[1].String(), -1)) {
		t.Error("the references have changed")
	}
}
