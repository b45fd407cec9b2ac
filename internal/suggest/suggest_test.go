package suggest

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"Node", "Edge", "edgeFromTo", "B"}
	for word, want := range map[string]string{
		"Nod": "Node", "node": "Node", "Egde": "Edge", "edgeFormTo": "edgeFromTo", "Graph": "", "A": "", "": "",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
