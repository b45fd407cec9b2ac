package value_test

import (
	"errors"
	"hash/maphash"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

func TestOrderEqualityAndHashAgree(t *testing.T) {
	space := model.New()
	ascending := [][]value.Value{
		{{}}, {value.OfBool(false)}, {value.OfBool(true)},
		{value.OfDouble(math.Inf(-1))}, {value.OfInt(math.MinInt64), value.OfDouble(math.MinInt64)}, {value.OfDouble(-0.5)},
		{value.OfInt(0), value.OfDouble(0), value.OfDouble(math.Copysign(0, -1))},
		{value.OfInt(1 << 53), value.OfDouble(1 << 53)}, {value.OfInt(1<<53 + 1)}, {value.OfInt(math.MaxInt64)}, {value.OfDouble(1 << 63)},
		{value.OfString("")}, {value.OfString("Z"), value.OfString(strings.ToUpper("z"))}, {value.OfString("a")},
		{value.OfElement(space, model.Root)}, {value.OfElement(space, space.Lookup("nemf"))}, {value.OfMultiplicity(model.OneToOne)},
	}
	seed := maphash.MakeSeed()
	for i, first := range ascending {
		for j, second := range ascending {
			for _, a := range first {
				for _, b := range second {
					order, equal := value.Compare(a, b), value.Equal(a, b)
					if order < 0 != (i < j) || equal != (i == j) || equal && (order != 0 || value.Hash(seed, a) != value.Hash(seed, b)) {
						t.Errorf("%s and %s: order %d, equal %v", value.Describe(space, a), value.Describe(space, b), order, equal)
					}
				}
			}
		}
	}
}

func TestElementOutlivesItsID(t *testing.T) {
	space := model.New()
	e, _ := space.NewEntity(model.None, model.Root)
	old := value.OfElement(space, e)
	if err := space.Delete(e); err != nil {
		t.Fatal(err)
	}
	space.Recycle()
	if again, _ := space.NewEntity(model.None, model.Root); again != e {
		t.Fatalf("ID %d was not used again", e)
	}
	if _, err := value.Print(space, old); old.Element(space) != model.None || value.Equal(old, value.OfElement(space, e)) || !errors.Is(err, model.ErrDeleted) {
		t.Error("the deleted element is taken for the new one")
	}
}

func TestConcatKeepsEveryString(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values, texts := []value.Value{value.OfString("")}, []string{""}
	for range 3000 {
		from := max(0, len(values)-1-random.IntN(3)*random.IntN(2))
		piece := strings.Repeat([]string{"a", "b", "c", "é"}[random.IntN(3+len(values)/2000)], random.IntN(6))
		a, b, want := values[from], value.OfString(piece), texts[from]+piece
		if random.IntN(2) == 0 {
			a, b, want = b, a, piece+texts[from]
		}
		joined, err := value.Concat(a, b)
		if err != nil {
			t.Fatal(err)
		}
		values, texts = append(values, joined), append(texts, want)
	}
	for i, v := range values {
		if v.Text() != texts[i] || v.Len() != utf8.RuneCountInString(texts[i]) {
			t.Fatalf("string %d is %q with length %d, want %q", i, v.Text(), v.Len(), texts[i])
		}
	}
}

func TestConcatRarelyCopies(t *testing.T) {
	piece := value.OfString("piece")
	allocations := testing.AllocsPerRun(1, func() {
		text := piece
		for range 100_000 {
			text, _ = value.Concat(piece, text)
			text, _ = value.Concat(text, piece)
		}
	})
	if allocations > 200 {
		t.Errorf("got %v allocations", allocations)
	}
}
