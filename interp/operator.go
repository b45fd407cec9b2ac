package interp

import (
	"math"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
)

func (s scope) unary(n *ast.Unary) term {
	t, operand := s.t, s.term(n.Operand)
	if n.Op == ast.Not {
		return func(f frame) value.Value {
			v := t.logical(n.Operand, operand(f))
			if v.Kind() == value.Undef {
				return v
			}
			return value.OfBool(!v.Bool())
		}
	}
	return func(f frame) value.Value {
		switch v := operand(f); {
		case v.Kind() == value.Undef:
			return v
		case v.Kind() == value.Double:
			return value.OfDouble(-v.Double())
		case v.Kind() != value.Integer:
			panic(t.wrongKind(n.Operand, v, "a number"))
		case v.Int() == math.MinInt64:
			panic(errorAt(n, codeOverflow, "-(%d) does not fit in an Integer", v.Int()))
		default:
			return value.OfInt(-v.Int())
		}
	}
}

// logical checks that a value is true, false or undef, which stands for "unknown".
func (t *Thread) logical(at ast.Term, v value.Value) value.Value {
	if v.Kind() > value.Boolean {
		panic(t.notCondition(at, v))
	}
	return v
}

func (s scope) binary(n *ast.Binary) term {
	t, left, right := s.t, s.term(n.Left), s.term(n.Right)
	switch n.Op {
	case ast.And, ast.Or:
		return t.shortCircuit(n, left, right)
	case ast.Xor:
		return func(f frame) value.Value {
			a, b := t.logical(n.Left, left(f)), t.logical(n.Right, right(f))
			if a.Kind() == value.Undef || b.Kind() == value.Undef {
				return value.Value{}
			}
			return value.OfBool(a.Bool() != b.Bool())
		}
	case ast.Eq, ast.Ne:
		wanted := n.Op == ast.Eq
		return func(f frame) value.Value { return value.OfBool(value.Equal(left(f), right(f)) == wanted) }
	case ast.Lt, ast.Le, ast.Gt, ast.Ge:
		return t.comparison(n, left, right)
	case ast.Add:
		return func(f frame) value.Value {
			a, b := left(f), right(f)
			if a.Kind() == value.Integer && b.Kind() == value.Integer {
				if sum := a.Int() + b.Int(); sum > a.Int() == (b.Int() > 0) {
					return value.OfInt(sum)
				}
			}
			return t.arithmetic(n, a, b)
		}
	}
	return func(f frame) value.Value { return t.arithmetic(n, left(f), right(f)) }
}

func (t *Thread) shortCircuit(n *ast.Binary, left, right term) term {
	decisive := n.Op == ast.Or
	return func(f frame) value.Value {
		a := t.logical(n.Left, left(f))
		if a.Kind() == value.Boolean && a.Bool() == decisive {
			return a
		}
		b := t.logical(n.Right, right(f))
		if a.Kind() == value.Undef && b.Bool() != decisive {
			return a
		}
		return b
	}
}

func (t *Thread) comparison(n *ast.Binary, left, right term) term {
	ifLess, ifEqual, ifGreater := n.Op == ast.Lt || n.Op == ast.Le, n.Op == ast.Le || n.Op == ast.Ge, n.Op == ast.Gt || n.Op == ast.Ge
	return func(f frame) value.Value {
		a, b := left(f), right(f)
		switch {
		case a.Kind() == value.Integer && b.Kind() == value.Integer:
			x, y := a.Int(), b.Int()
			return value.OfBool(x < y && ifLess || x == y && ifEqual || x > y && ifGreater)
		case a.Kind() == value.Undef || b.Kind() == value.Undef:
			return value.Value{}
		case (!a.IsNumber() || !b.IsNumber()) && (a.Kind() != value.String || b.Kind() != value.String):
			panic(t.wrongOperands(n, a, b, "two numbers or two Strings"))
		case math.IsNaN(a.Double()) || math.IsNaN(b.Double()):
			return value.OfBool(false)
		}
		order := value.Compare(a, b)
		return value.OfBool(order < 0 && ifLess || order == 0 && ifEqual || order > 0 && ifGreater)
	}
}

func (t *Thread) arithmetic(n *ast.Binary, a, b value.Value) value.Value {
	switch {
	case a.Kind() == value.Integer && b.Kind() == value.Integer:
		return value.OfInt(integerArithmetic(n, a.Int(), b.Int()))
	case n.Op == ast.Add && (a.Kind() == value.String || b.Kind() == value.String):
		joined, err := value.Concat(t.asString(n.Left, a), t.asString(n.Right, b))
		if err != nil {
			panic(errorAt(n.OpSpan, codeStringTooLong, "%v", err))
		}
		return joined
	case a.Kind() == value.Undef || b.Kind() == value.Undef:
		return value.Value{}
	case !a.IsNumber() || !b.IsNumber():
		panic(t.wrongOperands(n, a, b, "two numbers"))
	}
	return value.OfDouble(doubleArithmetic(n.Op, a.Double(), b.Double()))
}

// asString keeps a String as it is, so that it can go on growing in place.
func (t *Thread) asString(at ast.Term, v value.Value) value.Value {
	if v.Kind() == value.String {
		return v
	}
	return value.OfString(t.printed(at, v))
}

func integerArithmetic(n *ast.Binary, a, b int64) int64 {
	var result int64
	fits := true
	switch {
	case n.Op == ast.Add:
		result = a + b
		fits = result > a == (b > 0)
	case n.Op == ast.Sub:
		result = a - b
		fits = result < a == (b > 0)
	case n.Op == ast.Mul:
		result = a * b
		small := a == int64(int32(a)) && b == int64(int32(b))
		fits = small || a == 0 || result/a == b && (a != -1 || b != math.MinInt64)
	case b == 0:
		panic(errorAt(n, codeDivisionByZero, "division by zero"))
	case n.Op == ast.Div:
		result, fits = a/b, a != math.MinInt64 || b != -1
	default:
		result = a % b
	}
	if !fits {
		panic(errorAt(n, codeOverflow, "%d %s %d does not fit in an Integer", a, n.Op, b).withHint("toDouble(...) trades exactness for range"))
	}
	return result
}

func doubleArithmetic(op ast.Op, a, b float64) float64 {
	switch op {
	case ast.Add:
		return a + b
	case ast.Sub:
		return a - b
	case ast.Mul:
		return a * b
	case ast.Div:
		return a / b
	}
	return math.Mod(a, b)
}

func (t *Thread) wrongOperands(n *ast.Binary, a, b value.Value, needed string) *abort {
	wrong := errorAt(n, codeWrongKind, "%s needs %s, but has %s, %s, and %s, %s", n.Op, needed, a.Kind(), t.describe(a), b.Kind(), t.describe(b))
	switch {
	case a.Kind() == value.Element || b.Kind() == value.Element:
		wrong.hint = "value(...) gives the text that an entity holds, and toInteger(...) the number in a text"
	case a.Kind() == value.String || b.Kind() == value.String:
		wrong.hint = "toInteger(...) and toDouble(...) read a number from a String"
	}
	return wrong
}
