package stdlib

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// A directive is one "%..." of Java's String.format.
type directive struct {
	index     int // of the argument, from 1; 0 for the next one
	flags     string
	width     int
	precision int // negative if none is given
	verb      rune
}

func format(c Call) (value.Value, error) {
	if err := c.need(value.String); err != nil {
		return value.Value{}, err
	}
	var out strings.Builder
	used := 0
	for rest := c.Args[0].Text(); out.Len() <= value.MaxText; {
		plain, after, found := strings.Cut(rest, "%")
		if out.WriteString(plain); !found {
			return value.OfString(out.String()), nil
		}
		d, size, err := parseDirective(after)
		if err != nil {
			return value.Value{}, err
		}
		rest = after[size:]
		if d.index == 0 && d.verb != '%' && d.verb != 'n' {
			used++
			d.index = used
		}
		if d.index >= len(c.Args) {
			return value.Value{}, fmt.Errorf("there is no argument for %%%s", after[:size])
		}
		text, err := d.convert(c.Space, c.Args[d.index])
		if err != nil {
			return value.Value{}, err
		}
		if unicode.IsUpper(d.verb) {
			text = toUpper(text)
		}
		out.WriteString(d.pad(text))
	}
	return value.Value{}, value.ErrTooLong
}

// parseDirective reads what follows a "%", and returns how long that is.
func parseDirective(text string) (d directive, size int, err error) {
	const mostDigits = 6
	span := func(set string) string {
		start := size
		size = len(text) - len(strings.TrimLeft(text[start:], set))
		return text[start:size]
	}
	number := func() int {
		digits := span("0123456789")
		if len(digits) > mostDigits {
			err = fmt.Errorf("%s is too large for a format", digits)
		}
		n, _ := strconv.Atoi(digits)
		return n
	}
	if d.index = number(); strings.HasPrefix(text[size:], "$") {
		size++
	} else {
		d.index, size = 0, 0
	}
	d.flags, d.width, d.precision = span("-+ 0,"), number(), -1
	if strings.HasPrefix(text[size:], ".") {
		size++
		d.precision = number()
	}
	if size == len(text) {
		return d, size, errors.New("the format ends after a %; write %% for a percent sign")
	}
	verb, verbSize := utf8.DecodeRuneInString(text[size:])
	d.verb = verb
	return d, size + verbSize, err
}

func (d directive) convert(space *model.Space, arg value.Value) (string, error) {
	switch verb := unicode.ToLower(d.verb); {
	case verb == '%':
		return "%", nil
	case verb == 'n':
		return "\n", nil
	case verb == 'b':
		return strconv.FormatBool(arg.Bool() || arg.Kind() > value.Boolean), nil
	case verb == 'c' && arg.Kind() == value.Integer:
		return string(rune(arg.Int())), nil
	case verb == 's' || verb == 'c':
		text, err := value.Print(space, arg)
		if d.precision >= 0 {
			text = text[:offset(text, int64(d.precision))]
		}
		return text, err
	case !strings.ContainsRune("dxofe", verb):
		return "", fmt.Errorf("%%%c is not one of %%s, %%d, %%f, %%e, %%x, %%o, %%b, %%c, %%n and %%%%", d.verb)
	case verb == 'd' && arg.Kind() == value.Integer:
		return d.signed(strconv.FormatInt(arg.Int(), 10)), nil
	case strings.ContainsRune("xo", verb) && arg.Kind() == value.Integer:
		return fmt.Sprintf("%"+string(verb), uint64(arg.Int())), nil
	case strings.ContainsRune("fe", verb) && arg.IsNumber():
		return d.decimal(space, arg.Double(), verb)
	}
	return "", fmt.Errorf("%%%c cannot lay out %s, which is %s", d.verb, value.Describe(space, arg), arg.Kind())
}

func (d directive) decimal(space *model.Space, x float64, verb rune) (string, error) {
	if d.precision < 0 {
		d.precision = 6
	}
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return value.Print(space, value.OfDouble(x))
	case verb == 'e':
		return d.signed(strconv.FormatFloat(x, 'e', d.precision, 64)), nil
	}
	// Java rounds the printed digits, halves away from zero, as a Rat does.
	printed, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'f', -1, 64))
	return d.signed(printed.FloatString(d.precision)), nil
}

// signed applies the flags for signs and for grouping thousands.
func (d directive) signed(number string) string {
	digits, negative := strings.CutPrefix(number, "-")
	if strings.Contains(d.flags, ",") {
		whole, _, _ := strings.Cut(digits, ".")
		for at := len(whole) - 3; at > 0; at -= 3 {
			digits = digits[:at] + "," + digits[at:]
		}
	}
	switch {
	case negative:
		return "-" + digits
	case strings.Contains(d.flags, "+"):
		return "+" + digits
	case strings.Contains(d.flags, " "):
		return " " + digits
	}
	return digits
}

func (d directive) pad(text string) string {
	missing := max(0, d.width-utf8.RuneCountInString(text))
	switch {
	case strings.Contains(d.flags, "-"):
		return text + strings.Repeat(" ", missing)
	case strings.Contains(d.flags, "0"):
		digits := strings.TrimLeft(text, "+- ")
		return text[:len(text)-len(digits)] + strings.Repeat("0", missing) + digits
	}
	return strings.Repeat(" ", missing) + text
}
