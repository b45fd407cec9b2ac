package ecore

import (
	"cmp"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/model/emf/internal/uri"
)

// A Registry finds metamodels: first among the files given to it, then beside
// the models, then in other folders, then in a library. It reads a file only
// when a search gets that far.
type Registry struct {
	// Dirs are searched after the folders of the models.
	Dirs    []string
	Library fs.FS
	// NoFiles keeps the registry off the file system.
	NoFiles bool

	given     []*file
	modelDirs []string
	listings  map[string][]*file // by folder
	library   []*file
	files     map[string]*file // by absolute path
	own       *Package
}

func (r *Registry) fileAt(name string) *file {
	key := uri.Absolute(name)
	if r.files == nil {
		r.files = map[string]*file{}
	}
	if r.files[key] == nil {
		r.files[key] = &file{name: name}
	}
	return r.files[key]
}

// Give adds an .ecore file, or a folder of them, to those searched first. It
// returns their outermost packages, which are not complete before [Registry.Complete].
func (r *Registry) Give(name string) ([]*Package, error) {
	if r.NoFiles {
		return nil, Unreadable(name, &fs.PathError{Err: fs.ErrPermission})
	}
	files := []*file{r.fileAt(name)}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		files = r.listing(name)
	}
	var tops []*Package
	for _, f := range files {
		if err := f.parse(); err != nil {
			return nil, err
		}
		r.given, tops = append(r.given, f), append(tops, f.document.tops...)
	}
	return tops, nil
}

// Complete follows the references of p, and of the packages that it uses.
func (r *Registry) Complete(p *Package) error {
	if p.file == nil {
		return nil
	}
	return r.link(p.file)
}

// AddModelDir adds the folder of a model to the search.
func (r *Registry) AddModelDir(dir string) { r.modelDirs = append(r.modelDirs, dir) }

func (r *Registry) dirs() []string {
	var dirs, seen []string
	for _, dir := range slices.Concat(r.modelDirs, r.Dirs) {
		if key := uri.Absolute(dir); !r.NoFiles && !slices.Contains(seen, key) {
			dirs, seen = append(dirs, dir), append(seen, key)
		}
	}
	return dirs
}

func isEcore(name string) bool { return filekind.Of(name) == filekind.Ecore }

func (r *Registry) listing(dir string) []*file {
	files, ok := r.listings[dir]
	if ok {
		return files
	}
	entries, _ := os.ReadDir(cmp.Or(dir, ".")) // a folder that cannot be listed offers nothing
	for _, entry := range entries {
		if name := filepath.Join(dir, entry.Name()); isEcore(name) && uri.IsFile(name) {
			files = append(files, r.fileAt(name))
		}
	}
	if r.listings == nil {
		r.listings = map[string][]*file{}
	}
	r.listings[dir] = files
	return files
}

func (r *Registry) libraryFiles() []*file {
	if r.library == nil && r.Library != nil {
		_ = fs.WalkDir(r.Library, ".", func(name string, _ fs.DirEntry, err error) error { // never fails
			if err == nil && isEcore(name) {
				r.library = append(r.library, &file{name: name, library: r.Library})
			}
			return nil
		})
	}
	return r.library
}

// candidates yields the files in the order of the search, with first coming
// right after those that were given.
func (r *Registry) candidates(first ...*file) iter.Seq[*file] {
	return func(yield func(*file) bool) {
		each := func(files []*file) bool {
			return !slices.ContainsFunc(files, func(f *file) bool { return !yield(f) })
		}
		if !each(r.given) || !each(first) {
			return
		}
		for _, dir := range r.dirs() {
			if !each(r.listing(dir)) {
				return
			}
		}
		each(r.libraryFiles())
	}
}

// search returns the first file with a package that match accepts. The package
// is nil if the file is faulty.
func (r *Registry) search(match func(header) bool, first ...*file) (*file, *Package) {
	for f := range r.candidates(first...) {
		if f.document == nil && !slices.ContainsFunc(f.skim(), match) {
			continue
		}
		if f.parse() != nil && f.document == nil {
			return f, nil
		}
		if p := f.pick(match); p != nil {
			return f, p
		}
	}
	return nil, nil
}

