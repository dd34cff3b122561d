package serve_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/secrets"
)

func TestServeRefusesBadSettings(t *testing.T) {
	for arguments, mention := range map[string]string{
		"--max-streams=0":       "--max-streams",
		"--rate-limit=NaN":      "--rate-limit",
		"--grace=-1s":           "--grace",
		"--memory-budget=1GB":   "512MiB",
		"--memory-budget=0":     "above zero",
		"--cors-origin=*":       "needs --http",
		"--rate-burst=5":        "needs --rate-limit",
		"--log-format=xml":      "--log-format",
		"--tls-client-ca=a.pem": "--tls-cert",
		"--model=missing.model": "missing.model",
		"--listen=127.0.0.1":    "missing port",
		"--token-file=" + clitest.File(t, "tokens", []byte("# none\n")):      "no tokens",
		"--token-file=" + clitest.File(t, "tokens", []byte("ok\ntwo words")): "tokens:2",
	} {
		_, _, err := clitest.Run(t, "", "serve", arguments)
		clitest.FailsWith(t, err, mention)
	}
	t.Setenv("CAESURA_TOKENS", "")
	_, _, err := clitest.Run(t, "", "serve")
	clitest.FailsWith(t, err, "CAESURA_TOKENS holds no tokens")
	t.Setenv("CAESURA_MAX_STREAMS", "many")
	_, _, err = clitest.Run(t, "", "serve")
	clitest.FailsWith(t, err, "CAESURA_MAX_STREAMS")
	_, _, err = clitest.Run(t, "", "serve", "--max-streams=1") // The flag wins, so the next fault shows.
	clitest.FailsWith(t, err, "no tokens")
}

// selfSigned writes a certificate for 127.0.0.1 that is its own authority.
func selfSigned(t *testing.T) (certFile, keyFile string) {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	clitest.Succeed(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	clitest.Succeed(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	clitest.Succeed(t, err)
	return clitest.File(t, "cert.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})),
		clitest.File(t, "key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}))
}

func TestServeWithMutualTLSAndTokens(t *testing.T) {
	t.Parallel()
	serverCert, serverKey := selfSigned(t)
	clientCert, clientKey := selfSigned(t)
	strangerCert, strangerKey := selfSigned(t)
	p := clitest.StartServe(t, []string{"CAESURA_TOKENS=alpha, beta"}, "--tls-cert", serverCert, "--tls-key", serverKey, "--tls-client-ca", clientCert)
	token := clitest.File(t, "token", []byte("beta\n"))
	_, _, err := clitest.Run(t, "", "models", "--server", p.GRPC)
	clitest.FailsWith(t, err, "if it uses TLS")
	type files struct{ tlsCA, tlsCert, tlsKey, tokenFile string }
	for name, test := range map[string]struct {
		flags files
		ok    bool
	}{
		"known":             {files{tlsCA: serverCert, tlsCert: clientCert, tlsKey: clientKey, tokenFile: token}, true},
		"no token":          {files{tlsCA: serverCert, tlsCert: clientCert, tlsKey: clientKey}, false},
		"no certificate":    {files{tlsCA: serverCert, tokenFile: token}, false},
		"a stranger":        {files{tlsCA: serverCert, tlsCert: strangerCert, tlsKey: strangerKey, tokenFile: token}, false},
		"an unknown server": {files{tlsCA: strangerCert, tlsCert: clientCert, tlsKey: clientKey, tokenFile: token}, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := test.flags
			_, _, err := clitest.Run(t, "", "models", "--server", p.GRPC+","+p.GRPC,
				"--tls-ca", f.tlsCA, "--tls-cert", f.tlsCert, "--tls-key", f.tlsKey, "--token-file", f.tokenFile)
			if (err == nil) != test.ok {
				t.Errorf("gRPC: %v", err)
			}
			config, secret := &tls.Config{}, ""
			config.RootCAs, err = secrets.ReadAuthorities("--tls-ca", f.tlsCA)
			clitest.Succeed(t, err)
			if f.tlsCert != "" {
				certificate, err := secrets.ReadKeyPair(f.tlsCert, f.tlsKey)
				clitest.Succeed(t, err)
				config.Certificates = []tls.Certificate{certificate}
			}
			if f.tokenFile != "" {
				secret = "beta"
			}
			if got := fetchModels(t, p.HTTP, config, secret); got != test.ok {
				t.Errorf("HTTP answered: %v", got)
			}
		})
	}
}

func fetchModels(t *testing.T, address string, config *tls.Config, token string) (ok bool) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "https://"+address+"/v1/models", nil)
	clitest.Succeed(t, err)
	request.SetBasicAuth("", token)
	response, err := (&http.Transport{TLSClientConfig: config, DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

func TestServeMemoryLimitFollowsTheSettings(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		environment, arguments []string
		mebibytes              float64
	}{
		{[]string{"GOMEMLIMIT="}, nil, 512},
		{[]string{"GOMEMLIMIT=", "CAESURA_MEMORY_BUDGET=1GiB"}, []string{"--max-streams=4112"}, 1153},
		{[]string{"GOMEMLIMIT=300MiB"}, nil, 300},
	} {
		p := clitest.StartServe(t, test.environment, test.arguments...)
		response, err := new(http.Transport).RoundTrip(httptest.NewRequest(http.MethodGet, "http://"+p.HTTP+"/metrics", nil))
		clitest.Succeed(t, err)
		metrics, err := io.ReadAll(response.Body)
		clitest.Succeed(t, errors.Join(err, response.Body.Close()))
		if want := fmt.Sprintf("go_gc_gomemlimit_bytes %g\n", test.mebibytes*(1<<20)); !strings.Contains(string(metrics), want) {
			t.Errorf("%v: the metrics lack %q", test.environment, want)
		}
	}
}
