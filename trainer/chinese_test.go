package main

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// The catalog and the log are invented, and the rows model-labelled. Two people searched for the first name, and thirty
// for the second.
const chineseLog = "邝瑾萱订单\t1\n邝瑾萱邝瑾萱邝瑾萱\t1\n漾兮面膜\t30\n色情蓝牙\t30\n"

func TestChinese(t *testing.T) {
	t.Parallel()
	path := trainWithGeneral(t, "--lang", "zh", "--catalog", "testdata/chinese-catalog.txt",
		"--log", tiny.File(t, "log.txt", chineseLog))
	corrector, err := spellrank.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	rank := func(c *spellrank.Corrector, query string, o spellrank.Options) spellrank.Result {
		result, err := c.Rank(query, o)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	completions := func(c *spellrank.Corrector, query string) (texts []string) {
		result, err := c.Complete(query, spellrank.CompleteOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, completion := range result.Completions {
			texts = append(texts, completion.Text)
		}
		return texts
	}
	offers := func(c *spellrank.Corrector, query, text string) bool {
		return slices.ContainsFunc(rank(c, query, spellrank.Options{Top: 50}).Candidates, func(c spellrank.Candidate) bool {
			return strings.Contains(c.Text, text) && c.Probability > 0.05
		})
	}

	t.Run("corrections", func(t *testing.T) {
		wantEach(t, path, `蓝牙耳鸡 => 蓝牙耳机
			贝思充电宝 => 倍思充电宝
			机械健盘 => 机械键盘
			电动牙涮 => 电动牙刷
			蓝牙耳鸡 机械健盘 => 蓝牙耳机 机械键盘
			保杯温 ~> 保温杯
			蓝牙erji => 蓝牙耳机
			lanya耳机 => 蓝牙耳机
			wu xian shu biao ~> 无线鼠标
			蓝牙kafei
			iphnoe手机客 => iphone手机壳
			氮化镓冲电器65W => 氮化镓充电器65W
			藍牙耳雞 => 藍牙耳機
			藍牙erji => 藍牙耳機
			海飛絲洗法水 => 海飛絲洗髮水
			藍牙耳機
			RTX4090显卡
			nike运动鞋
			空气炸锅
			女士连衣裙夏季
			"蓝牙耳鸡"
			蓝牙耳鸡のケース
			携帯電話
			หูฟังบลูทูธ`)
	})
	t.Run("a reply", func(t *testing.T) {
		got := rank(corrector, "华为蓝牙耳鸡", spellrank.Options{Explain: true})
		want := spellrank.Edit{Start: 5, End: 6, From: "鸡", To: "机", Kind: "real-word"}
		if !slices.Equal(got.Edits, []spellrank.Edit{want}) || *got.Hits != 0 || *got.Candidates[0].Hits != 1 {
			t.Errorf("got %+v", got)
		}
		if got := rank(corrector, "藍牙耳機", spellrank.Options{}); *got.Hits != 2 {
			t.Errorf("traditional text has %d hits", *got.Hits)
		}
		given := rank(corrector, "蓝牙耳鸡", spellrank.Options{Candidates: []string{"蓝牙耳朵", "蓝牙", "蓝牙耳机", "蓝牙耳鸡"}})
		if given.Correction != "蓝牙耳机" {
			t.Errorf("of given candidates, got %+v", given)
		}
	})
	t.Run("completion", func(t *testing.T) {
		for typed, want := range map[string]string{
			"蓝牙": "蓝牙耳机", "lanyae": "蓝牙耳机", "蓝牙er": "蓝牙耳机", "藍牙": "藍牙耳機", "baowen": "保温杯", "漾": "漾兮面膜",
			"黑色": "黑色情侣装",
		} {
			if got := completions(corrector, typed); !slices.Contains(got, want) {
				t.Errorf("%s: got %q, want %s", typed, got, want)
			}
		}
		if got := completions(corrector, "色"); slices.Contains(got, "色情蓝牙") {
			t.Errorf("an offensive word is offered: %q", got)
		}
	})
	t.Run("rules", func(t *testing.T) {
		rules, err := spellrank.ParseRules("rules",
			[]byte("version 1\nprotect 耳鸡\nword 充电保\nword 蓝雅特\nblock 鍵盤\nrewrite 热水瓶 => 保温杯\n"))
		if err != nil {
			t.Fatal(err)
		}
		ruled := corrector.WithRules(rules)
		for typed, want := range map[string]string{
			"蓝牙耳鸡": "蓝牙耳鸡", "藍牙耳雞": "藍牙耳雞", "倍思充电保": "倍思充电保", "机械健盘": "机械健盘",
			"大热水瓶": "大保温杯", "大熱水瓶": "大保溫杯",
		} {
			if got := rank(ruled, typed, spellrank.Options{}).Correction; got != want {
				t.Errorf("%s: got %s, want %s", typed, got, want)
			}
		}
		if !offers(ruled, "蓝压特", "蓝雅特") || offers(corrector, "蓝压特", "蓝雅特") {
			t.Error("only the rule should offer its word")
		}
		if got := strings.Join(completions(ruled, "机械"), " "); strings.Contains(got, "键盘") {
			t.Errorf("a blocked word is offered: %s", got)
		}
	})
	t.Run("privacy", func(t *testing.T) {
		if offers(corrector, "邝瑾宣订单", "邝瑾萱") || offers(corrector, "kuangjinxuan", "邝瑾萱") ||
			len(completions(corrector, "邝"))+len(completions(corrector, "kuangjinx")) > 0 {
			t.Error("a private name is offered")
		}
		if !offers(corrector, "漾西面膜", "漾兮面膜") {
			t.Error("a public name is not offered")
		}
		file, _ := os.ReadFile(path)
		if bytes.Contains(file, []byte("邝瑾")) || bytes.Contains(file, []byte("\x9d\x90\x7e\x74\x31\x84")) {
			t.Error("the file holds a private name, in UTF-8 or as symbols")
		}
	})
	t.Run("beside another model", func(t *testing.T) {
		both, err := spellrank.Read(tiny.Save(t, tiny.English.Model(t), "en.spellrank"), path)
		if got := rank(both, "蓝牙耳鸡", spellrank.Options{}); err != nil || got.Language != "zh" || !got.Changed {
			t.Errorf("got %+v, %v", got, err)
		}
	})
	t.Run("a given candidate that is nothing like the query", func(t *testing.T) {
		far := strings.Repeat("雞𠮷牙", 300)
		result, err := corrector.Rank("蓝牙", spellrank.Options{Candidates: []string{far, "蓝牙"}, Explain: true})
		if _, encodeErr := json.Marshal(result); err != nil || encodeErr != nil || result.Candidates[1].Text != far {
			t.Errorf("want it last: %v, %v", err, encodeErr)
		}
	})
	t.Run("any text", func(t *testing.T) {
		parts := []string{"蓝牙", "耳", "鸡", "雞", "erji", "a", "xi'an", "15", " ", "，", "-", "\"", "の", "𠮷", "\ufe00", "\xe8"}
		join := func(p []string) string { return strings.Join(p, "") }
		texts := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 0, 30), join)
		rapid.Check(t, func(t *rapid.T) {
			query := texts.Draw(t, "query")
			first, err := corrector.Rank(query, spellrank.Options{Explain: true})
			again, _ := corrector.Correct(first.Correction)
			_, givenErr := corrector.Rank(query, spellrank.Options{Candidates: []string{texts.Draw(t, "given"), query}})
			_, completeErr := corrector.Complete(query, spellrank.CompleteOptions{})
			if utf8.ValidString(query) && (err != nil || completeErr != nil || again != first.Correction) ||
				givenErr != nil && strings.Contains(givenErr.Error(), "panic") {
				t.Fatalf("%q, then %q: %v, %v, %v", first.Correction, again, err, givenErr, completeErr)
			}
		})
	})
}
