package elastic

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// completionOption is a document in OpenSearch. Ours stands for one that holds the text in the suggester's field.
type completionOption struct {
	Text   string            `json:"text"`
	Index  string            `json:"_index"`
	ID     string            `json:"_id"`
	Score  float32           `json:"_score"`
	Source map[string]string `json:"_source,omitempty"`
}

func (s suggester) complete(session *wire.Session, model string, in *search) ([]entry[completionOption], error) {
	result, err := session.Complete(*s.text, spellrank.CompleteOptions{Model: model, Top: s.size, SkipHits: true})
	if err != nil {
		return nil, err
	}
	options := make([]completionOption, len(result.Completions))
	for i, completion := range result.Completions {
		options[i] = completionOption{
			Text: completion.Text, Index: cmp.Or(in.index, result.Model), ID: completion.Text,
			Score: float32(completion.Probability),
		}
		if !in.noSource {
			options[i].Source = map[string]string{s.field: completion.Text}
		}
	}
	return wholeText(result.Query, options), nil
}

// maxFieldLength bounds what a field's name adds to a reply, since each option repeats it.
const maxFieldLength = 256

func (s *suggester) parseCompletionOption(option *node) (err error) {
	switch option.key {
	case "field":
		s.field, err = option.text()
		if len(s.field) > maxFieldLength {
			err = illegalArgument("a field's name is longer than the limit of %d bytes", maxFieldLength)
		}
	case "size":
		err = s.parseSize(option)
		if cause, ok := errors.AsType[*exception](err); ok {
			failure := newException("x_content_parse_exception", "[completion] failed to parse field [size]")
			failure.CausedBy, err = cause, failure
		}
	case "contexts":
		// Ignoring them would offer what the caller means to keep from this user.
		err = wire.Unsupported("Spellrank has no [contexts]; train a model for each, and name it as the index")
	default:
		if !slices.Contains([]string{"fuzzy", "skip_duplicates", "analyzer", "shard_size", "regex"}, option.key) {
			err = newException("x_content_parse_exception", "[completion] unknown field [%s]", option.key)
		}
	}
	return err
}
