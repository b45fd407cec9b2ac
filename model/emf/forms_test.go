package emf_test

import (
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model/store"
)

// extended returns an ExtendedMetaData annotation, from keys and values in turn.
func extended(details ...string) string {
	xml := `<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData">`
	for i := 0; i < len(details); i += 2 {
		xml += `<details key="` + details[i] + `" value="` + details[i+1] + `"/>`
	}
	return xml + "</eAnnotations></eStructuralFeatures>"
}

// TestRareForms saves each model directly, and by way of VTML.
func TestRareForms(t *testing.T) {
	const toA = `eType="#//A" upperBound="-1"`
	for name, c := range map[string]struct{ classes, in, want string }{
		"the upper bound -2 makes no list": {
			classes: class("A", "", attribute+`name="s" upperBound="-2" `+eString+"/>"),
			in:      `<m:A s="two words"/>`,
		},
		"nameless parts of a metamodel": {
			classes: class("A", "", attribute+"/>") + class("", "", ""),
			in:      `<m:A/>`,
		},
		"elements of a schema": {
			classes: class("A", "", attribute+`name="s" `+eString+">"+extended("kind", "element")+
				reference+`name="k" containment="true" `+toA+">"+extended("kind", "element", "namespace", "##targetNamespace")),
			in: `<m:A><s>text</s><m:k><m:k/></m:k></m:A>`,
		},
		"a data type of XML Schema": {
			classes: class("A", "", attribute+`name="x" eType="http://www.eclipse.org/emf/2003/XMLType#//Double"/>`),
			in:      `<m:A x="INF"/>`,
		},
		"the transient side of a pair": {
			classes: class("A", "", reference+`name="to" eOpposite="#//A/from" `+toA+"/>"+reference+`name="from" transient="true" `+toA+"/>"),
			in:      `<m:A to="/"/>`,
		},
		"an href whose class two features hint at": {
			classes: class("A", "", reference+`name="any"/>`+reference+`name="as" `+toA+"/>"+reference+`name="b" eType="#//B"/>`) + class("B", "", ""),
			in:      `<m:A><any href="x#1"/><as href="x#1"/><b href="x#1"/></m:A>`,
			want:    `<m:A><any xsi:type="m:A" href="x#1"/><as href="x#1"/><b href="x#1"/></m:A>`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			if c.want == "" {
				c.want = c.in
			}
			f := loaded(t, strings.Replace(c.in, "<m:A", `<m:A xmlns:m="urn:m"`, 1), "m.ecore", metamodel("m", c.classes))
			f.wantFile(c.want)
			_, err := f.Save(t.Context(), f.path("all.vtml"), store.SaveOptions{})
			f.must(err)
			f.reopen(store.Options{})
			f.load("all.vtml")
			f.wantFile(c.want)
		})
	}
}

func TestAContainedRootStaysARoot(t *testing.T) {
	f := loaded(t, `<xmi:XMI xmlns:s="urn:shop"><s:Shop name="top" items="/1"/><s:Item name="a"/></xmi:XMI>`)
	f.want("top.a", "shop", "top")
	f.wantFile(`<xmi:XMI><s:Shop name="top"><items href="#/1"/></s:Shop><s:Item name="a"/></xmi:XMI>`)
}

func TestPathToAnObjectInAMissingFile(t *testing.T) {
	loaded(t, shop(`best="//@items.0"`, `<items href="gone.xmi#/"/>`)).want("top", "best", "gone.xmi#/")
}

func TestDocumentRootIsRefusedByName(t *testing.T) {
	f := newFixture(t, "in.xmi", `<m:order xmlns:m="urn:m"/>`, "m.ecore", metamodel("m", class("DocumentRoot", "",
		attribute+`name="mixed" upperBound="-1" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EFeatureMapEntry"/>`+
			reference+`name="order" derived="true" containment="true"/>`)))
	_, err := f.Load(t.Context(), f.path("in.xmi"))
	wantProblem(t, diag.From(err), "unsupported-xmi", "<m:order> needs the feature map m.DocumentRoot.mixed")
}
