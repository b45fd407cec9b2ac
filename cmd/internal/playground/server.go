// Package playground serves the page of "vtcl play" and "vtcl learn". The page
// is in static/, and package job does the work on scripts and models.
package playground

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/picture/render"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
)

//go:embed static
var static embed.FS

// maxJobs is how many processes work at once. Other jobs wait for their turn.
const maxJobs = 4

// Config says what a server offers.
type Config struct {
	// Workspaces are either all lessons or none. The page opens the first.
	Workspaces []*Workspace
	Runner     job.Runner
	Limits     job.Limits
	// WorkDir is the folder for users' work. If it is empty, only the browser keeps that.
	WorkDir string
}

type server struct {
	Config
	drafts drafts
	turns  chan struct{}

	mu       sync.Mutex
	stoppers map[string]context.CancelFunc // of the jobs in progress, by their tickets
}

// Listen opens a port on the loopback interface. Port 0 is any that is free.
func Listen(port uint16) (net.Listener, error) {
	return net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
}

// Serve answers requests until ctx ends, and then ends the jobs in progress.
func Serve(ctx context.Context, listener net.Listener, config Config) error {
	const patience = 30 * time.Second
	web := &http.Server{
		Handler: newHandler(config), ReadHeaderTimeout: patience,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { _ = web.Close() })()
	if err := web.Serve(listener); ctx.Err() == nil {
		return err
	}
	return nil
}

func newHandler(config Config) http.Handler {
	s := &server{
		Config: config, drafts: drafts{dir: config.WorkDir},
		turns: make(chan struct{}, maxJobs), stoppers: map[string]context.CancelFunc{},
	}
	files, _ := fs.Sub(static, "static") // the name is sound
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(files))
	// Some systems register JavaScript with a type that browsers refuse for modules.
	mux.HandleFunc("GET /js/", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
		http.ServeFileFS(w, r, files, r.URL.Path)
	})
	mux.HandleFunc("GET /picture.css", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/css; charset=utf-8")
		fmt.Fprint(w, render.CSS())
	})
	mux.Handle("GET /api/catalog", endpoint(s.catalog))
	mux.Handle("GET /api/workspace", endpoint(s.workspace))
	mux.Handle("GET /api/draft", endpoint(s.readDraft))
	mux.Handle("PUT /api/draft", endpoint(s.writeDraft))
	mux.Handle("POST /api/jobs/{kind}", endpoint(s.doJob))
	mux.Handle("POST /api/stop", endpoint(s.stopJob))
	return guard(mux)
}

// A refusal is an error with the HTTP status for it.
type refusal struct {
	error
	status int
}

func refuse(status int, format string, args ...any) error {
	return refusal{fmt.Errorf(format, args...), status}
}

// endpoint answers with JSON, or with the text of an error.
func endpoint[T any](answer func(*http.Request) (T, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		result, err := answer(r)
		if refused, ok := errors.AsType[refusal](err); ok {
			http.Error(w, err.Error(), refused.status)
		} else if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
		} else {
			w.Header().Set("Content-Type", "application/json")
			_ = json.NewEncoder(w).Encode(result) // fails only if the page is gone
		}
	})
}

func decode[T any](r *http.Request) (body T, err error) {
	err = json.NewDecoder(r.Body).Decode(&body)
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return body, refuse(http.StatusRequestEntityTooLarge, "the script and the model are larger than the limit of %d MiB", maxRequest>>20)
	} else if err != nil {
		return body, refuse(http.StatusBadRequest, "cannot read the request: %v", err)
	}
	return body, nil
}
