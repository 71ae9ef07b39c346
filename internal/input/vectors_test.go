package input

import (
	"fmt"
	"strings"
	"testing"
)

func readVectorFile(path string, o Options, row func(...string)) error {
	return Vectors(path, o, func(word string, vector []float32) { row(word, fmt.Sprint(vector)) })
}

func TestVectors(t *testing.T) {
	const rows = "lamp 0.5 -1 2e-2\n12 1 2 3\n"
	want := []string{"lamp | [0.5 -1 0.02]", "12 | [1 2 3]"}
	check(t, readVectorFile, []example{
		{name: "GloVe", file: "a.txt", content: rows, want: want},
		{name: "fastText", file: "a.vec", content: "2 3\nlamp 0.5 -1 2e-2 \r\n\n12 1 2 3 \r\n", want: want},
		{name: "gzip", file: "a.vec.gz", content: gzipped("2 3\n" + rows), want: want},
		{name: "tabs", file: "a", content: strings.ReplaceAll(rows, " ", "\t"), want: want},
		{name: "a tab and spaces", file: "a", content: "lamp\t0.5 -1 2e-2\n12\t1 2 3\n", want: want},
		{name: "commas", file: "a.csv", content: "\"lamp\",0.5,-1,2e-2\n12,1,2,3\n", want: want},
		{name: "decimal commas", file: "a.csv", content: "lamp;0,5;-1;0,02\n;;;\n12;1;2;3\n", want: want},
		{name: "words like tags", file: "a", content: "<unk> 1 2 3\n<pad> 1 2 3\n",
			want: []string{"<unk> | [1 2 3]", "<pad> | [1 2 3]"}},
		{name: "a title", file: "a", content: "My vectors\n" + rows, want: want, warnings: []string{"a:1:"}},
		{name: "a word with a space", file: "a", content: rows + "new york 1 2 3\n",
			want: append(want[:2:2], "new york | [1 2 3]")},
		{name: "bad rows", file: "a", content: rows + "a 1 2\nb 1 NaN 3\nc 1 2 3 4\nd 1 1e99 3\n", want: want,
			warnings: []string{"a:3: 2 values after the word, expected 3", `a:4: "NaN" is not`, "a:5: 4 values", "a:6:"}},
		{name: "cut short", file: "a", content: "5 3\n" + rows, want: want, warnings: []string{"promises 5 vectors"}},
		{name: "binary", file: "a.bin.gz", content: gzipped("1 3\nlamp \x01\x02"), err: "a binary file"},
		{name: "counts", file: "a", content: "lamp 12\nsofa 5\n", err: "no vectors in its first lines"},
		{name: "empty", file: "a", err: "empty"},
		{name: "too long", file: "a", content: "a" + strings.Repeat(" 1", MaxVectorLength+1), err: "the most is 1024"},
	})
}
