package ecore

import (
	"slices"
	"strings"
)

const (
	xmlTypeURI = "http://www.eclipse.org/emf/2003/XMLType"
	// ObjectClass is the name of the class above all classes.
	ObjectClass = "EObject"
)

// ownClasses describes Ecore in itself, without its derived features. A line is
// a class, marked ! if abstract, then its superclass and its features. A
// feature is name:Type, with * for a list, + for containment, /opposite and
// =default. The opposite of a containment is transient.
const ownClasses = `
!EModelElement - eAnnotations:EAnnotation*+
EAnnotation EModelElement source:EString details:EStringToStringMapEntry*+ eModelElement:EModelElement/eAnnotations contents:EObject*+ references:EObject*
EStringToStringMapEntry - key:EString value:EString
EFactory EModelElement
!ENamedElement EModelElement name:EString
EPackage ENamedElement nsURI:EString nsPrefix:EString eClassifiers:EClassifier*+ eSubpackages:EPackage*+ eSuperPackage:EPackage/eSubpackages
!EClassifier ENamedElement instanceClassName:EString instanceTypeName:EString ePackage:EPackage/eClassifiers eTypeParameters:ETypeParameter*+
EClass EClassifier abstract:EBoolean interface:EBoolean eSuperTypes:EClass* eOperations:EOperation*+ eStructuralFeatures:EStructuralFeature*+ eGenericSuperTypes:EGenericType*+
EDataType EClassifier serializable:EBoolean=true
EEnum EDataType eLiterals:EEnumLiteral*+
EEnumLiteral ENamedElement value:EInt literal:EString eEnum:EEnum/eLiterals
!ETypedElement ENamedElement ordered:EBoolean=true unique:EBoolean=true lowerBound:EInt upperBound:EInt=1 eType:EClassifier eGenericType:EGenericType+
!EStructuralFeature ETypedElement changeable:EBoolean=true volatile:EBoolean transient:EBoolean defaultValueLiteral:EString unsettable:EBoolean derived:EBoolean eContainingClass:EClass/eStructuralFeatures
EAttribute EStructuralFeature iD:EBoolean
EReference EStructuralFeature containment:EBoolean resolveProxies:EBoolean=true eOpposite:EReference eKeys:EAttribute*
EOperation ETypedElement eContainingClass:EClass/eOperations eTypeParameters:ETypeParameter*+ eParameters:EParameter*+ eExceptions:EClassifier* eGenericExceptions:EGenericType*+
EParameter ETypedElement eOperation:EOperation/eParameters
ETypeParameter ENamedElement eBounds:EGenericType*+
EGenericType - eUpperBound:EGenericType+ eTypeArguments:EGenericType*+ eLowerBound:EGenericType+ eTypeParameter:ETypeParameter eClassifier:EClassifier
`

// opaqueTypes are Ecore's data types for Java objects that have no text.
const opaqueTypes = "EDiagnosticChain EEList EEnumerator EFeatureMap EMap EResource EResourceSet ETreeIterator EInvocationTargetException"

// Basics returns Ecore's own package with its data types and EObject. Its other
// classes are there once [Registry.Own] has been called.
func (r *Registry) Basics() *Package {
	if r.own == nil {
		r.own = &Package{Name: "ecore", URI: URI, Prefix: "ecore"}
		r.own.Add(&Classifier{Name: ObjectClass})
		for _, p := range &primitives {
			r.own.Add(&Classifier{Kind: DataType, Name: p.Name, Base: p.Name})
		}
	}
	return r.own
}

// Own returns Ecore's own package, whole.
func (r *Registry) Own() *Package {
	own := r.Basics()
	if own.Classifier("EClass") != nil {
		return own
	}
	var lines [][]string
	for line := range strings.Lines(strings.TrimSpace(ownClasses)) {
		fields := strings.Fields(line)
		lines = append(lines, fields)
		fields[0] = own.Add(&Classifier{Name: strings.TrimPrefix(fields[0], "!"), Abstract: line[0] == '!'}).Name
	}
	for _, fields := range lines {
		class := own.Classifier(fields[0])
		if super := own.Classifier(fields[1]); super != nil {
			class.Supers = []*Classifier{super}
		}
		for _, spec := range fields[2:] {
			addOwnFeature(class, spec)
		}
	}
	return own
}

func addOwnFeature(class *Classifier, spec string) {
	f := &Feature{Upper: 1}
	class.Features = append(class.Features, f)
	f.Name, spec, _ = strings.Cut(spec, ":")
	spec, f.Default, _ = strings.Cut(spec, "=")
	spec, opposite, _ := strings.Cut(spec, "/")
	f.Type = class.Package.Classifier(strings.TrimRight(spec, "*+"))
	if strings.Contains(spec, "*") {
		f.Upper = Unbounded
	}
	f.set(Reference, f.Type.Kind == Class)
	f.set(Containment, strings.Contains(spec, "+"))
	f.set(HasDefault, f.Default != "")
	f.set(Transient, opposite != "")
	for _, other := range f.Type.Features {
		if other.Name == opposite {
			f.Opposite, other.Opposite = other, f
		}
	}
}

func (t *Traits) set(trait Traits, on bool) {
	if on {
		*t |= trait
	}
}

// builtinClassifier resolves a reference into one of EMF's own packages. It
// reports whether location names one.
func (r *Registry) builtinClassifier(location, fragment string) (c *Classifier, builtin bool) {
	name := strings.TrimPrefix(fragment, "//")
	switch {
	case location == URI || strings.HasSuffix(location, "org.eclipse.emf.ecore/model/Ecore.ecore"):
		if c := r.Basics().Classifier(name); c != nil {
			return c, true
		}
		if slices.Contains(strings.Fields(opaqueTypes), name) {
			return r.own.Classifier("EJavaObject"), true
		}
		return r.Own().Classifier(name), true
	case location == xmlTypeURI || strings.HasSuffix(location, "org.eclipse.emf.ecore/model/XMLType.ecore"):
		return r.xmlType(name), true
	case location == "http://www.w3.org/XML/1998/namespace":
		return r.Basics().Classifier("EString"), true
	}
	return nil, false
}

// xmlType returns what stands for a type of XML Schema.
func (r *Registry) xmlType(name string) *Classifier {
	if strings.HasSuffix(name, "AnyType") {
		return r.Basics().Classifier(ObjectClass)
	}
	base := baseOf(name, "")
	if strings.HasSuffix(name, "Integer") || name == "UnsignedLong" {
		base = "EBigInteger"
	}
	return &Classifier{Kind: DataType, Name: name, Base: base}
}
