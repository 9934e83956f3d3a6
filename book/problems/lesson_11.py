"""Choices for lesson 11. See "Writing a choice" in book/reference/problems.md."""

import numpy as np
from scipy.integrate import odeint

from limsim.site._classroom._quiz import Choice, Graph

SETTING = (
    "Two invented ants, A and B, live in trees, with one colony in each tree. Fires kill colonies of both species equally often. "
    "Queens fly to trees at random, and a queen starts a colony if her tree is empty."
)
AXES = ("year", "trees held, in %")


def _shares(queens, deaths, start, years):
    """The % of the trees that the fighter and the colonizer hold. Rates are for 100 colonies in a year."""

    def growth(logs, year):
        fighter, colonizer = np.exp(logs) / 100
        return np.array([queens[0] * (1 - fighter) - deaths, queens[1] * (1 - fighter - colonizer) - deaths - queens[0] * fighter]) / 100

    return np.exp(odeint(growth, np.log(start), years)).T


def from_alone_to_together(pick):
    """course/space: From each ant alone to both together"""
    fighter, colonizer = "AB" if pick(0, 1) else "BA"
    deaths, slow, fast = pick(8, 12, 2), pick(30, 45, 5), pick(70, 80, 5)
    # The % of the trees that each leaves empty when alone. Above 100, it cannot replace its losses.
    empty = [(100 - slow, pick(5, 10, 5)), (100 - fast, 95 - fast), (100 - fast, 100 - slow), (pick(140, 180, 20), pick(20, 60, 10))][(0, 0, 1, 1, 2, 3)[pick(0, 5)]]
    queens, years = [100 * deaths / each for each in empty], np.arange(101)
    alone = {name: _shares([rate, 0], deaths, [15, 1], years)[0] for name, rate in zip((fighter, colonizer), queens, strict=True)}
    end = dict(zip((fighter, colonizer), _shares(queens, deaths, [15, 15], [0, 500, 1000])[:, -1], strict=True))
    ratio, needed = empty[0] / empty[1], 100 / empty[0]
    count = (
        f"Alone, a species settles where its queens find just enough empty trees to replace its losses. {fighter} leaves {empty[0]}% empty and {colonizer} leaves {empty[1]}%, so {colonizer} has {ratio:.3g} times as many queens as {fighter}. "
        f"Suppose that 100 colonies of {fighter} send out 100 queens in a certain time. In that time, 100 rare colonies of {colonizer} gain {empty[0] * ratio:.0f} trees. They lose {empty[0]} to fire, and {100 - empty[0]} to {fighter}."
    )
    if empty[0] > 100:
        answer, why = colonizer, f"{fighter} declines even when it is alone, because its queens cannot replace its losses to fire. Winning fights does not help, because its queens already succeed in an empty landscape, and they are still too few. {colonizer} can live alone, so it remains."
    elif ratio > needed:
        answer, why = "AB", f"{fighter} is not affected by {colonizer}, and it leaves most of the trees empty. {colonizer} is a far better colonizer, so it can live in those trees."
    elif ratio > 1:
        answer, why = fighter, f"{fighter} is not affected by {colonizer}, and it leaves few trees empty. {colonizer} is a better colonizer, but only slightly. That is not enough, because it loses trees to {fighter} as well as to fire."
    else:
        answer, why = fighter, f"There is no trade-off. {fighter} wins the fights, and it is also the better colonizer. It leaves fewer empty trees than {colonizer} needs to replace even its losses to fire."
    return Choice(
        f"{SETTING} If a queen of {fighter} lands on a tree that {colonizer} holds, she takes it. But {colonizer} can never take a tree from {fighter}. The graph shows what happens when each species is alone in a landscape. "
        "What will we find after a long time, if we put both species into that landscape?",
        options={
            fighter: (f"Only species {fighter} remains.", f"The winner of every fight does not always win the landscape. {why}"),
            colonizer: (f"Only species {colonizer} remains.", f"{colonizer} cannot take a tree from {fighter}, or keep it out of one. So {fighter} does just as well as it does alone, and the graph shows that it can live alone."),
            "AB": ("Both species remain.", f"Empty trees do not always allow coexistence. {why}"),
            "first": ("Only the species that arrives first remains.", f"Arriving first gives no lasting advantage. {fighter} can take any tree from {colonizer}, and fires keep emptying the trees of both."),
        },
        never="first",
        by_model="".join(name for name in "AB" if end[name] > 0.01),
        by_working=answer,
        working=f"{why} We can check this by counting. {count}" if empty[0] < 100 and ratio > 1 else why,
        graph=Graph(
            *AXES,
            lines={f"{name} alone": (years, alone[name]) for name in "AB"},
            xlim=(0, 100),
            ylim=(0, 100),
            alt="Two curves start at 15% of the trees. " + " ".join(f"{name} alone holds {alone[name][20]:.0f}% in year 20, {alone[name][80]:.0f}% in year 80, and {alone[name][100]:.0f}% in year 100." for name in "AB"),
        ),
    )


