package web

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"net/http"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/output"
)

const jsonLines = "application/x-ndjson"

// A stream is a response of any length. An error before its first bytes are sent becomes a
// refusal. A later one breaks the connection, so that no part passes for the whole.
type stream struct {
	*bufio.Writer
	isBegun bool
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func newStream(w http.ResponseWriter, contentType string) *stream {
	w.Header().Set("Content-Type", contentType)
	s := new(stream)
	s.Writer = bufio.NewWriterSize(writerFunc(func(p []byte) (int, error) {
		s.isBegun = true
		return w.Write(p)
	}), 1<<16)
	return s
}

func (s *stream) answer(a *output.Answer) error {
	_, err := s.Write(append(a.Text, '}', '\n'))
	return cmp.Or(a.Err, err)
}

func (s *stream) end(err error) error {
	if err == nil {
		err = s.Flush()
	}
	if err != nil && s.isBegun {
		panic(http.ErrAbortHandler) // which is how net/http is told
	}
	return err
}

func (s *server) apiSearch(w http.ResponseWriter, r *http.Request) error {
	q, err := queryOf(r)
	if err != nil {
		return err
	}
	out := newStream(w, jsonLines)
	for class, err := range s.Catalog.Search(r.Context(), q) {
		if err == nil {
			a := output.Answer{JSON: true}
			output.ClassObject(&a, class)
			err = out.answer(&a)
		}
		if err != nil {
			return out.end(err)
		}
	}
	return out.end(nil)
}

func (s *server) apiClass(w http.ResponseWriter, r *http.Request) error {
	classes, err := s.Catalog.Find(r.Context(), r.PathValue("label"))
	out := newStream(w, jsonLines)
	for i := 0; i < len(classes) && err == nil; i++ {
		a := output.Answer{JSON: true}
		output.Show(r.Context(), &a, s.Catalog, classes[i])
		err = out.answer(&a)
	}
	return out.end(err)
}

func (s *server) apiLookup(w http.ResponseWriter, r *http.Request) error {
	options, err := readOptions(r.URL.Query())
	if err != nil {
		return err
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	out := newStream(w, jsonLines)
	return out.end(s.Catalog.LookupAll(r.Context(), s.read(r.Context(), string(body), "(request)", options), func(results []catalog.Result) error {
		for i := range results {
			a := output.Answer{JSON: true}
			a.Number("index", results[i].Index)
			output.Lookup(&a, &results[i])
			if a.Conclude(&results[i]); out.answer(&a) != nil {
				return context.Canceled
			}
		}
		return nil
	}))
}

// tableFormats are the downloads that are tables, and the format of each.
var tableFormats = map[string]string{"latex-table": "latex", "markdown": "markdown"}

var fileEndings = map[string]string{
	"text": "txt", "latex": "tex", "latex-table": "tex", "markdown": "md", "magma": "m", "gap": "g", "oscar": "jl", "mathematica": "wl",
}

func (s *server) export(w http.ResponseWriter, r *http.Request) error {
	q, err := queryOf(r)
	if err != nil {
		return err
	}
	name, columns := cmp.Or(r.URL.Query().Get("to"), "jsonl"), ""
	if tableFormats[name] != "" {
		columns = output.DefaultColumns
	}
	out := newStream(w, "text/plain; charset=utf-8")
	export, err := output.NewExport(output.NewTarget(out, cmp.Or(tableFormats[name], name)), columns)
	if err != nil {
		return refusal{http.StatusBadRequest, err.Error()}
	}
	w.Header().Set("Content-Disposition", `attachment; filename="lattices.`+cmp.Or(fileEndings[name], strings.ToLower(name))+`"`)
	for class, searchErr := range s.Catalog.Search(r.Context(), q) {
		if err = searchErr; err == nil && class.Lattice.HasStructure() && !export.KeepsStructure() {
			// A download has no standard error on which to warn.
			err = refusal{http.StatusBadRequest, class.Label + " has structure, and this format has no place for it. Choose jsonl or csv, or add structure:no to the search."}
		}
		if err == nil {
			err = export.Add(r.Context(), class)
		}
		if err != nil {
			break
		}
	}
	if err != nil {
		out.Reset(io.Discard)
	}
	return out.end(cmp.Or(err, export.Close()))
}
