#!/usr/bin/env bash
# Runs `trainer ablate` on each set of DATA_FOLDER/recipes.tsv, and prints one Markdown table.
# Usage: scripts/ablate.sh DATA_FOLDER [RESULTS_FOLDER]
#
# recipes.tsv has a header, then `set TAB flags of train`, with paths relative to DATA_FOLDER.
# A set is measured on DATA_FOLDER/SET/dev.tsv. Its full figures go to RESULTS_FOLDER/SET.tsv,
# and it is not run again while that file is there.
# Settings: SETS (default: all), BY_WORD (the sets judged by word; default: ru), VARIANTS.
set -euo pipefail
data=$(cd "${1:?usage: scripts/ablate.sh DATA_FOLDER [RESULTS_FOLDER]}" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
results=$(mkdir -p "${2:-$scratch}" && cd "${2:-$scratch}" && pwd)

# These need no more training.
chosen=(baselines mutes plain-confidence)
# These fit the ranker again.
chosen+=(decoder:random-walk without:{phonetic,vectors,bigrams,characters,morphology,patterns})
# These train from the sources again. LambdaMART is compared by `make quality`.
chosen+=(cascade skip:phonetic+without:phonetic with:soundex+with:letter_pairs beam:4 raw-log drop:log)
variants=${VARIANTS:-$(IFS=,; echo "${chosen[*]}")}

(cd "$(dirname "$0")/.." && go build -o "$scratch/trainer" ./trainer)
files=()
while IFS=$'\t' read -r name recipe; do
  [[ -n $name && " ${SETS:-$name} " == *" $name "* ]] || continue
  files+=("$results/$name.tsv")
  [[ -s $results/$name.tsv ]] && continue
  echo "== $name" >&2
  read -ra flags <<<"$recipe"
  (cd "$data" && "$scratch/trainer" ablate "${flags[@]}" --heldout "$name/dev.tsv" --variants "$variants" --format tsv) \
    </dev/null >"$results/$name.partial"
  mv "$results/$name.partial" "$results/$name.tsv"
done < <(tail -n +2 "$data/recipes.tsv" | tr -d '\r'; echo)
if [[ ${#files[@]} -eq 0 ]]; then
  echo "ablate.sh: $data/recipes.tsv has no set to run" >&2
  exit 1
fi

LC_ALL=C awk -F '\t' -v by_word=" ${BY_WORD-ru} " '
  FNR == 1 {
    for (i = 1; i <= NF; i++) at[$i] = i
    name = FILENAME; sub(/.*\//, "", name); sub(/\.tsv$/, "", name)
    f1 = index(by_word, " " name " ") ? "word_f1" : "f1"
    title[++sets] = name (f1 == "f1" ? "" : " (by word)")
    next
  }
  $1 == "base" {
    score[sets] = sprintf("%.1f", $at[f1]); p99[sets] = $at["p99_us"]
    next
  }
  {
    if (!runs[$1]++) order[++rows] = $1
    sure = $at[f1 "_low"] > 0 || $at[f1 "_high"] < 0
    change = sprintf("%+.1f", $at[f1 "_change"]); sub(/^.0\.0$/, "0.0", change)
    cell[$1, sets] = sure ? "**" change "**" : change
    slower[$1] += log($at["p99_us"] / p99[sets])
  }
  END {
    printf "| Variant |"; for (s = 1; s <= sets; s++) printf " %s |", title[s]; print " p99 |"
    printf "|---|"; for (s = 0; s <= sets; s++) printf "--:|"; print ""
    printf "| base: F1 |"; for (s = 1; s <= sets; s++) printf " %s |", score[s]; print " |"
    printf "| base: p99, µs |"; for (s = 1; s <= sets; s++) printf " %.0f |", p99[s]; print " |"
    for (r = 1; r <= rows; r++) {
      printf "| `%s` |", order[r]
      for (s = 1; s <= sets; s++) printf " %s |", cell[order[r], s]
      printf " %.2f× |\n", exp(slower[order[r]] / runs[order[r]])
    }
    print "\nEach figure is the change in F1 from the base, in bold where its 95% interval leaves out 0."
    print "An empty cell does not apply to its set. p99 is the geometric mean of the ratios to the base."
  }' "${files[@]}"
