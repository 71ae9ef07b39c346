"""Spellrank on Spark: count a log's queries, mine pairs from it, or correct a table.

Run it with spark-submit, on Python 3.10 or later. It is one file, so that nothing else has to be sent to the cluster.
docs/train.md shows its use.
"""

import sys

# Before the other imports, which would fail less clearly.
if sys.version_info < (3, 10):  # noqa: UP036
    sys.exit("spellrank_spark: needs Python 3.10 or later; PYSPARK_PYTHON names the Python that Spark uses")

import argparse
import contextlib
import math
import operator
import re
import subprocess
import tempfile
import unicodedata
import uuid
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import chain, pairwise
from os.path import commonprefix
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple
from urllib.parse import unquote, urlsplit

from py4j.protocol import Py4JJavaError  # type: ignore[import-untyped, unused-ignore]
from pyspark import RDD, SparkFiles, StorageLevel
from pyspark.errors import AnalysisException, PySparkException
from pyspark.sql import Column, DataFrame, Observation, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import BinaryType, StructField, StructType

FORMATS = {".json": "json", ".jsonl": "json", ".ndjson": "json", ".parquet": "parquet", ".csv": "csv"}

# The corrector's own limit, in characters.
MAX_QUERY_LENGTH = 1000
# The rules of mining are those of internal/train/mine, which says why. A test holds the two to the same pairs.
MAX_EDITS, CHARACTERS_PER_EDIT = 4, 4
MAX_SEARCHES_A_DAY, MAX_RETYPINGS = 300, 2
MIN_LEAD, MIN_AGREEING, MIN_UNDONE, UNDONE_WORTH, MIN_CLICKS, MIN_CONTENT = 4, 3, 3, 2, 2, 3
MAX_WEIGHT, MAX_CHAIN, MAX_CORRECT = 0.9, 5, 75_000
# As in internal/train/corpus: an e-mail address, or seven digits or more.
PERSONAL = r"\S(?:[@\uff20]|%40)|\d(?:[\s./()\u2010-\u2015-]{0,3}\d){6}"
# The most words of a phrase that a model keeps, other than a whole query.
MAX_PHRASE_WORDS = 5
UNKNOWN_HITS = -1
CLICK_EVENTS = {"click", "clickthrough", "selectitem", "productclicked", "addtocart", "purchase", "conversion"}
# A time above this is in milliseconds: as seconds, it would be past the year 5000.
MAX_SECONDS = 1e11
# The end of the trainer's error output that is quoted, which holds its last message.
QUOTED_BYTES = 2000


class JobError(Exception):
    """A failure that the user can mend."""


def read(spark: SparkSession, args: argparse.Namespace) -> DataFrame:
    """Read the input as a table, and settle args.format. Text has one column, the query's."""
    if args.format is None:
        files = spark.read.text(args.input).inputFiles()
        found = {FORMATS.get(PurePosixPath(name.lower().removesuffix(".gz")).suffix, "text") for name in files}
        if len(found) != 1:
            raise JobError(f"the input holds {' and '.join(sorted(found)) or 'no'} files; --format names one format")
        args.format = found.pop()
    if args.format == "text":
        return spark.read.text(args.input).withColumnRenamed("value", args.query_column)
    options = {"header": "true", "multiLine": "true", "escape": '"'} if args.format == "csv" else {}
    return spark.read.format(args.format).options(**options).load(args.input)


def without_old_gateway_lines(log: DataFrame, args: argparse.Namespace) -> DataFrame:
    """Leave out the searches that an older gateway logged, which may be of any index."""
    if args.old_gateway_lines or not {"route", "model_id"} <= set(log.columns):
        return log
    indexed = F.col("index").isNotNull() if "index" in log.columns else F.lit(False)
    return log.where(indexed | ~F.col("route").eqNullSafe("gateway"))


def tidy(query: Column) -> Column:
    """Return the query on one line, or null if it is blank or not text. Spark reads bad UTF-8 as U+FFFD."""
    line = F.trim(F.regexp_replace(query.cast("string"), r"(?U)[\s\x1f]+", " "))
    return F.when((line != "") & ~line.rlike(r"[\x00\ufffd]"), line)


