package emf_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// bigShop returns a file of 100,000 named items, and 300,000 branches that each
// refer to two of them at random, ahead of their place in the file.
func bigShop(withIDs bool) []byte {
	const items = 100_000
	random, ref := rand.New(rand.NewPCG(1, 2)), "//@items.%d"
	if withIDs {
		ref = "_item%d"
	}
	var b bytes.Buffer
	b.WriteString(`<s:Shop xmlns:s="urn:shop">` + "\n")
	for range 3 * items {
		fmt.Fprintf(&b, `  <branches best="`+ref+`" about="`+ref+`"/>`+"\n", random.IntN(items), random.IntN(items))
	}
	for i := range items {
		if b.WriteString("  <items"); withIDs {
			fmt.Fprintf(&b, ` xmi:id="`+ref+`"`, i)
		}
		fmt.Fprintf(&b, ` name="item%d"/>`+"\n", i)
	}
	b.WriteString("</s:Shop>\n")
	return b.Bytes()
}

// bigTree returns a file of 111,110 branches, five levels deep, each of which
// refers to a leaf at random.
func bigTree() []byte {
	const levels, fanOut = 5, 10
	random, b := rand.New(rand.NewPCG(1, 2)), bytes.NewBufferString(`<s:Shop xmlns:s="urn:shop">`)
	var branches func(level int)
	branches = func(level int) {
		for range fanOut {
			b.WriteString(`<branches about="/`)
			for range levels {
				fmt.Fprintf(b, "/@branches.%d", random.IntN(fanOut))
			}
			if b.WriteString(`">`); level < levels {
				branches(level + 1)
			}
			b.WriteString("</branches>\n")
		}
	}
	branches(1)
	return append(b.Bytes(), "</s:Shop>"...)
}

// bigStar returns a file in which one clerk sells 400,000 items, from both sides.
func bigStar() []byte {
	const items = 400_000
	b := bytes.NewBufferString(`<s:Shop xmlns:s="urn:shop"><staff sells="`)
	for i := range items {
		fmt.Fprintf(b, "//@items.%d ", i)
	}
	return slices.Concat(b.Bytes(), []byte(`"/>`), bytes.Repeat([]byte(`<items seller="//@staff.0"/>`), items), []byte("</s:Shop>"))
}

func readSet(tb testing.TB, xmi []byte) (*emf.Set, error) {
	set, err := emf.NewSet(model.New(), emf.Options{Builtin: os.DirFS("testdata"), NoFiles: true})
	if err == nil {
		err = set.Read(tb.Context(), "in.xmi", bytes.NewReader(xmi))
	}
	if err == nil {
		_, err = set.Connect(tb.Context())
	}
	return set, err
}

func into(w io.Writer) emf.Destination {
	return emf.Destination{Outputs: []string{"in.xmi"}, Create: func(string) (io.Writer, error) { return w, nil }}
}

func BenchmarkXMI(b *testing.B) {
	for style, xmi := range map[string][]byte{"paths": bigShop(false), "ids": bigShop(true), "tree": bigTree(), "star": bigStar()} {
		b.Run("read/"+style, func(b *testing.B) {
			b.SetBytes(int64(len(xmi)))
			for b.Loop() {
				if _, err := readSet(b, xmi); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run("write/"+style, func(b *testing.B) {
			set, err := readSet(b, xmi)
			b.SetBytes(int64(len(xmi)))
			for err == nil && b.Loop() {
				_, err = set.Write(b.Context(), into(io.Discard))
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}

// BenchmarkStart measures what the smallest run pays for its model.
func BenchmarkStart(b *testing.B) {
	for b.Loop() {
		if _, err := readSet(b, []byte(shop("", ""))); err != nil {
			b.Fatal(err)
		}
	}
}
