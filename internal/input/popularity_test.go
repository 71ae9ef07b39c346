package input

import (
	"fmt"
	"testing"
)

func TestPopularity(t *testing.T) {
	read := func(path string, o Options, row func(...string)) error {
		return Items(path, o, func(texts []string, popularity float64) error {
			row(texts[0], fmt.Sprint(popularity))
			return nil
		})
	}
	sold := Options{PopularityColumn: "sold"}
	check(t, read, []example{
		{name: "counts", file: "a.csv", content: "title;Sold\nmug;1.234\ncup;\nlamp;-2\nrug;many\n", options: sold,
			want: []string{"mug | 1234", "cup | 0", "lamp | 0", "rug | 0"}, warnings: []string{`a.csv:5: the popularity "many"`}},
		{name: "fractions", file: "a.csv", content: "title,sold\nmug,4.125\ncup,0.5\n", options: sold,
			want: []string{"mug | 4.125", "cup | 0.5"}},
		{name: "a later key", file: "a.jsonl", content: `{"title":"mug"}` + "\n" + `{"title":"cup","sold":2e+06}`,
			options: sold, want: []string{"mug | 0", "cup | 2e+06"}},
		{name: "no column", file: "a.csv", content: "title,price\nmug,3\n", options: sold,
			err: `no column "sold" for --popularity-column`},
		{name: "no key", file: "a.jsonl", content: `{"title":"mug"}`, options: sold, err: `no column "sold"`},
		{name: "no table", file: "a.txt", content: "mug\n", options: sold, want: []string{"mug | NaN"},
			warnings: []string{"usual popularity"}},
	})
}
