package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

// A keptRecord is what must survive an export.
type keptRecord struct {
	Name           string
	Gram, Preserve json.RawMessage
	Data           map[string]json.RawMessage
}

// runQuietly returns what a command prints, which must succeed.
func runQuietly(t *testing.T, arguments ...string) []byte {
	t.Helper()
	var remarks strings.Builder
	command := exec.CommandContext(t.Context(), "latcat", arguments...)
	command.Stderr = &remarks
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%.200q: %v: %.300s", arguments, err, remarks.String())
	}
	return out
}

func keptIn(t *testing.T, lines []byte) (all []keptRecord) {
	t.Helper()
	for line := range strings.Lines(string(lines)) {
		var record keptRecord
		testkit.Must(t, json.Unmarshal([]byte(line), &record))
		all = append(all, record)
	}
	return all
}

func TestWhatIsStoredComesBack(t *testing.T) {
	var keys strings.Builder
	for i := range 600 {
		fmt.Fprintf(&keys, `"key %d":"v",`, i)
	}
	deep := strings.Repeat("[", 70) + strings.Repeat("]", 70)
	const structured = `{"gram":[["1e15000",0],[0,"2e15000"]],"preserve":{"forms":[[["1e15000",1],[0,"1/3"]]]}}`
	for name, c := range map[string]struct {
		text  string
		flags []string
	}{
		"squared entries": {"[[1e15000,0],[1,1e15000]]", []string{"--as", "basis"}},
		"long fractions":  {"[[1/3^30000,0],[1,1e15000]]", []string{"--as", "basis", "--scale=-7e9999"}},
		"structure first": {structured + "\n" + `{"name":"plain","gram":[[5]],"by":"Ada"}`, []string{"--scale", "1e9999"}},
		"many keys":       {"{" + keys.String() + `"name":"wide","gram":[[5]]}`, nil},
		"deep data":       {`{"name":"a{","gram":[[5]],"deep":` + deep + "}", []string{"--format", "jsonl"}},
		"long first line": {`{"gram":[[5]],"long":"` + strings.Repeat("x", 1<<20) + `","deep":` + deep + "}", []string{"--format", "jsonl"}},
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			in, db, exported := filepath.Join(folder, "in"), filepath.Join(folder, "db"), filepath.Join(folder, "out")
			testkit.Must(t, os.WriteFile(in, []byte(c.text), 0o666))
			runQuietly(t, append([]string{"import", "--db", db, in}, c.flags...)...)
			want := keptIn(t, runQuietly(t, "export", "--db", db))
			for _, format := range importers.WriteFormats() {
				if format != "fplll" { // which has no place for names and fractions
					runQuietly(t, "export", "--db", db, "--to", format, "-o", exported)
					compareKept(t, format, keptIn(t, runQuietly(t, "convert", exported)), want)
				}
			}
			runQuietly(t, "export", "--db", db, "-o", exported)
			runQuietly(t, "split", "--shards", "1", "-o", exported+".parts", exported)
			runQuietly(t, "import", "--db", db+".again", exported+".parts")
			compareKept(t, "jsonl", keptIn(t, runQuietly(t, "export", "--db", db+".again")), want)
		})
	}
}

func compareKept(t *testing.T, format string, got, want []keptRecord) {
	t.Helper()
	hasStructure := slices.Contains([]string{"jsonl", "json", "csv", "tsv", "text"}, format)
	isSame := func(got, want keptRecord) bool {
		for key := range want.Data {
			if got.Data[key] == nil {
				return false
			}
		}
		return got.Name == want.Name && slices.Equal(got.Gram, want.Gram) && (!hasStructure || slices.Equal(got.Preserve, want.Preserve))
	}
	if len(want) == 0 || !slices.EqualFunc(got, want, isSame) {
		t.Errorf("%s: the classes came back changed", format)
	}
}
