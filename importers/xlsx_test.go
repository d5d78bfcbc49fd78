package importers_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/testkit"
)

// zipped returns an archive, given the names and contents of its members in turn.
func zipped(members ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for member := range slices.Chunk(members, 2) {
		content, _ := w.Create(member[0]) // a buffer does not fail
		_, _ = io.WriteString(content, member[1])
	}
	_ = w.Close()
	return packed.String()
}

// The styles of book, by their numbers.
const (
	dottedDate = 1 + iota
	builtInDate
	minutes
	fraction
	percent
	unitsOfDays
)

const recalculate = `<calcPr fullCalcOnLoad="1"/>`

// book returns a workbook with some settings, and the XML of each sheet.
func book(settings string, sheets ...string) string {
	list, related := "", `<Relationship Id="s" Type="x/styles" Target="styles.xml"/><Relationship Id="t" Type="x/sharedStrings" Target="/xl/texts.xml"/>`
	var members []string
	for i, sheet := range sheets {
		list += fmt.Sprintf(`<sheet name="S%d" r:id="%d"/>`, i+1, i)
		related += fmt.Sprintf(`<Relationship Id="%d" Type="x/worksheet" Target="%d.xml"/>`, i, i)
		members = append(members, fmt.Sprintf("xl/%d.xml", i), sheet)
	}
	return zipped(append(members,
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets>`+list+"</sheets>"+settings+"</workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+related+"</Relationships>",
		"xl/texts.xml", `<sst><si><r><t>[[2,-1],</t></r><r><t>_x000D_[-1,2]]</t></r><rPh><t>7</t></rPh></si></sst>`,
		"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d.m"/><numFmt numFmtId="165" formatCode="[mm]"/>`+
			`<numFmt numFmtId="166" formatCode="0 &quot;days&quot;"/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="14"/>`+
			`<xf numFmtId="165"/><xf numFmtId="12"/><xf numFmtId="9"/><xf numFmtId="166"/></cellXfs></styleSheet>`)...)
}

func sheetOf(rows ...string) string {
	return "<worksheet><sheetData><row>" + strings.Join(rows, "</row><row>") + "</row></sheetData></worksheet>"
}

func numbers(values ...string) string {
	return "<c><v>" + strings.Join(values, "</v></c><c><v>") + "</v></c>"
}

func texts(values ...string) string {
	return `<c t="inlineStr"><is><t>` + strings.Join(values, `</t></is></c><c t="inlineStr"><is><t>`) + "</t></is></c>"
}

func styled(style int, value string) string {
	return fmt.Sprintf(`<c s="%d"><v>%s</v></c>`, style, value)
}

// diagonal returns a sheet with the matrix diag(cell, 1).
func diagonal(cell string) string { return sheetOf(cell+numbers("0"), numbers("0", "1")) }

// checkNotes expects an input to give only lattices, and one note with each of some texts.
func checkNotes(t *testing.T, text string, options importers.Options, want ...string) {
	t.Helper()
	var notes []string
	for record := range importers.Read(strings.NewReader(text), "f", options) {
		_, err := record.Lattice(t.Context())
		testkit.Must(t, err)
		notes = append(notes, record.Notes()...)
	}
	if !slices.EqualFunc(notes, want, strings.Contains) {
		t.Errorf("got the notes %q, want %q", notes, want)
	}
}

func TestAWorkbookFromAnotherLibrary(t *testing.T) {
	book := excelize.NewFile()
	_, err := book.NewSheet("dates")
	testkit.Must(t, err)
	date, err := book.NewStyle(&excelize.Style{NumFmt: 14})
	testkit.Must(t, errors.Join(err,
		book.SetSheetRow("Sheet1", "B2", &[]int{2, -1}), book.SetSheetRow("Sheet1", "B3", &[]string{"-1", "2"}),
		book.SetSheetRow("dates", "A1", &[]int{45293, 0}), book.SetSheetRow("dates", "A2", &[]int{0, 1}), book.SetCellStyle("dates", "A1", "A1", date)))
	saved, err := book.WriteToBuffer()
	testkit.Must(t, err)
	checkSamples(t, importers.Options{}, give(saved.String(), a2, `!f/dates:1: record 1: "2024-01-02" is not a number`))
}

func TestCellsOfAWorkbook(t *testing.T) {
	for cell, want := range map[string]string{
		numbers("1.1000000000000001"):          "11/10",
		numbers("1234567890123456"):            "1234567890123456",
		numbers("10000000000000001"):           "10000000000000001",
		numbers("1E+20"):                       "100000000000000000000",
		numbers("1234567890123450"):            "!rounded",
		numbers("12345678901234568"):           "!rounded",
		numbers("0.30000000000000004"):         "!rounded",
		numbers("0.33333333333333331"):         "!rounded",
		styled(fraction, "0.333333333333333"):  "1/3",
		styled(fraction, "2.5"):                "5/2",
		styled(fraction, "0.3333"):             "!rounded",
		styled(percent, "0.5"):                 "1/2",
		styled(unitsOfDays, "3"):               "3",
		styled(dottedDate, "45413"):            `!"2024-05-01" is not a number`,
		styled(builtInDate, "45413.5"):         "!is not a number",
		styled(minutes, "0.5"):                 `!"12:00:00" is not a number`,
		`<c t="d"><v>2024-05-01</v></c>`:       "!is not a number",
		`<c t="b"><v>1</v></c>`:                `!"TRUE" is not a number`,
		`<c t="e"><v>#DIV/0!</v></c>`:          "!#DIV/0!",
		`<c><f>1+2</f><v>3</v></c>`:            "3",
		`<c><f>1+2</f></c>`:                    "!formula",
		`<c><f t="shared" si="0"/><v></v></c>`: "!formula",
		styled(99, "3"):                        "!cell A1 is damaged",
		`<c t="s"><v>1</v></c>`:                "!cell A1 is damaged",
	} {
		if want[0] != '!' {
			want = "[[" + want + ",0],[0,1]]"
		}
		t.Run(cell, func(t *testing.T) { checkSamples(t, importers.Options{}, give(book("", diagonal(cell)), want)) })
	}
}

