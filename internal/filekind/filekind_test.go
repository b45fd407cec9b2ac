package filekind

import "testing"

func TestKinds(t *testing.T) {
	type traits struct{ model, wholeSpace, script, test bool }
	for path, want := range map[string]traits{
		"a/m.out.XMI":   {model: true},
		"m.vtml":        {model: true, wholeSpace: true},
		"m.Vpml":        {model: true, wholeSpace: true},
		"m.ecore":       {},
		"m.vtcl/README": {},
		"contest.vtcl":  {script: true},
		"m_Test.VTCL":   {script: true, test: true},
	} {
		if got := (traits{Of(path).IsModel(), Of(path).HoldsWholeSpace(), IsScript(path), IsTest(path)}); got != want {
			t.Errorf("%s: got %+v, want %+v", path, got, want)
		}
	}
}
