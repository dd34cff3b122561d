// Package playground serves the page on which people try Caesura in a browser.
package playground

import (
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"strings"
)

//go:embed static
var files embed.FS

// The page may load its own files and call its own server, and nothing else.
// Trusted Types make the browser refuse any string that is assigned as HTML.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; " +
	"img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; " +
	"frame-ancestors 'none'; require-trusted-types-for 'script'"

// Handler serves the page at "/" and its files beside it. The page calls the
// routes under v1/, relative to its own address.
func Handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{file...}", serveFile)
	mux.HandleFunc("GET /visitor", describeVisitor)
	return mux
}

// describeVisitor tells the page whether the browser sends a password for it,
// which a script cannot see. If so, a request that is copied needs a token.
func describeVisitor(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	_, _ = fmt.Fprintf(w, `{"authorized":%t}`, r.Header.Get("Authorization") != "")
}

func serveFile(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("file")
	if name == "" {
		name = "index.html"
	}
	path := "static/" + name
	if info, err := fs.Stat(files, path); err != nil || info.IsDir() {
		http.NotFound(w, r)
		return
	}
	header := w.Header()
	header.Set("Content-Security-Policy", contentSecurityPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cache-Control", "no-cache")
	// Some systems map .js to text/plain, which browsers refuse for modules.
	if strings.HasSuffix(name, ".js") {
		header.Set("Content-Type", "text/javascript; charset=utf-8")
	}
	http.ServeFileFS(w, r, files, path)
}
