package cli

import (
	"errors"
	"io"
	"io/fs"
	"sync"
	"time"
)

const (
	bufferSize = 64 << 10
	// flushDelay is too short for a person to notice, and long enough for a
	// script that prints millions of lines to fill the buffer.
	flushDelay = 20 * time.Millisecond
)

// A console is the one buffer behind standard output and standard error. It
// holds text for one of them at a time, which keeps the two in order.
type console struct {
	mu      sync.Mutex
	pending []byte
	owner   *stream     // for which pending is
	armed   bool        // a flush is due
	err     error       // the first failure of a stream that is not lossy
	status  *statusLine // may be nil
}

// A stream writes to one file through a console.
type stream struct {
	console *console
	file    io.Writer
	lossy   bool // failures are ignored
}

func (s *stream) Write(p []byte) (int, error) {
	c := s.console
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.owner != s || len(c.pending)+len(p) > bufferSize {
		c.drain()
		c.owner = s
	}
	if len(p) >= bufferSize {
		c.send(p)
	} else {
		c.pending = append(c.pending, p...)
		c.arm()
	}
	if c.err != nil && !s.lossy {
		return 0, c.err
	}
	return len(p), nil
}

func (c *console) arm() {
	if c.armed {
		return
	}
	c.armed = true
	time.AfterFunc(flushDelay, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.armed = false
		c.drain()
	})
}

func (c *console) flush() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drain()
	return c.err
}

func (c *console) drain() {
	if len(c.pending) > 0 {
		c.send(c.pending)
		c.pending = c.pending[:0]
	}
}

func (c *console) send(p []byte) {
	if c.status != nil {
		c.status.giveWay(c.owner.file, p)
	}
	if c.owner.lossy {
		_, _ = c.owner.file.Write(p)
		return
	}
	if c.err != nil {
		return
	}
	if _, err := c.owner.file.Write(p); err != nil {
		if inFile, ok := errors.AsType[*fs.PathError](err); ok {
			err = inFile.Err
		}
		c.err = &fs.PathError{Op: "write", Path: "<stdout>", Err: err}
	}
}