func TestRowsOfAWorkbookAreNeverLost(t *testing.T) {
	const zero = "<c><f>-1</f><v>0</v></c>"
	placeholders := sheetOf(numbers("2")+zero, zero+numbers("2"))
	array := sheetOf(`<c><f t="array" ref="A1:B2">X</f><v>2</v></c>`+numbers("0"), numbers("0", "2"))
	merged := strings.Replace(diagonal(numbers("2")), "</worksheet>", `<mergeCells><mergeCell ref="A2:B2"/></mergeCells></worksheet>`, 1)
	table := sheetOf(texts("name", "gram"), texts("a")+`<c t="s"><v>0</v></c>`, `<c r="B3"><f>X</f><v/></c>`, texts("c")+styled(builtInDate, "45413"))
	checkSamples(t, importers.Options{},
		give(book("", placeholders), "[[2,0],[0,2]]"),
		give(book(recalculate, placeholders), "!formula", "!formula"),
		give(book(`<calcPr calcOnSave="0"/>`, placeholders), "!formula", "!formula"),
		give(book(recalculate, array), "!formula", "!formula"),
		give(book("", merged), "!merged"),
		give(book("", table), "a="+a2, "!formula", "!not a number"),
		give(book("", table[:strings.LastIndex(table, "<row>")], diagonal(numbers("2"))), "!f/S1: it is cut off", "[[2,0],[0,1]]"),
		give(book("", ""), "!cut off"),
		give(book("", sheetOf(`<c r="B1"><v>1</v></c><c r="A1"><v>1</v></c>`)), "!out of place"),
		give(book("", sheetOf(texts("2,1"), texts("1,2"))), "!may be a row", "!may be a row"),
		give(book("", sheetOf("")), "!empty"),
	)
	dates := strings.Repeat(styled(minutes, "0.5"), 3)
	checkSamples(t, importers.Options{As: importers.Upper},
		give(book("", sheetOf(numbers("2", "-1", "2"), dates, `<c t="e"><v>#REF!</v></c>`, `<c t="b"><v>1</v></c>`+numbers("2", "-1", "2"))), a2, "!12:00", "!#REF!", "!TRUE"))
}

func TestWhatAWorkbookLeavesOutIsSaid(t *testing.T) {
	matrix, notes := diagonal(numbers("2")), sheetOf(texts("Computed by Ada"))
	checkNotes(t, book("", notes, matrix, notes), importers.Options{}, `"S1" holds no lattice`, `"S3" holds no lattice`)
	checkNotes(t, book("", sheetOf(texts("a"), numbers("2")), notes), importers.Options{Columns: []string{"a"}, As: importers.Flat}, `"S2" holds no lattice`)
	checkNotes(t, book("", strings.Replace(matrix, "<row>", `<row hidden="1">`, 1)), importers.Options{}, "hidden")
	checkNotes(t, book(recalculate, diagonal("<c><f>1+1</f><v>2</v></c>")), importers.Options{}, "recalculated")
	checkNotes(t, book("", sheetOf(texts("gram", "name"), texts(a2)+"<c><f>X</f></c>")), importers.Options{}, `column "name" is left out`)
	checkSamples(t, importers.Options{},
		give(book("", notes, notes), "!no lattice was found"),
		give(book("", matrix, sheetOf(texts("Year"), numbers("2024"))), "[[2,0],[0,1]]", "!lone number"))
}

func TestLimitsOfAWorkbook(t *testing.T) {
	var wide []string
	for row := range 100 {
		wide = append(wide, fmt.Sprintf(`<c r="XFD%d"><v>1</v></c>`, row+1))
	}
	checkSamples(t, importers.Options{MaxUnpacked: 1 << 20},
		give(book("", sheetOf(wide...)), "!unpacks to more than 1 MiB"),
		give(book("", sheetOf(strings.Repeat(" ", 1<<20))), "!unpacks to more than 1 MiB"))
	checkSamples(t, importers.Options{},
		give(book("", sheetOf(strings.Repeat(" ", 2<<20))), "!over 1 MiB"),
		give(book("", strings.Repeat("<a>", 100)), "!nested"),
		give(book("", "<worksheet>"+strings.Repeat(`<mergeCell ref="A1:XFD1"/>`, 1100)), "!too many ranges"))
}
