package model

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// generatedPrefix starts a generated name, as it does in VIATRA2.
const generatedPrefix = "uN"

// Name returns the name of e, which is unique among the children and outgoing
// relations of its owner. Root has none.
func (s *Space) Name(e ID) string {
	if ref := s.nameRefs.get(e); ref != 0 {
		return s.texts.get(ref)
	}
	if e == Root || !s.Exists(e) {
		return ""
	}
	return s.generatedName(e)
}

// HasGeneratedName reports whether e still has the name that it was created with.
func (s *Space) HasGeneratedName(e ID) bool { return s.nameRefs.get(e) == 0 }

// AppendName is like Name, but makes no string for a generated name.
func (s *Space) AppendName(dst []byte, e ID) []byte {
	if e > Root && s.HasGeneratedName(e) && s.Exists(e) {
		return s.appendGeneratedName(dst, e)
	}
	return append(dst, s.Name(e)...)
}

func (s *Space) generatedName(e ID) string {
	var name [len(generatedPrefix) + 20]byte
	return string(s.appendGeneratedName(name[:0], e))
}

func (s *Space) appendGeneratedName(dst []byte, e ID) []byte {
	return strconv.AppendUint(append(dst, generatedPrefix...), s.Serial(e), 10)
}

// FQN returns the fully qualified name of e: the names of its owners and its
// own, joined by dots.
func (s *Space) FQN(e ID) string {
	var names []string
	for ; e > Root; e = s.Owner(e) {
		names = append(names, s.Name(e))
	}
	slices.Reverse(names)
	return strings.Join(names, ".")
}

// Child returns the child or outgoing relation of owner that has a name, or None.
func (s *Space) Child(owner ID, name string) ID {
	if e := s.findNamed(owner, name); e != None {
		return e
	}
	return s.findGenerated(owner, name)
}

// Inherited returns the relation with a name that starts at a supertype of typ, or None.
func (s *Space) Inherited(typ ID, name string) ID {
	for _, super := range s.AllSupertypes(typ) {
		if e := s.Child(super, name); s.IsRelation(e) {
			return e
		}
	}
	return None
}

// Lookup returns the element that has a fully qualified name, or None.
func (s *Space) Lookup(fqn string) ID { return s.lookupIn(Root, fqn) }

// lookupIn is like Lookup for a name relative to owner.
func (s *Space) lookupIn(owner ID, path string) ID {
	// A name may itself hold dots, so each dot may or may not end the first one.
	for end, dots := 0, 0; dots <= s.names.mostDots; end, dots = end+1, dots+1 {
		length := strings.IndexByte(path[end:], '.')
		if length < 0 {
			return s.Child(owner, path)
		}
		end += length
		if child := s.Child(owner, path[:end]); child != None {
			if e := s.lookupIn(child, path[end+1:]); e != None {
				return e
			}
		}
	}
	return None
}

// Rename names e. If a sibling has the name already, e gets it with a suffix.
func (s *Space) Rename(e ID, name string) error {
	switch {
	case !s.Exists(e):
		return ErrDeleted
	case name == "":
		return errors.New("a name cannot be empty")
	case e <= s.builtins && name != s.Name(e):
		return s.errBuiltin(e, "renamed")
	case s.texts.get(s.nameRefs.get(e)) == name:
		return nil
	}
	change := Change{Kind: Renamed, Element: e}
	if len(s.watchers) > 0 {
		change.Old = s.Name(e)
	}
	s.unindexName(e)
	s.claimName(e, name, false)
	s.publish(change)
	return nil
}

// A Naming is an element with the name that it should get.
type Naming struct {
	Element ID
	Name    string
}

// RenameIfFree names elements in turn, but passes over an empty name and one
// that is taken. With [PrefetchBatch] at a time it is much faster than Rename.
func (s *Space) RenameIfFree(namings ...Naming) error {
	s.prefetchNames(namings)
	for _, n := range namings {
		switch e := n.Element; {
		case !s.Exists(e):
			return ErrDeleted
		case n.Name == "" || s.Child(s.Owner(e), n.Name) != None:
		case len(s.watchers) == 0 && e > s.builtins && s.HasGeneratedName(e):
			s.setName(e, n.Name)
			s.version++
		default:
			if err := s.Rename(e, n.Name); err != nil {
				return err
			}
		}
	}
	return nil
}

// claimName gives e, which is not in the name index, the wanted name or one
// with a suffix, and returns it. A generated name that is free is not stored.
func (s *Space) claimName(e ID, wanted string, generated bool) string {
	const countedSuffixes = 9 // after these the serial, so that many namesakes cost no more than few
	name := wanted
	for tries := uint64(1); s.isTaken(e, name, generated); tries++ {
		suffix := tries
		if tries > countedSuffixes {
			suffix += s.Serial(e)
		}
		name = wanted + "_" + strconv.FormatUint(suffix, 10)
	}
	if !generated || name != wanted {
		s.setName(e, name)
	}
	return name
}

func (s *Space) isTaken(e ID, name string, generated bool) bool {
	if s.findNamed(s.Owner(e), name) != None {
		return true
	}
	if generated {
		return false
	}
	other := s.findGenerated(s.Owner(e), name)
	return other != None && other != e
}

// findGenerated returns the element of owner whose generated name is name.
func (s *Space) findGenerated(owner ID, name string) ID {
	serial, ok := generatedSerial(name)
	if !ok || serial >= s.clock {
		return None
	}
	candidates := []ID{ID(serial)}
	if serial >= uint64(s.next) || s.Serial(ID(serial)) != serial {
		candidates = s.appendNeighbours(s.appendNeighbours(nil, owner, Children), owner, Outgoing)
	}
	for _, e := range candidates {
		if e > Root && s.Exists(e) && s.Serial(e) == serial && s.Owner(e) == owner && s.HasGeneratedName(e) {
			return e
		}
	}
	return None
}

// LooksGenerated reports whether an element could have a name without having been given it.
func LooksGenerated(name string) bool { return strings.HasPrefix(name, generatedPrefix) }

func generatedSerial(name string) (uint64, bool) {
	digits, ok := strings.CutPrefix(name, generatedPrefix)
	if !ok || strings.HasPrefix(digits, "0") {
		return 0, false
	}
	serial, err := strconv.ParseUint(digits, 10, 64)
	return serial, err == nil
}
