package alphabet

import (
	"bytes"
	"testing"
	"unicode"
)

var release, _ = New(Spec{Letters: "абвгдежзийклмнопрстуфхцчшщъыьэюяіїєґў", Folds: map[string]string{"ё": "е"}})

// The codes are part of the model format.
func TestCodesNeverChange(t *testing.T) {
	for text, want := range map[string][]byte{
		"Az9 -":    {'a', 'z', '9', ' ', '-'},
		"аЯеЁё":    {0x80, 0x9F, 0x85, 0x85, 0x85},
		"іїєґЎ":    {0xA0, 0xA1, 0xA2, 0xA3, 0xA4},
		"ßÑéÿ":     {0xDF, 0xF1, 0xE9, 0xFF},
		"'’":       {'\'', '\''},
		"÷×蓝🎁\xff": {Foreign, Foreign, Foreign, Foreign, Foreign},
	} {
		if got := release.Encode(text); !bytes.Equal(got, want) {
			t.Errorf("%q: got % x, want % x", text, got, want)
		}
	}
}

func TestDecodeUndoesEncode(t *testing.T) {
	const text = "it's 9 año größe щётка їжак"
	if got, want := release.Decode(release.Encode(text)), "it's 9 año größe щетка їжак"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestClasses(t *testing.T) {
	for _, row := range []struct {
		text                   string
		latin, cyrillic, digit bool
	}{{"azßñÿ", true, false, false}, {"аяёіў", false, true, false}, {"09", false, false, true},
		{"/:`{ -'蓝", false, false, false}} {
		for _, code := range release.Encode(row.text) {
			if release.IsLatin(code) != row.latin || release.IsNonLatin(code) != row.cyrillic || IsDigit(code) != row.digit ||
				IsLetter(code) != (row.latin || row.cyrillic) {
				t.Errorf("code %#x of %q is in the wrong class", code, row.text)
			}
		}
	}
}

func TestPlainDropsAccents(t *testing.T) {
	codes := release.Encode("àáâãäåçèéêëìíîïñòóôõöøùúûüýÿ ßæðþйa")
	for i, code := range codes {
		codes[i] = release.Plain(code)
	}
	if got, want := release.Decode(codes), "aaaaaaceeeeiiiinoooooouuuuyy ßæðþйa"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnAlphabetHoldsUpToMaxLetters(t *testing.T) {
	var letters []rune
	for r := 'ሀ'; len(letters) <= MaxLetters; r++ {
		if unicode.IsLetter(r) {
			letters = append(letters, r)
		}
	}
	if _, err := New(Spec{Letters: string(letters)}); err == nil {
		t.Error("one letter too many was taken")
	}
	text := string(letters[:MaxLetters]) + "az é"
	full, err := New(Spec{Letters: string(letters[:MaxLetters])})
	if err != nil || full.Decode(full.Encode(text+"AZ")) != text+"az" {
		t.Fatalf("the letters do not come back: %v", err)
	}
	for _, code := range full.Encode(string(letters[:MaxLetters])) {
		if !IsLetter(code) || !IsOwn(code) || !full.IsNonLatin(code) {
			t.Errorf("code %#x is in the wrong class", code)
		}
	}
	for _, bad := range []Spec{{Letters: "жж"}, {Letters: "Ж"}, {Letters: "é"}, {Letters: "€"},
		{Folds: map[string]string{"ё": "е"}}} {
		if _, err := New(bad); err == nil {
			t.Errorf("%+v was taken", bad)
		}
	}
}

func TestOneTextHasOneReading(t *testing.T) {
	const jamo = "\u1112\u1161\u11ab"
	a, err := New(Spec{Letters: "šйиıκαλόςσ" + jamo, Folds: map[string]string{"œ": "oe", "\u064e": ""}})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range []struct {
		text, want string
		reading    Reading
	}{
		{"Škoda", "škoda", 0}, {"S\u030Ckoda", "škoda", Respelt}, {"и\u0306", "й", Respelt},
		{"gri\uFB03n", "griffin", Respelt},
		{"Ｋｏｒｉｖａ", "koriva", Respelt}, {"vel\u00adtro\u200bnix", "veltronix", Respelt}, {"CŒUR", "coeur", Respelt},
		{"a\u064e", "a", Respelt}, {"ΚΑΛΌΣ", "καλός", 0}, {"한", "한", Respelt}, {"łódź", "lódz", Respelt | Unaccented},
		{"Τable", "table", Respelt | Lookalike}, {"cοffее", "coffee", Respelt | Lookalike},
		{"ᎪBC", "abc", Respelt | Lookalike},
		{"сор", "\x00\x00\x00", Respelt}, {"a™", "a\x00", Respelt},
	} {
		if codes, reading := a.Read(nil, row.text); a.Decode(codes) != row.want || reading != row.reading {
			t.Errorf("%+v: got %q, %d", row, a.Decode(codes), reading)
		}
	}
}

func TestTurkishCasing(t *testing.T) {
	a, err := New(Spec{Letters: "ış", Casing: TurkishCasing})
	if got := a.Decode(a.Encode("IŞIK İyi I\u0307")); err != nil || got != "ışık iyi i" {
		t.Errorf("got %q, %v", got, err)
	}
}