def runs_of(query: str) -> set[tuple[str, ...]]:
    """Return the runs of words that a model could keep of a query, without their case and accents."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", query.lower()) if not unicodedata.combining(c))
    words = tuple(re.findall(r"[^\W_]+", letters))
    return {words} | {words[i : i + n] for i in range(len(words)) for n in range(1, MAX_PHRASE_WORDS + 1)}


def count_visitors(rows: DataFrame, enough: int) -> DataFrame:
    """Count each query's visitors, so that the trainer finds no run of words with a count of enough but fewer of them.

    Searches with no visit count only for a query that has enough visitors, and at most double its count.
    """
    visitors, anonymous = F.count_distinct("visit"), F.sum(F.when(F.col("visit").isNull(), F.col("count")).otherwise(0))
    count = visitors + F.when(visitors >= enough, F.least(anonymous, visitors)).otherwise(0)
    counts = rows.groupBy("query").agg(count.alias("count"), F.slice(F.collect_set("visit"), 1, enough).alias("visits"))
    runs = counts.rdd.flatMap(lambda row: [(run, row) for run in runs_of(row["query"])])
    # One visitor can put a name into many queries. Those are left out.
    overcounted = (
        runs.mapValues(lambda row: (row["count"], row["visits"]))
        .reduceByKey(lambda a, b: (a[0] + b[0], list({*a[1], *b[1]})[:enough]))
        .filter(lambda run: len(run[1][1]) < enough <= run[1][0])
    )
    private = runs.join(overcounted).map(lambda run: (run[1][0]["query"],)).toDF("query string")
    return counts.join(private, "query", "anti")


def count_queries(spark: SparkSession, args: argparse.Namespace) -> str:
    """Write a folder of `query TAB count` files."""
    log = without_old_gateway_lines(read(spark, args), args)
    query, count = F.col(args.query_column), F.col(args.count_column) if args.count_column else F.lit(1)
    if args.format == "text":
        cells = F.split(F.regexp_replace(query, r"\s+$", ""), "\t", 2)
        query, count = cells[0], F.coalesce(F.get(cells, 1), F.lit("1"))
    names = {name.lower() for name in log.columns}
    visit_column = args.visit_column or ("visit" if "visit" in names else None)
    if not visit_column and "model_id" in names:
        raise JobError("no search of this search log has a visit id, so none can make a text public")
    visit = tidy(F.col(visit_column)) if visit_column else F.lit(None).cast("string")
    rows = log.select(tidy(query).alias("query"), count.try_cast("long").alias("count"), visit.alias("visit"))
    usable = F.col("query").isNotNull() & F.col("count").isNotNull() & (F.col("count") > 0)
    read_rows, skipped, anonymous = rows.select(
        F.count("*"), F.count_if(~usable), F.count_if(usable & F.col("visit").isNull())
    ).collect()[0]
    if skipped == read_rows:
        raise JobError("no row has a query and a count above 0")
    kept = rows.where(usable & ~F.col("query").rlike(f"(?U){PERSONAL}"))
    if visit_column:
        counts = count_visitors(kept, args.min_visitors)
    else:
        counts = kept.groupBy("query").agg(F.sum("count").alias("count"))
    counts = counts.where(F.col("count") >= args.min_count)
    counts.select(F.concat_ws("\t", "query", "count")).write.text(args.out, compression="gzip" if args.gzip else None)
    note = f" {anonymous} searches have no visit id, so they make no text public." if visit_column and anonymous else ""
    return f"Read {read_rows} rows, and skipped {skipped} with no usable query or count.{note}"


def seconds(time: Column) -> Column:
    """Read a timestamp, its ISO text, or a number of seconds or milliseconds since 1970."""
    text = time.cast("string")
    number = text.try_cast("double")
    in_milliseconds = number > MAX_SECONDS
    return F.coalesce(F.when(in_milliseconds, number / 1000), number, text.try_cast("timestamp").cast("double"))


def in_cluster_mode(spark: SparkSession) -> bool:
    """Report whether the driver runs on another machine than the one that submitted the job."""
    conf = spark.sparkContext.getConf()
    # On Kubernetes the driver starts itself again in client mode, and leaves this mark.
    return conf.get("spark.submit.deployMode") == "cluster" or conf.get("spark.kubernetes.submitInDriver") == "true"


class OutputFile:
    """One file, wherever Spark can write. Making this finds out, before the long work, whether it can be written."""

    def __init__(self, spark: SparkSession, name: str) -> None:
        context: Any = spark.sparkContext  # only Hadoop's own API writes a file and not a folder
        hadoop, conf = context._jvm.org.apache.hadoop.fs, context._jsc.hadoopConfiguration()
        self.name = name
        with self.explained():
            is_local = not urlsplit(name).scheme and not in_cluster_mode(spark)
            self.path = hadoop.Path(f"file:{Path(name).absolute()}" if is_local else name)
            self.system = self.path.getFileSystem(conf)
            if self.system.getUri().getScheme() == "file":
                if not urlsplit(name).scheme and not is_local:
                    raise JobError(f"{name}: in cluster mode it would stay on the driver; give --out a shared URL")
                self.system = self.system.getRawFileSystem()  # which leaves no checksum file beside it
            if self.system.exists(self.path):
                raise JobError(f"{name}: already exists")
            self.draft = hadoop.Path(self.path.getParent(), f"_{uuid.uuid4().hex}")
            self.system.create(self.draft).close()
            self.system.delete(self.draft, False)

    def write(self, text: str) -> None:
        """Write the file whole, or not at all."""
        with self.explained():
            try:
                with contextlib.closing(self.system.create(self.draft)) as stream:
                    stream.write(bytearray(text, "utf-8"))
                if not self.system.rename(self.draft, self.path):
                    raise JobError(f"{self.name}: cannot be written")
            finally:
                self.system.delete(self.draft, False)

    @contextlib.contextmanager
    def explained(self) -> Iterator[None]:
        """Turn Java's stack trace into one line."""
        try:
            yield
        except (Py4JJavaError, PySparkException) as error:
            cause = error.java_exception.toString() if isinstance(error, Py4JJavaError) else error
            raise JobError(f"{self.name}: cannot be written: {cause}") from error


