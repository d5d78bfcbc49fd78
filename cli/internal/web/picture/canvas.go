package picture

import (
	"fmt"
	"html"
	"html/template"
	"strings"
)

// A canvas is an SVG element in the making. Its methods escape all the text that they are given.
type canvas struct{ svg strings.Builder }

type point struct{ x, y float64 }

func newCanvas(class, description string, width, height float64) *canvas {
	c := new(canvas)
	fmt.Fprintf(&c.svg, `<svg class="%s" role="group" aria-label="%s" viewBox="0 0 %.0f %.0f" width="%.0[3]f" height="%.0[4]f">`,
		class, html.EscapeString(description), width, height)
	return c
}

func (c *canvas) line(class string, a, b point) {
	fmt.Fprintf(&c.svg, `<line class="%s" x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f"/>`, class, a.x, a.y, b.x, b.y)
}

func (c *canvas) circle(class string, centre point, radius float64) {
	fmt.Fprintf(&c.svg, `<circle class="%s" cx="%.1f" cy="%.1f" r="%.1f"/>`, class, centre.x, centre.y, radius)
}

func (c *canvas) polygon(class string, corners []point) {
	fmt.Fprintf(&c.svg, `<polygon class="%s" points="`, class)
	for _, p := range corners {
		fmt.Fprintf(&c.svg, "%.1f,%.1f ", p.x, p.y)
	}
	c.svg.WriteString(`"/>`)
}

func (c *canvas) text(class string, at point, text string) {
	fmt.Fprintf(&c.svg, `<text class="%s" x="%.1f" y="%.1f">%s</text>`, class, at.x, at.y, html.EscapeString(text))
}

// group holds what draw adds, with a tooltip, and makes it a link unless that is empty.
func (c *canvas) group(link, tooltip string, draw func()) {
	element, attributes := "g", ""
	if link != "" {
		element, attributes = "a", ` href="`+html.EscapeString(link)+`"`
	}
	fmt.Fprintf(&c.svg, "<%s%s><title>%s</title>", element, attributes, html.EscapeString(tooltip))
	draw()
	c.svg.WriteString("</" + element + ">")
}

func (c *canvas) end() template.HTML { return template.HTML(c.svg.String() + "</svg>") }
