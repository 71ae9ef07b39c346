package report

import (
	"fmt"
	"html/template"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const chartWidth, chartHeight, barPitch vg.Length = 400, 270, 16

var (
	ink    = color.RGBA{0x33, 0x3b, 0x47, 0xff}
	faint  = color.RGBA{0xe4, 0xe8, 0xed, 0xff}
	grey   = color.RGBA{0x9a, 0xa3, 0xaf, 0xff}
	blue   = color.RGBA{0x1f, 0x5f, 0xa8, 0xff}
	sky    = color.RGBA{0x86, 0xb4, 0xe3, 0xff}
	orange = color.RGBA{0xd9, 0x6c, 0x1e, 0xff}
	sans   = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9.5}
)

// chart builds its plotters directly. Their constructors only look for NaN, which no figure here can be.
type chart struct{ *plot.Plot }

func newChart(x, y string) chart {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = x, y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = sans, sans, 4
		axis.Label.TextStyle.Color, axis.Tick.Label.Color, axis.Color, axis.Tick.Color = ink, ink, grey, grey
	}
	p.Legend.TextStyle.Font, p.Legend.TextStyle.Color, p.Legend.Padding = sans, ink, 3
	p.Legend.Left, p.Legend.XOffs, p.Legend.YOffs = true, 6, 6
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faint, faint
	if y == "" {
		grid.Horizontal.Color = nil
	}
	p.Add(grid)
	return chart{p}
}

func (c chart) add(mark interface {
	plot.Plotter
	plot.Thumbnailer
}, legend string) {
	if c.Add(mark); legend != "" {
		c.Legend.Add(legend, mark)
	}
}

func (c chart) line(points plotter.XYs, shade color.Color, legend string, dashes ...vg.Length) {
	c.add(&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: shade, Width: 1.6, Dashes: dashes}}, legend)
}

func (c chart) dot(x, y float64, radius vg.Length, shade color.Color, legend string) {
	style := draw.GlyphStyle{Color: shade, Radius: radius, Shape: draw.CircleGlyph{}}
	c.add(&plotter.Scatter{XYs: plotter.XYs{{X: x, Y: y}}, GlyphStyle: style}, legend)
}

func (c chart) note(x, y float64, words string, offset vg.Point, align text.XAlignment) {
	style := text.Style{Color: ink, Font: sans, XAlign: align, YAlign: text.YCenter, Handler: c.TextHandler}
	c.Add(&plotter.Labels{XYs: plotter.XYs{{X: x, Y: y}}, Labels: []string{words}, TextStyle: []text.Style{style},
		Offset: offset})
}

// svg returns the chart as an element. The canvas escapes all text.
func (c chart) svg(height vg.Length) template.HTML {
	canvas := vgsvg.New(chartWidth, height)
	c.Draw(draw.Crop(draw.New(canvas), 2, -8, 2, -4))
	var b strings.Builder
	_, _ = canvas.WriteTo(&b) // a Builder takes all
	_, element, _ := strings.Cut(b.String(), "<svg")
	return template.HTML("<svg" + element)
}

// barChart returns nothing if there are no bars.
func barChart(bars []bar, axis string) template.HTML {
	const longestLabel, axisRoom, thickness = 40, 40, 11
	if len(bars) == 0 {
		return ""
	}
	c, count := newChart(axis, ""), len(bars)
	labels, values, parts := make([]string, count), make(plotter.Values, count), make(plotter.Values, count)
	for i, b := range bars {
		at := count - 1 - i // the first on top
		labels[at], values[at], parts[at] = fmt.Sprintf("%.*s", longestLabel, strings.Join(strings.Fields(b.Label), " ")),
			b.Value, b.Part
	}
	c.Add(&plotter.BarChart{Values: values, Color: sky, Width: thickness, Horizontal: true},
		&plotter.BarChart{Values: parts, Color: blue, Width: thickness, Horizontal: true})
	for i, b := range bars {
		c.note(max(b.Value, 0), float64(count-1-i), b.Note, vg.Point{X: 4}, text.XLeft)
	}
	c.NominalY(labels...)
	if c.X.Min == c.X.Max {
		c.X.Max++
	}
	c.Y.Padding = 6
	return c.svg(axisRoom + barPitch*vg.Length(count))
}

// bar is one row of a bar chart. The stretch from 0 to Part is drawn darker.
type bar struct {
	Label       string
	Value, Part float64
	Note        string
}
