// Package ecore finds and reads Ecore metamodels. It keeps what reading and
// writing their instances needs, and knows nothing of the model space.
package ecore

import "github.com/vtcl-go/vtcl/diag"

// URI is the namespace of Ecore's own metamodel.
const URI = "http://www.eclipse.org/emf/2002/Ecore"

// The codes of this package's diagnostics.
const (
	CodeInvalid    diag.Code = "bad-metamodel"
	CodeUnresolved diag.Code = "metamodel-reference"
)

// A Package is an EPackage.
type Package struct {
	Name string
	// URI is the nsURI, or the name if there is none.
	URI         string
	Prefix      string
	Pos         diag.Position
	Parent      *Package
	Subpackages []*Package
	Classifiers []*Classifier

	file *file
}

// Top returns the outermost package around p.
func (p *Package) Top() *Package {
	for p.Parent != nil {
		p = p.Parent
	}
	return p
}

// Tree returns p and all packages below it.
func (p *Package) Tree() []*Package {
	tree := []*Package{p}
	for _, sub := range p.Subpackages {
		tree = append(tree, sub.Tree()...)
	}
	return tree
}

// Classifier returns the classifier of p that has a name, or nil.
func (p *Package) Classifier(name string) *Classifier {
	for _, c := range p.Classifiers {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Add makes c a classifier of p, and returns it.
func (p *Package) Add(c *Classifier) *Classifier {
	c.Package, p.Classifiers = p, append(p.Classifiers, c)
	return c
}

// A Kind tells the classifiers apart.
type Kind uint8

// The kinds of classifier.
const (
	Class Kind = iota
	DataType
	Enum
)

// A Classifier is an EClass, EDataType or EEnum.
type Classifier struct {
	Kind    Kind
	Name    string
	Alias   string // its XML name by ExtendedMetaData, if any
	Pos     diag.Position
	Package *Package // nil for a data type of XML Schema

	Abstract bool
	Supers   []*Classifier
	Features []*Feature // without the inherited ones

	// Base names the data type of Ecore that a data type behaves as.
	Base     string
	Literals []*Literal
}

// A Literal is an EEnumLiteral.
type Literal struct {
	Name string
	Text string // as files spell it
	Pos  diag.Position
}

// Unbounded is the upper bound of a list of any length.
const Unbounded = -1

// Traits is a set of a feature's Boolean properties.
type Traits uint16

// The traits.
const (
	Reference Traits = 1 << iota
	Containment
	Identifier
	Unsettable
	Transient
	Derived
	Repeats    // the same value may occur twice
	HasDefault // Default holds a defaultValueLiteral
	Content    // by ExtendedMetaData, it is the text of its object's element
	Element    // by ExtendedMetaData, it is a child element and never an XML attribute
	Qualified  // by ExtendedMetaData, its name has the prefix of its package
)

// A Feature is an EAttribute or EReference.
type Feature struct {
	Traits
	Name         string
	Alias        string // its XML name by ExtendedMetaData, if any
	Pos          diag.Position
	Type         *Classifier
	Lower, Upper int
	Default      string
	Opposite     *Feature
}

// Is reports whether t has any of the given traits.
func (t Traits) Is(traits Traits) bool { return t&traits != 0 }

// Many reports whether f holds a list. As in EMF, the "unspecified" bound -2 does not make one.
func (f *Feature) Many() bool { return f.Upper > 1 || f.Upper == Unbounded }
