package playground

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"path"
	"regexp"
	"strings"
	"testing"
)

func request(method, path string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	Handler().ServeHTTP(response, httptest.NewRequest(method, path, nil))
	return response
}

func TestFilesAreServedWithTheirTypeAndThePolicy(t *testing.T) {
	for path, contentType := range map[string]string{
		"/":                "text/html",
		"/main.js":         "text/javascript",
		"/shared/page.css": "text/css",
		"/icon.svg":        "image/svg+xml",
	} {
		response := request(http.MethodGet, path)
		if got := response.Header().Get("Content-Type"); response.Code != http.StatusOK || !strings.HasPrefix(got, contentType) {
			t.Errorf("GET %s: %d %s, want 200 %s", path, response.Code, got, contentType)
		}
		if got := response.Header().Get("Content-Security-Policy"); !strings.HasPrefix(got, "default-src 'none'") {
			t.Errorf("GET %s: the policy is %q", path, got)
		}
	}
}

func TestNothingElseIsServed(t *testing.T) {
	for _, path := range []string{"/missing.js", "/static/", "/shared", "/shared/", "/static/main.js", "/v1/missing", "/..%2fplayground.go", "/%2e"} {
		if code := request(http.MethodGet, path).Code; code != http.StatusNotFound {
			t.Errorf("GET %s: %d, want 404", path, code)
		}
	}
	if code := request(http.MethodPost, "/").Code; code != http.StatusMethodNotAllowed {
		t.Errorf("POST /: %d, want 405", code)
	}
}

func TestEveryReferenceIsToAnEmbeddedFile(t *testing.T) {
	reference := regexp.MustCompile(`(?:src=|href=|from )"([^"#]+)"`)
	names, err := fs.Glob(files, "static/*/*")
	if err != nil {
		t.Fatal(err)
	}
	found := 0
	for _, name := range append(names, "static/index.html", "static/main.js") {
		source, err := files.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range reference.FindAllStringSubmatch(string(source), -1) {
			found++
			if _, err := fs.Stat(files, path.Join(path.Dir(name), match[1])); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	if found == 0 {
		t.Error("found no references")
	}
}
