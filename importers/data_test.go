package importers_test

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/importers"
	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/testkit"
)

func TestOtherFieldsBecomeData(t *testing.T) {
	for _, c := range []struct {
		file, text, want string
		options          importers.Options
	}{
		{text: `{"label":"1.2","gram":[[2]],"det":2,"n":1.50,"data":{"a":[1,{"gram":[[0]]}]}}`, want: `{"label":"1.2","n":1.50,"a":[1,{"gram":[[0]]}]}`},
		{text: `{"name":7,"min":"unknown","degree":3,"basis":[[1]],"gram":[[2]]}`, want: `{"name":7,"min":"unknown","degree":3,"basis":[[1]]}`},
		{text: "[{\n \"by\": \"Ada\",\n \"gram\": [[2]],\n \"x\": {\"y\": null}\n}]", want: `{"by":"Ada","x":{"y":null}}`},
		{text: `[{'by': 'Ada', 'ok': True, 'v': (1, -1/2), 'gram': [[2]]}]`, want: `{"by":"Ada","ok":true,"v":[1,"-1/2"]}`},
		{text: `L := [rec(gram := [[2]], field := CF(3), n := 5)];`, want: `{"field":"CF(3)","n":5}`},
		{text: `{"name":"A","matrix":[[2]],"by":"Ada"}`, want: `{"by":"Ada"}`},
		{file: "f.yaml", text: "- gram: [[2]]\n  by: Ada\n", want: `{"by":"Ada"}`},
		{text: "by,gram,,by,data.det,det\nAda,[[2]],x,007,'1/2,?\n", want: `{"by":"Ada","column 3":"x","by 2":"007","det":"1/2","det 2":"?"}`},
		{text: "| gram | by |\n|---|---|\n| [[2]] | Ada |\n", want: `{"by":"Ada"}`},
		{text: "a b c by\n2 1 2 Ada\n", options: importers.Options{As: importers.Upper, Columns: []string{"a", "b", "c"}}, want: `{"by":"Ada"}`},
		{text: "by,x,y,row\nAda,2,1,p\nAda,1,2,q\n", options: importers.Options{Columns: []string{"x", "y"}}, want: `{"by":"Ada","row":"p; q"}`},
		{text: "%NAME\nA\n%GRAM\n1 0\n2\n%NOTES\none\ntwo\n%LAST_LINE\n", want: `{"notes":"one\u000atwo"}`},
		{text: `{"gram":[[2]],"names":["a"],"notes":"mine","sources":[]}`, want: `{"names":["a"],"notes":"mine","sources":[]}`},
		{text: `{"label":"r1-1","names":["a"],"notes":[],"sources":[],"gram":[[2]]}`, want: ``},
	} {
		for _, in := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			var got []string
			for record := range importers.Read(in, c.file, c.options) {
				_, err := record.Lattice(t.Context())
				testkit.Must(t, err)
				got = append(got, string(record.Data))
			}
			if len(got) != 1 || got[0] != c.want {
				t.Errorf("%s: got %s", c.text, got)
			}
		}
	}
}

func TestDataReadsBackFromEveryFormat(t *testing.T) {
	l := testkit.Lattice(t, zz.MatOf([][]int64{{2, 1}, {1, 2}}))
	testkit.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom(append([]string{"007", "12", "1/2", "det", "matrix", "data.x", "data", "name", "preserve"}, awkwardNames[1:]...))
		all := rapid.SliceOfN(rapid.MapOfN(text, text, 1, 3), 1, 3).Draw(t, "data")
		for _, format := range slices.DeleteFunc(importers.WriteFormats(), func(format string) bool { return format == "fplll" }) {
			var out strings.Builder
			w, err := importers.NewWriter(&out, format)
			testkit.Must(t, err)
			w.HoldRows()
			for _, data := range all {
				object, _ := json.Marshal(data)
				testkit.Must(t, w.Write(importers.Item{Lattice: l, Data: object}))
			}
			testkit.Must(t, w.Close())
			var got []map[string]string
			for record := range importers.Read(strings.NewReader(out.String()), "f", importers.Options{}) {
				var data map[string]string
				_, err := record.Lattice(t.Context())
				if err = errors.Join(err, json.Unmarshal(record.Data, &data)); err != nil {
					t.Fatalf("%s: %s: %v", format, out.String(), err)
				}
				got = append(got, data)
			}
			if !reflect.DeepEqual(got, all) {
				t.Fatalf("%s: %s gives %q", format, out.String(), got)
			}
		}
	})
}

func TestATableGetsAColumnForALateKey(t *testing.T) {
	var out strings.Builder
	w, err := importers.NewWriter(&out, "csv")
	testkit.Must(t, err)
	w.HoldRows()
	l, long := testkit.Lattice(t, zz.MatOf([][]int64{{2}})), strings.Repeat("x", 1<<20)
	for range 6 { // more than is held in memory
		testkit.Must(t, w.Write(importers.Item{Lattice: l, Name: long}))
	}
	testkit.Must(t, errors.Join(w.Write(importers.Item{Lattice: l, Data: []byte(`{"a":"=1","b":"1/2","c":12,"d":"012"}`)}), w.Close()))
	want := "name,a,b,c,d,gram\n" + strings.Repeat("X,,,,,[[2]]\n", 6) + ",'=1,'1/2,12,'012,[[2]]\n"
	if got := strings.ReplaceAll(out.String(), long, "X"); got != want {
		t.Errorf("got %.300q", got)
	}
}
