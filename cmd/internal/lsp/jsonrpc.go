package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// The error codes of JSON-RPC and of the protocol.
const (
	codeParseError     = -32700
	codeInvalidRequest = -32600
	codeMethodNotFound = -32601
	codeInvalidParams  = -32602
	codeInternalError  = -32603
	codeNotInitialized = -32002
	codeRequestFailed  = -32803
)

// maxMessage leaves room for the largest script that the parser takes, escaped.
const maxMessage = 128 << 20

// A message is a request, a notification or a response.
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *responseError  `json:"error,omitempty"`

	fault *responseError // why what was received is no message
}

type responseError struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

func (e *responseError) Error() string { return e.Message }

func failf(code int, format string, args ...any) *responseError {
	return &responseError{code, fmt.Sprintf(format, args...)}
}

// readMessages reads ahead until the input ends or done is closed.
func readMessages(in io.Reader, done <-chan struct{}) <-chan message {
	const ahead = 64
	queue := make(chan message, ahead)
	go func() {
		defer close(queue)
		r := bufio.NewReader(in)
		for m, err := readMessage(r); err == nil; m, err = readMessage(r) {
			select {
			case queue <- m:
			case <-done:
				return
			}
		}
	}()
	return queue
}

// readMessage fails only when the input does.
func readMessage(r *bufio.Reader) (message, error) {
	header, err := readLength(r)
	if err != nil {
		return message{}, err
	}
	length, err := strconv.Atoi(header)
	if err != nil || length < 0 || length > maxMessage {
		return message{fault: failf(codeParseError, "Content-Length must be a number from 0 to %d", maxMessage)}, nil
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(r, body); err != nil {
		return message{}, err
	}
	var m message
	switch err := json.Unmarshal(body, &m); {
	case err != nil && !json.Valid(body):
		m.fault = failf(codeParseError, "%v", err)
	case err != nil:
		m.fault = failf(codeInvalidRequest, "%v", err)
	case m.Method == "" && m.Result == nil && m.Error == nil:
		m.fault = failf(codeInvalidRequest, "the message has no method")
	}
	return m, nil
}

// readLength reads a header and returns its Content-Length. It passes over all
// before that name, which is how it finds the message after a damaged one.
func readLength(r *bufio.Reader) (string, error) {
	const name = "content-length:"
	length, found := "", false
	for {
		line, err := r.ReadString('\n')
		if err != nil {
			return "", err
		}
		line = strings.ToLower(strings.TrimSpace(line))
		if at := strings.LastIndex(line, name); at >= 0 {
			length, found = strings.TrimSpace(line[at+len(name):]), true
		} else if line == "" && found {
			return length, nil
		}
	}
}

// A writer sends messages until one fails.
type writer struct {
	to  io.Writer
	err error
}

func (w *writer) write(m message) {
	if w.err != nil {
		return
	}
	m.Version = "2.0"
	var body []byte
	if body, w.err = json.Marshal(m); w.err == nil {
		_, w.err = fmt.Fprintf(w.to, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
}

func (w *writer) respond(id, result json.RawMessage, fault *responseError) {
	if id == nil {
		id = json.RawMessage("null")
	}
	w.write(message{ID: id, Result: result, Error: fault})
}

// send writes a request, or a notification if id is nil.
func send[P any](w *writer, id json.RawMessage, method string, params P) {
	raw, _ := json.Marshal(params) // the protocol's types hold nothing that can fail
	w.write(message{ID: id, Method: method, Params: raw})
}
