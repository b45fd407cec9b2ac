package playground

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/playground/internal/expect"
)

func tiny() []*Workspace {
	w := &Workspace{ID: "w", Key: "k"}
	w.sources.ScriptName, w.sources.ModelName = "m.vtcl", "m.vtml"
	return []*Workspace{w}
}

type answer struct {
	status int
	header http.Header
	body   string
}

// send makes a request as the page does, unless adjust changes it.
func (s site) send(t *testing.T, method, path, body string, adjust ...func(*http.Request)) answer {
	t.Helper()
	request := must(http.NewRequestWithContext(t.Context(), method, s.url+path, strings.NewReader(body)))(t)
	request.Header.Set("Origin", s.url)
	for _, change := range adjust {
		change(request)
	}
	response := must(http.DefaultClient.Do(request))(t)
	defer response.Body.Close() //nolint:errcheck // only read
	return answer{response.StatusCode, response.Header, strings.TrimSpace(string(must(io.ReadAll(response.Body))(t)))}
}

func TestGuards(t *testing.T) {
	s := start(t, tiny(), t.TempDir(), 0)
	from := func(host, origin string) func(*http.Request) {
		return func(r *http.Request) {
			if r.Host = host; origin == "" {
				r.Header.Del("Origin")
			} else {
				r.Header.Set("Origin", origin)
			}
		}
	}
	own := strings.TrimPrefix(s.url, "http://")
	for _, test := range []struct {
		method, host, origin string
		want                 int
	}{
		{"GET", own, "", 200},
		{"POST", own, s.url, 200},
		{"POST", "localhost:8000", "http://localhost:8000", 200},
		{"GET", "other.test", "", 403},
		{"GET", "localhost.other.test:80", "", 403},
		{"POST", "other.test", "http://other.test", 403},
		{"GET", own, "http://other.test", 403},
		{"POST", own, "http://127.0.0.1:1", 403},
		{"POST", own, "null", 403},
		{"POST", own, "", 403},
	} {
		path := map[string]string{"GET": "/api/catalog", "POST": "/api/stop"}[test.method]
		got := s.send(t, test.method, path, "", from(test.host, test.origin))
		expect.Equal(t, fmt.Sprint(test), got.status, test.want)
		expect.Contains(t, got.header.Get("Content-Security-Policy"), "default-src 'none'")
	}
}

func TestBadRequests(t *testing.T) {
	s := start(t, tiny(), t.TempDir(), 0)
	const check = "/api/jobs/check?workspace=w&key=k"
	for _, test := range []struct {
		method, path, body string
		want               int
	}{
		{"POST", check, `{"script": "` + strings.Repeat("x", maxRequest) + `"}`, 413},
		{"POST", check, `{"script": 1}`, 400},
		{"POST", "/api/jobs/check?workspace=w&key=earlier", "{}", 404},
		{"GET", "/api/workspace?workspace=other", "", 404},
		{"GET", "/api/draft?workspace=w&key=k&example=../x", "", 400},
		{"PUT", "/api/draft?workspace=w&key=k&example=0", `{"version": 2}`, 400},
		{"GET", "/server.go", "", 404},
	} {
		expect.Equal(t, test.method+" "+test.path, s.send(t, test.method, test.path, test.body).status, test.want)
	}
	expect.Contains(t, s.send(t, "POST", "/api/jobs/dance?workspace=w&key=k", "{}").body, "there is no job")
}

func TestEndlessScriptLeavesTheServerResponsive(t *testing.T) {
	t.Parallel()
	s := start(t, tiny(), t.TempDir(), 0)
	const script = `{"script": "machine m { rule main() = iterate skip; }"}`
	ended := make(chan string, 1)
	go func() {
		defer close(ended)
		ended <- s.send(t, "POST", "/api/jobs/run?workspace=w&key=k&ticket=1", script).body
	}()
	expect.Equal(t, "check", s.send(t, "POST", "/api/jobs/check?workspace=w&key=k&ticket=2", script).body, `{"outline":{}}`)
	for len(ended) == 0 && s.send(t, "POST", "/api/stop?ticket=1", "").body != "true" {
		time.Sleep(20 * time.Millisecond)
	}
	expect.Contains(t, <-ended, `"code":"interrupted"`)
}

func TestDrafts(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "work")
	s := start(t, tiny(), dir, 0)
	const path = "/api/draft?workspace=w&key=k&example=0"
	put := func(writer string, revision int, script string) answer {
		return s.send(t, "PUT", path, fmt.Sprintf(`{"version":1,"writer":%q,"revision":%d,"script":%q}`, writer, revision, script))
	}
	expect.Equal(t, "at first", s.send(t, "GET", path, "").body, "null")
	expect.Equal(t, "first revision", put("a", 0, "one").body, "1")
	expect.Equal(t, "a page that missed its own answer", put("a", 0, "two").body, "2")
	expect.Equal(t, "a page that missed another's work", put("b", 1, "lost").status, http.StatusConflict)
	expect.Equal(t, "a page that has seen it", put("b", 2, "").body, "3")
	expect.Equal(t, "an example", s.send(t, "GET", "/api/draft?workspace=w&key=k&example=1", "").body, "null")

	s.stop()
	s = start(t, tiny(), dir, 0)
	expect.Contains(t, s.send(t, "GET", path, "").body, `"script":""`)
	expect.Contains(t, s.send(t, "GET", "/api/catalog", "").body, `"edited":true`)

	const newer = `{"version":2,"script":"precious"}`
	must(0, os.WriteFile(filepath.Join(dir, "k.json"), []byte(newer), 0o600))(t)
	expect.Contains(t, put("b", 3, "over it").body, "newer vtcl")
	expect.Equal(t, "file of a newer version", string(must(os.ReadFile(filepath.Join(dir, "k.json")))(t)), newer)
}
