package httpserver

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// origins are the sites whose pages may call the JSON routes.
type origins []string

// parseOrigins writes them as browsers do.
func parseOrigins(given []string) (origins, error) {
	var parsed origins
	for _, origin := range given {
		canonical := strings.ToLower(strings.TrimSuffix(strings.TrimSpace(origin), "/"))
		u, err := url.Parse(canonical)
		if canonical != "*" && (err != nil || u.Host == "" || canonical != u.Scheme+"://"+u.Host || strings.Contains(u.Host, "*")) {
			return nil, fmt.Errorf("CORS origin %q: give a scheme and a host, as in https://example.com, or * for all", origin)
		}
		if usual := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]; usual != "" {
			canonical = strings.TrimSuffix(canonical, usual)
		}
		parsed = append(parsed, canonical)
	}
	return parsed, nil
}

func (o origins) allow(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	return origin != "" && strings.HasPrefix(r.URL.Path, "/v1/") && (slices.Contains(o, origin) || slices.Contains(o, "*"))
}

// share lets their pages read the answers, refusals included. It answers the
// preflight itself, since a browser sends no token with one.
func (o origins) share(next http.Handler) http.Handler {
	if len(o) == 0 {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Add("Vary", "Origin")
		if !o.allow(r) {
			next.ServeHTTP(w, r)
			return
		}
		header.Set("Access-Control-Allow-Origin", r.Header.Get("Origin"))
		if r.Method != http.MethodOptions || r.Header.Get("Access-Control-Request-Method") == "" {
			header.Set("Access-Control-Expose-Headers", "Retry-After")
			next.ServeHTTP(w, r)
			return
		}
		header.Set("Access-Control-Allow-Methods", "GET, POST")
		header.Set("Access-Control-Allow-Headers", "Authorization, Content-Type, Grpc-Timeout, Traceparent, Tracestate, Baggage")
		header.Set("Access-Control-Max-Age", "600")
		w.WriteHeader(http.StatusNoContent)
	})
}

// refuseOtherSites keeps other pages from posting. None may post with a
// password, which the browser keeps for the playground and sends unasked.
func (o origins) refuseOtherSites(next http.Handler) http.Handler {
	protected := http.NewCrossOriginProtection().Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, _, password := r.BasicAuth(); o.allow(r) && !password {
			next.ServeHTTP(w, r)
		} else {
			protected.ServeHTTP(w, r)
		}
	})
}
