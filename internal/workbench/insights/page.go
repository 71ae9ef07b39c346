package insights

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

var (
	//go:embed page.html page.css
	pageFiles embed.FS
	//go:embed page.js
	pageScript string
)

// chartedDays leaves each bar a few pixels on a phone.
const chartedDays = 92

type chart struct {
	Title, Top  string
	First, Last traffic.Date
	Bars        []bar
}

type bar struct {
	Label string
	// Height is a percent of the highest bar's.
	Height float64
}

func number(n int64) string { return message.NewPrinter(language.English).Sprint(n) }

func share(part, whole int64) float64 { return 100 * float64(part) / float64(max(whole, 1)) }

func percent(part, whole int64) string {
	if whole == 0 {
		return "–"
	}
	return fmt.Sprintf("%.1f%%", share(part, whole))
}

// WriteHTML prints the page, which loads nothing. sources names the files that were read.
func (in *Insights) WriteHTML(w io.Writer, sources []string) error {
	hash := sha256.Sum256([]byte(pageScript))
	funcs := template.FuncMap{"number": number, "percent": percent, "pieces": Pieces, "draft": draft}
	return template.Must(template.New("page.html").Funcs(funcs).ParseFS(pageFiles, "*")).Execute(w, struct {
		*Insights
		Sources    []string
		Script     template.JS
		ScriptHash string
		Charts     []chart
	}{in, sources, template.JS(pageScript), base64.StdEncoding.EncodeToString(hash[:]), in.charts()})
}

func (in *Insights) charts() []chart {
	if len(in.Days) == 0 {
		return nil
	}
	count := func(n int64) (float64, string) { return float64(n), number(n) }
	rate := func(part, whole int64) (float64, string) { return share(part, whole), percent(part, whole) }
	return []chart{
		in.chart("Searches", func(d *traffic.Day) (float64, string) { return count(d.Searches) }),
		in.chart("Corrected", func(d *traffic.Day) (float64, string) { return rate(d.Corrected, d.Searches) }),
		in.chart("Found nothing", func(d *traffic.Day) (float64, string) { return rate(d.Empty, d.Counted) }),
		in.chart("Corrections undone", func(d *traffic.Day) (float64, string) { return count(d.Undone) }),
	}
}

// chart has a bar for every day, also for one with no event.
func (in *Insights) chart(title string, measure func(*traffic.Day) (value float64, label string)) chart {
	last := in.Days[len(in.Days)-1].Date
	c := chart{Title: title, First: max(in.Days[0].Date, last-chartedDays+1), Last: last}
	c.Bars = make([]bar, c.Last-c.First+1)
	highest := 0.0
	for _, day := range in.Days {
		if day.Date < c.First {
			continue
		}
		value, label := measure(day)
		c.Bars[day.Date-c.First] = bar{fmt.Sprintf("%s: %s", day.Date, label), value}
		if value > highest {
			highest, c.Top = value, label
		}
	}
	for i := 0; highest > 0 && i < len(c.Bars); i++ {
		c.Bars[i].Height *= 100 / highest
	}
	return c
}
