package render

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/goccy/go-graphviz"
)

// The library keeps one WebAssembly instance for the whole process, so layouts
// take turns.
var (
	engineMu sync.Mutex
	engine   = sync.OnceValues(func() (*graphviz.Graphviz, error) { return graphviz.NewWithPlugins(context.Background()) })
)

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

// runGraphviz lays out a graph in the DOT language. Graphviz cannot be
// interrupted, so when ctx ends, it finishes in the background.
func runGraphviz(ctx context.Context, source string) (*geometry, error) {
	var answer bytes.Buffer
	done := make(chan error, 1)
	go func() { done <- convert(ctx, source, "json0", &answer) }()
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case err := <-done:
		result := new(geometry)
		if err == nil {
			err = json.Unmarshal(answer.Bytes(), result)
		}
		if err != nil {
			return nil, fmt.Errorf("cannot lay out the picture: %w", err)
		}
		return result, nil
	}
}

func convert(ctx context.Context, source string, format graphviz.Format, out *bytes.Buffer) error {
	engineMu.Lock()
	defer engineMu.Unlock()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	gv, err := engine()
	if err != nil {
		return err
	}
	graph, err := graphviz.ParseBytes([]byte(source))
	if err != nil {
		return err
	}
	return errors.Join(gv.Render(context.WithoutCancel(ctx), graph, format, out), graph.Close())
}