class Event(NamedTuple):
    """A search, or what followed one. Events sort by time, and then as they were read."""

    milliseconds: int
    order: int
    query: str
    kind: str
    correction: str
    corrected: bool
    hits: int
    clicked: bool
    anonymous: bool


@dataclass
class Conduct:
    """All that one visitor did with one query."""

    searched: bool = False
    clicked: bool = False
    undone: bool = False
    shown: str = ""
    retyped: str = ""
    taken: str = ""
    retypings: int = 0


@dataclass
class Text:
    """What visitors did with a query, or with a stretch of one. `retyped` and `taken` count them by what they meant."""

    spelling: str = ""
    hits: int = UNKNOWN_HITS
    counts: Counter[str] = field(default_factory=Counter)
    retyped: Counter[str] = field(default_factory=Counter)
    taken: Counter[str] = field(default_factory=Counter)

    def merge(self, other: "Text") -> "Text":
        """Add other visitors."""
        self.spelling, self.hits = max(self.spelling, other.spelling), max(self.hits, other.hits)
        self.counts.update(other.counts)
        self.retyped.update(other.retyped)
        self.taken.update(other.taken)
        return self

    @property
    def changed(self) -> int:
        """The visitors who went on to another spelling."""
        return self.retyped.total() + self.taken.total()

    @property
    def clicks(self) -> int:
        """The visitors who surely clicked on a result of the query as typed."""
        if self.hits == 0:
            return 0
        return self.counts["clicks"] + (0 if self.counts["corrected"] else self.counts["blind clicks"])

    @property
    def visitors(self) -> int:
        """The visitors who made the query."""
        with_id = self.counts["searches"]
        return max(with_id + min(self.counts["anonymous searches"], max(with_id, 1)), self.changed + self.clicks)

    @property
    def stands(self) -> bool:
        """Whether most left its spelling alone."""
        return 2 * self.changed < self.visitors

    @property
    def mended(self) -> bool:
        """Whether most went on to another spelling."""
        return self.changed > 0 and not self.stands

    @property
    def refused(self) -> bool:
        """Whether enough undid its correction."""
        return self.counts["undone"] >= MIN_UNDONE and UNDONE_WORTH * self.counts["undone"] >= self.counts["upheld"]


class Pair(NamedTuple):
    """A row of the output."""

    query: str
    correction: str
    weight: float
    visitors: int
    retyped: int
    taken: int
    clicked: int
    undone: int


def key_of(text: str) -> str:
    """Lower each letter on its own, as Go does."""
    return text.lower() if text.isascii() else "".join(letter.lower()[0] for letter in text)


