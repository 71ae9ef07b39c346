package input

import "testing"

func TestMessagesWithoutFlags(t *testing.T) {
	names := map[string]string{"empty-is-correct": "Empty means correct"}
	check(t, readPairs, []example{
		{name: "the file's own text is kept", file: "a.csv", content: "query,correction\nmat,mat\nls --all,\n",
			options: Options{SettingNames: names}, want: []string{"mat | mat"},
			warnings: []string{`"ls --all" has no correction (“Empty means correct” reads`}},
		{name: "a setting with no name given", file: "a.csv", content: "query,correction\nmat,mat\n",
			options: Options{SettingNames: names, QueryColumn: "x"}, err: `no column "x" for “Query column”;`},
		{name: "a proposed value", file: "a.csv", content: "query,correction\nmat,mat\n\"mop,mop\n",
			options: Options{SettingNames: names}, err: "(“Quotes: no” reads"},
		{name: "a bad setting", file: "a.csv", options: Options{SettingNames: names, Header: "x"},
			err: "“Header” must be yes or no"},
	})
}
