package wording

import "testing"

func TestPhrases(t *testing.T) {
	letters := []string{"a", "b", "c"}
	for _, test := range []struct{ got, want string }{
		{Count(0, "error"), "0 errors"},
		{Count(1, "entity"), "1 entity"},
		{Count(2, "entity"), "2 entities"},
		{Count(int64(2), "key"), "2 keys"},
		{Clip("café", 4), "café"},
		{Clip("cafés", 4), "café..."},
		{Quote("a\n", 2), `"a\n"`},
		{Quote("a\nb", 2), `"a\n"...`},
		{List(letters, 2), "a, b, ..."},
		{List(letters, 3), "a, b, c"},
		{List(nil, 3), ""},
	} {
		if test.got != test.want {
			t.Errorf("got %s, want %s", test.got, test.want)
		}
	}
}
