//! Corrects a query a line with symspell_rs, for the benchmark. Its arguments are files of word and word pair counts.

use std::error::Error;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use symspell_rs::SymSpell;

const MOST_EDITS: usize = 2;
const PREFIX_LENGTH: usize = 7;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let [words, pairs] = &paths[..] else {
        return Err("usage: symspell-peer WORDS PAIRS".into());
    };
    let mut speller = SymSpell::new(MOST_EDITS, None, PREFIX_LENGTH, 1);
    speller.load_dictionary(Path::new(words), 0, 1, " ")?;
    speller.load_bigram_dictionary(Path::new(pairs), 0, 2, " ")?;

    let (mut input, mut output) = (BufReader::new(io::stdin()), BufWriter::new(io::stdout().lock()));
    let mut line = String::new();
    while input.read_line(&mut line)? > 0 {
        writeln!(output, "{}", correct(&speller, line.trim_end()))?;
        if input.buffer().is_empty() {
            output.flush()?;
        }
        line.clear();
    }
    Ok(())
}

/// Corrects each run of words without digits. The library would turn sizes and model numbers into words.
fn correct(speller: &SymSpell, query: &str) -> String {
    let has_digit = |word: &str| word.bytes().any(|byte| byte.is_ascii_digit());
    let words: Vec<&str> = query.split_whitespace().collect();
    let runs = words.chunk_by(|left, right| has_digit(left) == has_digit(right)).map(|run| {
        let typed = run.join(" ");
        if has_digit(run[0]) {
            return typed;
        }
        speller.lookup_compound(&typed, MOST_EDITS, &None, false).pop().map_or(typed, |best| best.term)
    });
    runs.collect::<Vec<String>>().join(" ")
}
