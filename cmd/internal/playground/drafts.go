package playground

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/vtcl-go/vtcl/internal/atomicfile"
)

// draftVersion is that of the format of stored work. A file with another one is left alone.
const draftVersion = 1

// A draft is a user's work in one workspace. What they have not changed is nil.
type draft struct {
	Version int `json:"version"`
	// Revision counts the times it was stored, and Writer is the page that last did.
	Revision int    `json:"revision"`
	Writer   string `json:"writer"`
	// Origin is that of the workspace when the work was done.
	Origin string    `json:"origin"`
	Script *string   `json:"script,omitempty"`
	Model  *string   `json:"model,omitempty"`
	Args   *[]string `json:"args,omitempty"`
	Passed bool      `json:"passed,omitempty"`
}

var errConflict = errors.New("this work has been changed in another window")

// drafts keeps each draft in a file. The browser's own storage would not do,
// since it belongs to one port.
type drafts struct {
	dir string
	mu  sync.Mutex
}

func (d *drafts) path(key string) string { return filepath.Join(d.dir, key+".json") }

// read returns nil if there is no draft.
func (d *drafts) read(key string) (*draft, error) {
	if d.dir == "" {
		return nil, nil
	}
	data, err := os.ReadFile(d.path(key))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot read your stored work: %w", err)
	}
	var stored draft
	if err := json.Unmarshal(data, &stored); err != nil || stored.Version != draftVersion {
		return nil, fmt.Errorf("the work stored in %s is damaged, or is from a newer vtcl; it is left as it is", d.path(key))
	}
	return &stored, nil
}

// write stores a draft and returns its new revision. It refuses to replace work
// that the writer has not seen.
func (d *drafts) write(key string, next draft) (int, error) {
	if d.dir == "" {
		return 0, errors.New("there is no folder to store work in")
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	stored, err := d.read(key)
	if err != nil {
		return 0, err
	}
	if stored != nil {
		if stored.Revision != next.Revision && stored.Writer != next.Writer {
			return 0, errConflict
		}
		next.Revision = stored.Revision
	}
	next.Revision++
	data, err := json.Marshal(next)
	if err == nil {
		err = os.MkdirAll(d.dir, 0o700)
	}
	if err == nil {
		err = atomicfile.WriteFile(d.path(key), data)
	}
	return next.Revision, err
}
