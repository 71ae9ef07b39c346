package hanzi_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// The text is invented.
var shop = tiny.Text{
	Language: "zh",
	Catalog:  "华为蓝牙耳机 usb\n小米蓝牙音箱\n无线耳机\n耳机支架\n",
	Counts:   "蓝牙 50\n耳机 40\n蓝牙耳机 9\n音箱 9\n支架 5\n连接 20\n",
	Log:      "蓝牙连接手机\t40\n蓝牙链接手机\t2\n电脑连接\t40\n电脑链接\t1\n邝瑾萱\t2\n邝邝邝邝邝\t1\n",
	Pairs:    "蓝牙音想 => 蓝牙音箱\n小米音想 => 小米音箱\n",
}

func load(t *testing.T, s string) *han.Text {
	d := shop.Dictionary(t)
	text := &han.Text{Model: &d.Han, Symbols: d.Pack.Han.Around(s)}
	text.Load()
	return text
}

func symbols(t *testing.T, s string) []han.Symbol { return tiny.Pack(t, "zh").Han.Symbols(s) }

func TestProbabilitiesAfterAContextAddUpToOne(t *testing.T) {
	next := slices.Compact(slices.Sorted(slices.Values([]rune(shop.Catalog + shop.Counts + shop.Log + "音箱"))))
	next = append(slices.DeleteFunc(next, func(r rune) bool { return !han.Is(r) }), ' ')
	for _, context := range []string{"蓝", "华为蓝牙", "支架音", "邝瑾"} {
		var sum float64
		var r han.Reading
		for _, char := range next {
			at := len([]rune(context)) + 1
			load(t, context+string(char)).Read(&r, at, at+1)
			sum += math.Exp(float64(r.Own))
		}
		// Latin words and private characters have the rest.
		if sum < 0.6 || sum > 1.08 {
			t.Errorf("after %s they add up to %.2f", context, sum)
		}
	}
}

func TestAChangeReadsAsTheChangedText(t *testing.T) {
	for _, c := range [][4]string{
		{"华为蓝牙耳", "鸡", "机", "支架"}, {"", "篮", "蓝", "牙耳机"}, {"无线", "耳", "耳机", ""}, {"小米", "牙蓝", "蓝牙", "音箱"},
	} {
		var got, want han.Reading
		from := len([]rune(c[0])) + 1
		load(t, c[0]+c[1]+c[3]).ReadChanged(&got, from, from+len([]rune(c[1])), symbols(t, c[2]))
		load(t, c[0]+c[2]+c[3]).Read(&want, from, from+len([]rune(c[2])))
		if math.Abs(float64(got.Words-want.Words)) < 1e-3 {
			got.Words = want.Words
		}
		if got != want {
			t.Errorf("%s:\n got %v\nwant %v", c, got, want)
		}
	}
}

func TestAPrivateRunCountsOnlyAsTyped(t *testing.T) {
	var typed, meant, unseen han.Reading
	load(t, "邝瑾萱").Read(&typed, 3, 4)
	load(t, "邝瑾宣").ReadChanged(&meant, 3, 4, symbols(t, "萱"))
	load(t, "邝瑾宣").ReadChanged(&unseen, 3, 4, symbols(t, "轩"))
	if typed.Around[2][0].Count(han.Log) == 0 || meant != unseen {
		t.Errorf("as typed %v, as meant %v, unseen %v", typed, meant, unseen)
	}
	text := load(t, "电脑")
	public := text.Run(1, 2)&han.Private == 0
	text.MinCount = 100
	if text.Load(); !public || text.Run(1, 2)&han.Private == 0 || text.Bond(text.Symbols[1], text.Symbols[2]) != han.Unbound {
		t.Error("a run of 41 searches should be public until the minimum is raised")
	}
	if load(t, "邝邝").Run(1, 2)&han.Private == 0 {
		t.Error("one search made a run public by repeating it")
	}
}

func TestSlipsAreLearntFromPairsAndFromTheLog(t *testing.T) {
	d := shop.Dictionary(t)
	slip := func(pair string) han.Slip {
		s := symbols(t, pair)
		slips := d.Han.Slips.Get(han.Key(s[0]))
		if at := slices.IndexFunc(slips, func(slip han.Slip) bool { return slip.Meant == s[1] }); at >= 0 {
			return slips[at]
		}
		return han.Slip{}
	}
	if labelled, other := slip("想箱"), slip("向箱"); labelled.Why&han.ByExample == 0 || other.Why&han.ByExample != 0 ||
		other.Why&han.BySound == 0 || labelled.Cost >= other.Cost {
		t.Errorf("labelled %v, other %v", labelled, other)
	}
	if slip("链连").Why < han.InLog || slip("连链").Why >= han.InLog {
		t.Errorf("the log's slip is %v, and its reverse %v", slip("链连"), slip("连链"))
	}
}

func TestCharacters(t *testing.T) {
	chars := tiny.Pack(t, "zh").Han
	for pair, want := range map[string]han.Sound{
		"鸡机": han.SameSyllable, "雞機": han.SameSyllable, "行航": han.OtherReading, "临凌": han.NearSound,
		"问为": han.OneLetterOff, "蓝机": han.Unlike,
	} {
		if got, _ := chars.Sound(symbols(t, pair)[0], symbols(t, pair)[1]); got != want {
			t.Errorf("%s: sound %d, want %d", pair, got, want)
		}
	}
	if chars.Shape('货', '贷') != han.ShapeGrades || chars.Shape('货', '一') != 0 {
		t.Error("wrong shapes")
	}
	for text, want := range map[string]bool{"東京駅": true, "東京大学": true, "猫の餌": true, "東京": false, "东京大学": false} {
		if chars.Script(text).Japanese != want {
			t.Errorf("%s: Japanese is not %v", text, want)
		}
	}
	for line := range strings.Lines("字 zi\n字 zizizizi4\nsimplified 機\njapanese a\nfold 機机") {
		if new(han.Characters).Add(strings.Fields(line)) == nil {
			t.Errorf("%q was read", line)
		}
	}
}
