package corpus

import (
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/train/general"
)

// hanList is the Chinese words of a count file. They are no words of the lexicon, whose tokens are characters there.
type hanList struct {
	words []general.Word
	total float64
}

func (l *hanList) add(words []string, count int64) {
	if len(words) == 1 && count > 0 && han.In(words[0]) {
		l.words, l.total = append(l.words, general.Word{Text: words[0], Count: float64(count)}), l.total+float64(count)
	}
}

// scaled returns the words with their counts per billion. A short list is taken for a part of a language, not for all.
func (l *hanList) scaled() []general.Word {
	share := min(float64(len(l.words))/generalListSize, 1)
	for i := range l.words {
		l.words[i].Count *= share * listScale / l.total
	}
	return l.words
}
