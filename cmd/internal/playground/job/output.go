package job

import (
	"fmt"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/interp"
)

// maxOutput is how much of what a run prints is kept, and as much again of its buffers.
const maxOutput = 256 * memory.KiB

// maxPieces bounds the turns between print and log, and the buffers.
const maxPieces = 3 * maxSteps

// output is what a run has printed.
type output struct {
	Output  []Printed `json:"output,omitempty"`
	Buffers []Buffer  `json:"buffers,omitempty"`
	// OutputCut, unless empty, says that there was more.
	OutputCut string `json:"outputCut,omitempty"`

	size   int
	latest strings.Builder // the text of the last of Output
}

// Printed is text that one step has printed, or all those that are not recorded.
type Printed struct {
	Text string `json:"text"`
	// At counts steps from 1.
	At  int  `json:"at"`
	Log bool `json:"log,omitempty"`
}

// A Buffer is what a run has printed to getBuffer(Address).
type Buffer struct {
	Address string `json:"address"`
	Text    string `json:"text"`
}

// A printer is one of the two streams of a run.
type printer struct {
	to  *output
	now func() int
	log bool
}

func (p printer) Write(text []byte) (int, error) {
	o := p.to
	kept := o.room(len(text), len(o.Output))
	if kept == 0 {
		return len(text), nil
	}
	if n := len(o.Output); n == 0 || o.Output[n-1].At != p.now() || o.Output[n-1].Log != p.log {
		o.Output, o.latest = append(o.Output, Printed{At: p.now(), Log: p.log}), strings.Builder{}
	}
	o.latest.Write(text[:kept])
	o.Output[len(o.Output)-1].Text = o.latest.String()
	return len(text), nil
}

// room returns how many of some bytes are to be kept, after so many pieces.
func (o *output) room(wanted, pieces int) int {
	kept := min(wanted, int(maxOutput)-o.size)
	if pieces >= maxPieces {
		kept = 0
	}
	if o.size += kept; kept < wanted && o.OutputCut == "" {
		o.OutputCut = fmt.Sprintf("There was more output than the page shows, which is up to %v.", maxOutput)
	}
	return kept
}

func (o *output) finishOutput(buffers []interp.Buffer) {
	o.size = 0
	for _, b := range buffers {
		if kept := o.room(len(b.Text), len(o.Buffers)); kept > 0 {
			o.Buffers = append(o.Buffers, Buffer{clip(b.Address), b.Text[:kept]})
		}
	}
}
