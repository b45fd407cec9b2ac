package render

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/goccy/go-graphviz"
)

// workerFlag asks a copy of this program for one layout. Graphviz gets a process
// of its own because the library can be neither stopped nor reset: it holds up
// the garbage collector while it works, never frees its answers, and stays
// broken after one of its rare crashes.
const workerFlag = "-graphviz-worker"

// patience is far more than a picture within the limits takes.
const patience = time.Minute

// WorkIfAsked must come first in the main or TestMain of a program that calls
// [Arrange]. In a process that Arrange started, it does the work and exits.
func WorkIfAsked() {
	if len(os.Args) != 3 || os.Args[1] != workerFlag {
		return
	}
	if err := work(os.Stdin, graphviz.Format(os.Args[2]), os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func work(in io.Reader, format graphviz.Format, out io.Writer) error {
	source, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	ctx := context.Background()
	gv, err := graphviz.NewWithPlugins(ctx)
	if err != nil {
		return err
	}
	graph, err := graphviz.ParseBytes(source)
	if err != nil {
		return err
	}
	return gv.Render(ctx, graph, format, out)
}

// convert has a worker turn a graph in the DOT language into another format.
func convert(ctx context.Context, source string, format graphviz.Format) ([]byte, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, patience, errors.New("it takes too long"))
	defer cancel()
	worker := exec.CommandContext(ctx, self, workerFlag, string(format))
	worker.Stdin = strings.NewReader(source)
	answer, err := worker.Output()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		complaint, _, _ := strings.Cut(string(exit.Stderr), "\n")
		return nil, errors.New(cmp.Or(complaint, exit.Error()))
	}
	return answer, err
}

func layOut(ctx context.Context, source string) (*geometry, error) {
	answer, err := convert(ctx, source, "json0")
	if err != nil {
		return nil, err
	}
	g := new(geometry)
	if json.Unmarshal(answer, g) != nil || len(g.Bounds) != 2 {
		return nil, errors.New("no answer from Graphviz")
	}
	return g, nil
}

// geometry is Graphviz's answer in its format json0. The y axis points up.
type geometry struct {
	Bounds  points `json:"bb"`
	Objects []struct {
		Name   string `json:"name"`
		Centre points `json:"pos"` // of a node
		Bounds points `json:"bb"`  // of a cluster
	} `json:"objects"`
	Edges []struct {
		ID    string `json:"id"`
		Route string `json:"pos"`
		Label points `json:"lp"`
	} `json:"edges"`
}

// points are written as "x,y,x,y".
type points []point

func (p *points) UnmarshalText(text []byte) error {
	numbers := strings.Split(string(text), ",")
	for ; len(numbers) >= 2; numbers = numbers[2:] {
		x, errX := strconv.ParseFloat(numbers[0], 64)
		y, errY := strconv.ParseFloat(numbers[1], 64)
		if err := errors.Join(errX, errY); err != nil {
			return err
		}
		*p = append(*p, point{x, y})
	}
	return nil
}