def within_edits(a: str, b: str, most: int) -> bool:
    """Report whether so many edits turn one text into the other. A swap of neighbours is one."""
    start = len(commonprefix([a, b]))
    a, b = a[start:], b[start:]
    if abs(len(a) - len(b)) > most:
        return False
    if not a or not b:
        return True
    rests = [(a[1:], b[1:]), (a[1:], b), (a, b[1:])]
    if len(a) > 1 and a[:2] == b[1::-1]:
        rests.append((a[2:], b[2:]))
    return most > 0 and any(within_edits(x, y, most - 1) for x, y in rests)


def own_words(query: str, other: str) -> set[str]:
    """Return the words of a query that the other lacks."""
    return set(query.split()) - set(other.split())


def is_respelling(typed: str, retyped: str) -> bool:
    """Tell a query that may mend another from one that refines it."""
    return (
        not retyped.startswith(typed)
        and bool(own_words(typed, retyped) and own_words(retyped, typed))
        and re.sub(r"\D", "", typed) == re.sub(r"\D", "", retyped)
        and within_edits(typed, retyped, min(MAX_EDITS, math.ceil(len(typed) / CHARACTERS_PER_EDIT)))
    )


def changed_stretch(query: str, correction: str) -> str:
    """Return a query from the first word that a correction changes to the last."""
    a, b = query.split(), correction.split()
    for end in (0, -1):
        while a and b and a[end] == b[end]:
            del a[end], b[end]
    return " ".join(a)


def conducts_of(events: Sequence[Event], within: int) -> dict[str, Conduct]:
    """Follow one visitor's events, which are in order and in lower case."""
    conducts: dict[str, Conduct] = defaultdict(Conduct)
    for event in events:
        conduct = conducts[event.query]
        conduct.searched |= event.kind == "search" and (event.clicked or not event.anonymous)
        conduct.clicked |= event.clicked
        conduct.undone |= event.kind == "correctionundone"
        conduct.shown = event.correction if event.corrected else conduct.shown
        conduct.taken = event.correction if event.kind == "suggestiontaken" else conduct.taken
    searches = [event for event in reversed(events) if event.kind == "search" and not event.anonymous]
    last = events[-1] if not searches else searches[0]
    for following, search in pairwise(searches):
        conduct, soon = conducts[search.query], following.milliseconds - search.milliseconds <= 1000 * within
        if soon and search.query == following.query:
            continue
        if not soon or conduct.clicked or not is_respelling(search.query, following.query):
            last = search
        elif not last.corrected and is_respelling(search.query, last.query):
            conduct.retyped, conduct.retypings = last.query, conduct.retypings + 1
    return conducts


