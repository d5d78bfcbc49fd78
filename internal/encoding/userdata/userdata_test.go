package userdata_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/latcat/latcat/internal/encoding/userdata"
	"github.com/latcat/latcat/internal/testkit"
)

func TestFieldsAgreeWithTheStandardLibrary(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		awkward := rapid.StringOf(rapid.RuneFrom([]rune("a \"\\{}[],:é\n\u202e")))
		want := rapid.MapOfN(awkward, rapid.MapOf(awkward, rapid.SliceOf(awkward)), 1, 4).Draw(t, "object")
		spaced, err := json.MarshalIndent(want, "", " ")
		testkit.Must(t, err)
		data, err := userdata.Clean(spaced)
		testkit.Must(t, err)
		got := map[string]map[string][]string{}
		for key, value := range userdata.Fields(data) {
			var inner map[string][]string
			testkit.Must(t, json.Unmarshal(value, &inner))
			got[key] = inner
		}
		if !reflect.DeepEqual(got, want) || bytes.ContainsAny(data, "\n\u202e") {
			t.Fatalf("got %s", data)
		}
	})
}

func TestNoFieldHidesAnother(t *testing.T) {
	data, err := userdata.Clean([]byte(`{"a": 1.10, "a 2": true, "a": 123456789012345678901234567890}`))
	if want := `{"a":1.10,"a 2":true,"a 2 2":123456789012345678901234567890}`; string(data) != want || err != nil {
		t.Errorf("got %s, %v", data, err)
	}
	if _, err := userdata.Clean([]byte(`[1]`)); err == nil {
		t.Error("an array passed for an object")
	}
}
