package input

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
)

var (
	// itemElements are those of RSS, Atom, Google's RSS 1.0, Yandex's and Heureka's feeds, and Solr's update files.
	itemElements = strings.Fields(`item entry product offer shopitem doc`)
	// feedAliases rename the elements whose text is an item's own. An empty name leaves one out.
	feedAliases = map[string]string{
		"content": "description", "encoded": "description", "structured_title.content": "title",
		"structured_description.content": "description", "author.name": "", "contributor.name": "", "source.title": "",
	}
	// markupTags may stand unescaped in a description, or start the lines of a catalog.
	markupTags = strings.Fields(`a article b blockquote body br center dd div dl dt em font h1 h2 h3 h4 h5 h6 hr html i
		img li meta ol p s script section small span strong style sub sup table tbody td th thead tr u ul`)
)

var errDeepXML = errors.New("elements nest too deep")

// xmlRows reads an item a row. Its elements are columns, without their prefix; a nested one is named by its path.
func (t *table) xmlRows(lines *lineReader, emit func(row) error) error {
	decoder := xml.NewDecoder(lines)
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	wanted, found := itemElements, false
	if t.Items != "" {
		wanted = []string{strings.ToLower(t.Items)}
	}
	for depth := 0; ; {
		lines.itemBytes = 0
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			name := strings.ToLower(token.Name.Local)
			if !slices.Contains(wanted, name) {
				depth++
				break
			}
			wanted, found = []string{name}, true
			r := t.keyedRow(lines.number, func(put func(key, value string)) { _, err = readElement(decoder, "", put) })
			if err == nil {
				if err := emit(r); err != nil {
					return err
				}
			}
		}
		switch {
		case depth > maxPathBytes:
			return lines.syntaxError("XML", errDeepXML)
		case errors.Is(err, io.EOF) && !found:
			return t.errorf("XML or HTML with no <item>, <entry> or <product>: name the element of an item with --items")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return lines.syntaxError("XML", withoutXMLLine(err))
		}
	}
}

// readElement returns the text of the element that has just started, and puts that of the elements inside it.
func readElement(decoder *xml.Decoder, path string, put func(key, value string)) (string, error) {
	var text strings.Builder
	for markup := 0; len(path) <= maxPathBytes; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case nil:
			return "", err
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			name := token.Name.Local
			if markup > 0 || path != "" && slices.Contains(markupTags, strings.ToLower(name)) {
				markup++
				text.WriteString("<" + name + ">") // for stripMarkup, which knows the tags that part words
				continue
			}
			if i := slices.IndexFunc(token.Attr, isNameAttribute); i >= 0 && name == "field" { // Solr's
				name = token.Attr[i].Value
			}
			name = joinPath(path, name)
			inner, err := readElement(decoder, name, put)
			if err != nil {
				return "", err
			}
			if alias, found := feedAliases[name]; found {
				name = alias
			}
			if name != "" {
				put(name, strings.Join(strings.Fields(inner), " "))
			}
		case xml.EndElement:
			if markup--; markup < 0 {
				return text.String(), nil
			}
			text.WriteString("</" + token.Name.Local + ">")
		}
	}
	return "", errDeepXML
}

func isNameAttribute(a xml.Attr) bool { return a.Name.Local == "name" }

// withoutXMLLine leaves the line to the caller.
func withoutXMLLine(err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return errors.New(shorten(strings.Replace(syntax.Msg, "unexpected EOF", "the file is cut short", 1)))
	}
	return err
}
