package text

import (
	"slices"
	"strings"
	"testing"
)

func TestCompose(t *testing.T) {
	for _, c := range []struct {
		name, original      string
		first, second, want []Edit
	}{
		{"apart", "dor opnr", []Edit{{0, 3, "door", "a"}}, []Edit{{5, 9, "opener", "b"}},
			[]Edit{{0, 3, "door", "a"}, {4, 8, "opener", "b"}}},
		{"inside", "dorknb", []Edit{{0, 6, "dor knb", "a"}}, []Edit{{0, 3, "door", "b"}, {4, 7, "knob", "c"}},
			[]Edit{{0, 6, "door knob", "a"}}},
		{"across", "a lap tpo", []Edit{{6, 9, "top", "a"}}, []Edit{{2, 9, "laptop", "b"}},
			[]Edit{{2, 9, "laptop", "a"}}},
		{"touching", "ab", []Edit{{0, 1, "x", "a"}}, []Edit{{1, 2, "y", "b"}},
			[]Edit{{0, 1, "x", "a"}, {1, 2, "y", "b"}}},
		{"undone", "form", []Edit{{0, 4, "from", "a"}}, []Edit{{0, 4, "form", "b"}}, nil},
	} {
		if got := Compose(c.original, c.first, c.second); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestRestyle(t *testing.T) {
	for _, c := range []struct{ typed, replacement, want string }{
		{"chager", "charger", "charger"},
		{"Chager", "charger", "Charger"},
		{"CHAGER", "charger", "CHARGER"},
		{"U", "you", "You"},
		{"18Voult", "18 volt", "18 Volt"},
		{"iPhnoe", "iphone", "iPhone"},
		{"iHpone", "iphone", "iPhone"},
		{"iPPhone", "iphone", "iPhone"},
		{"McDonlads", "mcdonalds", "McDonalds"},
		{"DoorHinges", "door hinges", "Door Hinges"},
		{"DoorInges", "door hinges", "Door Hinges"},
		{"Doorhinges", "door hinges", "Door hinges"},
		{"USBchager", "usb charger", "USB charger"},
		{"WIRLESSmouse", "wireless mouse", "WIRELESS mouse"},
		{"Lap Top", "laptop", "Laptop"},
		{"LAP TOP", "laptop", "LAPTOP"},
		{"Thew ATER", "the water", "The WATER"},
		{"Wi Fi", "wi-fi", "Wi-Fi"},
		{"Ghbdtn", "привет", "Привет"},
		{"womn’s", "women's", "women’s"},
		{"WOMN'S", "women's", "WOMEN'S"},
		{"O’Neil", "o'neill", "O’Neill"},
		{"зелёнй", "зеленый", "зелёный"},
		{"ЁЛКАА", "елка", "ЁЛКА"},
		{"шёрох", "шорох", "шорох"},
		{"", "a", "a"},
		{"aB", "", ""},
	} {
		if got := Restyle(c.typed, c.replacement); got != c.want {
			t.Errorf("Restyle(%q, %q) = %q, want %q", c.typed, c.replacement, got, c.want)
		}
	}
}

func TestDiff(t *testing.T) {
	for _, c := range []struct{ query, candidate, want string }{
		{"Ёлка, women’s!", "елка women's", ""},
		{"4in.x", "4in. x", ""},
		{"Garge dor opener", "garage door opener", "Garge>garage|dor>door"},
		{"ab cdefg", "vwxyz uv", "ab>vwxyz|cdefg>uv"},
		{"skilet, 9.5", "skillet 9.5", "skilet>skillet"},
		{"womens", "women's", "womens>women's"},
		{"lap top bga", "laptop bag", "lap top>laptop|bga>bag"},
		{"kholertoilet saet", "kohler toilet seat", "kholertoilet>kohler toilet|saet>seat"},
		{"blutut", "blue tooth", "blutut>blue tooth"},
		{"thew ater pmp", "the water pump", "thew ater>the water|pmp>pump"},
		{"in side signin", "inside sign in", "in side>inside|signin>sign in"},
		{"to day to", "today to", "to day>today"},
		{"кто то там", "кто-то там", "кто то>кто-то"},
		{"кто-то", "кто то", "кто-то>кто то"},
		{"почемуто", "почему-то", "почемуто>почему-то"},
		{"по-тихоньку", "потихоньку", "по-тихоньку>потихоньку"},
		{"red lamp", "red big lamp", "> big"},
		{"lamp", "a lamp", ">a "},
		{"rde lamp", "red wooden lamp", "rde>red|> wooden"},
		{"the the lamp", "the lamp", "the >"},
		{"red lamp", "red", " lamp>"},
		{"", "lamp", ">lamp"},
		{"lamp", "", "lamp>"},
		{"door ;ocks", "door locks", ";ocks>locks"},
		{"(amp) fro,", "(lamp) front,", "amp>lamp|fro>front"},
		{"[hbdtn", "хривет", "[hbdtn>хривет"},
		{"k.,jdm b [kt,", "любовь и хлеб", "k.,jdm>любовь|b>и|[kt,>хлеб"},
		{"蓝牙wireles", "蓝牙wireless", "wireles>wireless"},
		{"蓝牙 a", "耳机 a", "蓝>耳|牙>机"},
		{"蓝牙erji", "蓝牙耳机", "erji>耳机"},
		{"iphnoe手机客", "iphone手机壳", "iphnoe>iphone|客>壳"},
		{"肌腺症吃药", "腺肌症吃药", "肌腺>腺肌"},
		{"如懿第集", "如懿传第集", "懿>懿传"},
		{"械性梗阻", "机械性梗阻", "械>机械"},
		{"好妈妈妈", "好妈妈", "好妈>好"},
	} {
		var got []string
		for _, edit := range Diff(c.query, c.candidate) {
			got = append(got, c.query[edit.Start:edit.End]+">"+edit.To)
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("Diff(%q, %q) = %q, want %q", c.query, c.candidate, got, c.want)
		}
	}
}

func TestDiffOfTextsTooLongToAlign(t *testing.T) {
	query, candidate := strings.Repeat("ab ", 3000), strings.Repeat("ba ", 3001)
	if got := Apply(query, Diff(query, candidate)); got != candidate {
		t.Errorf("the edits give %d bytes, not the candidate's %d", len(got), len(candidate))
	}
}

func TestPlain(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"  Women's  T-Shirt_XL! ", "women s t shirt xl"},
		{"ЁЖ, ещё", "еж еще"},
		{"m² ½ 蓝牙🎁", "m² ½ 蓝牙"},
		{"cafe\u0301s a\xffb", "cafe s a b"},
		{"İz ΟΔΟΣ", "i z οδος"},
	} {
		if got := Plain(c.text); got != c.want {
			t.Errorf("Plain(%q) = %q, want %q", c.text, got, c.want)
		}
	}
}

func BenchmarkDiff(b *testing.B) {
	for _, c := range []struct{ name, query, candidate string }{
		{"query", "garge dor opener", "garage door opener"},
		{"1000-all-changed", strings.Repeat("lampp shde ", 91), strings.Repeat("lamp shade ", 91)},
		{"1000-short-words", strings.Repeat("a b c ", 166), strings.Repeat("ab c ", 200)},
		{"1000-one-word", strings.Repeat("ab", 500), strings.Repeat("b ", 500)},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Diff(c.query, c.candidate)
			}
		})
	}
}
