package lang

import (
	"bytes"
	"strings"
	"testing"
)

func TestDoubleMetaphone(t *testing.T) {
	en := mustPack(t, "en")
	for _, c := range [][2]string{
		{"", ""}, {"18", ""}, {"smith", "SM0"}, {"schmidt", "XMT"},
		{"bluetooth", "PLT0"}, {"blutut", "PLTT"}, {"knife", "NF"}, {"laugh", "LF"},
		{"refrigerator", "RFRJRTR"}, {"accident", "AKSTNT"}, {"thumb", "0M"},
		{"filipowicz", "FLPTS"}, {"cabrillo", "KPRL"}, {"raj", "RJ"}, {"men's", "MNS"},
		{"jalapeño", "JLPN"}, {"éclair", "AKLR"}, {"glacé", "KLS"},
	} {
		word := letters.Encode(c[0])
		if got := [2]string{c[0], string(en.PhoneticKey(nil, word))}; got != c {
			t.Errorf("got %q, want %q", got, c)
		}
	}
}

func TestMetaphoneHearsACedilla(t *testing.T) {
	p := scriptPack(t, "Latn", "abcdefç")
	if got := p.PhoneticKey(nil, p.Alphabet.Encode("façade")); string(got) != "FST" {
		t.Errorf("got %q", got)
	}
}

func TestRussianKey(t *testing.T) {
	ru := mustPack(t, "ru")
	for word, want := range map[string][]byte{
		"молоко":  {11, 1, 9, 1, 8, 1},
		"часы":    {15, 3, 13, 1},
		"жир":     {16, 1, 10},
		"пьяный":  {5, 3, 12, 1, 14},
		"мыться":  {11, 1, 17, 1},
		"местный": {11, 3, 13, 12, 1, 14},
		"гость":   {8, 1, 13, 7},
		"ванна":   {6, 1, 12, 1},
		"ь":       {},
	} {
		if got := ru.PhoneticKey(nil, letters.Encode(word)); !bytes.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", word, got, want)
		}
	}
}

func TestWhichWordsShareAKey(t *testing.T) {
	for _, c := range []struct {
		lang, a, b string
		same       bool
	}{
		{"ru", "учиться", "учица", true}, {"ru", "солнце", "сонце", false}, {"ru", "цирк", "цырк", true},
		{"ru", "лестница", "лесница", true}, {"ru", "дуб", "дуп", true}, {"ru", "кот", "кит", false},
		{"ru", "philips", "fillips", true}, {"ru", "philips", "bosch", false}, {"en", "дуб", "кит", false},
		{"es", "vaca", "baka", true}, {"es", "cerveza", "serbesa", true}, {"es", "llave", "yabe", true},
		{"es", "hacer", "aser", true}, {"es", "gente", "jente", true}, {"es", "queso", "keso", true},
		{"es", "canción", "cansion", true}, {"es", "niño", "nino", true}, {"es", "hierba", "yerva", true},
		{"es", "examen", "ecsamen", true}, {"es", "extraño", "estraño", true}, {"es", "muy", "mui", true},
		{"es", "también", "tanbien", true}, {"es", "piscina", "pisina", true}, {"es", "pingüino", "pinguino", true},
		{"es", "casa", "cosa", false}, {"es", "gato", "jato", false}, {"es", "guerra", "jerra", false},
		{"es", "chapa", "capa", false}, {"es", "lave", "llave", false},
	} {
		p := mustPack(t, c.lang)
		a, b := p.PhoneticKey(nil, letters.Encode(c.a)), p.PhoneticKey(nil, letters.Encode(c.b))
		if bytes.Equal(a, b) != c.same {
			t.Errorf("%+v: keys %q and %q", c, a, b)
		}
	}
}

// Each row is two words, with = between them if they sound alike, and / if they do not.
func TestKeysFollowEachLanguagesConfusions(t *testing.T) {
	for code, rows := range map[string][]string{
		"de": {
			"fahrrad = farat", "vogel = fogel", "kaiser = keyser", "häuser = heuser", "straße = strasse",
			"tür = tuer", "fuchs = fux", "physik = fisik", "nation = nazion", "quelle = kwelle", "spiegel = schpigel",
			"zucker = tsuker", "tisch / tasche", "kirche / kirsche", "bein / biene",
		},
		"fr": {
			"bateau = bato", "pharmacie = farmassi", "manger = mangé", "mangeaient = mangé", "pain = pin",
			"enfant = anfan", "garçon = garsson", "orthographe = ortografe", "attention = atansion", "cœur = keur",
			"chat / cas", "poule / pull", "gare / jarre",
		},
		"it": {
			"scuola = squola", "acqua = aqua", "scienza = scenza", "famiglia = familia", "pizza = piza",
			"hanno = anno", "perché = perke", "bambino = banbino", "ciliegie = ciliege", "cena / chena",
			"pesce / pesche", "casa / cosa",
		},
		"pt": {
			"exceção = esseção", "chave = xave", "gente = jente", "alto = auto", "menino = mininu", "hoje = oje",
			"falam = falão", "tempo = tenpo", "família = familha", "casa = caza", "gato / jato", "bola / bala",
		},
		"nl": {
			"trein = trijn", "blauw = blou", "wordt = word", "kachel = kagel", "cadeau = kado", "pannen = panne",
			"logisch = logies", "product = produkt", "eerlijk = eerlek", "boek / bok", "trein / tren",
		},
		"pl": {
			"góra = gura", "rzeka = żeka", "chleb = hlep", "ząb = zomp", "trzeba = czeba", "wziąć = wziońć",
			"historii = histori", "książka = ksionszka", "kot / kat", "las / los",
		},
		"tr": {
			"değil = diil", "değil = deyil", "herkes = herkez", "geliyor = geliyo", "çanta = canta", "yağmur = yamur",
			"pembe = penbe", "taksi = taxi", "kapı = kapi", "kalem / kelam", "masa / kasa",
		},
		"uk": {
			"весна = висна", "україна = украіна", "м'ясо = мясо", "вчиться = вчиця", "тижневий = тиждневий",
			"ґанок = ганок", "життя = житя", "риба = рыба", "philips = fillips", "кіт / кут", "ліс / рис",
		},
	} {
		p := mustPack(t, code)
		for _, row := range rows {
			fields := strings.Fields(row)
			a, b := p.PhoneticKey(nil, p.Alphabet.Encode(fields[0])), p.PhoneticKey(nil, p.Alphabet.Encode(fields[2]))
			if bytes.Equal(a, b) != (fields[1] == "=") {
				t.Errorf("%s: %s: keys %q and %q", code, row, a, b)
			}
		}
	}
}

func TestSoundex(t *testing.T) {
	en := mustPack(t, "en")
	for word, want := range map[string]string{
		"robert": "R163", "rupert": "R163", "ashcraft": "A261", "tymczak": "T522", "pfister": "P236", "lee": "L000",
		"3way": "W000", "élan": "E450", "молоко": "м420", "малако": "м420", "пальто": "п430", "42": "\x00\x00\x00\x00",
	} {
		if got := en.Soundex(letters.Encode(word)); letters.Decode(got[:]) != want {
			t.Errorf("%s: got %q, want %q", word, letters.Decode(got[:]), want)
		}
	}
}
