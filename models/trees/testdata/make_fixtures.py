"""Fits small models with the real libraries and records their raw scores.

    python make_fixtures.py FOLDER [--scale N]

Run it once with XGBoost 3 and LightGBM 4, and once with XGBoost 2.1, which can still write the old
binary format. Each run writes its models and one NAME.scores.json for each library. That file maps
a model's file name to its rows (null is a missing value), their scores and the total gains.
Models whose names start with "refused" are of kinds that the reader must turn down.
"""

import argparse
import importlib
import importlib.util
import json
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Record = dict[str, Any]

NAMES = ["distance", "frequency", "same sound", "context", "length"]
GROUP = 6
PROBES = 30


def training_data(groups: int, seed: int) -> tuple[Floats, Floats]:
    """Returns rows with gaps, zeros and ties, and labels with one winner in each group."""
    random = np.random.default_rng(seed)
    rows = random.normal(size=(groups * GROUP, len(NAMES))).astype(np.float32)
    rows[:, 0] = random.integers(0, 4, len(rows))
    rows[random.random(len(rows)) < 0.4, 2] = 0
    merit = rows[:, 1] - rows[:, 0] + rows[:, 2] * rows[:, 3] + (rows[:, 2] == 0) + np.sin(3 * rows[:, 4])
    for column, effect in ((1, 1.0), (3, -1.0)):
        gaps = random.random(len(rows)) < 0.2
        rows[gaps, column] = np.nan
        merit[gaps] += effect
    by_group = (merit + random.normal(size=len(rows))).reshape(groups, GROUP)
    return rows, (by_group == by_group.max(axis=1, keepdims=True)).ravel().astype(np.float32)


def probe_rows(splits: list[tuple[int, float]], count: int) -> Floats:
    """Returns rows whose values lie on thresholds, one float32 beside them, at zero or are missing."""
    random = np.random.default_rng(3)
    rows = np.zeros((count, len(NAMES)), dtype=np.float32)
    rows[1] = np.nan
    rows[2], rows[3] = 1e-35, -1e-35
    for feature in range(len(NAMES)):
        thresholds = [t for f, t in splits if f == feature and abs(t) < 1e30] or [1.0]
        for row in rows[4:]:
            at = np.float32(random.choice(thresholds))
            beside = np.nextafter(at, np.array([-np.inf, np.inf], dtype=np.float32))
            row[feature] = random.choice([at, at, at, *beside, *beside, np.nan, -0.0])
    return rows


def record(rows: Floats, scores: Floats, gains: list[float]) -> Record:
    """Returns what the Go tests compare with, each float32 in its shortest spelling."""
    return {
        "rows": [None if np.isnan(x) else float(str(x)) for x in rows.ravel()],
        "scores": [round(float(x), 8) for x in scores],
        "gains": [float(f"{x:.7g}") for x in gains],
    }


def xgboost_record(xgb: Any, booster: Any, count: int) -> Record:
    """Scores probe rows with the trees up to the best iteration."""
    end = int(booster.attr("best_iteration") or booster.num_boosted_rounds() - 1) + 1
    names = booster.feature_names or [f"f{i}" for i in range(len(NAMES))]
    splits, gains = [], [0.0] * len(NAMES)
    nodes = [json.loads(tree) for tree in booster[:end].get_dump(dump_format="json", with_stats=True)]
    while nodes:
        node = nodes.pop()
        if "children" in node:
            splits.append((names.index(node["split"]), node["split_condition"]))
            gains[splits[-1][0]] += max(node["gain"], 0)
            nodes += node["children"]
    rows = probe_rows(splits, count)
    matrix = xgb.DMatrix(rows, feature_names=booster.feature_names)
    return record(rows, booster.predict(matrix, output_margin=True, iteration_range=(0, end)), gains)


