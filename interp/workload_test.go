package interp_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model"
)

// A workload is a rule in testdata/workloads with the annotation @workload. Its
// settings are the rule that builds its model (setup), its full size, the power
// of that which its work must grow with (1 unless given), and the matchers
// that it suits, if not all do. Both rules take the size.
type workload struct {
	name        string
	program     *interp.Program
	setup, rule string
	size, power int
	engine      matcher.Engine
}

func compileWorkloads(tb testing.TB, file string) *interp.Program {
	program, err := interp.Compile(file, interp.CompileOptions{Include: []string{"../transformations/petrinet", "../transformations/trainbenchmark"}})
	if err != nil {
		tb.Fatal(err)
	}
	return program
}

func workloads(tb testing.TB) (all []workload) {
	files, _ := filepath.Glob("../testdata/workloads/*.vtcl")
	for _, file := range files {
		program := compileWorkloads(tb, file)
		for _, member := range program.Syntax().Main.Members {
			decl := member.Declaration()
			settings := decl.Annotations.Find("workload")
			if settings == nil {
				continue
			}
			w := workload{program: program, setup: setting(settings, "setup"), rule: decl.Name.Name}
			w.size, _ = strconv.Atoi(setting(settings, "size"))
			w.power, _ = strconv.Atoi(setting(settings, "power"))
			w.power = max(1, w.power)
			for i, name := range []string{"localsearch", "incremental", "adaptive"} {
				if suited := setting(settings, "matchers"); suited == "" || strings.Contains(suited, name) {
					w.name = decl.Machine.Name.Name + "/" + w.rule + "/" + name
					w.engine = []matcher.Engine{localsearch.New, incremental.New, incremental.NewAdaptive}[i]
					all = append(all, w)
				}
			}
		}
	}
	if len(all) == 0 {
		tb.Fatal("found no workloads")
	}
	return all
}

func setting(a *ast.Annotation, key string) string {
	if arg := a.Arg(key); arg != nil {
		return arg.Value.Name
	}
	return ""
}

// prepare returns a thread on the workload's model.
func (w workload) prepare(tb testing.TB, size int) *interp.Thread {
	thread, err := w.program.Start(open(tb, w.program), interp.Options{Matcher: w.engine})
	if err != nil {
		tb.Fatal(err)
	}
	if w.setup != "" {
		call(tb, thread, w.setup, size)
	}
	return thread
}

func call(tb testing.TB, thread *interp.Thread, rule string, size int) {
	if _, err := thread.Call(tb.Context(), rule, value.OfInt(int64(size))); err != nil {
		tb.Fatal(err)
	}
}

// countingEngine adds up the work of the matchers that it makes.
func countingEngine(engine matcher.Engine) (counting matcher.Engine, work func() int) {
	type meter interface{ Work() int }
	var made []meter
	counting = func(space *model.Space, interrupt func() error) matcher.Matcher {
		m := engine(space, interrupt)
		made = append(made, m.(meter))
		return m
	}
	return counting, func() (sum int) {
		for _, m := range made {
			sum += m.Work()
		}
		return sum
	}
}

// TestNoCliffs counts statements and the candidates that matchers try, at two sizes.
func TestNoCliffs(t *testing.T) {
	for _, w := range workloads(t) {
		t.Run(w.name, func(t *testing.T) {
			small := []int{1: 1500, 2: 60, 3: 30}[w.power]
			var work [2]float64
			for i, size := range []int{small, 4 * small} {
				engine, tried := countingEngine(w.engine)
				counted := w
				counted.engine = engine
				thread := counted.prepare(t, size)
				before := tried()
				call(t, thread, w.rule, size)
				work[i] = float64(thread.Steps()) + float64(tried()-before)
				thread.Close()
			}
			if growth, most := work[1]/work[0], 2*math.Pow(4, float64(w.power)); growth > most {
				t.Errorf("4 times the size takes %.1f times the work (%.0f)", growth, work[1])
			}
		})
	}
}

// BenchmarkWorkloads runs each at a tenth of its size, and at all of it.
func BenchmarkWorkloads(b *testing.B) {
	for _, w := range workloads(b) {
		for _, size := range []int{w.size / 10, w.size} {
			b.Run(fmt.Sprint(w.name, "/", size), func(b *testing.B) {
				for b.Loop() {
					b.StopTimer()
					thread := w.prepare(b, size)
					b.StartTimer()
					call(b, thread, w.rule, size)
					thread.Close()
				}
			})
		}
	}
}