func (r *Registry) completed(f *file, p *Package) (*Package, error) {
	if f == nil {
		return nil, nil
	}
	return p, r.link(f)
}

// ByName returns the outermost package that has a name, or nil.
func (r *Registry) ByName(name string) (*Package, error) {
	if name == r.Basics().Name {
		return r.Own(), nil
	}
	return r.completed(r.search(func(h header) bool { return h.top && h.name == name }))
}

// ByURI returns the package for a namespace of the model in file base, or nil.
// A location that is not empty is where the model says that the package is.
func (r *Registry) ByURI(namespace, base, location string) (*Package, error) {
	if namespace == URI {
		return r.Own(), nil
	}
	// The namespace may itself be the address of the file.
	address, fragment, _ := strings.Cut(cmp.Or(location, namespace), "#")
	var first []*file
	if isEcore(address) || location != "" {
		first = r.filesAt(&file{name: base}, address)
	}
	f, p := r.search(func(h header) bool { return h.uri == namespace }, first...)
	if f == nil && len(first) > 0 {
		if f = first[0]; f.parse() == nil {
			p = f.document.packages[f.document.find(f.document.roots, cmp.Or(fragment, "/"))]
		}
	}
	return r.completed(f, p)
}

// filesAt returns the files that an address in from may mean: the one that it
// points to if that is local and exists, or else those at hand with its name.
func (r *Registry) filesAt(from *file, address string) []*file {
	onDisk := from.library == nil && !r.NoFiles
	if local, ok := uri.LocalPath(from.name, address); ok && onDisk && uri.IsFile(local) {
		return []*file{r.fileAt(local)}
	}
	var beside, namesakes []*file
	if onDisk {
		beside = r.listing(filepath.Dir(from.name))
	}
	name := path.Base(uri.Unescape(address))
	for f := range r.candidates(beside...) {
		if filepath.Base(f.name) == name {
			namesakes = append(namesakes, f)
		}
	}
	if workspace, ok := uri.WorkspacePath(from.name, address); ok && onDisk && len(namesakes) != 1 {
		return []*file{r.fileAt(workspace)}
	}
	return namesakes
}

// locate returns the file that a reference in from points into, and the
// package if location is its namespace.
func (r *Registry) locate(from *file, location string) (*file, *Package) {
	if known, ok := from.located[location]; ok {
		return known.file, known.pkg
	}
	var found located
	if !isEcore(location) {
		beside := []*file{from}
		if from.library == nil && !r.NoFiles {
			beside = append(beside, r.listing(filepath.Dir(from.name))...)
		}
		found.file, found.pkg = r.search(func(h header) bool { return h.uri == location }, beside...)
	}
	if found.file == nil {
		if files := r.filesAt(from, location); len(files) > 0 {
			found.file = files[0]
			_ = found.file.parse() // the file keeps its error
		} else {
			found.file, found.pkg = r.search(func(h header) bool { return h.uri == location }, from)
		}
	}
	if from.located == nil {
		from.located = map[string]located{}
	}
	from.located[location] = found
	return found.file, found.pkg
}

type located struct {
	file *file
	pkg  *Package
}

// Known returns the names of the outermost packages in reach, and the
// namespaces of all.
func (r *Registry) Known() (names, namespaces []string) {
	for f := range r.candidates() {
		for _, h := range f.skim() {
			if namespaces = append(namespaces, h.uri); h.top {
				names = append(names, h.name)
			}
		}
	}
	return append(names, r.Basics().Name), append(namespaces, URI)
}

// Places words where a search looks, in its order.
func (r *Registry) Places() []string {
	var places []string
	for _, f := range r.given {
		places = append(places, f.name)
	}
	for _, dir := range r.dirs() {
		places = append(places, filepath.Join(dir, "*.ecore"))
	}
	if r.Library != nil {
		places = append(places, "the standard library")
	}
	return places
}