def votes_of(visitor: Iterable[Event], within: int) -> Iterable[tuple[str, Text]]:
    """Count one visitor once for each text."""
    texts: dict[str, Text] = defaultdict(Text)
    events, days = [], Counter[int]()
    for event in sorted(visitor):
        query, correction = key_of(event.query), key_of(event.correction)
        texts[correction].merge(Text(event.correction))
        text = texts[query].merge(Text(event.query))
        correction = "" if correction == query else correction
        events.append(
            event._replace(query=query, correction=correction, corrected=event.corrected and bool(correction))
        )
        if event.kind == "search":
            text.hits = max(text.hits, event.hits)
            text.counts["anonymous searches"] += event.anonymous
            text.counts["searches"] = int(not event.anonymous)
            days[event.milliseconds // 86_400_000] += not event.anonymous
    is_robot = max(days.values(), default=0) > MAX_SEARCHES_A_DAY
    verdicts: dict[str, bool] = defaultdict(bool)  # true where the visitor undid a correction of the text
    for query, conduct in conducts_of(events, within).items():
        text, meant = texts[query], conduct.taken or conduct.retyped
        text.counts["corrected"] += bool(conduct.shown or conduct.undone)
        if is_robot or conduct.retypings > MAX_RETYPINGS:
            continue
        if meant:
            (text.taken if conduct.taken else text.retyped)[meant] += 1
        if meant or conduct.undone or (conduct.clicked and conduct.shown):
            for judged in (query, changed_stretch(query, meant or conduct.shown)):
                verdicts[judged] |= conduct.undone and not meant
        elif conduct.clicked:
            text.counts["clicks" if conduct.searched else "blind clicks"] += 1
    for judged, undone in verdicts.items():
        texts[judged].counts["undone" if undone else "upheld"] += 1
        texts[judged].counts["undone with id"] += undone and not events[0].anonymous
    return [(key, text) for key, text in texts.items() if key]


def read_events(spark: SparkSession, args: argparse.Namespace) -> "RDD[tuple[str, Event]]":
    """Read the input as events by their visitor. Only the query and the columns that flags name must be there."""
    table = without_old_gateway_lines(read(spark, args), args)
    names = {name.lower() for name in table.columns}

    def column(usual: str, named: str | None = None) -> Column:
        return tidy(F.col(named or usual) if named or usual in names else F.lit(None))

    query, correction, action = tidy(F.col(args.query_column)), column("correction"), column("action")
    happening = F.coalesce(F.lower(F.regexp_replace(column("event"), r"[\W_]", "")), F.lit("search"))
    is_click = happening.isin(*CLICK_EVENTS) | happening.endswith("click")
    is_feedback = happening.isin("suggestiontaken", "correctionundone")
    corrected = (correction != query) & (happening != "suggestiontaken")
    corrected &= ~F.coalesce(action, F.lit("")).isin("suggest", "keep")
    # Beside a correction, only serve's log has the hits of the query as typed.
    hits_as_typed = ~F.coalesce(corrected, F.lit(False)) | (action == "correct") | F.lit("corrected_hits" in names)
    clicks, visit = column("clicked", args.click_column), column("visit", args.visit_column)
    time = F.coalesce(F.round(1000 * seconds(column("time", args.time_column))).cast("long"), F.lit(0))
    clicked = is_click | F.coalesce(clicks.try_cast("double") > 0, clicks.try_cast("boolean"), F.lit(False))
    # Events with no visit are one voter's an hour. Bare searches are no votes, and are spread by their query.
    hour = F.when(clicked | is_feedback | corrected, F.floor(time / 3_600_000).cast("string"))
    events = table.where(F.length(query) <= MAX_QUERY_LENGTH).select(
        F.coalesce(F.concat(F.lit("visit "), visit), hour, F.concat(F.lit("query "), query)),
        time,
        F.monotonically_increasing_id(),
        query,
        F.when(is_click, "click").when(is_feedback, happening).otherwise("search"),
        F.coalesce(correction, F.lit("")),
        F.coalesce(corrected, F.lit(False)),
        F.coalesce(F.when(hits_as_typed, column("hits", args.hits_column).try_cast("double")), F.lit(UNKNOWN_HITS)),
        clicked,
        visit.isNull(),
    )
    return events.rdd.map(lambda row: (row[0], Event(*row[1:])))


class Miner:
    """Weighs the changes that visitors made. It holds only the texts and words that those concern."""

    def __init__(self, texts: "RDD[tuple[str, Text]]", args: argparse.Namespace) -> None:
        share, least = args.min_share, args.min_visits
        self.share = share

        def likely(text: Text) -> list[str]:
            changes = (text.retyped + text.taken).items()
            needed = max(least, share * text.visitors, text.clicks + 1, text.counts["undone"] + 1)
            return [meant for meant, votes in changes if votes >= needed]

        self.texts = texts.filter(lambda item: item[1].refused or bool(likely(item[1]))).collectAsMap()
        self.changes = [(typed, meant) for typed, text in self.texts.items() for meant in likely(text)]
        answers = texts.context.broadcast({meant for _, meant in self.changes})
        self.texts |= texts.filter(lambda item: item[0] in answers.value).collectAsMap()
        words = texts.context.broadcast({word for change in self.changes for word in " ".join(change).split()})

        def uses(item: tuple[str, Text]) -> Iterator[tuple[tuple[str, str], int]]:
            query, text = item
            for word in set(query.split()) & words.value:
                yield (word, "typed"), text.visitors
                yield (word, "standing"), text.stands
                for meant, votes in (text.retyped + text.taken).items():
                    yield (word, "changed"), votes * (word not in meant.split())

        self.words = Counter(texts.flatMap(uses).reduceByKey(operator.add).collectAsMap())

    def votes(self, typed: str, meant: str) -> int:
        """Count the visitors who made a change."""
        return self.texts[typed].retyped[meant] + self.texts[typed].taken[meant]

    def usualness(self, query: str, other: str) -> int:
        """Count the other standing queries that hold the rarest of a query's own words."""
        counts = (self.words[word, "standing"] - self.texts[query].stands for word in own_words(query, other))
        return min(counts, default=2**31 - 1)

    def is_typo(self, query: str, answer: str) -> bool:
        """Tell a mended typo from a change of mind, and from one typo after another."""
        typed, meant, votes = self.texts[query], self.texts[answer], self.votes(query, answer)
        stretch = self.texts.get(changed_stretch(query, answer), typed)
        if typed.refused or stretch.refused or (typed.hits > 0 and meant.hits == 0):
            return False
        dropped, added = self.usualness(query, answer), self.usualness(answer, query)
        rescued = typed.hits == 0 and meant.hits > 0
        may_find_nothing = typed.hits == 0 or typed.hits == meant.hits == UNKNOWN_HITS
        suspect = any(self.words[w, "changed"] >= self.share * self.words[w, "typed"] for w in own_words(query, answer))
        if suspect and (rescued or added >= max(MIN_LEAD * dropped, 1)):
            return votes > 1 or typed.hits <= 0
        sure = votes - 2 * votes**0.5 >= self.share * typed.visitors
        if votes >= MIN_AGREEING and may_find_nothing and (suspect or sure):
            return True
        if votes == 1:
            return rescued and added >= MIN_LEAD * dropped
        popular = meant.visitors >= MIN_LEAD * typed.visitors or (rescued and meant.visitors > typed.visitors)
        return typed.taken[answer] > 1 or popular or meant.mended

    def corrections(self) -> dict[str, str]:
        """Return the best-supported change of each query that has a typo."""
        typos = [change for change in self.changes if self.is_typo(*change)]
        return dict(sorted(typos, key=lambda change: (self.votes(*change), self.texts[change[1]].visitors, change[1])))

    def corrected(self, corrections: dict[str, str]) -> Iterator[Pair]:
        """Make pairs of corrections. One that leads to another typo is followed on, unless that goes in a circle."""
        for query, meant in corrections.items():
            answer = meant
            for _ in range(MAX_CHAIN):
                answer = corrections.get(answer, answer)
            if answer not in corrections and not self.texts[answer].mended:
                typed, final = self.texts[query], self.texts[answer]
                weight = weight_of(self.votes(query, meant) + (typed.hits == 0 and final.hits > 0))
                evidence = typed.visitors, typed.retyped[meant], typed.taken[meant], typed.clicks, 0
                yield Pair(typed.spelling, final.spelling, weight, *evidence)


def weight_of(votes: int) -> float:
    """Return what so many visitors count for, against a checked label."""
    return min(100 * votes // (votes + 1) / 100, MAX_WEIGHT)


def is_impersonal(pair: Pair) -> bool:
    """Report whether a pair holds no e-mail address and no long number."""
    return not any(re.search(PERSONAL, text) for text in (pair.query, pair.correction))


def as_typed(key: str, text: Text, votes: int) -> Pair:
    """Make the pair of a text that is right."""
    undone = max(text.counts["undone with id"], 1) if text.refused else 0
    return Pair(text.spelling or key, text.spelling or key, weight_of(votes), text.visitors, 0, 0, text.clicks, undone)


def by_hash(pair: Pair) -> tuple[int, str]:
    """Order pairs so that a cut favours no part of the alphabet."""
    return zlib.crc32(pair.query.encode()), pair.query


def correct_queries(texts: "RDD[tuple[str, Text]]", corrections: dict[str, str], share: float) -> list[Pair]:
    """Return a sample of the queries that satisfied their visitors, and hold no word which was a typo elsewhere."""
    typos = texts.context.broadcast((set(corrections), {changed_stretch(*change) for change in corrections.items()}))

    def pairs(item: tuple[str, Text]) -> Iterator[Pair]:
        (query, text), (queries, words) = item, typos.value
        if query in queries or text.refused or not words.isdisjoint(query.split()):
            return
        left_alone = text.visitors >= MIN_CONTENT and text.changed < share * text.visitors
        if text.clicks >= MIN_CLICKS and text.clicks > text.changed:
            yield as_typed(query, text, text.clicks)
        elif queries and left_alone and not text.counts["corrected"]:
            yield as_typed(query, text, 1)

    found = texts.flatMap(pairs).filter(is_impersonal)
    return found.takeOrdered(MAX_CORRECT, key=by_hash)  # type: ignore[type-var, unused-ignore]


def cell(value: object) -> str:
    """Write a cell of TSV that a spreadsheet neither runs nor joins to the next."""
    text = f"{value:.2f}" if isinstance(value, float) else str(value)
    if re.match(r"""['" ]*[-=+@]""", text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def mine_pairs(spark: SparkSession, args: argparse.Namespace) -> str:
    """Write the file that `trainer mine` writes."""
    out, within = OutputFile(spark, args.out), args.within
    partitions = int(spark.conf.get("spark.sql.shuffle.partitions") or 1)  # one gzipped file is read as one
    votes = read_events(spark, args).groupByKey(partitions).flatMap(lambda visitor: votes_of(visitor[1], within))
    texts = votes.reduceByKey(Text.merge).persist(StorageLevel.MEMORY_AND_DISK)
    miner = Miner(texts, args)
    corrections = miner.corrections()
    undone = [as_typed(k, t, t.counts["undone"]) for k, t in miner.texts.items() if t.refused]
    parts = [undone, list(miner.corrected(corrections)), correct_queries(texts, corrections, args.min_share)]
    texts.unpersist()
    for part, most in zip(parts, (args.max_pairs, args.max_pairs, MAX_CORRECT), strict=True):
        part[:] = sorted(filter(is_impersonal, part), key=lambda pair: (-pair.weight, by_hash(pair)))[:most]
    if not any(parts):
        raise JobError("no pair was found; check the visit and time columns, or lower --min-visits")
    out.write("".join("\t".join(map(cell, row)) + "\n" for row in chain([Pair._fields], *parts)))
    return f"Mined {len(parts[1])} corrections, {len(parts[2])} correct queries and {len(undone)} undone texts."


class Corrector:
    """One `trainer correct`, kept open. It takes bytes, so that text which is not UTF-8 passes through."""

    def __init__(self, command: Sequence[str]) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the process)
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log)

    def correct(self, queries: Sequence[bytes | None]) -> list[bytes | None]:
        """Return an answer for each query. A null stays null, and an unchanged query keeps its line ends."""
        assert self.process.stdin and self.process.stdout
        lines = [(query or b"").replace(b"\r", b" ").replace(b"\n", b" ") for query in queries]
        # An empty line goes first, since the trainer takes a byte order mark off its first line.
        with ThreadPoolExecutor(1) as writer:
            writer.submit(self.send, self.process.stdin, b"\n".join([b"", *lines, b""]))
            replies = [self.process.stdout.readline() for _ in range(1 + len(lines))]
        if not replies[-1].endswith(b"\n"):
            status = self.process.wait()
            self.log.seek(0)
            cause = self.log.read()[-QUOTED_BYTES:].decode(errors="replace")
            raise JobError(f"trainer correct ended with status {status}: {cause}")
        return [
            q if reply[:-1] == line else reply[:-1] for q, line, reply in zip(queries, lines, replies[1:], strict=True)
        ]

    @staticmethod
    def send(pipe: IO[bytes], lines: bytes) -> None:
        """Write on another thread than the reader's, or two full pipes would wait for each other."""
        pipe.write(lines)
        pipe.flush()

    def close(self) -> None:
        """End the process."""
        self.process.kill()
        self.process.communicate()
        self.log.close()


def ship(spark: SparkSession, path: str) -> None:
    """Make a file reach the executors under its own name, unless spark-submit's --files has done so."""
    name = PurePosixPath(path).name
    submitted = (spark.sparkContext.getConf().get("spark.files") or "").split(",")
    if name in (PurePosixPath(unquote(urlsplit(url).path)).name for url in submitted):
        return
    if urlsplit(path).scheme or Path(path).is_file():
        spark.sparkContext.addFile(path)
    elif not in_cluster_mode(spark):
        raise JobError(f"{path}: no such file")
    elif Path(name).is_file():  # YARN puts --files in the driver's working folder, and not in spark.files
        spark.sparkContext.addFile(name)
    else:
        raise JobError(
            f"{path}: no such file on the driver, which is remote in cluster mode; "
            f"send it with `spark-submit --files {path}`, or give a URL that the cluster can read"
        )


def correct_table(spark: SparkSession, args: argparse.Namespace) -> str:
    """Write the table again, with the correction of each query in one more column."""
    table, name = read(spark, args), args.correction_column
    if name.lower() in (column.lower() for column in table.columns):
        raise JobError(f"the table already has a column {name!r}; --correction-column names another")
    files = [("", args.trainer), *(("--model", path) for path in args.model)]
    files += [("--rules", args.rules)] if args.rules else []
    shipped = [(flag, PurePosixPath(path).name) for flag, path in files]
    if len({file for _, file in shipped}) < len(shipped):
        raise JobError("the trainer, the models and the rules need different file names")
    for _, path in files:
        ship(spark, path)

    def correct_partition(batches: Iterable[Any]) -> Iterator[Any]:
        import pyarrow  # type: ignore[import-untyped, import-not-found, unused-ignore]

        trainer, *flags = [part for flag, file in shipped for part in (flag, SparkFiles.get(file)) if part]
        with contextlib.closing(Corrector([trainer, "correct", "--threads", "1", *flags])) as corrector:
            for batch in batches:
                answers = pyarrow.array(corrector.correct(batch.column(name).to_pylist()), batch.column(name).type)
                yield batch.set_column(batch.num_columns - 1, name, answers)

    table = table.withColumn(name, F.col(args.query_column).cast("string").cast("binary"))
    if args.partitions:
        table = table.repartition(args.partitions)
    schema = StructType([*table.schema.fields[:-1], StructField(name, BinaryType())])
    corrected = table.mapInArrow(correct_partition, schema).withColumn(name, F.col(f"`{name}`").cast("string"))
    seen = Observation()
    changed = F.col(f"`{name}`") != F.col(args.query_column).cast("string")
    corrected = corrected.observe(seen, F.count("*").alias("rows"), F.count_if(changed).alias("changed"))
    corrected.write.format(args.out_format).save(args.out)
    return f"Read {seen.get['rows']} rows, and changed {seen.get['changed']}."


def positive(text: str) -> int:
    """Parse a whole number above 0."""
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Parse the command line."""
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("input", nargs="+", help="files, folders or patterns, wherever Spark can read")
    shared.add_argument("--out", required=True, help="where to write; it must not exist")
    shared.add_argument("--format", choices=["text", "json", "parquet", "csv"], help="default: by the files' names")
    shared.add_argument("--query-column", default="query", help="default: query")
    learning = argparse.ArgumentParser(add_help=False, parents=[shared])
    learning.add_argument("--old-gateway-lines", action="store_true", help="read gateway searches that name no index")
    parser = argparse.ArgumentParser(description="Spellrank on Spark.")
    verbs = parser.add_subparsers(required=True)

    verb = verbs.add_parser("counts", parents=[learning], help="count queries, for `trainer train --log`")
    verb.set_defaults(run=count_queries)
    verb.add_argument("--count-column", help="how often the row's query was made; default: once")
    verb.add_argument("--visit-column", help="count each visit once for a query; default: visit, if there is one")
    verb.add_argument("--min-visitors", type=positive, default=3, help="the --min-count that the trainer will get (3)")
    verb.add_argument("--min-count", type=positive, default=1, help="drop rarer queries")
    verb.add_argument("--gzip", action="store_true", help="compress the files")

    verb = verbs.add_parser("pairs", parents=[learning], help="mine weighted pairs, for `trainer train --pairs`")
    verb.set_defaults(run=mine_pairs)
    verb.add_argument("--visit-column", help="default: visit, if there is one")
    verb.add_argument("--time-column", help="default: time, if there is one")
    verb.add_argument("--hits-column", help="default: hits, if there is one")
    verb.add_argument("--click-column", help="default: clicked, if there is one")
    verb.add_argument("--within", type=positive, default=60, help="most seconds between the two queries (60)")
    verb.add_argument("--min-visits", type=positive, default=1, help="least visits that made the same change (1)")
    verb.add_argument("--min-share", type=float, default=0.2, help="their least share of the query's visits (0.2)")
    verb.add_argument("--max-pairs", type=positive, default=25_000, help="most corrections, best first (25000)")

    verb = verbs.add_parser("correct", parents=[shared], help="add a column of corrections to a table")
    verb.set_defaults(run=correct_table)
    verb.add_argument("--trainer", required=True, help="the trainer program, built for the executors' system")
    verb.add_argument("--model", action="append", default=[], help="a model file; default: the English starter")
    verb.add_argument("--rules", help="a rules file")
    verb.add_argument("--correction-column", default="correction", help="default: correction")
    verb.add_argument("--out-format", choices=["parquet", "json"], default="parquet", help="default: parquet")
    verb.add_argument("--partitions", type=positive, help="spread the rows over this many; default: as they are read")
    return parser.parse_args(argv)


def main(argv: Sequence[str]) -> int:
    """Run one verb, and return the exit code."""
    args = parse(argv)
    spark = SparkSession.builder.appName("spellrank").getOrCreate()
    try:
        print(args.run(spark, args), f"Wrote {args.out}.")
    except (JobError, AnalysisException, OSError) as error:
        print("spellrank_spark:", str(error).partition("\n")[0], file=sys.stderr)  # the rest is Spark's plan
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
