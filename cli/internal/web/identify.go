package web

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/cli/internal/input"
	"github.com/latcat/latcat/cli/internal/output"
	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/iso"
	"github.com/latcat/latcat/lattice"
)

// mostIdentified is how many lattices a page shows. The API takes any number.
const mostIdentified = 100

// identifyForm is what the user has filled in.
type identifyForm struct {
	Text, As, Format, Scale string
	Rationalize             bool
}

// Kinds lists what the numbers can mean, as pairs of a value and its description.
func (identifyForm) Kinds() [][2]string {
	return [][2]string{
		{"", "a Gram matrix"}, {"basis", "a basis, in rows"}, {"column-basis", "a basis, in columns"}, {"generators", "a Gram matrix of generators"},
		{"forms", "a Gram matrix and forms"}, {"flat", "all entries in a list"}, {"lower", "a lower triangle"}, {"upper", "an upper triangle"},
		{"polynomial", "coefficients of a polynomial"}, {"ternary", "a ternary form a,b,c,d,e,f"},
	}
}

// Formats lists the syntaxes that can be named.
func (identifyForm) Formats() []string { return importers.ReadFormats() }

type identifyPage struct {
	Form    identifyForm
	Inputs  []identified
	Classes int
	// IsCut says that there were more inputs, and IsLate that the time ran out.
	IsCut, IsLate bool
}

// Known counts the inputs that are known.
func (p identifyPage) Known() (count int) {
	for _, in := range p.Inputs {
		if in.Status == catalog.Known {
			count++
		}
	}
	return count
}

type identified struct {
	catalog.Result
	Lattice *lattice.Lattice // nil if it was rejected
	Problem string
	Remarks []string
	// Mates numbers the other inputs in its class. ToFirst takes it to the first of all, unless it is that.
	Mates   []int
	ToFirst *lattice.Matrix
}

// readOptions takes the options that name no file.
func readOptions(values url.Values) (importers.Options, error) {
	options := importers.Options{
		As: importers.Kind(values.Get("as")), Format: values.Get("format"), Rationalize: values.Has("rationalize"),
		ExactDecimals: values.Has("exact-decimals"), MaxUnpacked: maxUnpacked,
	}
	if columns := values.Get("columns"); columns != "" {
		options.Columns = strings.Split(columns, ",")
	}
	var err error
	if scale := strings.TrimSpace(values.Get("scale")); scale != "" {
		options.Scale, err = input.ParseRational(scale)
	}
	if err = cmp.Or(err, options.Check()); err != nil {
		return options, refusal{http.StatusBadRequest, output.Explain(err)}
	}
	return options, nil
}

func (s *server) read(ctx context.Context, text, source string, options importers.Options) iter.Seq[*importers.Record] {
	arguments := input.Arguments{Find: func(reference string) (*catalog.Class, error) { return s.Find(ctx, reference) }}
	return arguments.Text(ctx, text, source, options)
}

// submitted returns the records of the box, and then those of the files.
func (s *server) submitted(r *http.Request, options importers.Options) (sources []iter.Seq[*importers.Record], err error) {
	if text := r.Form.Get("input"); strings.TrimSpace(text) != "" {
		sources = append(sources, s.read(r.Context(), text, "the box", options))
	}
	if r.MultipartForm == nil {
		return sources, nil
	}
	for _, header := range r.MultipartForm.File["file"] {
		file, err := header.Open() // which is in memory, and needs no closing
		if err != nil {
			return nil, err
		}
		sources = append(sources, importers.Read(file, header.Filename, options))
	}
	return sources, nil
}

func (s *server) identify(w http.ResponseWriter, r *http.Request) error {
	if err := cmp.Or(r.ParseForm(), r.ParseMultipartForm(maxBody)); errors.As(err, new(*http.MaxBytesError)) {
		return err
	} else if err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return refusal{http.StatusBadRequest, "The form cannot be read: " + err.Error()}
	}
	page := identifyPage{Form: identifyForm{r.Form.Get("input"), r.Form.Get("as"), r.Form.Get("format"), r.Form.Get("scale"), r.Form.Has("rationalize")}}
	options, err := readOptions(r.Form)
	if err != nil {
		return err
	}
	sources, err := s.submitted(r, options)
	if err != nil {
		return err
	}
	var records []*importers.Record
	for _, source := range sources {
		for record := range source {
			if page.IsCut = len(records) == mostIdentified; page.IsCut || r.Context().Err() != nil {
				break
			}
			records = append(records, record)
		}
	}
	err = s.Catalog.LookupAll(r.Context(), slices.Values(records), page.add)
	if err == nil && len(records) > 1 {
		err = page.group(r.Context(), records)
	}
	if page.IsLate = isOutOfTime(err); err != nil && !page.IsLate {
		return err
	}
	return render(s, w, r, http.StatusOK, "identify", "Identify", page)
}

func (p *identifyPage) add(results []catalog.Result) error {
	for _, r := range results {
		in := identified{Result: r, Remarks: slices.Concat(r.Record.Notes(), r.Disputes)}
		if r.Status != catalog.Rejected {
			in.Lattice, _ = r.Record.Lattice(context.Background()) // it has been made
		}
		if r.Err != nil {
			in.Problem = output.Explain(r.Err)
		}
		p.Inputs = append(p.Inputs, in)
	}
	return nil
}

// group finds which inputs are isometric to each other.
func (p *identifyPage) group(ctx context.Context, records []*importers.Record) error {
	members := map[int][]int{}
	tally, err := catalog.Dedup(ctx, slices.Values(records), func(results []catalog.Result) error {
		for _, r := range results {
			if r.Err == nil {
				members[r.Number] = append(members[r.Number], r.Index)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if tally.Undecided == 0 {
		p.Classes = tally.Classes
	}
	for _, class := range members {
		for at, index := range class {
			in := &p.Inputs[index-1]
			if in.Mates = slices.Delete(slices.Clone(class), at, at+1); at == 0 {
				continue
			}
			verdict, err := iso.Isometry(ctx, in.Lattice, p.Inputs[class[0]-1].Lattice)
			if err != nil {
				return err
			}
			in.ToFirst = &verdict.Transform
		}
	}
	return nil
}
