"""Fits the trees of the general ranker, for the Go program beside this file, which embeds it.

It reads three files of a folder: "names" has the features, "rows" their values as float32, and "groups" a line for each
row, with its group, fold, weight, share of passed typos, and whether it is right. A group is the edits of one word.
It writes "treesN" without each fold N, and then one more with all.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import lightgbm as lgb
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

ROUNDS = 400
PARAMS = {
    "learning_rate": 0.09,
    "num_leaves": 40,
    "max_depth": 6,
    "min_data_in_leaf": 20,
    "min_sum_hessian_in_leaf": 1.0,
    "lambda_l2": 10,
    "feature_fraction": 0.25,
    "max_bin": 63,
    "max_delta_step": 2,
    "use_missing": False,
    "force_col_wise": True,
    "deterministic": True,
    "verbosity": -1,
}


@dataclass
class Groups:
    """Rows of features, and for each what the loss needs."""

    rows: NDArray[np.float32]
    number: NDArray[np.int64]
    fold: Floats
    weight: Floats
    passed: Floats
    right: Floats

    def only(self, kept: NDArray[np.bool_]) -> Groups:
        """Returns some of the rows."""
        number = np.unique(self.number[kept], return_inverse=True)[1]
        return Groups(self.rows[kept], number, self.fold[kept], self.weight[kept], self.passed[kept], self.right[kept])

    def total(self, values: Floats) -> Floats:
        """Returns for each row the sum over its group."""
        return np.bincount(self.number, values).astype(np.float64)[self.number]

    def slopes(self, scores: Floats, _: Any = None) -> tuple[Floats, Floats]:
        """Returns two derivatives of -log P(label), under a softmax in which leaving the word scores 0."""
        odds = np.exp(np.clip(scores, -30, 30))
        everything, wanted = 1 + self.total(odds), self.total(odds * self.right)
        probability = odds / everything
        # A label that leaves the word counts only as far as it is likelier right than a passed typo.
        believed = (1 - self.passed) / (self.passed * everything + 1 - self.passed)
        slope = np.where(wanted > 0, probability - odds * self.right / np.maximum(wanted, 1e-300), believed * probability)
        return self.weight * slope, self.weight * np.maximum(probability * (1 - probability), 1e-6)

    def fit(self, names: list[str], rounds: int, **changes: float) -> lgb.Booster:
        """Returns trees whose score is the log odds of an edit."""
        params = PARAMS | {"objective": self.slopes} | changes
        return lgb.train(params, lgb.Dataset(self.rows, self.right, feature_name=names), rounds)

    def thinned(self, names: list[str]) -> Groups:
        """Returns the edits without most of the hopeless ones, which take time and teach little."""
        hopeless, kept_share = 0.004, 0.15
        scores = self.fit(names, 40, learning_rate=0.4).predict(self.rows, raw_score=True)
        odds = np.exp(np.asarray(scores, np.float64))
        drawn = np.random.default_rng(1).random(len(odds)) < kept_share
        return self.only((odds / (1 + self.total(odds)) > hopeless) | (self.right > 0) | drawn)


def main() -> None:
    """Fits the trees of each fold."""
    folder = Path(sys.argv[1])
    names = (folder / "names").read_text(encoding="utf-8").split()
    number, *columns = np.loadtxt(folder / "groups").T
    rows = np.fromfile(folder / "rows", "<f4").reshape(-1, len(names))
    groups = Groups(rows, number.astype(np.int64), *columns).thinned(names)
    print(f"fitting {len(groups.rows)} of {len(rows)} edits", flush=True)
    for fold in range(int(groups.fold.max()) + 2):
        groups.only(groups.fold != fold).fit(names, ROUNDS).save_model(folder / f"trees{fold}")


if __name__ == "__main__":
    main()
