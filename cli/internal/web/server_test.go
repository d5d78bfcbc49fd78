package web_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/latcat/latcat/cli/internal/web"
)

func TestOnlyTheServersOwnNamesAreAnswered(t *testing.T) {
	// A missing page needs no catalogue, and shows the title to those who may see it.
	const title = "private.latcat"
	handler := web.New(web.Config{Title: title, Hosts: []string{"lab.example", ""}})
	for want, hosts := range map[int][]string{
		http.StatusNotFound: {"localhost", "localhost:8080", "LocalHost.:80", "127.0.0.1:8080", "[::1]:8080", "lab.example", "LAB.example.:1"},
		http.StatusForbidden: {
			"localhost.other.example", "localhost.other.example:8080", "localhostx", "notlocalhost", "other.localhost", "local",
			"127.0.0.1.other.example", "lab.example.other.example", "sub.lab.example", "other.example", "", ".", ":8080",
		},
	} {
		for _, host := range hosts {
			request, response := httptest.NewRequest(http.MethodGet, "/missing", nil), httptest.NewRecorder()
			request.Host = host
			handler.ServeHTTP(response, request)
			if showsTitle := strings.Contains(response.Body.String(), title); response.Code != want || showsTitle != (want == http.StatusNotFound) {
				t.Errorf("%q: status %d, want %d; the title is shown: %t", host, response.Code, want, showsTitle)
			}
		}
	}
}
