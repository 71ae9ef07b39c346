package input

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// flagMention finds a flag in a message's format, with the value that the message proposes for it.
var flagMention = regexp.MustCompile(`--([a-z]+(?:-[a-z]+)*)(?: (yes|no)\b)?`)

// worded names settings as the caller does. It takes a format, never a finished message, which may quote the file.
func (o Options) worded(format string) string {
	if o.SettingNames == nil {
		return format
	}
	return flagMention.ReplaceAllStringFunc(format, func(mention string) string {
		parts := flagMention.FindStringSubmatch(mention)
		flag, value := parts[1], parts[2]
		name, named := o.SettingNames[flag]
		if !named {
			name = strings.ToUpper(flag[:1]) + strings.ReplaceAll(flag[1:], "-", " ")
		}
		if value != "" {
			name += ": " + value
		}
		return "“" + name + "”"
	})
}

func (o Options) sprintf(format string, args ...any) string {
	return fmt.Sprintf(o.worded(format), args...)
}

func (o Options) newError(format string, args ...any) error {
	return fmt.Errorf(o.worded(format), args...)
}

// shorten keeps a quotation in a message readable.
func shorten(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*s…", most, text)
	}
	return text
}

// maxListed is how many columns or sheets a message lists: about a screenful.
const maxListed = 40

func listed(names []string) string {
	var list []string
	for _, name := range names[:min(len(names), maxListed)] {
		list = append(list, strconv.Quote(shorten(name)))
	}
	if len(names) > maxListed {
		list = append(list, fmt.Sprintf("and %d more", len(names)-maxListed))
	}
	return strings.Join(list, ", ")
}
