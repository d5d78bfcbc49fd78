package importers

import (
	"bufio"
	"errors"
	"io"

	"github.com/latcat/latcat/importers/internal/entry"
	"github.com/latcat/latcat/importers/internal/syntax"
	"github.com/latcat/latcat/importers/internal/text"
	"github.com/latcat/latcat/importers/internal/yamltext"
)

// readYAML writes each document as JSON, on the same lines and with its numbers as they
// were written, and reads that. So a record means the same in both.
func readYAML(r *reader) {
	for stream := yamltext.NewStream(r.in); !r.stopped; {
		document, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return
		}
		in := text.New(bufio.NewReader(document))
		in.Line = document.Line
		emit := func(e entry.Entry) {
			for _, fault := range document.TakeFaults(e.Line) {
				r.emit(fault)
			}
			in.EndRecord()
			if r.emit(e); r.stopped {
				in.Stop()
			}
		}
		syntax.Parse(in, r.Kind, emit)
		for _, fault := range document.TakeFaults(r.in.Line) {
			r.emit(fault)
		}
		if err := in.Err(); err != nil {
			r.fail(document.Line, err)
		}
	}
}
