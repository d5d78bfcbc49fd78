package picture

import (
	"fmt"
	"html/template"
	"math"
	"strconv"
)

// A Bar is a positive count with its label, and perhaps a link.
type Bar struct {
	Label, Link string
	Value       int
}

// Bars draws a bar chart. The scale is logarithmic if the smallest bar would not show otherwise.
func Bars(description, axis string, bars []Bar) template.HTML {
	if len(bars) == 0 {
		return ""
	}
	const width, height, left, top, base = 480.0, 220.0, 46.0, 14.0, 178.0
	least, most, longest := math.MaxInt, 0, 0
	for _, bar := range bars {
		least, most, longest = min(least, bar.Value), max(most, bar.Value), max(longest, len(short(bar.Label)))
	}
	scale, ticks := linearScale(most)
	if most > 40*least {
		scale, ticks = logarithmicScale(most)
		axis += " (the scale of the counts is logarithmic)"
	}
	c := newCanvas("chart", description, width, height)
	for _, tick := range ticks {
		y := base - (base-top)*scale(tick)
		c.line("grid", point{left, y}, point{width, y})
		c.text("tick", point{left - 6, y + 4}, compact(tick))
	}
	pitch := (width - left) / float64(len(bars))
	half := min(0.38*pitch, 28)
	labelEvery := int(math.Ceil(float64(7*longest+8) / pitch))
	for i, bar := range bars {
		x, y := left+pitch*(float64(i)+0.5), base-max(1.5, (base-top)*scale(float64(bar.Value)))
		c.group(bar.Link, fmt.Sprintf("%s: %d", bar.Label, bar.Value), func() {
			c.polygon("bar", []point{{x - half, base}, {x - half, y}, {x + half, y}, {x + half, base}})
		})
		if i%labelEvery == 0 {
			c.text("label", point{x, base + 16}, short(bar.Label))
		}
	}
	c.line("axis", point{left, base}, point{width, base})
	c.text("label", point{(left + width) / 2, height - 4}, axis)
	return c.end()
}

func short(label string) string {
	if len(label) > 9 {
		return label[:6] + "..."
	}
	return label
}

// linearScale returns the height of a value from 0 to 1, and round values to mark.
func linearScale(most int) (scale func(float64) float64, ticks []float64) {
	step := 1.0
	for i := 0; 5*step < float64(most); i++ {
		step *= [3]float64{2, 2.5, 2}[i%3]
	}
	for tick := 0.0; tick < float64(most)+step; tick += step {
		ticks = append(ticks, tick)
	}
	return func(value float64) float64 { return value / ticks[len(ticks)-1] }, ticks
}

func logarithmicScale(most int) (scale func(float64) float64, ticks []float64) {
	const foot = 0.3 // decades below 1, so that a count of 1 has a bar
	decades := math.Log10(float64(most))
	for exponent := 0.0; exponent <= decades; exponent += math.Ceil(decades / 6) {
		ticks = append(ticks, math.Pow(10, exponent))
	}
	return func(value float64) float64 { return (foot + math.Log10(value)) / (foot + decades) }, ticks
}

func compact(value float64) string {
	unit := 0
	for ; value >= 1000 && unit < 4; unit++ {
		value /= 1000
	}
	return strconv.FormatFloat(value, 'g', 4, 64) + [5]string{"", "k", "M", "G", "T"}[unit]
}
