package cli_test

import (
	"bufio"
	"html"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/latcat/latcat/internal/testkit"
)

// A site is a running server with its catalogue.
type site struct {
	t       *testing.T
	url, db string
}

const hostileRecord = `{"name":"<b>mine</b>","gram":[[4,1,1],[1,6,2],[1,2,10]],"author":"Ada <script>alert(1)</script>"}`

// startSite serves a catalogue that does not exist yet.
func startSite(t *testing.T) site {
	t.Helper()
	db := filepath.Join(t.TempDir(), "my.latcat")
	server := exec.CommandContext(t.Context(), "latcat", "serve", "--db", db, "--listen", "127.0.0.1:0")
	out, err := server.StdoutPipe()
	testkit.Must(t, err)
	testkit.Must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the end of the context has killed it
	address, err := bufio.NewReader(out).ReadString('\n')
	testkit.Must(t, err)
	return site{t, strings.TrimSuffix(address, "/\n"), db}
}

// run returns what a command prints for the site's catalogue, whatever its status.
func (s site) run(stdin string, arguments ...string) string {
	command := exec.CommandContext(s.t.Context(), "latcat", append(arguments, "--db", s.db)...)
	command.Stdin = strings.NewReader(stdin)
	out, _ := command.Output()
	return string(out)
}

// ask sends a GET, or a POST if there is a body. Headers are keys and values in turn.
func (s site) ask(path, body string, headers ...string) (status int, text string) {
	s.t.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	testkit.Must(s.t, err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	testkit.Must(s.t, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	testkit.Must(s.t, err)
	return response.StatusCode, string(content)
}

func (s site) expect(path string, wantedStatus int, wanted ...string) string {
	s.t.Helper()
	status, text := s.ask(path, "")
	for _, part := range wanted {
		if status != wantedStatus || !strings.Contains(text, part) {
			s.t.Errorf("%s: want %d with %q, got %d\n%s", path, wantedStatus, part, status, text)
		}
	}
	return text
}

func identifying(text string) string { return "/identify?input=" + url.QueryEscape(text) }

func TestServerWithoutACatalogueShowsTheBuiltInLatticesAndWritesNothing(t *testing.T) {
	s := startSite(t)
	s.expect("/", 200, "Built-in classes by rank", "<svg")
	s.expect("/search?wait&q=rank:24+even+unimodular", 200, "1 to 24 of 24 classes", `href="/class/Leech"`)
	s.expect("/search?wait&q=rank:24+even+unimodular&sort=-aut", 200, `aria-sort="descending"`)
	s.expect("/search?rank=8&parity=even&det=1", 200, `value="rank:8 det:1 parity:even"`)
	s.expect("/class/E8?wait", 200, "696,729,600", "2<sup>14</sup> · 3<sup>5</sup>", "Dynkin", "2160<i>q</i><sup>4</sup>", "itself")
	s.expect("/class/A3?wait", 200, "Voronoi", `href="/class/A3%2A"`)
	s.expect("/genus/II_16?wait", 200, "Complete: 2 classes")
	s.expect(identifying("[2,1;1,2]\n[14,23;23,38]\n[4,1;1,6]\n[1,2;2,1]"), 200, "2 known", `Isometric to <a href="#input-2">`, "unknown", "not read")
	s.expect("/class/nothing", 404, "nothing")
	s.expect("/search?q=colour:red", 400, "colour")
	s.expect("/export?q=rank:2&to=nonsense", 400, "nonsense")
	if _, err := os.Stat(s.db); !os.IsNotExist(err) {
		t.Errorf("the server has made a catalogue: %v", err)
	}
}

func TestServerSeesImportsAndAnswersAsTheCommands(t *testing.T) {
	s := startSite(t)
	s.expect("/api/search?q=rank:3", 200, "")
	s.run(hostileRecord+"\n"+`{"gram":[[4,1],[1,6]]}`, "import", "-")
	const questions = "[4,5;5,12]\n[4,1;1,7]\n[2,1;1,2]\n"
	for _, c := range []struct {
		path, body string
		command    []string
	}{
		{"/api/search?q=det:1..", "", []string{"search", "--json", "det:1.."}},
		{"/api/class/r3-1", "", []string{"show", "--json", "r3-1"}},
		{"/api/class/Leech", "", []string{"show", "--json", "Leech"}},
		{"/api/lookup", questions, []string{"lookup", "--json", "-"}},
		{"/export?q=rank:3&to=csv", "", []string{"export", "--to", "csv", "rank:3"}},
	} {
		wanted := s.run(c.body, c.command...)
		if status, got := s.ask(c.path, c.body); status != 200 || got != wanted || wanted == "" {
			t.Errorf("%s: got %d\n%swant\n%s", c.path, status, got, wanted)
		}
	}
	for _, path := range []string{"/class/r3-1?wait", "/search?wait&q=data.author:Ada", identifying(hostileRecord)} {
		if page := s.expect(path, 200, "&lt;b&gt;mine"); strings.Contains(page, "<b>") || strings.Contains(page, "<script>") {
			t.Errorf("%s: the user's text has become markup", path)
		}
	}
}

func TestServerRefusals(t *testing.T) {
	s := startSite(t)
	for _, c := range []struct {
		path, body string
		headers    []string
		status     int
	}{
		{"/", "", []string{"Host", "localhost:1"}, 200},
		{"/", "", []string{"Host", "other.example"}, 403},
		{"/api/lookup", "[2]", []string{"Sec-Fetch-Site", "cross-site"}, 403},
		{"/api/lookup", strings.Repeat(" ", 8<<20+1), []string{"Expect", "100-continue"}, 413},
		{"/search?q=" + strings.Repeat("x", 5000), "", nil, 414},
		{"/search", "[2]", nil, 405},
		{"/assets/../templates/frame.html", "", nil, 404},
	} {
		if status, text := s.ask(c.path, c.body, c.headers...); status != c.status {
			t.Errorf("%.40s %v: want %d, got %d\n%s", c.path, c.headers, c.status, status, text)
		}
	}
}

func TestServerTakesNoInputForAPath(t *testing.T) {
	s := startSite(t)
	path := filepath.Join(t.TempDir(), "secret.gp")
	testkit.Must(t, os.WriteFile(path, []byte("[2,1;1,2]\n"), 0o600))
	if !strings.Contains(s.run("", "lookup", path), "hexagonal") {
		t.Fatal("the command does not read the file either")
	}
	for _, text := range []string{path, path + "+E8", `read("` + path + `")`} {
		_, answer := s.ask("/api/lookup", text)
		if page := s.expect(identifying(text), 200, "not read"); strings.Contains(page+answer, "hexagonal") || !strings.Contains(answer, `"error"`) {
			t.Errorf("%s was read: %s", text, answer)
		}
	}
}

func TestServerDoesNotBlameTimeForAMassThatIsRefused(t *testing.T) {
	s := startSite(t)
	s.run("[[1,0],[0,9223372036854775837]]", "import", "-")
	_, symbol, _ := strings.Cut(s.expect("/class/r2-1?wait", 200, `href="/genus/`), `href="/genus/`)
	symbol, _, _ = strings.Cut(symbol, `"`)
	if page := s.expect("/genus/"+html.UnescapeString(symbol)+"?wait", 200, "refused as too large"); strings.Contains(page, "not found in time") {
		t.Error("the page blames the time")
	}
}
