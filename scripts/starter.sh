#!/usr/bin/env bash
# Rebuilds the starter model from open data alone. Usage: scripts/starter.sh DATA_FOLDER [TRAIN_FLAG...]
set -euo pipefail
data=${1:?usage: scripts/starter.sh DATA_FOLDER [TRAIN_FLAG...]}
names=$data/open/names
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
export LC_ALL=C

# The lists of names have no counts on the word list's scale, where 540,000 is one word in a million. So each name gets
# that of a rare word, and more if people search for its kind or many bear it. Every word slows the start, so the rarest
# family names and the smallest places are left out.
rare=40000
# Prints each line's name with a count: the least, or so many for each unit of its last column.
counted() {
  awk -v least="$1" -v each="${2:-0}" -v from="${3:-0}" '
    { count = least }
    each { if ($NF < from) next; if ($NF * each > least) count = $NF * each; $NF = "" }
    { print tolower($0), int(count < 1e6 ? count : 1e6) }'
}
gzip -dc "$data/open/en-vectors.vec.gz" >"$work/vectors"
{
  {
    awk '{ print $1 }' "$data/open/cmudict.txt" | counted $((rare / 3))
    awk 'NR > 1 { print $1 }' "$work/vectors" | counted $((2 * rare))
  } | awk -f scripts/starter-typos.awk "$data/counts/en-words.txt" "$work/vectors" -
  cat "$names"/brands-*.txt "$names/software-and-companies.txt" | counted $((3 * rare))
  counted $rare <"$names/drugs.txt"
  counted $rare 1000 <"$names/given-names.txt"
  counted $rare 1000 10 <"$names/family-names.txt"
  counted $rare 1 20000 <"$names/places.txt"
} >"$work/names.txt"

# A name joins the word list word by word. A word that is listed keeps its count.
awk 'NR == FNR { print; listed[$1]; next }
     { for (i = 1; i < NF; i++) if ($i ~ /^[a-z][a-z]+$/ && !($i in listed) && $NF > count[$i]) count[$i] = $NF }
     END { for (word in count) print word, count[word] }' \
  "$data/counts/en-words.txt" "$work/names.txt" | sort >"$work/en-words-and-names.txt"

# The starter serves sites that it has never seen, while its made-up pairs come from its own log. So it learns to rank
# with half of that log hidden, among many unknown names, and without the log's popular phrases. The biases make up for
# the rest: on other sites a word's topic says more than it does beside the log, more words are run together, and a
# word is more often a name if it is short, starts the query, has a letter more than a known one, or is far from any.
# For the same reason a wider search finds nothing that it would dare to take. Real typos are harder to find than its
# made-up ones, so its gates may lose little.
bias=meant_nearest=3,topic_known=-0.5,meant_domain=2,meant_has_vector=-0.35
bias+=,typed_length=0.22,damerau=-0.5,by_doubled_key=1.5
bias+=,length_change=0.5,is_first=-0.25,phonetic_distance=-0.35
bias+=,kind_non_word=-1.45,kind_rare_word=-1.5,kind_real_word=-1.7,kind_ending=-2.1,kind_split=-1.25,kind_join=-0.9
go run ./trainer train --lang en --no-general-counts --compact --no-recipe --out models/starter/starter.spellrank \
  --counts "$work/en-words-and-names.txt" --counts "$data/counts/en-bigrams.txt" \
  --vectors "$data/open/en-vectors.vec.gz" \
  --log "$data/open/categories.txt" --log "$data/open/shopping-queries.txt" --min-count 1 \
  --hold-out 0.5 --names 0.14 --skip phrase --without phrases --effort 1 --gate-loss 0.15 \
  --bias "$bias" "${@:2}"
