package srctext

import "testing"

func TestErrorCountsCharactersAndQuotesItsLine(t *testing.T) {
	span := Span{Src: New("f", "one\nçà two\n"), Start: 9, End: 12}
	d := span.Errorf("code", "not %s", span.Text())
	if d.Pos.String() != "f:2:4" || d.End.String() != "f:2:7" || d.Source != "çà two" || d.Message != "not two" {
		t.Errorf("got %+v", *d)
	}
}

func TestZeroSpanIsNowhere(t *testing.T) {
	if d := (Span{}).Errorf("code", "lost"); d.Pos.Line != 0 || d.Source != "" {
		t.Errorf("got %+v", *d)
	}
}
