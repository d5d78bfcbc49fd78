package web

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/internal/encoding/quote"
	"github.com/latcat/latcat/lattice"
)

// Limits on requests.
const (
	maxBody     = 8 << 20
	maxUnpacked = 64 << 20
	maxQuery    = 4 << 10
	// A page gets pageTime in all, and each costly item on it quickTime, or patientTime if
	// the user has asked for that. Identifying gets identifyTime, and a download downloadTime.
	quickTime    = 80 * time.Millisecond
	pageTime     = 3 * time.Second
	patientTime  = 15 * time.Second
	identifyTime = time.Minute
	downloadTime = 10 * time.Minute
	// So many requests are served at once, and others wait queueTime for a place. A heavy
	// one is one that may take more than pageTime.
	lightRequests = 16
	heavyRequests = 3
	queueTime     = time.Second
)

// Config says what a server serves.
type Config struct {
	Catalog *catalog.Catalog
	// Title names the catalogue on the pages.
	Title string
	// Find resolves the names in expressions, as in [input.Arguments].
	Find func(ctx context.Context, reference string) (*catalog.Class, error)
	// Hosts are the names by which the server may be addressed, beside localhost and IP addresses.
	Hosts []string
}

type server struct {
	Config
	pages        map[string]*template.Template
	light, heavy chan struct{}
}

//go:embed templates assets
var files embed.FS

// New returns the handler of all routes.
func New(config Config) http.Handler {
	s := &server{Config: config, pages: parsePages(), light: make(chan struct{}, lightRequests), heavy: make(chan struct{}, heavyRequests)}
	routes := http.NewServeMux()
	routes.Handle("GET /{$}", s.limited(pageTime, s.home))
	routes.Handle("GET /search", s.limited(pageTime, s.search))
	routes.Handle("GET /class/{label...}", s.limited(pageTime, s.class))
	routes.Handle("GET /genus/{symbol...}", s.limited(pageTime, s.genus))
	routes.Handle("GET /identify", s.limited(identifyTime, s.identify))
	routes.Handle("POST /identify", s.limited(identifyTime, s.identify))
	routes.Handle("GET /export", s.limited(downloadTime, s.export))
	routes.Handle("GET /api/search", s.limited(downloadTime, s.apiSearch))
	routes.Handle("GET /api/class/{label...}", s.limited(identifyTime, s.apiClass))
	routes.Handle("POST /api/lookup", s.limited(downloadTime, s.apiLookup))
	routes.Handle("GET /assets/{file}", http.FileServerFS(files))
	routes.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			s.refuse(w, r, refusal{http.StatusMethodNotAllowed, "The server only reads: POST goes to /identify or /api/lookup."})
		} else {
			s.refuse(w, r, refusal{http.StatusNotFound, "There is no such page."})
		}
	})
	return s.guarded(routes)
}

// guarded checks where a request comes from, and how large it is.
func (s *server) guarded(next http.Handler) http.Handler {
	origins := http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy",
			"default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		switch {
		case !s.isOwnHost(r.Host): // as plain text, since a page would tell of the catalogue
			http.Error(w, "latcat does not answer to this host name; start it with --host NAME to allow one", http.StatusForbidden)
		case origins.Check(r) != nil:
			s.refuse(w, r, refusal{http.StatusForbidden, "A page of another site may not send forms here."})
		case r.ContentLength > maxBody:
			s.refuse(w, r, errTooLarge)
		default:
			r.Body = http.MaxBytesReader(w, r.Body, maxBody)
			next.ServeHTTP(w, r)
		}
	})
}

// isOwnHost keeps out the pages of a site whose name has been pointed at this machine. A
// page cannot do that with an IP address.
func (s *server) isOwnHost(header string) bool {
	host := (&url.URL{Host: header}).Hostname()
	return net.ParseIP(host) != nil || slices.ContainsFunc(append([]string{"localhost"}, s.Hosts...), func(own string) bool {
		return own != "" && strings.EqualFold(own, strings.TrimSuffix(host, "."))
	})
}

// A handler returns an error only if it has written nothing.
type handler func(http.ResponseWriter, *http.Request) error

// limited gives a handler its time, and a place among the requests that are served at once.
func (s *server) limited(usual time.Duration, serve handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		limit, places := usual, s.light
		if isPatient(r) {
			limit = max(limit, 2*patientTime)
		}
		if limit > pageTime {
			places = s.heavy
		}
		select {
		case places <- struct{}{}:
			defer func() { <-places }()
		case <-time.After(queueTime):
			w.Header().Set("Retry-After", "5")
			s.refuse(w, r, refusal{http.StatusServiceUnavailable, "The server is busy with other requests. Try again in a moment."})
			return
		}
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(limit + 10*time.Second)) // a test's writer has none
		ctx, cancel := context.WithTimeout(r.Context(), limit)
		defer cancel()
		if err := serve(w, r.WithContext(ctx)); err != nil {
			s.refuse(w, r, err)
		}
	})
}

// isPatient reports whether the user has asked to wait for the costly items of a page.
func isPatient(r *http.Request) bool { return r.URL.Query().Has("wait") }

// briefly returns the context of one costly item.
func briefly(r *http.Request) (context.Context, context.CancelFunc) {
	if isPatient(r) {
		return context.WithTimeout(r.Context(), patientTime)
	}
	return context.WithTimeout(r.Context(), quickTime)
}

// A refusal is an error with its status, in words for the user.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

var errTooLarge = refusal{http.StatusRequestEntityTooLarge, fmt.Sprintf("The request is larger than %d MiB. The command reads files of any size.", maxBody>>20)}

func isOutOfTime(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, lattice.ErrTimeout)
}

func refusalOf(err error) (r refusal) {
	switch {
	case errors.As(err, &r):
		return r
	case errors.As(err, new(*http.MaxBytesError)):
		return errTooLarge
	case errors.Is(err, catalog.ErrNotFound):
		return refusal{http.StatusNotFound, err.Error()}
	case errors.Is(err, catalog.ErrQuery):
		return refusal{http.StatusBadRequest, err.Error()}
	case isOutOfTime(err), errors.Is(err, catalog.ErrBusy):
		return refusal{http.StatusServiceUnavailable, "This took too long, or another process is keeping the catalogue busy. The command has no such limit."}
	case errors.Is(err, lattice.ErrUndecided):
		return refusal{http.StatusServiceUnavailable, output.Explain(err)}
	}
	return refusal{http.StatusInternalServerError, output.Explain(err)}
}

func (s *server) refuse(w http.ResponseWriter, r *http.Request, err error) {
	refused := refusalOf(err)
	w.Header().Del("Content-Disposition")
	if strings.HasPrefix(r.URL.Path, "/api/") {
		w.Header().Set("Content-Type", jsonLines)
		w.WriteHeader(refused.status)
		_, _ = w.Write(append(quote.JSON([]byte(`{"error":`), refused.message), '}', '\n')) // the client may have left
	} else if err := render(s, w, r, refused.status, "error", http.StatusText(refused.status), errorPage{refused.message}); err != nil {
		http.Error(w, refused.message, refused.status)
	}
}
