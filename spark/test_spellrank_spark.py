"""Tests on real Spark in local mode. spark_test.go builds the trainer and runs them."""

import collections
import datetime
import gzip
import json
import os
import random
import struct
import subprocess
import sys
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

import spellrank_spark

HERE = Path(__file__).parent
SAMPLE = HERE.parent / "trainer" / "sample"
TRAINER = os.environ["SPELLRANK_TRAINER"]
LOCAL = {
    "spark.master": "local[2]",
    "spark.ui.enabled": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",  # quicker for so little work
    "spark.sql.shuffle.partitions": "3",
    "spark.sql.adaptive.enabled": "false",  # it would merge the small partitions into one
    "spark.sql.execution.arrow.maxRecordsPerBatch": "100",
}
os.environ.update(PYSPARK_PYTHON=sys.executable, PYTHONPATH=str(HERE), SPARK_LOCAL_IP="127.0.0.1")


@pytest.fixture(scope="session", autouse=True)
def spark():
    session = SparkSession.builder.config(map=LOCAL).getOrCreate()
    yield session
    session.stop()


def job(*args):
    return spellrank_spark.main([str(arg) for arg in args])


def trainer(*args, stdin=b""):
    return subprocess.run([TRAINER, *map(str, args)], input=stdin, stdout=subprocess.PIPE, check=True).stdout


def train(model, *flags):
    trainer("train", "--lang", "en", "--no-general-counts", "--catalog", SAMPLE / "catalog.txt", "--out", model, *flags)
    return model


def sections(model):
    """Split a model file as models/format.go lays it out."""
    data = model.read_bytes()
    (count,) = struct.unpack_from("<Q", data, 24)
    entries = struct.iter_unpack("<32sQQ", data[32 : 32 + 48 * count])
    return {name.rstrip(b"\0").decode(): data[offset : offset + size] for name, offset, size in entries}


def read_counts(folder):
    parts = [gzip.decompress(p.read_bytes()) if p.suffix == ".gz" else p.read_bytes() for p in folder.glob("part-*")]
    rows = [line.decode().split("\t") for part in parts for line in part.splitlines()]
    assert len(rows) == len(dict(rows))
    return {query: int(count) for query, count in rows}


def write_json(path, rows):
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


@pytest.fixture(scope="session")
def queries():
    sample = (SAMPLE / "log.txt").read_text().splitlines()
    odd = ['"garden hose"', '1/2" pipe', '"unclosed", quote', '{"query": 1}', "query", "Garden  HOSE ", "café", "дрель"]
    return random.Random(1).choices([line.split("\t")[0] for line in sample] + odd * 5, k=4000)


