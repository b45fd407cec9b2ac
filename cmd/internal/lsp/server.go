// Package lsp is the language server behind "vtcl lsp".
//
// One goroutine handles the messages in order. Every answer comes from an
// analysis, which is what "vtcl check" does to a script, and from its index of
// names. Completion also reads the tokens before the cursor, since the member
// that is being typed seldom parses.
//
// The package declares the few protocol types that it needs. Linking
// go.lsp.dev/protocol would add megabytes to vtcl, and more than a millisecond
// to the start of every run.
package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
)

// Options configure a server.
type Options struct {
	// Inputs are searched before those that the editor names.
	Inputs cli.Inputs
	// CacheDir is where the standard library is copied, for an editor to open.
	CacheDir string
	// Log takes the reports of internal errors.
	Log io.Writer
}

// ErrNoShutdown says that the editor has ended the server without shutting it down.
var ErrNoShutdown = errors.New("the editor sent exit without shutdown")

type server struct {
	*workspace
	out      *writer
	log      io.Writer
	handlers map[string]handler

	initialized, shutDown bool
	canWatch              bool // the editor reports changed files when asked to
}

// Serve answers an editor until it says exit or closes the input. Each message
// goes out in one Write.
func Serve(in io.Reader, out io.Writer, opts Options) error {
	return newServer(out, opts).serve(in)
}

func newServer(out io.Writer, opts Options) *server {
	s := &server{workspace: newWorkspace(opts), out: &writer{to: out}, log: opts.Log}
	s.handlers = s.methods()
	return s
}

func (s *server) serve(in io.Reader) error {
	done := make(chan struct{})
	defer close(done)
	queue := readMessages(in, done)
	for m := range queue {
		// While changes pile up, checking the older ones would be wasted.
		if m.Method != methodDidChange {
			s.publish()
		}
		if m.Method == "exit" && !s.shutDown {
			return ErrNoShutdown
		} else if m.Method == "exit" {
			return nil
		}
		if s.handle(m); len(queue) == 0 {
			s.publish()
		}
		if s.out.err != nil {
			return s.out.err
		}
	}
	return nil
}

func (s *server) handle(m message) {
	switch {
	case m.fault != nil:
		s.out.respond(m.ID, nil, m.fault)
	case m.Method == "": // a response, and none is awaited
	case m.ID != nil:
		result, err := s.call(m)
		s.out.respond(m.ID, result, err)
	default:
		if _, err := s.call(m); err != nil && err.Code == codeInvalidParams {
			fmt.Fprintf(s.log, "vtcl lsp: %s: %s\n", m.Method, err.Message)
		}
	}
}

func (s *server) call(m message) (result json.RawMessage, fault *responseError) {
	handle := s.handlers[m.Method]
	switch {
	case s.shutDown:
		return nil, failf(codeInvalidRequest, "the server has been shut down")
	case !s.initialized && m.Method != methodInitialize:
		return nil, failf(codeNotInitialized, "the server has not been initialized")
	case handle == nil:
		return nil, failf(codeMethodNotFound, "unknown method %s", m.Method)
	}
	err := s.guard(func() (err error) {
		result, err = handle(m.Params)
		return err
	})
	if fault, ok := errors.AsType[*responseError](err); ok || err == nil {
		return result, fault
	}
	return nil, failf(codeRequestFailed, "%v", err)
}

// guard turns a panic into an error, so that a bug costs one answer and not
// the session.
func (s *server) guard(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			fmt.Fprintf(s.log, "vtcl lsp: internal error: %v\n%s", value, debug.Stack())
			err = failf(codeInternalError, "internal error: %v", value)
		}
	}()
	return work()
}

// A handler takes the parameters of a method, and returns its result.
type handler func(params json.RawMessage) (json.RawMessage, error)

func request[P, R any](answer func(P) (R, error)) handler {
	return func(raw json.RawMessage) (json.RawMessage, error) {
		var params P
		if raw != nil {
			if err := json.Unmarshal(raw, &params); err != nil {
				return nil, failf(codeInvalidParams, "%v", err)
			}
		}
		result, err := answer(params)
		if err != nil {
			return nil, err
		}
		return json.Marshal(result)
	}
}

// command is like request for a method that has no result.
func command[P any](do func(P)) handler {
	return request(func(params P) (*struct{}, error) {
		do(params)
		return nil, nil
	})
}

// query is like request for a question about one document.
func query[R any](w *workspace, answer func(*analysis, queryParams) (R, error)) handler {
	return request(func(params queryParams) (result R, err error) {
		a, err := w.analysis(w.pathOf(params.TextDocument.URI))
		if err != nil {
			return result, failf(codeInvalidParams, "unknown document %q", params.TextDocument.URI)
		}
		return answer(a, params)
	})
}

const (
	methodInitialize = "initialize"
	methodDidChange  = "textDocument/didChange"
	methodWatched    = "workspace/didChangeWatchedFiles"
)

func (s *server) methods() map[string]handler {
	w := s.workspace
	reload := command(func(struct{}) { w.forgetAll() })
	return map[string]handler{
		methodInitialize: request(s.initialize),
		"initialized":    command(s.watchFiles),
		"shutdown":       command(func(json.RawMessage) { s.shutDown = true }),

		"textDocument/didOpen":  command(w.open),
		methodDidChange:         command(w.change),
		"textDocument/didClose": command(s.close),
		"textDocument/didSave":  reload,
		methodWatched:           reload,

		"workspace/didChangeWorkspaceFolders": command(w.changeFolders),
		"workspace/symbol":                    request(w.symbols),

		"textDocument/completion":          query(w, (*analysis).complete),
		"textDocument/hover":               query(w, (*analysis).hover),
		"textDocument/definition":          query(w, (*analysis).definition),
		"textDocument/references":          query(w, (*analysis).references),
		"textDocument/documentHighlight":   query(w, (*analysis).highlights),
		"textDocument/prepareRename":       query(w, (*analysis).prepareRename),
		"textDocument/rename":              query(w, (*analysis).rename),
		"textDocument/documentSymbol":      query(w, (*analysis).outline),
		"textDocument/semanticTokens/full": query(w, (*analysis).semanticTokens),
		"textDocument/formatting":          query(w, (*analysis).format),
	}
}

func (s *server) initialize(params initializeParams) (initializeResult, error) {
	var result initializeResult
	if s.initialized {
		return result, failf(codeInvalidRequest, "the server has been initialized already")
	}
	s.initialized = true
	s.canWatch = params.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration
	s.configure(params)

	const incremental = 2
	result.ServerInfo.Name = "vtcl"
	c := &result.Capabilities
	c.TextDocumentSync.OpenClose, c.TextDocumentSync.Change, c.TextDocumentSync.Save = true, incremental, true
	c.Completion.TriggerCharacters = []string{".", "@"}
	c.Hover, c.Definition, c.References, c.DocumentHighlight = true, true, true, true
	c.DocumentSymbol, c.WorkspaceSymbol, c.Formatting, c.Rename.Prepare = true, true, true, true
	c.SemanticTokens.Legend, c.SemanticTokens.Full = tokenLegend(), true
	c.Workspace.Folders.Supported, c.Workspace.Folders.ChangeNotifications = true, true
	return result, nil
}

func (s *server) watchFiles(struct{}) {
	if s.canWatch {
		watch := registration{ID: "files", Method: methodWatched}
		watch.Options.Watchers = []watcher{{"**/*.vtcl"}, {"**/*.ecore"}}
		send(s.out, json.RawMessage(`"watch"`), "client/registerCapability", registrationParams{[]registration{watch}})
	}
}
