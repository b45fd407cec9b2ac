package playground

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/vtcl-go/vtcl/cmd/internal/playground/job"
)

type catalog struct {
	Course  bool    `json:"course"`
	Limits  string  `json:"limits"`
	Entries []entry `json:"entries"`
}

type entry struct {
	ID      string `json:"id"`
	Title   string `json:"title"`
	Group   string `json:"group"`
	Summary string `json:"summary,omitempty"`
	Edited  bool   `json:"edited,omitempty"`
	Passed  bool   `json:"passed,omitempty"`
}

func (s *server) catalog(*http.Request) (catalog, error) {
	c := catalog{Course: s.Workspaces[0].Lesson != nil, Limits: s.Limits.String()}
	for _, w := range s.Workspaces {
		e := entry{ID: w.ID, Title: w.Title, Group: w.group, Summary: w.summary}
		if d, _ := s.drafts.read(w.Key); d != nil { // an error shows when the workspace is opened
			e.Edited, e.Passed = d.Script != nil || d.Model != nil, d.Passed
		}
		c.Entries = append(c.Entries, e)
	}
	return c, nil
}

func (s *server) workspace(r *http.Request) (*Workspace, error) {
	id := r.URL.Query().Get("workspace")
	if i := slices.IndexFunc(s.Workspaces, func(w *Workspace) bool { return w.ID == id }); i >= 0 {
		return s.Workspaces[i], nil
	}
	return nil, refuse(http.StatusNotFound, "this vtcl does not offer %q; reload the page", id)
}

// sameWorkspace also makes sure that the page means this server's workspace,
// and not that of an earlier server which had other files under the same ID.
func (s *server) sameWorkspace(r *http.Request) (*Workspace, error) {
	w, err := s.workspace(r)
	if err == nil && w.Key != r.URL.Query().Get("key") {
		return nil, refuse(http.StatusNotFound, "vtcl has been started again with other files; reload the page")
	}
	return w, err
}

// draftKey tells the work on a lesson's examples from that on its exercise.
func (s *server) draftKey(r *http.Request) (string, error) {
	w, err := s.sameWorkspace(r)
	if err != nil {
		return "", err
	}
	switch example, err := strconv.ParseUint(r.URL.Query().Get("example"), 10, 8); {
	case err != nil:
		return "", refuse(http.StatusBadRequest, "the number of the example is wrong")
	case example > 0:
		return fmt.Sprintf("%s-%d", w.Key, example), nil
	}
	return w.Key, nil
}

func (s *server) readDraft(r *http.Request) (*draft, error) {
	key, err := s.draftKey(r)
	if err != nil {
		return nil, err
	}
	return s.drafts.read(key)
}

func (s *server) writeDraft(r *http.Request) (revision int, err error) {
	key, err := s.draftKey(r)
	if err != nil {
		return 0, err
	}
	d, err := decode[draft](r)
	if err != nil {
		return 0, err
	}
	if d.Version != draftVersion {
		return 0, refuse(http.StatusBadRequest, "this page belongs to another version of vtcl")
	}
	if revision, err = s.drafts.write(key, d); errors.Is(err, errConflict) {
		return 0, refusal{err, http.StatusConflict}
	}
	return revision, err
}

func (s *server) doJob(r *http.Request) (json.RawMessage, error) {
	w, err := s.sameWorkspace(r)
	if err != nil {
		return nil, err
	}
	input, err := decode[job.Input](r)
	if err != nil {
		return nil, err
	}
	stopped, stop := context.WithCancel(r.Context())
	defer stop()
	defer s.register(r.URL.Query().Get("ticket"), stop)()
	select {
	case s.turns <- struct{}{}:
		defer func() { <-s.turns }()
	case <-r.Context().Done():
		return nil, r.Context().Err()
	}
	request := job.Request{Kind: job.Kind(r.PathValue("kind")), Input: input, Sources: w.sources, Limits: s.Limits}
	return s.Runner.Do(r.Context(), request, stopped.Done()), nil
}

func (s *server) register(ticket string, stop context.CancelFunc) (forget func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stoppers[ticket] = stop
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.stoppers, ticket)
	}
}

// stopJob reports whether the job was in progress.
func (s *server) stopJob(r *http.Request) (bool, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	stop, found := s.stoppers[r.URL.Query().Get("ticket")]
	if found {
		stop()
	}
	return found, nil
}
