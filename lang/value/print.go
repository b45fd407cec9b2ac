package value

import (
	"math"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model"
)

// Print returns v as println writes it: an element as its fqn, and a Double as
// Java does. It returns model.ErrDeleted for an element that is gone.
func Print(space *model.Space, v Value) (string, error) {
	switch v.kind {
	case Boolean:
		return strconv.FormatBool(v.Bool()), nil
	case Integer:
		return strconv.FormatInt(v.Int(), 10), nil
	case Double:
		return printDouble(v.Double()), nil
	case String:
		return v.Text(), nil
	case Multiplicity:
		return v.Multiplicity().String(), nil
	case Native:
		return v.Native().String(), nil
	case Element:
		if e := v.Element(space); e != model.None {
			return space.FQN(e), nil
		}
		return "", model.ErrDeleted
	}
	return "undef", nil
}

// Describe returns v for a message: like [Print], but with a String quoted and
// cut short, and never failing.
func Describe(space *model.Space, v Value) string {
	const most = 60
	text, err := Print(space, v)
	switch {
	case err != nil:
		return "a deleted element"
	case v.kind == Element && text == "":
		return "the root"
	case v.kind != String && v.kind != Native:
		return text
	}
	return wording.Quote(text, most)
}

func printDouble(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "NaN"
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	case size == 0 || size >= 1e-3 && size < 1e7:
		return withPoint(strconv.FormatFloat(x, 'f', -1, 64))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return withPoint(digits) + "E" + strconv.Itoa(power)
}

func withPoint(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}
