package lang

import (
	"slices"
	"strings"
	"testing"
)

// Each row is what was typed, what was meant, and a pattern's name for each time that it counts.
var patternCases = map[string][]string{
	"ru": {
		"сабака собака unstressed_vowel", "жызнь жизнь vowel_after_husher", "шол шёл vowel_after_husher",
		"цырк цирк tsy_tsi", "командывать командовать yva_ova", "карова корова unstressed_vowel oro_olo",
		"малако молоко unstressed_vowel unstressed_vowel oro_olo", "тэст тест reversed_e_for_ye", "мер мэр",
		"танцавать танцевать tsa_tse", "превет привет unstressed_vowel pre_pri", "эгра игра reversed_e_for_i",
		"ёгурт йогурт ye_for_yo", "зделать сделать voicing", "лесница лестница silent_consonant",
		"вкустно вкусно silent_consonant", "агенство агентство silent_consonant", "лехко легко khk_gk",
		"длиный длинный doubled_consonant", "класс клас doubled_consonant", "подьезд подъезд soft_hard_sign",
		"нормалный нормальный soft_sign_fourth_last", "сколко сколько", "учится учиться tsya", "учиться учится tsya",
		"прафисианальный профессиональный unstressed_vowel unstressed_vowel unstressed_vowel doubled_consonant",
		"сбака собака", "стло стол", "мыр мир",
	},
	"en": {
		"hamer hammer doubled_letter", "acomodate accommodate doubled_letter doubled_letter", "untill until doubled_letter",
		"seperate separate vowel_for_vowel", "recieve receive ie_ei", "hous house silent_e",
		"useing using silent_e vowel_pair",
		"fone phone like_consonant", "nife knife silent_consonant", "heter heater vowel_pair", "grage garage",
		"drlil drill",
		"xabinat cabinet vowel_for_vowel",
	},
	"es": {
		"cancion canción accent", "nino niño tilde", "baca vaca b_v", "acer hacer silent_h",
		"serbesa cerveza s_c_z s_c_z b_v",
		"yave llave ll_y", "jente gente g_j", "jato gato", "keso queso c_k_qu", "pero perro r_rr", "canpo campo m_n",
	},
	"de": {
		"tur tür accent", "tuer tür spelt_out", "strasse straße sharp_s", "komen kommen doubled_letter",
		"zuker zucker doubled_letter", "stul stuhl long_vowel", "maschiene maschine long_vowel",
		"geret gerät e_for_umlaut", "speigel spiegel ie_ei", "keiser kaiser diphthong", "fahrrat fahrrad voicing",
		"fogel vogel f_v_w", "shule schule sibilant", "kwelle quelle like_consonant", "teater theater silent_h",
		"sistem system i_y", "einen einem case_ending", "tsich tisch",
	},
	"fr": {
		"ecole école accent", "crême crème wrong_accent", "garcon garçon cedilla", "apeler appeler doubled_letter",
		"manger mangé verb_ending", "toujour toujours silent_ending", "example exemple nasal_vowel",
		"pentalon pantalon nasal_vowel", "bato bateau vowel_pair", "pisine piscine sibilant",
		"foto photo like_consonant", "abit habit silent_h", "stilo stylo i_y",
	},
	"it": {
		"citta città accent", "perchè perché wrong_accent", "citta' città spelt_out", "piza pizza doubled_letter",
		"anno hanno silent_h", "igene igiene silent_i vowel_for_vowel", "squola scuola c_k_qu", "familia famiglia gli_gn",
		"penzo penso sibilant", "cambo campo voicing", "banbino bambino m_n", "bono buono vowel_for_vowel",
		"problemo problema last_vowel",
	},
	"pt": {
		"voce você accent", "vocé você wrong_accent", "nao não tilde", "preco preço cedilla", "caza casa s_c_z",
		"caro carro doubled_letter", "xave chave x_ch", "jente gente g_j", "oje hoje silent_h", "tenpo tempo m_n",
		"auto alto l_u", "minino menino raised_vowel", "pexe peixe diphthong", "compra comprar dropped_ending",
		"kero quero c_k_qu",
	},
	"nl": {
		"cafe café accent", "créme crème wrong_accent", "word wordt d_t", "trijn trein ei_ij", "blouw blauw au_ou",
		"aleen alleen doubled_letter", "strom stroom long_vowel", "kagel kachel g_ch", "televizie televisie voicing",
		"kontakt contact like_consonant like_consonant", "pannekoek pannenkoek linking_letter", "tee thee silent_h",
		"sisteem systeem i_y", "eerlek eerlijk weak_vowel",
	},
	"pl": {
		"zolty żółty accent accent accent", "żle źle wrong_accent", "gura góra u_for_o", "żeka rzeka rz_z",
		"hleb chleb ch_h", "zomb ząb nasal_vowel", "chlep chleb voicing", "końec koniec soft_consonant",
		"histori historii i_j", "sistem system i_y", "leko lekko doubled_letter", "japko jabłko cluster",
		"vino wino foreign_letter",
	},
	"tr": {
		"canta çanta accent", "kapi kapı dotless_i", "yamur yağmur soft_g", "kutı kutu high_vowel",
		"kalam kalem vowel_for_vowel", "tiren tren extra_vowel", "herkez herkes voicing",
		"dikat dikkat doubled_letter", "geliyo geliyor dropped_r", "kave kahve silent_h", "penbe pembe m_n",
		"yanlız yalnız swapped_letters", "geliyom geliyorum spoken_ending", "taxi taksi foreign_letter",
	},
	"uk": {
		"висна весна unstressed_vowel", "украіна україна i_y", "европа європа e_ye", "рыба риба russian_letter",
		"стол стіл alternating_i", "мясо м'ясо apostrophe", "палці пальці soft_sign", "вчень учень u_v",
		"маіже майже i_j", "ганок ґанок hard_g", "зпати спати voicing", "житя життя doubled_consonant",
		"тиждневий тижневий silent_consonant", "вчится вчиться soft_sign tsya", "борш борщ hushing",
	},
}

func TestCountPatterns(t *testing.T) {
	forEachPack(t, func(t *testing.T, p *Pack) {
		names := p.PatternNames()
		total := make([]float32, len(names))
		for _, row := range patternCases[strings.Replace(p.Code, "zh", "en", 1)] { // which it extends
			fields := strings.Fields(row)
			typed, meant := p.Alphabet.Encode(fields[0]), p.Alphabet.Encode(fields[1])
			got, want := make([]float32, len(names)), make([]float32, len(names))
			for _, name := range fields[2:] {
				want[slices.Index(names, "pattern_"+name)]++
			}
			if p.CountPatterns(got, typed, meant); !slices.Equal(got, want) {
				t.Errorf("%s: got %v, want %v", row, got, want)
			}
			p.CountPatterns(total, typed, meant)
		}
		if i := slices.Index(total, 0); i >= 0 {
			t.Errorf("no case counts %s", names[i])
		}
	})
}

func TestRussianHasSeventeenPatterns(t *testing.T) {
	if names := mustPack(t, "ru").PatternNames(); len(names) != 17 {
		t.Errorf("got %q", names)
	}
}
