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
# One use in the list of spoken words counts for this many, which gives speech half the weight of books.
spoken=1600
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
    counted 0 $spoken 5 <"$data/open/en-spoken-words.txt"
  } | awk -f scripts/starter-typos.awk "$data/counts/en-words.txt" "$work/vectors" -
  cat "$names"/brands-*.txt "$names/software-and-companies.txt" | counted $((3 * rare))
  counted $rare <"$names/drugs.txt"
  counted $rare 1000 <"$names/wikidata.txt"
  counted $rare 1000 <"$names/given-names.txt"
  counted $rare 1000 10 <"$names/family-names.txt"
  counted $rare 1 20000 <"$names/places.txt"
} >"$work/names.txt"

# A name joins the word list word by word. A word that is listed keeps its count.
awk 'NR == FNR { print; listed[$1]; next }
     { for (i = 1; i < NF; i++) if ($i ~ /^[a-z][a-z]+$/ && !($i in listed) && $NF > count[$i]) count[$i] = $NF }
     END { for (word in count) print word, count[word] }' \
  "$data/counts/en-words.txt" "$work/names.txt" | sort >"$work/en-words-and-names.txt"

# The words of a well-known name are a pair, rarer than any that is listed.
awk 'NR == FNR { print; listed[$1 " " $2]; if (!least || $3 < least) least = $3; next }
     { for (i = 2; i < NF; i++) {
         pair = tolower($(i - 1) " " $i)
         if (pair ~ /^[a-z]+ [a-z]+$/ && !(pair in listed)) { listed[pair]; print pair, int(least / 20) } } }' \
  "$data/counts/en-bigrams.txt" "$names/wikidata.txt" >"$work/en-pairs-and-names.txt"

go run ./trainer train --lang en --no-general-counts --compact --no-recipe --out models/starter/starter.spellrank \
  --counts "$work/en-words-and-names.txt" --counts "$work/en-pairs-and-names.txt" \
  --vectors "$data/open/en-vectors.vec.gz" \
  --log "$data/open/categories.txt" --log "$data/open/shopping-queries.txt" --min-count 1 "${@:2}"
