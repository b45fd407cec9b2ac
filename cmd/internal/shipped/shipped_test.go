package shipped

import (
	"io/fs"
	"path"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/vtcl-go/vtcl/transformations"
)

func TestRead(t *testing.T) {
	const command = "vtcl run grow.vtcl seed.xmi --arg 3 -o tree.xmi --arg oak"
	source := "// Grows a tree,\n// slowly. It takes years.\n//\n//     " + command + "\nmachine grow {}\n"
	got, err := Read(fstest.MapFS{"wood/grow.vtcl": {Data: []byte(source)}}, "wood/grow.vtcl")
	want := Script{Name: "wood/grow", Summary: "Grows a tree, slowly", Command: command, Model: "seed.xmi", Args: []string{"3", "oak"}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and the error %v, want %+v", got, err, want)
	}
}

func TestEachScriptSaysHowToRunIt(t *testing.T) {
	scripts, err := Scripts()
	if err != nil || len(scripts) == 0 {
		t.Fatalf("found no scripts: %v", err)
	}
	for _, s := range scripts {
		if s.Summary == "" || strings.Contains(s.Summary, "\n") || !strings.HasPrefix(s.Command, "vtcl run "+path.Base(s.File())) {
			t.Errorf("%s has the summary %q and the command %q", s.Name, s.Summary, s.Command)
		}
		if _, err := fs.Stat(transformations.FS(), path.Join(path.Dir(s.Name), s.Model)); err != nil {
			t.Errorf("%s: %v", s.Name, err)
		}
	}
}
