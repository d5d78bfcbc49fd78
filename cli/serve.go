package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/net/netutil"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/cli/internal/web"
	"github.com/latcat/latcat/lattice"
)

const (
	defaultAddress = "127.0.0.1:8424"
	// servedTimeout is the default time for each lattice of a request.
	servedTimeout = 20 * time.Second
)

func serveCommand() command {
	return command{
		name: "serve", group: catalogueGroup,
		summary: "browse the catalogue in a web browser",
		about: `Prints an address, and serves pages there until it is stopped: search, classes, genera,
and a box that identifies pasted lattices. It never changes the catalogue, and runs beside
imports. There is no login, so anyone who can reach the address can read everything.

Example:
  latcat serve --db my.latcat`,
		flags: commonFlags(
			textFlag("listen", "listen at `ADDRESS`, as host:port (default: "+defaultAddress+", or a free port if that is taken)"),
			textFlag("host", "also answer to the host names `A,B,C`"),
		),
		run: runServe,
	}
}

func runServe(s *session) error {
	if err := s.noArguments(); err != nil {
		return err
	}
	if err := s.openToRead(); err != nil {
		return err
	}
	s.warnOfMissingCatalogue()
	listener, host, err := s.listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	path, _ := s.databasePath()
	config := web.Config{
		Catalog: s.catalog, Title: filepath.Base(path), Hosts: append(output.Texts(strings.Split(s.flags.String("host"), ","), strings.TrimSpace), host),
		Find: func(ctx context.Context, reference string) (*catalog.Class, error) {
			return s.namedIn(ctx, s.catalog, nil, reference)
		},
	}
	address, _ := listener.Addr().(*net.TCPAddr)
	if !address.IP.IsLoopback() {
		s.Warn("other machines can now read the catalogue")
		own, _ := os.Hostname()
		config.Hosts = append(config.Hosts, own)
	}
	base := s.ctx
	if limits, _ := parseBudget(s.flags); !s.flags.IsSet("timeout") {
		limits.Timeout = servedTimeout
		base = lattice.WithBudget(base, limits)
	}
	server := &http.Server{
		Handler: web.New(config), BaseContext: func(net.Listener) context.Context { return base },
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 30 * time.Second, WriteTimeout: time.Minute, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10,
	}
	if address.IP.IsUnspecified() {
		address = &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: address.Port}
	}
	a := s.Start(0, 0)
	if url := "http://" + address.String() + "/"; a.JSON {
		a.Str("url", url)
	} else {
		a.Line(url)
	}
	if err := s.PrintAll([]output.Answer{a}); err != nil {
		return err
	}
	go web.Warm(base, s.catalog)
	defer context.AfterFunc(s.ctx, func() { _ = server.Close() })()
	if err := server.Serve(netutil.LimitListener(listener, mostConnections)); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// mostConnections bounds the memory of requests that are waiting or being read.
const mostConnections = 256

// listen takes a bare port, and one with no host before it, for one on loopback.
func (s *session) listen() (listener net.Listener, host string, err error) {
	address := cmp.Or(s.flags.String("listen"), defaultAddress)
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		listener, err = net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	}
	if err != nil && !s.flags.IsSet("listen") {
		listener, err = net.Listen("tcp", "127.0.0.1:0")
	}
	if err != nil {
		return nil, "", fmt.Errorf("--listen %s: %w", s.flags.String("listen"), err)
	}
	return listener, host, nil
}
