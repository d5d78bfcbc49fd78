package importers_test

import (
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/form"
	"github.com/latcat/latcat/internal/testkit"
	"github.com/latcat/latcat/lattice"
)

// soleRecord returns the one record of a source, and its lattice or error.
func soleRecord(t *testing.T, source io.Reader) (sole *importers.Record, l *lattice.Lattice, err error) {
	t.Helper()
	for record := range importers.Read(source, "f", importers.Options{}) {
		if sole == nil {
			sole = record
		}
	}
	if sole == nil {
		t.Fatal("there is no record")
	}
	l, err = sole.Lattice(t.Context())
	return sole, l, err
}

func TestLongNumbersAreReadOnlyWhereTheyAreWrittenOut(t *testing.T) {
	long := strings.Repeat("1234567", 5000)
	want, _ := new(big.Rat).SetString("-" + long + "/1" + long)
	_, l, err := soleRecord(t, strings.NewReader("[[-"+long+"/1"+long+"]]"))
	if testkit.Must(t, err); l.Det().Cmp(want) != 0 {
		t.Error("the fraction was misread")
	}
	for _, text := range []string{
		"[[L*0+1]]", "[[L/7/3]]", "x^2+L*y^2", "a = L\n[[a]]", "G = [[L]]\nLatticeWithGram(G)", "[[" + strings.Repeat("9", form.MaxDigits+1) + "]]",
	} {
		refused := false
		for record := range importers.Read(strings.NewReader(strings.Replace(text, "L", long, 1)), "f", importers.Options{}) {
			_, err := record.Lattice(t.Context())
			refused = refused || err != nil && strings.Contains(err.Error(), "20000 digits")
		}
		if !refused {
			t.Errorf("%.40q was not refused for its digits", text)
		}
	}
}

func TestADeterminantTooLongToCheckIsNoData(t *testing.T) {
	det := strings.Repeat("9", form.MaxDigits+1)
	for _, text := range []string{`{"det":"` + det + `","gram":[[2]]}`, "name,det,gram\n," + det + ",[[2]]", "%GRAM\n1 1\n2\n%DET\n" + det} {
		record, _, err := soleRecord(t, strings.NewReader(text))
		if err != nil || record.Data != nil || record.Notes() != nil {
			t.Errorf("%.20q: got the error %v, data %.20s and notes %.80q", text, err, record.Data, record.Notes())
		}
	}
}

func TestZerosDoNotCountTowardsACommonDenominator(t *testing.T) {
	_, l, err := soleRecord(t, strings.NewReader("matdiagonal(["+strings.Repeat("1/10^19000,", 99)+"1/10^19000])"))
	if err != nil || l.Rank() != 100 {
		t.Errorf("got the error %v", err)
	}
}

func TestOnlyASourceOfKnownSizePaysForALongRecord(t *testing.T) {
	note := strings.Repeat("n", 81<<20)
	line := `{"label":"r1-1","rank":1,"det":"2","names":[],"notes":["` + note + `"],"sources":[],"gram":[[2]]}`
	record, _, err := soleRecord(t, strings.NewReader(line))
	if testkit.Must(t, err); record.History == nil || record.History.Notes[0] != note {
		t.Error("the note is lost")
	}
	if _, _, err := soleRecord(t, io.MultiReader(strings.NewReader(line))); err == nil || !strings.Contains(err.Error(), "plain file") {
		t.Errorf("a pipe gave the error %v", err)
	}
}

func TestAnExportedArrayThatIsCutOffOrEditedIsReadAsJSON(t *testing.T) {
	const start = "[\n" + `{"label":"a","gram":[[2]]},` + "\n"
	for rest, want := range map[string]string{
		"":                           "[[2]] error",
		"{\"gram\":\n[[3]]}\n]\n":    "[[2]] [[3]]",
		"{\"gram\":[[3]]}\n]\n[[4]]": "[[2]] [[3]] [[4]]",
	} {
		var got []string
		for record := range importers.Read(strings.NewReader(start+rest), "f", importers.Options{}) {
			if l, err := record.Lattice(t.Context()); err != nil {
				got = append(got, "error")
			} else {
				got = append(got, l.Gram().String())
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %v, want %s", rest, got, want)
		}
	}
}

func TestALongMatrixLeavesRoomForTheDataOfAnEntry(t *testing.T) {
	text := "%GRAM\n2 2\n2" + strings.Repeat(" ", 9<<20) + "1\n1 2\n%DATA\n" + `{"by":"Ada"}`
	if record, _, err := soleRecord(t, strings.NewReader(text)); err != nil || string(record.Data) != `{"by":"Ada"}` {
		t.Errorf("got the data %s and the error %v", record.Data, err)
	}
}
