package emf_test

import (
	"bytes"
	"os"
	"testing"
	"testing/fstest"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// FuzzXMI checks that what can be read can be written, and read again.
func FuzzXMI(f *testing.F) {
	for _, seed := range []string{
		shop(`best="//@window" offers="a //@items[code='c'] //@items[tags=['x','y'],code=null] s:Item x.xmi#/ //b"`, `<window/><items xmi:id="a" tags="x y"/><items code="c" name="b" seller="//@staff.0"/><staff buddy="//@staff.0"/>`),
		shop(`about=""`, `<tills count="1" size="SMALL"><make xsi:nil="true"/></tills><things xsi:type="s:Item"><tags>&lt;</tags></things><branches href="#/1"/>`),
		`<xmi:XMI xmlns="urn:shop" xmlns:f="urn:shop:food"><Shop items="/1"><xmi:Extension a="b">c</xmi:Extension></Shop><f:Fruit shop="/0" xmi:uuid="u"/></xmi:XMI>`,
		metamodel("m", class("A", `eSuperTypes="#//B"`, attribute+`name="x" `+eString+"/>")+class("B", "", `<eAnnotations source="s" references="#//B/%s%"/>`)),
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, xmi []byte) {
		set, err := readSet(t, xmi)
		var saved bytes.Buffer
		if err == nil {
			_, err = set.Write(t.Context(), into(&saved))
		}
		if err != nil {
			if diag.From(err) == nil {
				t.Fatalf("%v is no diagnostic", err)
			}
			return
		}
		if _, err := readSet(t, saved.Bytes()); err != nil {
			t.Fatalf("%v in\n%s", err, &saved)
		}
	})
}

// FuzzEcore checks that any metamodel is either refused with a diagnostic or put into the space.
func FuzzEcore(f *testing.F) {
	source, err := os.ReadFile("testdata/shop.ecore")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(source)
	f.Add([]byte(metamodel("shop", class("A", `eSuperTypes="urn:shop#//B //@eClassifiers.1"`, `<eTypeParameters name="T"><eBounds eClassifier="#//A"/></eTypeParameters>`+
		reference+`name="r" eOpposite="#//A/r"><eGenericType eTypeParameter="#//A/T"/></eStructuralFeatures>`)+class("B", "", ""))))
	f.Fuzz(func(t *testing.T, ecore []byte) {
		set, err := emf.NewSet(model.New(), emf.Options{Builtin: fstest.MapFS{"m.ecore": {Data: ecore}}, NoFiles: true})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := set.LoadPackage("shop"); err != nil && diag.From(err) == nil {
			t.Fatalf("%v is no diagnostic", err)
		}
	})
}
