package emf

import "github.com/vtcl-go/vtcl/diag"

// Problems of a file that is read.
const (
	codeNoMetamodel    diag.Code = "no-metamodel"
	codeUnknownClass   diag.Code = "unknown-class"
	codeUnknownFeature diag.Code = "unknown-feature"
	codeAbstract       diag.Code = "abstract-class"
	codeWrongClass     diag.Code = "wrong-class"
	codeBadValue       diag.Code = "bad-value"
	codeDangling       diag.Code = "dangling-reference"
	codeDuplicateID    diag.Code = "duplicate-id"
	codeUnsupported    diag.Code = "unsupported-xmi"
	codeIgnored        diag.Code = "ignored-content"
	codeNotLoaded      diag.Code = "file-not-loaded"
	codeRenamed        diag.Code = "package-renamed"
	codeTooMany        diag.Code = "too-many-problems"
)

// Problems that only validation looks for.
const (
	codeBounds         diag.Code = "bounds"
	codeDuplicateValue diag.Code = "duplicate-value"
	codeOpposite       diag.Code = "opposite-mismatch"
)

// Problems of a model that is written.
const (
	codeCycle        diag.Code = "containment-cycle"
	codeTwoHolders   diag.Code = "two-containers"
	codeStrayRoot    diag.Code = "stray-root"
	codeByName       diag.Code = "saved-by-name"
	codeNotSaved     diag.Code = "not-saved"
	codeNotEMF       diag.Code = "not-emf"
	codeBadCharacter diag.Code = "bad-character"
)
