package ecore

import (
	"errors"
	"strconv"
	"strings"
)

// A Syntax says which texts are values of a data type.
type Syntax uint8

// The syntaxes.
const (
	Text Syntax = iota
	Boolean
	Int8
	Int16
	Int32
	Int64
	BigInteger
	Real
	Date
	FeatureMap
)

// A Primitive is a data type of Ecore.
type Primitive struct {
	Name    string
	Syntax  Syntax
	Default string // empty if an unset attribute has no value

	java    string // the instance class
	aliases string // what XML Schema and KM3 call it, in lower case
}

// primitives are the data types of Ecore. The first is EString.
var primitives = [...]Primitive{
	{"EString", Text, "", "java.lang.String", ""},
	{"EBoolean", Boolean, "false", "boolean", "boolean bool"},
	{"EBooleanObject", Boolean, "", "java.lang.Boolean", "booleanobject"},
	{"EByte", Int8, "0", "byte", "byte"},
	{"EByteObject", Int8, "", "java.lang.Byte", "byteobject"},
	{"EShort", Int16, "0", "short", "short unsignedbyte"},
	{"EShortObject", Int16, "", "java.lang.Short", "shortobject"},
	{"EInt", Int32, "0", "int", "int integer unsignedshort"},
	{"EIntegerObject", Int32, "", "java.lang.Integer", "intobject"},
	{"ELong", Int64, "0", "long", "long unsignedint"},
	{"ELongObject", Int64, "", "java.lang.Long", "longobject"},
	{"EFloat", Real, "0.0", "float", "float"},
	{"EFloatObject", Real, "", "java.lang.Float", "floatobject"},
	{"EDouble", Real, "0.0", "double", "double real"},
	{"EDoubleObject", Real, "", "java.lang.Double", "doubleobject"},
	{"EBigInteger", BigInteger, "", "java.math.BigInteger", ""},
	{"EBigDecimal", Real, "", "java.math.BigDecimal", "decimal"},
	{"EChar", Text, "0", "char", ""},
	{"ECharacterObject", Text, "", "java.lang.Character", ""},
	{"EDate", Date, "", "java.util.Date", ""},
	{"EByteArray", Text, "", "byte[]", ""},
	{"EJavaObject", Text, "", "java.lang.Object", ""},
	{"EJavaClass", Text, "", "java.lang.Class", ""},
	{"EFeatureMapEntry", FeatureMap, "", "org.eclipse.emf.ecore.util.FeatureMap$Entry", ""},
}

// PrimitiveNamed returns a data type of Ecore, or EString for any other name.
func PrimitiveNamed(name string) Primitive {
	return findPrimitive(func(p Primitive) bool { return p.Name == name })
}

func findPrimitive(match func(Primitive) bool) Primitive {
	for _, p := range &primitives {
		if match(p) {
			return p
		}
	}
	return primitives[0]
}

// baseOf returns the data type of Ecore that a user's data type behaves as: by
// its instance class, or else by what its name says.
func baseOf(name, instanceClass string) string {
	return findPrimitive(func(p Primitive) bool {
		if instanceClass != "" {
			return p.java == instanceClass
		}
		return p.Name == name || strings.Contains(" "+p.aliases+" ", " "+strings.ToLower(name)+" ")
	}).Name
}

// Parse reports whether text is a value, and returns the spelling to keep.
func (s Syntax) Parse(text string) (value string, ok bool) {
	if s == Text {
		return text, true
	}
	value = strings.TrimSpace(text)
	switch s {
	case Boolean:
		value = strings.ToLower(value)
		ok = value == "true" || value == "false"
	case Int8, Int16, Int32, Int64:
		_, err := strconv.ParseInt(value, 10, 8<<(s-Int8))
		ok = err == nil
	case BigInteger:
		ok = isDigits(unsigned(value))
	case Real:
		ok = isReal(unsigned(value))
	case Date:
		year, rest, _ := strings.Cut(value, "-")
		month, day, _ := strings.Cut(rest, "-")
		ok = isDigits(year) && isDigits(month) && isDigits(day[:min(1, len(day))])
	}
	if !ok {
		return text, false
	}
	return value, true
}

func unsigned(number string) string {
	if number != "" && (number[0] == '-' || number[0] == '+') {
		return number[1:]
	}
	return number
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// isReal accepts what Java does, which is not quite what Go does.
func isReal(number string) bool {
	if number == "NaN" || number == "Infinity" {
		return true
	}
	if last := len(number) - 1; last > 0 && strings.ContainsRune("fFdD", rune(number[last])) {
		number = number[:last]
	}
	_, err := strconv.ParseFloat(number, 64)
	return (err == nil || errors.Is(err, strconv.ErrRange)) && (number[0] == '.' || isDigits(number[:1]))
}
