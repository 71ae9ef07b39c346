// Package layout prints results for people, by text templates that look like their output.
package layout

import (
	"bufio"
	"cmp"
	"io"
	"io/fs"
	"reflect"
	"strings"
	"text/template"
)

// Write prints a result by the template text/NAME.tmpl of files. It may use those that its neighbours define, and:
//
//	shown LIST        the first items, as many as most
//	hidden LIST       the other items
//	sum FIELD LIST    the sum of a field of the items
//	join TEXTS SEP    as strings.Join
//	value POINTER     what it points to
func Write(w io.Writer, files fs.FS, name string, result any, most int) error {
	parsed, err := template.New(name).Funcs(template.FuncMap{
		"shown":  func(list reflect.Value) reflect.Value { return list.Slice(0, min(most, list.Len())) },
		"hidden": func(list reflect.Value) reflect.Value { return list.Slice(min(most, list.Len()), list.Len()) },
		"sum":    sum,
		"value":  reflect.Indirect,
		"join":   strings.Join,
	}).ParseFS(files, "text/*.tmpl")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	return cmp.Or(parsed.ExecuteTemplate(out, name+".tmpl", result), out.Flush())
}

func sum(field string, list reflect.Value) (total float64) {
	for _, item := range list.Seq2() {
		total += item.FieldByName(field).Convert(reflect.TypeFor[float64]()).Float()
	}
	return total
}