def what_changed_in_the_landscape(pick):
    """course/space: What changed in the landscape?"""
    fighter, colonizer = "AB" if pick(0, 1) else "BA"
    queens, deaths, cause = (pick(20, 30, 5), pick(90, 150, 10)), pick(10, 16), ("rarer", "more", "queens")[pick(0, 2)]
    empty = deaths / queens[0]
    before = 100 * np.array([1 - empty, empty - queens[0] / queens[1]])
    if min(before) < 20 or abs(before[0] - before[1]) < 6:
        return None
    new_queens = (queens[0], queens[1] * (0.5 if cause == "queens" else 1))
    years = np.arange(0, 120.5, 0.5)
    after = _shares(new_queens, deaths * {"rarer": 0.5, "more": 1.4, "queens": 1}[cause], before, years)
    if abs(after[1, -1] - before[1]) < 10:  # too small to read
        return None
    shares = {name: np.append(start, rest) for name, start, rest in zip((fighter, colonizer), before, after, strict=True)}
    moved = int(np.sign(round(after[0, -1] - before[0])))
    roles = f"The two coexist, so the species with fewer queens, {fighter}, must be the one that wins the fights."
    seen = f"But the share of {fighter} {('stayed the same', 'rose', 'fell')[moved]}."
    return Choice(
        f"{SETTING} One species can also take trees from the other, and never loses a tree to it. They have coexisted for a long time. "
        f"In those years, a colony of {colonizer} sent out several times as many queens as a colony of {fighter}. In year 30, one thing happened. Which explanation fits the graph?",
        options={
            "rarer": ("From then on, fires were less frequent.", f"{roles} Fewer fires would let {fighter} spread, and leave fewer empty trees for {colonizer}. {seen}"),
            "more": ("From then on, fires were more frequent.", f"{roles} More fires could only lower its share. {seen}"),
            "queens": (f"From then on, {colonizer} sent out fewer queens.", f"{roles} So {fighter} is not affected by {colonizer}, and its share would not change. {seen}"),
            "once": ("One great fire killed half of all the colonies.", "Both shares would drop at once, and then return to their old levels. A single fire does not change the yearly gains and losses that set those levels."),
        },
        never="once",
        by_model={1: "rarer", -1: "more", 0: "queens"}[moved],
        by_working=cause,
        working=f"{roles} Its share depends only on its own queens and on fire. " + {
            "rarer": f"Its share rose, so fires became less frequent. {colonizer} declined, because it found fewer empty trees and lost more trees to {fighter}.",
            "more": f"Its share fell, so fires became more frequent. {colonizer} gained, although fire kills its colonies too, because it found more empty trees and lost fewer trees to {fighter}.",
            "queens": f"Its share stayed the same, so the fires did not change. Only {colonizer} declined, which fits a fall in its queens.",
        }[cause],
        graph=Graph(
            *AXES,
            lines={f"species {name}": (np.append(0, years + 30), shares[name]) for name in "AB"},
            xlim=(0, 150),
            ylim=(0, 100),
            alt="Two curves, which are level until year 30, and have no sudden jump. " + " ".join(f"{name} holds {shares[name][0]:.0f}% of the trees until year 30, {shares[name][81]:.0f}% in year 70, and {shares[name][-1]:.0f}% in year 150." for name in "AB"),
        ),
    )
