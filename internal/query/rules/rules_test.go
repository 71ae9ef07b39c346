package rules

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/query/text"
)

func mustParse(t testing.TB, content string) *Set {
	t.Helper()
	set, err := Parse("test.rules", []byte(content))
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// rewrite runs the steps that the decoder runs.
func rewrite(set *Set, query string) string {
	pack, _ := lang.For("en")
	tokens := (&text.Tokenizer{Pack: pack}).SplitQuery(query)
	set.Protect(query, tokens)
	return text.Apply(query, set.Rewrites(query, tokens))
}

// unprotected lists the tokens that the corrector may still change.
func unprotected(set *Set, query string) string {
	tokens := split(query)
	set.Protect(query, tokens)
	var free []string
	for _, token := range tokens {
		if !token.Protected {
			free = append(free, query[token.Start:token.End])
		}
	}
	return strings.Join(free, " ")
}

func TestRewrites(t *testing.T) {
	set := mustParse(t, `
rewrite tv => television
rewrite tv stand => media console
rewrite a/c => air conditioner
rewrite c++ => cpp
rewrite kid's => children's
rewrite лампачка => лампочка
rewrite елачка => елочка
rewrite telly => tv
rewrite lite => light
rewrite light bolb => light bulb
rewrite ps5 => playstation 5
rewrite łódź => lodz
rewrite i phone => iPhone
protect ps5 pro
protect apple tv
protect stand mixer
`)
	for _, c := range []struct{ query, want string }{
		{"tv", "television"},
		{"big Tv, small tv!", "big Television, small television!"},
		{"TELLY", "TELEVISION"},
		{"tvs mtv", "tvs mtv"},
		{"tv \t stand", "media console"},
		{"tv standard", "television standard"},
		{"tv, stand", "television, stand"},
		{"window a/c", "window air conditioner"},
		{"a/cs", "a/cs"},
		{"c++ book", "cpp book"},
		{"c+ book", "c+ book"},
		{"kid’s bike", "children’s bike"},
		{"лампачка, ёлачка", "лампочка, ёлочка"},
		{"😀 Лампачка", "😀 Лампочка"},
		{"Apple TV tv", "Apple TV television"},
		{"tv stand mixer", "television stand mixer"},
		{"light bolb", "light bulb"},
		{"ps5 games, PS5!", "playstation 5 games, PLAYSTATION 5!"},
		{"łódź", "lodz"},
		{"ps5 pro", "ps5 pro"},
		{"(ps5 OR xbox) (my ps5) ps5?", "(playstation 5 OR xbox) (my playstation 5) playstation 5?"},
		{`"sony ps5 slim" tag:(a ps5 b) tag:(ps5) ps5? x`, `"sony ps5 slim" tag:(a ps5 b) tag:(ps5) ps5? x`},
		{"I Phone, I phone, I PHONE", "iPhone, iPhone, IPHONE"},
		{"蓝牙tv支架", "蓝牙television支架"},
		{"x.org/ps5 ps5-b2 brand:tv \"a tv set\"", "x.org/ps5 ps5-b2 brand:tv \"a tv set\""},
		{"", ""},
	} {
		got := rewrite(set, c.query)
		if got != c.want {
			t.Errorf("%q became %q, want %q", c.query, got, c.want)
		}
		if again := rewrite(set, got); again != got {
			t.Errorf("%q changed again, to %q", got, again)
		}
	}
}

func TestProtectCoversAWordWithItsClitics(t *testing.T) {
	set := mustParse(t, `
protect tenex
protect klean strip
protect o'neel
protect special k
protect s
pattern x[aeiou]+z
word ryobi
rewrite kwik set => kwikset
protect levi
rewrite levi's => levis
`)
	for query, want := range map[string]string{
		"tenex's TENEX’S tenex'll tenex's's tenex' mat": "mat",
		"l'tenex dell'Tenex tenex'lerinden tenex'ом":    "",
		"klean strip's strip's":                         "strip's",
		"o'neel's o'neil special k's":                   "o'neil",
		"xooz's l'ryobi kwikset's":                      "",
		"tenexx's atenex's tenexs gardn's":              "tenexx's atenex's tenexs gardn's",
	} {
		if got := unprotected(set, query); got != want {
			t.Errorf("%q leaves %q free, want %q", query, got, want)
		}
	}
	if got := rewrite(set, "levi's kwik set's"); got != "levis kwik set's" {
		t.Errorf("a rewrite applies to the text that it names, and to no other: %q", got)
	}
}

func TestProtect(t *testing.T) {
	set := mustParse(t, `
protect fone
protect klean strip
protect strip lite
pattern ^x[aeiou]+z$
pattern size [a-z]+
pattern #[a-z]+
rewrite kwik set => kwikset lok
`)
	for _, c := range []struct{ query, want string }{
		{"FONE case", "case"},
		{"fones", "fones"},
		{"蓝牙klean strip耳机 fone5", "fone5"},
		{"Klean  Strip lite thiner", "thiner"},
		{"klean up", "klean up"},
		{"red XOOZ xoozy", "red xoozy"},
		{"shoe size xl red", "shoe red"},
		{"#tagg tagg", "tagg"},
		{"Kwikset Lok blak", "blak"},
		{"lok", "lok"},
	} {
		if got := unprotected(set, c.query); got != c.want {
			t.Errorf("%q leaves %q unprotected, want %q", c.query, got, c.want)
		}
	}
}

func TestNilSetIsEmpty(t *testing.T) {
	var set *Set
	if rewrite(set, "a tv") != "a tv" || unprotected(set, "a tv") != "a tv" ||
		set.Words() != nil || set.Blocked() != nil || set.Rules() != nil || set.Len() != 0 {
		t.Error("a nil set has an effect")
	}
}

func BenchmarkQuery(b *testing.B) {
	for _, size := range []int{10, 10000} {
		var file strings.Builder
		for i := range size {
			fmt.Fprintf(&file, "rewrite garden item%d => yard thing%d\nprotect brand%d\n", i, i, i)
		}
		set, query := mustParse(b, file.String()), "green garden item7 with holder"
		b.Run(fmt.Sprint(2*size, "rules"), func(b *testing.B) {
			tokens := split(query)
			for b.Loop() {
				set.Protect(query, tokens)
				if len(set.Rewrites(query, tokens)) != 1 {
					b.Fatal("the rewrite was missed")
				}
			}
		})
	}
}

func TestAPhraseMatchesHoweverItIsEncoded(t *testing.T) {
	set, err := Parse("rules", []byte("protect nörvhed\nprotect gri\uFB03nox"))
	if err != nil {
		t.Fatal(err)
	}
	for query, want := range map[string]bool{
		"no\u0308rvhed": true, "NÖRV\u00adHED": true, "griffinox": true, "ｇｒｉｆｆｉｎｏｘ": true, "norvhed": false,
	} {
		pack, _ := lang.For("en")
		tokens := (&text.Tokenizer{Pack: pack}).SplitQuery(query)
		if set.Protect(query, tokens); tokens[0].Protected != want {
			t.Errorf("%+q: protected is %t", query, !want)
		}
	}
}

func TestProtectCoversANameHoweverItsWordsAreJoined(t *testing.T) {
	set := mustParse(t, "protect klean strip\nprotect rust-oleum\nprotect t-shirt\nrewrite t shirt => t-shirt")
	for query, want := range map[string]string{
		"Klean-Strip thiner":                       "thiner",
		"klean – strip klean_strip klean/strip":    "",
		"Klean\u2011Strip's rust oleum Rust–Oleum": "",
		"klean-stripe klean, strip":                "klean stripe klean strip",
	} {
		if got := unprotected(set, query); got != want {
			t.Errorf("%q leaves %q free, want %q", query, got, want)
		}
	}
	if got := rewrite(set, "red t shirt"); got != "red t-shirt" {
		t.Errorf("a rewrite that names the text gives %q", got)
	}
	if got := unprotected(Protecting([]string{"klean strip"}), "Klean-Strip"); got != "" {
		t.Errorf("a model's protected text leaves %q free", got)
	}
}
