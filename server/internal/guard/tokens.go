package guard

import (
	"context"
	"crypto/sha256"
	"net/http"
	"strings"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// ErrNoToken refuses a stranger.
var ErrNoToken = status.Error(codes.Unauthenticated, `missing or unknown token: send the header "authorization: Bearer TOKEN"`)

// Tokens holds digests, so that the time a lookup takes tells nothing of a token.
type Tokens struct {
	digests atomic.Pointer[map[[sha256.Size]byte]bool]
}

// Replace changes the tokens for new calls. With none, all are admitted.
func (t *Tokens) Replace(tokens []string) {
	digests := make(map[[sha256.Size]byte]bool, len(tokens))
	for _, token := range tokens {
		digests[sha256.Sum256([]byte(token))] = true
	}
	t.digests.Store(&digests)
}

func (t *Tokens) required() bool { return len(*t.digests.Load()) > 0 }

// Admits takes the value of an Authorization header.
func (t *Tokens) Admits(authorization string) bool {
	digests, token := *t.digests.Load(), tokenIn(authorization)
	return len(digests) == 0 || token != "" && digests[sha256.Sum256([]byte(token))]
}

func (t *Tokens) authenticate(ctx context.Context) (context.Context, error) {
	if !t.Admits(authorizationOf(ctx)) {
		return nil, ErrNoToken
	}
	return ctx, nil
}

func authorizationOf(ctx context.Context) string {
	if values := metadata.ValueFromIncomingContext(ctx, "authorization"); len(values) > 0 {
		return values[0]
	}
	return ""
}

// tokenIn reads a bearer token, or the password that a browser asked its user for.
func tokenIn(authorization string) string {
	if scheme, token, _ := strings.Cut(authorization, " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(token)
	}
	request := http.Request{Header: http.Header{"Authorization": {authorization}}}
	_, password, _ := request.BasicAuth()
	return password
}