@pytest.fixture(scope="session")
def raw_log(queries, tmp_path_factory):
    path = tmp_path_factory.mktemp("raw") / "log.txt"
    path.write_text("\n".join(queries) + "\n", encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def model(raw_log):
    return train(raw_log.with_name("raw.spellrank"), "--log", raw_log)


def test_counts_give_the_model_of_the_raw_log(raw_log, model, tmp_path):
    assert job("counts", raw_log, "--out", tmp_path / "counts", "--gzip") == 0
    assert len(list((tmp_path / "counts").glob("part-*"))) == 3
    wanted, found = sections(model), sections(train(tmp_path / "m", "--log", tmp_path / "counts"))
    assert len(wanted) > 5
    assert [name for name in wanted | found if wanted.get(name) != found.get(name)] == ["header"]


def test_tables_count_as_text_does(spark, queries, tmp_path, capsys):
    rows = [{"event": {"q": query}, "n": 2} for query in [*queries, "two\tcells\r\nand lines", None, " ", "nul\0"]]
    log = write_json(tmp_path / "log.jsonl", rows)
    spark.read.json(str(log)).write.parquet(str(tmp_path / "table"))
    wanted = collections.Counter(" ".join(query.split()) for query in [*queries, "two cells and lines"] * 2)
    for number, source in enumerate([log, tmp_path / "table"]):
        out = tmp_path / str(number)
        assert job("counts", source, "--out", out, "--query-column", "event.q", "--count-column", "n") == 0
        assert read_counts(out) == wanted
        assert f"Read {len(rows)} rows, and skipped 3 " in capsys.readouterr().out


def test_untidy_text_and_csv(tmp_path, capsys):
    (tmp_path / "log").write_bytes(b"\xef\xbb\xbfhose\t3\r\nhose\r\n\r\nrake\t\nrake\nsaw\tmany\nbad \xff\t5\nrare\n")
    assert job("counts", tmp_path / "log", "--out", tmp_path / "a", "--min-count", 2) == 0
    assert read_counts(tmp_path / "a") == {"hose": 4, "rake": 2}
    assert "skipped 3 " in capsys.readouterr().out
    (tmp_path / "log.csv").write_text('id,Query\n1,"2"" pipe,\nred"\n1,saw\n1,saw\n,saw\n,saw\n')
    assert job("counts", tmp_path / "log.csv", "--out", tmp_path / "b", "--visit-column", "id") == 0
    assert read_counts(tmp_path / "b") == {'2" pipe, red': 1, "saw": 1}


def test_counts_stand_for_visitors(tmp_path, capsys):
    searches = [
        *[("one", query) for query in ["okonkwo", "Okonkwo!", "red okónkwo", "red lamp"]],
        *[(visit, "floor lamp") for visit in ["a", "b", "c", *[None] * 50]],
        *[(visit, "marguerite") for visit in ["a", "b", *[None] * 50]],
        *[(None, "a scam")] * 50,
        *[(visit, query) for visit in "abc" for query in ["zofia@mail.example", "order 4929 1234 5678", "555-0142"]],
    ]
    rows = [{"visit": visit, "query": query, "route": "rank", "model_id": "1"} for visit, query in searches]
    rows += [{"visit": visit, "query": "of any index", "route": "gateway", "model_id": "1"} for visit in "abc"]
    log = write_json(tmp_path / "log.jsonl", rows)
    assert job("counts", log, "--out", tmp_path / "counts") == 0
    assert read_counts(tmp_path / "counts") == {"red lamp": 1, "floor lamp": 6, "marguerite": 2}
    assert "150 searches have no visit id" in capsys.readouterr().out


def test_pairs(tmp_path):
    visits = [
        *[["gardn hose", "Garden hose"]] * 3,
        *[["grdn hoze", "gardn hose"]] * 2,  # a step on the way
        *[["garden hose"], ["red skirt"], ["6 ft ladder"], ["drill bits"]] * 30,
        *[["red shirt"]] * 20,
        *[["red shirt", "red skirt"]] * 2,  # few of those who want a shirt
        *[["8 ft ladder", "6 ft ladder"], ["drill bit", "drill bits"], ["lawn mower", "garden hose"]] * 2,
        ["garden hoze", "garden hose"] * 5,  # one visitor
    ]
    rows = [
        {"visit": v, "time": 1.7e12 + 5000 * i, "query": q} for v, qs in enumerate(visits) for i, q in enumerate(qs)
    ]
    for visit, start in [("slow 1", "2024-05-01T10:00:00Z"), ("slow 2", "2024-05-01T10:01:00Z")]:
        rows.append({"visit": visit, "time": start, "query": "gaden hose"})
        rows.append({"visit": visit, "time": "2024-05-01T10:05:00Z", "query": "garden hose"})
        rows.append({"visit": visit, "time": "2024-05-01T11:00:00Z", "query": "dril bits"})
        rows.append({"visit": visit, "time": "2024-05-01T11:00:09Z", "query": "drill bits"})
    random.Random(1).shuffle(rows)
    out = tmp_path / "pairs.tsv"
    assert job("pairs", write_json(tmp_path / "log.json", rows), "--out", out) == 0
    pairs = dict(line.split("\t")[:2] for line in out.read_text().splitlines()[1:])
    changes = {query: answer for query, answer in pairs.items() if query != answer}
    assert changes == {"gardn hose": "garden hose", "grdn hoze": "garden hose", "dril bits": "drill bits"}
    assert pairs["garden hose"] == "garden hose"
    assert "garden hoze" not in pairs
    assert json.loads(trainer("eval", "--pairs", out, "--json"))["pairs"] == len(pairs)


def simulated_events():
    """Visitors who do all that mining looks at, at random, with the sample's typos."""
    rng = random.Random(1)
    pairs = [line.split("\t")[:2] for line in (SAMPLE / "pairs.tsv").read_text().splitlines()[1:300]]
    pairs += [['=6" Pipe', '=6" pip'], ["İsık ΟΔΟΣ", "İşık ΟΔΟΣ"], ["bolt", "belt"], ["belt", "bolt"]] * 3
    pairs += [["zofia@mial.example", "zofia@mail.example"], ["ordr 555-0142", "order 555-0142"]] * 3
    for visit in range(2500):
        typed, meant = rng.choice(pairs[: rng.choice([20, 999])])
        search = {"query": rng.choice([typed, typed.title()]), "hits": rng.choice([0, None] if typed != meant else [9])}
        mended = {"query": meant, "hits": rng.choice([0, 5, None])}
        shown = {"query": typed, "correction": meant}
        events = rng.choice(
            [
                [search],
                [search | {"clicked": True}],
                [search, mended],
                [search, {"query": meant[1:] or "x"}, mended],
                [search, search, mended] * rng.choice([1, 3]),
                [search, {"query": typed, "event": "click"}],
                [search | shown | {"action": "suggest"}, shown | {"event": "suggestion_taken"}],
                [search | shown | {"action": "correct"}, {"query": typed, "event": "click"}],
                [search | shown | {"action": "correct"}, shown | {"event": "correction_undone"}],
            ]
        )
        who = {"visit": rng.choices([f"v{visit}", f"v{visit % 50}", "robot", None], [10, 2, 1, 1])[0]}
        time = 1_700_000_000 + rng.randrange(20_000)
        for event in events:
            time += rng.choice([0, 5, 5, 5, 70])
            yield event | who | {"time": time}


def test_pairs_are_those_of_trainer_mine(tmp_path):
    events, out = write_json(tmp_path / "events.jsonl", simulated_events()), tmp_path / "bucket" / "new" / "pairs.tsv"
    assert job("pairs", events, "--out", out.as_uri()) == 0
    assert list(out.parent.iterdir()) == [out]
    lines = out.read_text().splitlines()
    assert lines == trainer("mine", "--events", events).decode().splitlines()
    for column in range(4, 8):  # each kind of evidence is there
        assert sum(line.split("\t")[column] != "0" for line in lines) > 3


def test_submitted_job_corrects_as_one_machine_does(spark, model, tmp_path):
    plain = [line.split("\t")[0] for line in (SAMPLE / "heldout.tsv").read_text().splitlines()[1:]] * 3
    plain += ["", "\ufeffhose", "tab\tinside", "дрель 😀", "wirless " * 200, "x" * 200_000]
    wanted = trainer("correct", "--model", model, stdin="\n".join(["", *plain, ""]).encode()).decode().split("\n")[1:-1]
    typo, mended = next((query, answer) for query, answer in zip(plain, wanted) if query != answer)
    cases = [*zip(plain, wanted, strict=True), (None, None), ("\n", "\n"), ("12\r\n34\r", "12\r\n34\r")]
    cases.append((typo + "\r\n", mended + "  "))
    random.Random(1).shuffle(cases)
    day = datetime.date(2024, 5, 1)
    table = spark.createDataFrame(
        [(i, day, query) for i, (query, _) in enumerate(cases)], "id int, day date, query string"
    )
    table.write.parquet(str(tmp_path / "in"))
    submit = [Path(sys.executable).with_name("spark-submit"), *(f"--conf={k}={v}" for k, v in LOCAL.items())]
    # As in cluster mode, the trainer's path means nothing where the job runs, and --files brings it.
    submit += ["--files", TRAINER]
    remote = f"/elsewhere/{Path(TRAINER).name}"
    flags = ["--trainer", remote, "--model", model, "--partitions", "3", "--out", tmp_path / "out"]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PYSPARK_DRIVER_PYTHON"] = sys.executable
    command = [*submit, HERE / "spellrank_spark.py", "correct", tmp_path / "in", *flags]
    subprocess.run(command, env=environment, cwd=tmp_path, check=True)
    found = sorted(tuple(row) for row in spark.read.parquet(str(tmp_path / "out")).collect())
    assert found == [(i, day, *case) for i, case in enumerate(cases)]


def test_a_failing_trainer_says_why(tmp_path):
    (tmp_path / "junk").write_text("not a model")
    corrector = spellrank_spark.Corrector([TRAINER, "correct", "--model", str(tmp_path / "junk")])
    with pytest.raises(spellrank_spark.JobError, match="not a Spellrank model"):
        corrector.correct([b"hose"] * 100_000)
    corrector.close()


def test_cluster_mode_says_how_files_travel(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(spellrank_spark, "in_cluster_mode", lambda _: True)
    log = write_json(tmp_path / "log.json", [{"query": "hose"}])
    assert job("correct", log, "--trainer", "build/absent", "--out", tmp_path / "out") == 1
    assert "spark-submit --files build/absent" in capsys.readouterr().err
    assert job("pairs", log, "--out", tmp_path / "pairs.tsv") == 1
    assert "would stay on the driver" in capsys.readouterr().err


def test_an_old_python_is_named():
    script = "import runpy, sys; sys.version_info = (3, 9, 0); runpy.run_path('spellrank_spark.py')"
    ended = subprocess.run([sys.executable, "-c", script], cwd=HERE, capture_output=True, text=True, check=False)
    assert ended.returncode == 1
    assert "needs Python 3.10" in ended.stderr


def test_mistakes_are_named(tmp_path, capsys):
    log = write_json(tmp_path / "log.json", [{"query": "hose", "correction": "", "visit": 1, "time": 1}])
    out = ["--out", tmp_path / "out"]
    for args, cause in [
        (["counts", tmp_path / "absent", *out], "does not exist"),
        (["counts", log, "--out", log], "already exists"),
        (["pairs", log, "--out", log], "already exists"),
        # The input is absent too, so --out is tried before any work.
        (["pairs", tmp_path / "absent", "--out", "nosuch://bucket/pairs.tsv"], "cannot be written"),
        (["pairs", tmp_path / "absent", "--out", log / "pairs.tsv"], "cannot be written"),
        (["counts", log, "--query-column", "q", *out], "`q`"),
        (["counts", log, "--count-column", "query", *out], "no row"),
        (["counts", log, SAMPLE / "log.txt", *out], "json and text"),
        (["pairs", log, *out], "no pair"),
        (["correct", log, "--trainer", TRAINER, *out], "--correction-column"),
        (["correct", log, "--trainer", "absent", "--correction-column", "c", *out], "absent: no such file"),
    ]:
        assert job(*args) == 1
        assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
