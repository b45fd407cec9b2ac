package job

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
	"github.com/vtcl-go/vtcl/diag"
)

// grace is how long a process may take beyond its limits before it is killed.
const grace = 10 * time.Second

// maxReply bounds what the server has to hold of a job.
const maxReply = 128 * memory.MiB

// A Runner does each job in a child process, which is the one sure way to bound
// its memory and to end it.
type Runner struct {
	// Command starts a program that calls [Serve] with its standard streams.
	Command []string
}

// Do returns the [Reply] to a request as JSON. Closing stop has the job answer
// with what it has so far. The end of ctx kills it.
func (r Runner) Do(ctx context.Context, request Request, stop <-chan struct{}) []byte {
	ctx, cancel := context.WithTimeoutCause(ctx, request.Limits.Time+layoutTime+grace, errTimeout(request.Limits.Time))
	defer cancel()
	var reply, complaint bytes.Buffer
	child := exec.CommandContext(ctx, r.Command[0], r.Command[1:]...)
	child.Stdout, child.Stderr = &reply, &complaint
	stdin, err := child.StdinPipe()
	if err == nil {
		go func() {
			_ = gob.NewEncoder(stdin).Encode(request) // if the child is gone, Run tells
			select {
			case <-stop:
			case <-ctx.Done():
			}
			_ = stdin.Close()
		}()
		err = child.Run()
	}
	switch {
	case err == nil:
		return reply.Bytes()
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	default:
		firstLine, _, _ := bytes.Cut(complaint.Bytes(), []byte("\n"))
		err = fmt.Errorf("the process for this work has ended early (%w) %s", err, firstLine)
	}
	return encode(failure(err))
}

// Serve does the job that a [Runner] sends, and writes the reply. The end of
// the input stops the job. The process must exit when Serve returns, because a
// job that keeps taking memory is given up while it runs.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	var request Request
	if err := gob.NewDecoder(in).Decode(&request); err != nil {
		return fmt.Errorf("cannot read the job: %w", err)
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go func() {
		_, _ = io.Copy(io.Discard, in)
		stop(diag.Errorf(diag.Position{}, "interrupted", "stopped"))
	}()

	limit, replies, done := request.Limits.Memory, make(chan Reply, 2), make(chan struct{})
	defer close(done)
	go watchMemory(limit, done, func() {
		stop(errMemory(limit))
		watchMemory(2*limit, done, func() { replies <- failure(errMemory(limit)) })
	})
	go func() { replies <- Do(ctx, request) }()
	_, err := out.Write(encode(<-replies))
	return err
}

func encode(reply Reply) []byte {
	encoded, _ := json.Marshal(reply) // it holds only plain data
	if len(encoded) > int(maxReply) {
		return encode(failure(fmt.Errorf("the result is larger than the %v that the page takes", maxReply)))
	}
	return encoded
}

func watchMemory(limit memory.Size, done <-chan struct{}, exceeded func()) {
	memory.Watch{Limit: limit, Exceeded: func(memory.Size) { exceeded() }, Critical: func() {}}.Run(done)
}

func errMemory(limit memory.Size) error {
	return diag.Errorf(diag.Position{}, "memory-limit", "stopped at the memory limit of %v", limit).WithHint("--max-memory sets the limit")
}
