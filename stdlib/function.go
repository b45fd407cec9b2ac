package stdlib

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// A Function is a native function: one that is written in Go.
type Function struct {
	Name    string // may hold dots, as in "str.length"
	MinArgs int
	MaxArgs int // negative for no limit
	// Params and Doc are what an editor shows, such as "S, From" and one sentence.
	Params, Doc string
	// Pure promises that the result depends on the printed form of the arguments
	// alone. A check that calls any other function is evaluated anew after each change.
	Pure bool
	// Run may change the space, unless a condition or a check calls it. Its error
	// ends the run. It is nil for the functions that the interpreter provides.
	Run func(Call) (value.Value, error)
}

// A Call is one use of a native function.
type Call struct {
	Context context.Context
	Space   *model.Space
	// Args is only valid until the function returns.
	Args []value.Value
}

// Functions returns the native functions that every script can call.
func Functions() []Function {
	return slices.Concat(stringFunctions(), []Function{
		{"math.abs", 1, 1, "N", "N without its sign.", true, abs},
		{"math.min", 2, 2, "A, B", "The smaller number.", true, extreme(-1, math.Min)},
		{"math.max", 2, 2, "A, B", "The larger number.", true, extreme(+1, math.Max)},
		{"systime", 0, 0, "", "The time, in milliseconds since 1970.", false, systime},
		{"assert", 1, 2, "Condition, Message", "Ends the run with an error unless Condition is true.", true, assert},
		{"assertEqual", 2, 3, "Got, Want, Message", "Ends the run with an error unless Got == Want.", true, assertEqual},
		{"getBuffer", 1, 1, "Address", "The buffer for core://name, or for file://relative/path.", false, nil},
		{"startTrigger", 1, 1, "Name", "Makes a @Trigger gtrule live.", false, nil},
		{"stopTrigger", 1, 1, "Name", "Switches a trigger off.", false, nil},
	})
}

// Signatures returns what a script's check has to know of [Functions] and of
// some more, which take the place of any with the same name.
func Signatures(more ...Function) []lang.Native {
	var natives []lang.Native
	for _, f := range append(Functions(), more...) {
		natives = slices.DeleteFunc(natives, func(n lang.Native) bool { return n.Name == f.Name })
		natives = append(natives, lang.Native{Name: f.Name, MinArgs: f.MinArgs, MaxArgs: f.MaxArgs})
	}
	return natives
}

// need checks the kinds of the arguments that are there. Double stands for any number.
func (c Call) need(kinds ...value.Kind) error {
	for i, arg := range c.Args[:min(len(kinds), len(c.Args))] {
		wanted := kinds[i].String()
		if kinds[i] == value.Double {
			wanted = "a number"
		}
		if arg.Kind() != kinds[i] && (kinds[i] != value.Double || !arg.IsNumber()) {
			return fmt.Errorf("argument %d must be %s, not %s", i+1, wanted, value.Describe(c.Space, arg))
		}
	}
	return nil
}

func abs(c Call) (value.Value, error) {
	switch n := c.Args[0]; {
	case n.Kind() == value.Undef:
		return n, nil
	case n.Kind() != value.Integer:
		return value.OfDouble(math.Abs(n.Double())), c.need(value.Double)
	case n.Int() == math.MinInt64:
		return n, errors.New("the result does not fit in an Integer")
	default:
		return value.OfInt(max(n.Int(), -n.Int())), nil
	}
}

func extreme(side int, ofDoubles func(a, b float64) float64) func(Call) (value.Value, error) {
	return func(c Call) (value.Value, error) {
		switch a, b := c.Args[0], c.Args[1]; {
		case a.Kind() == value.Undef || b.Kind() == value.Undef:
			return value.Value{}, nil
		case a.Kind() != value.Integer || b.Kind() != value.Integer:
			return value.OfDouble(ofDoubles(a.Double(), b.Double())), c.need(value.Double, value.Double)
		case value.Compare(a, b) == side:
			return a, nil
		default:
			return b, nil
		}
	}
}

func systime(Call) (value.Value, error) { return value.OfInt(time.Now().UnixMilli()), nil }

func assert(c Call) (value.Value, error) {
	if got := c.Args[0]; !got.Bool() {
		return got, c.failed(1, "the condition is "+value.Describe(c.Space, got))
	}
	return value.OfBool(true), nil
}

func assertEqual(c Call) (value.Value, error) {
	if got, want := c.Args[0], c.Args[1]; !value.Equal(got, want) {
		return got, c.failed(2, "got "+value.Describe(c.Space, got)+", want "+value.Describe(c.Space, want))
	}
	return value.OfBool(true), nil
}

// failed words a failed assertion, after the script's own message if it has one.
func (c Call) failed(messageAt int, fact string) error {
	if messageAt < len(c.Args) {
		if message, err := value.Print(c.Space, c.Args[messageAt]); err == nil {
			fact = message + ": " + fact
		}
	}
	return diag.Errorf(diag.Position{}, "assertion-failed", "%s", fact)
}
