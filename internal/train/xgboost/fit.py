"""Fits LambdaMART for the Go package beside this file, which embeds it.

Its commands:

    check                              exits with 0 if a fit can run
    fit FOLDER FEATURES ROUNDS SEED    reads the arrays train.* and held.*, and writes model.ubj
"""

from __future__ import annotations

import sys

# "python -c" searches the working directory first, where any xgboost.py would pass for the library.
sys.path = [entry for entry in sys.path if entry]

try:
    from pathlib import Path
    from typing import Any

    import numpy as np
    import xgboost as xgb
    from numpy.typing import NDArray
except ImportError as missing:
    sys.exit(str(missing))

OLDEST = (2, 1)
VERSION = tuple(int(part) for part in xgb.__version__.split(".")[:2])

# The fit stops after so many rounds without a lower held-out loss.
PATIENCE = 30
BINS = 64
PARAMS: dict[str, Any] = {
    "objective": "rank:ndcg",
    "tree_method": "hist",
    "max_bin": BINS,
    "max_depth": 6,
    "eta": 0.1,
    "min_child_weight": 1,
    "subsample": 0.8,
    "colsample_bytree": 0.4,  # many features say much the same
    "lambda": 5,
    "base_score": 0,  # only differences within a group matter
    # Every pair in a group of up to 32 rows counts, and each group weighs about the same however many rows it has.
    "lambdarank_pair_method": "topk",
    "lambdarank_num_pair_per_sample": 32,
    "lambdarank_normalization": True,
}
if VERSION >= (3, 0):
    # Dividing gradients by the gap in score would bend the log odds. Older versions always do.
    PARAMS["lambdarank_score_normalization"] = False


class Part:
    """The groups to learn from, or those held out."""

    def __init__(self, folder: Path, name: str, features: int) -> None:
        self.rows = np.memmap(folder / f"{name}.rows", "<f4", mode="r").reshape(-1, features)
        self.labels = np.fromfile(folder / f"{name}.labels", "<i4")
        self.weights = np.fromfile(folder / f"{name}.weights", "<f4")
        self.sizes = np.fromfile(folder / f"{name}.sizes", "<i4")

    def matrix(self, bins_from: xgb.DMatrix | None = None) -> xgb.DMatrix:
        """Returns the rows in bins, without the full copy that a plain DMatrix makes."""
        matrix = xgb.QuantileDMatrix(self.rows, self.labels, ref=bins_from, max_bin=BINS)
        matrix.set_info(group=self.sizes, weight=self.weights)
        return matrix


class SoftmaxLoss:
    """The groups' mean of -log P(a right row), at the temperature that makes it least.

    The scores end up in such a softmax, and it moves more smoothly from round to round than NDCG.
    """

    # Bounds on 1/temperature, for groups that the scores separate perfectly or not at all.
    FLATTEST, SHARPEST = 1e-3, 1e3

    def __init__(self, part: Part) -> None:
        self.sizes = part.sizes
        self.right = np.flatnonzero(part.labels)
        starts = np.cumsum(part.sizes) - part.sizes
        self.right_sizes = np.add.reduceat(part.labels, starts).astype(np.int64)
        self.weights = part.weights / part.weights.sum(dtype=np.float64)
        self.sharpness = 1.0

    def __call__(self, scores: NDArray[np.float32]) -> float:
        """Returns the loss. Newton's method starts from the last temperature, so a step or two do."""
        for _ in range(30):
            everything = self.moments(scores, self.sizes)
            right = self.moments(scores[self.right], self.right_sizes)
            loss, slope, _ = (everything - right).tolist()
            step = -slope / max(float(everything[2]), 1e-12)
            sharpness = min(max(self.sharpness + step, self.sharpness / 2), self.sharpness * 2)
            sharpness = min(max(sharpness, self.FLATTEST), self.SHARPEST)
            if abs(sharpness - self.sharpness) < 1e-3 * self.sharpness:
                break
            self.sharpness = sharpness
        return float(loss)

    def moments(self, scores: NDArray[np.float32], sizes: NDArray[Any]) -> NDArray[np.float64]:
        """Returns the mean log-sum-exp of the groups, and its two derivatives by the sharpness."""
        starts = np.cumsum(sizes) - sizes
        top = np.maximum.reduceat(scores, starts).astype(np.float64)
        gaps = scores - np.repeat(top, sizes)
        odds = np.exp(self.sharpness * gaps)
        total = np.add.reduceat(odds, starts)
        mean = np.add.reduceat(odds * gaps, starts) / total
        variance = np.add.reduceat(odds * gaps * gaps, starts) / total - mean * mean
        by_group = (self.sharpness * top + np.log(total), top + mean, variance)
        return np.array([(self.weights * values).sum() for values in by_group])


def fit(folder: Path, features: int, most_rounds: int, seed: int) -> None:
    """Boosts until the held-out loss stops falling, and saves the trees up to its lowest point."""
    train = Part(folder, "train", features).matrix()
    matrices, loss = [train], None
    if (folder / "held.sizes").stat().st_size:
        held = Part(folder, "held", features)
        matrices.append(held.matrix(train))
        loss = SoftmaxLoss(held)
        del held

    booster = xgb.Booster(PARAMS | {"seed": seed}, matrices)
    best_rounds, best_loss = 0, float("inf")
    for rounds in range(1, most_rounds + 1):
        booster.update(train, rounds - 1)
        if loss is None:
            best_rounds = rounds
            continue
        current = loss(booster.predict(matrices[1], output_margin=True))
        if current < best_loss:
            best_rounds, best_loss = rounds, current
        elif rounds - best_rounds >= PATIENCE:
            break
    booster[:best_rounds].save_model(folder / "model.ubj")


def main() -> None:
    """Runs the command that the arguments name."""
    if VERSION < OLDEST:
        sys.exit(f"XGBoost {xgb.__version__} is too old")
    if sys.argv[1] == "fit":
        try:
            fit(Path(sys.argv[2]), *map(int, sys.argv[3:]))
        except xgb.core.XGBoostError as error:
            sys.exit(str(error).split("Stack trace:")[0])


if __name__ == "__main__":
    main()
