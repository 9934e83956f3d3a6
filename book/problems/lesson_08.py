"""Choices for lesson 8. See "Writing a choice" in book/reference/problems.md."""

import random

import numpy as np
from scipy.linalg import solve_banded

from limsim.site._classroom._quiz import Choice, Graph


def _exact(size, seeds=lambda share: 1):
    """From each number of figs: their chance of winning, and the mean generations until a species is lost.

    ``seeds`` gives a fig's seeds divided by a palm's, at each share of figs.
    """
    share = np.arange(1, size) / size
    fig_seed = share * seeds(share) / (share * seeds(share) + 1 - share)
    up, down = (1 - share) * fig_seed, share * (1 - fig_seed)
    bands = [np.roll(-up, 1), up + down, np.roll(-down, -1)]
    wins, deaths = (solve_banded((1, 1), bands, each) for each in (up * (share == share[-1]), np.ones(size - 1)))
    return np.r_[0, wins, 1], np.r_[0, deaths / size, 0]


def _drift(size, percent, generations, chance):
    """The figs' share in the Moran model, in per cent, four times in each generation."""
    figs = size * percent // 100
    history = [figs]
    for _ in range(4 * generations):
        for _ in range(size // 4):
            figs += (chance() * size < figs) - (chance() * size < figs)
        history.append(figs)
    return 100 * np.array(history) / size


def who_won_the_forests(pick):
    """course/drift: Is it only drift?"""
    size, strength, kind = pick(20, 80, 10), pick(2, 3, 0.5), ("neutral", "stronger", "rare", "common")[pick(0, 3)]
    favoured, step = pick(0, 1) * 2 - 1, pick(10, 20, 10)
    seeds = {
        "neutral": lambda share: 1,
        "stronger": lambda share: np.exp(favoured * strength / size),
        "rare": lambda share: np.exp(8 * strength * (0.5 - share) / size),
        "common": lambda share: np.exp(8 * strength * (share - 0.5) / size),
    }[kind]
    wins = 100 * _exact(size, seeds)[0]
    starts = np.arange(step, 100, step)
    low, high = (round(wins[size * start // 100]) for start in (20, 80))
    seen = f"The figs won {low}% of the runs from a start of 20%, and {high}% from a start of 80%."
    answer, why = {
        (0, 0): ("neutral", "That is just what drift gives, with no advantage for either species."),
        (1, 1): ("stronger", "So the figs do better than drift allows, whether they start rare or common."),
        (-1, -1): ("stronger", "So the palms do better than drift allows, whether they start rare or common."),
        (1, -1): ("rare", "So whichever species starts rare does better than drift allows. In so small a forest, chance still removes one species in the end."),
        (-1, 1): ("common", "So whichever species starts common does even better than drift allows."),
    }[np.sign(low - 20), np.sign(high - 80)]
    return Choice(
        f"A computer model follows a forest of {size} trees, of two invented species: figs and palms. Each tree has the same chance of dying, and each gap is filled by a seed chosen at random. "
        "No seeds arrive from outside. We run the model very many times from each start, until only one species is left. "
        "The dots show how often that species was the fig. Which rule for making seeds fits these results?",
        options={
            "neutral": ("Every tree makes the same number of seeds, whatever its species.", f"The loss of a species does not show that the species are neutral. If they were, the chance of winning would equal the share at the start. {seen}"),
            "stronger": ("Trees of one species always make more seeds than trees of the other.", f"Then one species would win more often than its share at the start, both when it starts rare and when it starts common. {seen}"),
            "rare": ("Trees of whichever species is rarer make more seeds each.", f"A rare species sometimes wins by drift alone. With an advantage, a species that starts at 20% would win more than 20% of the runs, whichever species it is. {seen}"),
            "common": ("Trees of whichever species is more common make more seeds each.", f"A common species usually wins by drift alone. With an advantage, a species that starts at 80% would win more than 80% of the runs, whichever species it is. {seen}"),
        },
        by_model=kind,
        by_working=answer,
        working=f"Under drift alone, a species' chance of winning equals its share at the start. {seen} {why}",
        graph=Graph(
            "figs at the start, % of the trees",
            "% of runs won by the figs",
            lines={"equal percentages": ([0, 100], [0, 100])},
            dots={"results": (starts, wins[size * starts // 100])},
            xlim=(0, 100),
            ylim=(0, 100),
            alt="A diagonal line marks where the two percentages are equal. Dots show that the figs won "
            + ", ".join(f"{wins[size * start // 100]:.0f}% of the runs from a start of {start}%" for start in starts)
            + ".",
        ),
    )


def predict_two_forests(pick):
    """course/drift: Predict the future of two forests"""
    small, large = "XY" if pick(0, 1) else "YX"
    sizes, starts = {small: 80, large: 2000}, {small: pick(25, 75, 5), large: pick(25, 75, 5)}
    chance = random.Random(pick(1, 10**6)).random
    shares = {small: _drift(sizes[small], starts[small], 10, chance)}
    # The small forest moves towards the large one, and may pass it. So neither the start nor the trend gives the answer.
    before, after = starts[small] - starts[large], shares[small][-1] - starts[large]
    if (before - after) * np.sign(before) < 12 or abs(after) < 15 or not 15 < min(shares[small]) < max(shares[small]) < 85:
        return None
    shares[large] = _drift(sizes[large], starts[large], 10, chance)
    now = {name: round(shares[name][-1]) for name in "XY"}
    jumps = {name: np.mean(abs(np.diff(shares[name][::4]))) for name in "XY"}
    if abs(now["X"] - now["Y"]) < 12 or max(jumps.values()) < 3 * min(jumps.values()) or not 20 <= now[large] <= 80:
        return None
    future = {name: [each[round(sizes[name] * shares[name][-1] / 100)] for each in _exact(sizes[name])] for name in "XY"}
    leader, smooth = max(now, key=now.get), min(jumps, key=jumps.get)
    winning = f"A neutral species' chance of winning equals its share now: about {now['X']}% in X, and {now['Y']}% in Y. Its past, and the size of the forest, make no difference to that chance."
    lasting = f"The share changes much more slowly in {smooth}, so that is the large forest, where chance gains and losses nearly cancel. The time to extinction is proportional to the size of the forest."
    return Choice(
        "Two forests, X and Y, contain the same two neutral species, figs and palms. No seeds arrive from outside. One forest has 25 times as many trees as the other. "
        "The graph shows the last ten generations. Think about the future. In which forest are the figs more likely to be the last species left? "
        "And in which should we expect the two species to stay together for more generations?",
        options={
            (wins, lasts): (f"The figs are more likely to win in {wins}. The species should stay together longer in {lasts}.", " ".join([winning] * (wins != leader) + [lasting] * (lasts != smooth)) or winning)
            for wins in "XY"
            for lasts in "XY"
        },
        by_model=tuple(max("XY", key=lambda name, each=each: future[name][each]) for each in (0, 1)),
        by_working=(leader, smooth),
        working=f"{winning} {lasting}",
        graph=Graph(
            "generations (10 is now)",
            "figs, % of the trees",
            lines={f"forest {name}": (np.arange(41) / 4, shares[name]) for name in "XY"},
            xlim=(0, 10),
            ylim=(0, 100),
            alt="Two lines show the share of figs in each generation, ending with the present one. "
            + " ".join(f"In {name}, the percentages are {', '.join(f'{each:.0f}' for each in shares[name][::4])}." for name in "XY"),
        ),
    )