def xgboost_models(folder: Path, scale: int) -> None:
    """Writes XGBoost's models, each in the formats that add something to the tests."""
    xgb = importlib.import_module("xgboost")
    prefix = "xgboost" + xgb.__version__.split(".")[0]
    old = [] if prefix >= "xgboost3" else ["bin"]
    rows, labels = training_data(100 * scale, 1)
    records: dict[str, Record] = {}

    def matrix(data: Floats, label: Floats, names: list[str] | None) -> Any:
        return xgb.DMatrix(data, label, group=[GROUP] * (len(data) // GROUP), feature_names=names)

    def save(booster: Any, name: str, formats: list[str]) -> None:
        for suffix in formats:
            path = folder / f"{prefix}-{name}.{suffix}"
            path.write_bytes(booster.save_raw("deprecated" if suffix == "bin" else suffix))
            if not name.startswith("refused"):
                records[path.name] = xgboost_record(xgb, booster, PROBES * scale)

    def fit(params: Record, rounds: int = 3, names: list[str] | None = None, **options: Any) -> Any:
        settings = {"objective": "rank:ndcg", "max_depth": 3 if scale == 1 else 6, "nthread": 1, "verbosity": 0}
        return xgb.train(settings | params, matrix(rows, labels, names), rounds * scale, **options)

    save(fit({}, 4, NAMES), "rank", ["json", "ubj", *old])
    save(fit({"booster": "dart", "rate_drop": 0.5, "one_drop": 1}), "dart", ["json", *old])
    save(fit({"objective": "binary:logistic", "base_score": 0.2}, 2), "logistic", ["ubj", *old])
    save(fit({"objective": "reg:squarederror", "tree_method": "exact", "gamma": 2}, 2), "pruned", ["json", *old])
    # Judged on opposite labels, the model is best after its first round and is saved with more.
    opposite = [(matrix(rows, 1 - labels, None), "held")]
    forest = {"objective": "count:poisson", "num_parallel_tree": 2, "subsample": 0.7, "max_depth": 2}
    stopped = fit(forest | {"eval_metric": "mae"}, evals=opposite, early_stopping_rounds=1, verbose_eval=False)
    stopped = fit(forest, 1, xgb_model=stopped)
    assert int(stopped.attr("best_iteration")) + 1 < stopped.num_boosted_rounds()
    save(stopped, "stopped", ["json", *old])
    if scale > 1:
        for objective in ("binary:logitraw", "binary:hinge", "reg:logistic", "reg:tweedie", "rank:map"):
            save(fit({"objective": objective, "base_score": 0.3}, 1), objective.replace(":", "-"), ["json", *old])

    stump = {"max_depth": 1, "nthread": 1}
    save(xgb.train({"booster": "gblinear"}, xgb.DMatrix(rows, labels), 1), "refused-gblinear", ["json", *old])
    classes = xgb.train(stump | {"objective": "multi:softprob", "num_class": 2}, xgb.DMatrix(rows, labels), 1)
    save(classes, "refused-multi-class", ["json", *old])
    save(xgb.train(stump, xgb.DMatrix(rows, np.c_[labels, labels]), 1), "refused-multi-target", ["json", *old])
    kinds = xgb.DMatrix(rows, rows[:, 0] == 2, feature_types=list("cqqqq"), enable_categorical=True)
    save(xgb.train(stump, kinds, 1), "refused-categorical", ["json"])
    write_records(folder / f"{prefix}.scores.json", records)


def lightgbm_models(folder: Path, scale: int) -> None:
    """Writes LightGBM's models."""
    lgb = importlib.import_module("lightgbm")
    prefix = "lightgbm" + lgb.__version__.split(".")[0]
    rows, labels = training_data(100 * scale, 1)
    records: dict[str, Record] = {}

    def fit(name: str, params: Record, label: Floats = labels, rounds: int = 3, **options: Any) -> None:
        settings = {"objective": "lambdarank", "num_leaves": 8 if scale == 1 else 40, "num_threads": 1, "verbose": -1}
        data = lgb.Dataset(rows, label, group=[GROUP] * (len(rows) // GROUP), **options)
        booster = lgb.train(settings | params, data, rounds * scale)
        text = booster.model_to_string()
        path = folder / f"{prefix}-{name}.txt"
        # Only the first fixture keeps the long list of settings that follows the trees.
        path.write_text(text.split("\nparameters:")[0] if records else text, encoding="utf-8")
        if name.startswith("refused"):
            return
        splits = []
        nodes = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
        while nodes:
            node = nodes.pop()
            if "threshold" in node:
                splits.append((node["split_feature"], node["threshold"]))
                nodes += [node["left_child"], node["right_child"]]
        probes = probe_rows(splits, PROBES * scale)
        records[path.name] = record(probes, booster.predict(probes, raw_score=True), booster.feature_importance("gain"))

    fit("rank", {}, feature_name=NAMES)
    fit("zero-as-missing", {"zero_as_missing": True, "num_leaves": 16})
    fit("no-missing", {"use_missing": False, "objective": "binary"})
    fit("deep", {"objective": "regression", "num_leaves": 90, "min_data_in_leaf": 1}, rounds=2)
    fit("forest", {"boosting": "rf", "objective": "regression", "bagging_fraction": 0.5, "bagging_freq": 1})
    fit("constant", {"objective": "regression", "min_gain_to_split": 1e9})
    small = {"objective": "regression", "num_leaves": 2}
    fit("refused-linear", small | {"linear_tree": True}, rounds=2)
    fit("refused-multi-class", small | {"objective": "multiclass", "num_class": 2}, rounds=1)
    fit("refused-categorical", small, (rows[:, 0] == 2).astype(np.float32), 1, categorical_feature=[0])
    write_records(folder / f"{prefix}.scores.json", records)


def write_records(path: Path, records: dict[str, Record]) -> None:
    """Writes JSON with a line for each model."""
    lines = [f"{json.dumps(name)}:{json.dumps(value, separators=(',', ':'))}" for name, value in records.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def main() -> None:
    """Writes the fixtures of each library that is installed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=int, default=1, help="multiplies the rows, rounds and probes")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    xgboost_models(arguments.folder, arguments.scale)
    if importlib.util.find_spec("lightgbm"):
        lightgbm_models(arguments.folder, arguments.scale)


if __name__ == "__main__":
    main()
