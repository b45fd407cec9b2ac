package stdlib_test

import (
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/interp"
)

// The expected values are those of the Java methods with the same names.
func TestFunctions(t *testing.T) {
	for _, c := range [][2]string{
		{`str.length("añb")`, "3"},
		{`str.toLowerCase("ÀB") + str.toUpperCase("straße")`, "àbSTRASSE"},
		{`"[" + str.trim("\t a b \n") + "]"`, "[a b]"},
		{`str.substring("añbc", 1) + "," + str.substring("añbc", 1, 2) + "," + str.substring("ab", 2)`, "ñbc,ñ,"},
		{`str.substring("abc", 2, 1)`, "native-error"},
		{`str.substring("abc", -1)`, "native-error"},
		{`str.indexOf("ñaña", "a") + "," + str.indexOf("ñaña", "a", 2) + "," + str.indexOf("a", "b", 9)`, "1,3,-1"},
		{`str.startsWith("ab", "a") + "," + str.endsWith("ab", "a") + "," + str.contains("ab", "")`, "true,false,true"},
		{`str.contains("ab", 1)`, "argument 2 must be a String, not 1"},
		{`str.length(undef)`, "argument 1 must be a String, not undef"},
		{`str.replace("a.b.", ".", "$") + str.replace("ab", "", "-")`, "a$b$-a-b-"},
		{`str.replaceAll("k1=v1", "(\\w+)=(\\w+)", "$2x\\$$10")`, "v1x$k10"},
		{`str.replaceAll("ab", "(?<first>a)", "${first}$0")`, "aab"},
		{`str.replaceAll("ab", "a", "$2")`, "names no group"},
		{`str.replaceAll("ab", "a", "\\")`, "lone"},
		{`str.matches("ab", "a|ab") + "," + str.matches("ab", "a.*?") + "," + str.matches("abc", "b") + "," + str.matches("ab\n", "ab")`, "true,true,false,false"},
		{`str.replaceAll("a1_é.", "\\p{Alpha}", "x") + str.replaceAll("a1_b", "[\\p{Digit}_]", "") + str.replaceAll("[A]b", "\\[\\P{Lower}", "")`, "x1_é.ab]b"},
		{`str.matches("é", "\\p{L}") + "," + str.matches("\\p{Alpha}", "\\Q\\p{Alpha}\\E") + "," + str.matches("\\pp", "\\\\p{2}")`, "true,true,true"},
		{`str.matches("a", "(?=a)")`, "look-around"},
		{`str.compareTo("apple", "april") + "," + str.compareTo("abc", "a") + "," + str.compareTo("", "")`, "-2,2,0"},
		{`str.format("%s|%5s|%-5s|%.2s|%S|%%|%b|%c", 1.0, "a", "b", "xyz", "up", undef, 65)`, "1.0|    a|b    |xy|UP|%|false|A"},
		{`str.format("%d|%05d|%+d|%,d|%x|%X|%o", 1, -42, 3, -1234567, 255, -1, 8)`, "1|-0042|+3|-1,234,567|ff|FFFFFFFFFFFFFFFF|10"},
		{`str.format("%f|%.0f|%.2f|%8.1f|%.1e|%f", 1, 2.5, 1.005, -3.25, 1234.0, 1.0 / 0)`, "1.000000|3|1.01|    -3.3|1.2e+03|Infinity"},
		{`str.format("%2$s %1$s %s", "a", "b")`, "b a a"},
		{`str.format("%d", "a")`, "cannot lay out"},
		{`str.format("%s")`, "no argument for %s"},
		{`str.format("100%")`, "ends after a %"},
		{`str.format("%q", 1)`, "is not one of"},
		{`str.format("%99999999999s", 1)`, "too large"},
		{`math.abs(-2) + "," + math.abs(-2.5) + "," + math.abs(undef)`, "2,2.5,undef"},
		{`math.abs(-9223372036854775808)`, "does not fit"},
		{`math.min(1, 2) + "," + math.max(1, 2) + "," + math.min(1, 2.0) + "," + math.max(undef, 1)`, "1,2,1.0,undef"},
		{`math.max("1", 2)`, "must be a number"},
		{`assert(1 > 2)`, "assertion-failed]: the condition is false"},
		{`assertEqual("1", 1, "kinds")`, `kinds: got "1", want 1`},
	} {
		program, err := interp.CompileSource("test.vtcl", []byte("machine m { rule main() = print("+c[0]+"); }"), interp.CompileOptions{})
		if err != nil {
			t.Fatal(err)
		}
		models, err := program.Open(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		_, err = program.Run(t.Context(), models, interp.Options{Stdout: &out})
		if err == nil && out.String() != c[1] || err != nil && !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s: got %q, %v; want %s", c[0], &out, err, c[1])
		}
	}
}
