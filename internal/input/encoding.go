package input

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// namedEncoding returns nil for an empty name.
func namedEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	for _, alias := range []string{name, "windows-" + name, strings.ReplaceAll(name, "-", ""), strings.Replace(name, "utf", "utf-", 1)} {
		if found, err := htmlindex.Get(alias); err == nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown --encoding %q: try utf-8, utf-16le, windows-1251 or windows-1252", name)
}

// markedEncoding reads a byte-order mark. It returns nil without one.
func markedEncoding(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte(byteOrderMark)):
		return unicode.UTF8
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	return nil
}

// unmarkedUTF16 finds UTF-16 by its high bytes, which are 0 for Latin letters and 4 for Cyrillic ones.
func unmarkedUTF16(head []byte) encoding.Encoding {
	var small [2]int
	for i, b := range head {
		if b <= 4 {
			small[i%2]++
		}
	}
	switch units := len(head) / 2; {
	case small[1] > units/2 && small[0] <= units/10:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case small[0] > units/2 && small[1] <= units/10:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func looksBinary(head []byte) bool {
	controls := 0
	for _, b := range head {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > 4 && controls*25 > len(head)
}

func isASCII(text []byte) bool {
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// mostlyUTF8 tells a damaged UTF-8 text from one in a code page, where valid sequences are accidents.
func mostlyUTF8(sample []byte) bool {
	balance := 0
	for len(sample) > 0 {
		r, size := utf8.DecodeRune(sample)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		sample = sample[size:]
	}
	return balance >= 0
}

// guessCodePage returns nil when the sample does not tell. Cyrillic words are runs of high bytes,
// while an accented letter stands among ASCII ones.
func guessCodePage(sample []byte) *charmap.Charmap {
	isLatin := func(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' }
	runs, mixed, letters := 0, 0, 0
	for i, b := range sample {
		if b < 0xc0 {
			continue
		}
		letters++
		before, after := byte(' '), byte(' ')
		if i > 0 {
			before = sample[i-1]
		}
		if i+1 < len(sample) {
			after = sample[i+1]
		}
		if isLatin(before) || isLatin(after) {
			mixed++
		} else if before >= 0x80 || after >= 0x80 {
			runs++
		}
	}
	switch {
	case runs > 2*mixed:
		return cyrillicCodePage(sample)
	case mixed > 2*runs, letters == 0:
		return charmap.Windows1252
	}
	return nil
}

// cyrillicCodePage prefers Windows-1251 unless another page yields far more of the commonest Russian letters.
func cyrillicCodePage(sample []byte) *charmap.Charmap {
	common := func(page *charmap.Charmap) (n int) {
		for _, b := range sample {
			if b >= 0x80 && strings.ContainsRune("оеаинтсрОЕАИНТСР", page.DecodeByte(b)) {
				n++
			}
		}
		return n
	}
	best, toBeat := charmap.Windows1251, common(charmap.Windows1251)*5/4+8
	for _, page := range []*charmap.Charmap{charmap.KOI8R, charmap.CodePage866} {
		if n := common(page); n > toBeat {
			best, toBeat = page, n
		}
	}
	return best
}

func decodeWith(page *charmap.Charmap, raw []byte) string {
	text := make([]byte, 0, 2*len(raw))
	for _, b := range raw {
		text = utf8.AppendRune(text, page.DecodeByte(b))
	}
	return string(text)
}
