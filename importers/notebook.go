package importers

import (
	"encoding/json"
	"strings"

	"github.com/latcat/latcat/importers/internal/language"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
)

// notebookText is one string in a Jupyter notebook, which may be saved as a list of lines.
type notebookText string

func (t *notebookText) UnmarshalJSON(written []byte) error {
	var lines []string
	if json.Unmarshal(written, &lines) != nil {
		return json.Unmarshal(written, (*string)(t))
	}
	*t = notebookText(strings.Join(lines, ""))
	return nil
}

type notebookCell struct {
	Type    string `json:"cell_type"`
	Source  notebookText
	Outputs []struct {
		Text notebookText
		Data struct {
			Plain notebookText `json:"text/plain"`
		}
	}
}

// readNotebook reads the code cells and their text outputs as the transcript of a session.
// Line numbers are those of that transcript.
func readNotebook(r *reader) {
	var notebook struct{ Cells []notebookCell }
	if err := json.NewDecoder(r.in).Decode(&notebook); err != nil {
		r.fail(1, err)
		return
	}
	var transcript []byte
	for _, cell := range notebook.Cells {
		if cell.Type != "code" {
			continue
		}
		transcript = append(transcript, ">>> "+strings.ReplaceAll(string(cell.Source), "\n", "\n... ")+"\n"...)
		for _, output := range cell.Outputs {
			transcript = append(transcript, output.Text+output.Data.Plain+"\n"...)
		}
	}
	syntax.ParseIn(language.Of("", ".ipynb"), text.Of(transcript, 1), r.Kind, r.emit)
}
