"""Choices for lesson 2. See "Writing a choice" in book/reference/problems.md."""

import numpy as np
from scipy.integrate import odeint

from limsim.site._classroom._quiz import Choice, Graph

NUTRIENTS = ("silicate", "phosphate")


def _flask(mu, H, contents, supply, D, start):
    """The cells and the nutrients at the end of a run. ``H`` and ``contents`` have a row for each species."""
    mu, H, contents, supply = map(np.array, (mu, H, contents, supply))

    def change(state, day):
        N, R = np.exp(state[: len(mu)]), np.maximum(state[len(mu) :], 0)
        division = mu * np.min(R / (H + R), axis=1)
        return np.append(division - D, D * (supply - R) - (division * N) @ contents)

    end = odeint(change, np.append(np.log(start), supply), [0, 1000], mxstep=9999)[-1]
    return np.exp(end[: len(mu)]), end[len(mu) :]


def _survivors(*settings):
    return "".join(name for name, cells in zip("AB", _flask(*settings)[0], strict=True) if cells > 1e-3)


def _trade_off(pick):
    """Each species' two break-even levels, and its cells. With μ = 2D, as below, H equals R*."""
    low, high = (pick(4, 12, 4), pick(4, 12, 4)), (pick(20, 28, 4), pick(20, 28, 4))
    needs, contents = [(high[0], low[1]), (low[0], high[1])], [(2, 1), (1, 2)]
    return (needs, contents) if pick(0, 1) else (needs[::-1], contents[::-1])


def _isoclines(needs, more="", **points):
    return Graph(
        *(f"{each} in the water" for each in NUTRIENTS),
        lines={f"{name}'s isocline": ([x, x, 50], [50, y, y]) for name, (x, y) in zip("AB", needs, strict=True)},
        points=points,
        xlim=(0, 50),
        ylim=(0, 50),
        alt="Two L-shaped lines, each with one arm that goes up and one that goes to the right. Silicate is along the bottom, and phosphate is up the side. "
        + " ".join(f"The corner of {name}'s line is at {x} units of silicate and {y} of phosphate." for name, (x, y) in zip("AB", needs, strict=True))
        + more,
    )


def read_the_division_rates(pick):
    """textbook/exclusion: Read the division rates"""
    species = [(pick(1.8, 2.2, 0.2), pick(30, 50, 10)), (pick(0.8, 1, 0.1), pick(4, 12, 2))]
    mu, H = zip(*(species if pick(0, 1) else species[::-1]), strict=True)
    D, S, leader = pick(0.45, 0.85, 0.05), pick(5, 55, 5), "AB"[pick(0, 1)]
    if min(mu) < D + 0.14 or min(abs(np.multiply(mu, S) / np.add(H, S) - D)) < 0.06:  # too close to read
        return None
    needs = {name: half * D / (top - D) for name, top, half in zip("AB", mu, H, strict=True)}
    low, high = sorted(needs, key=needs.get)
    if not needs[low] + 5 < needs[high] < 55 or min(abs(S - need) for need in needs.values()) < 4:
        return None
    R = np.linspace(0, 60, 121)
    curves = {name: top * R / (half + R) for name, top, half in zip("AB", mu, H, strict=True)}

    def why_not(name):
        if needs[low] > S:
            return f"At the supply of {S}, the curve of {name} is below the dilution rate. So {name} cannot live even alone."
        return f"{low} takes the silicate down to about {needs[low]:.0f}, and at that level {high} divides more slowly than it is washed out. A head start or fast division in rich water does not help."

    return Choice(
        "Two invented diatoms, A and B, compete only for silicate in a chemostat. The graph shows their division rates, the dilution rate, "
        f"and the level of silicate in the supply. At the start, {leader} has ten times as many cells as the other species. What will we find after a long time?",
        options={
            "A": ("Species A remains, but B does not.", why_not("A")),
            "B": ("Species B remains, but A does not.", why_not("B")),
            "": ("Neither A nor B remains.", f"At the supply of {S}, the curve of {low} is above the dilution rate. So {low} can replace its losses."),
            "AB": ("Both A and B remain.", "The silicate would have to stay at two different break-even levels at once."),
        },
        never="AB",
        by_model=_survivors(mu, np.c_[list(H)], [[1], [1]], [S], D, [1, 0.1] if leader == "A" else [0.1, 1]),
        by_working=low if needs[low] < S else "",
        working=f"Each species' break-even level, R*, is where its curve meets the dilution rate: about {needs['A']:.0f} for A, and {needs['B']:.0f} for B. "
        + (f"The supply of {S} is above the lower level, so {low} can live there. By the R* rule it wins, whichever species starts ahead." if needs[low] < S
           else f"The supply of {S} is below both levels, so both species are washed out."),
        graph=Graph(
            "silicate in the water, R",
            "division rate, per day",
            lines={"species A": (R, curves["A"]), "species B": (R, curves["B"]), "dilution rate": ([0, 60], [D, D]), "supply": ([S, S], [0, 1.5])},
            xlim=(0, 60),
            ylim=(0, 1.5),
            alt=f"Two curves of division rate rise from zero as the silicate rises. A level line marks the dilution rate of {D}, and an upright line marks the supply of {S}. "
            + " ".join(f"The curve of {name} passes {D} at a silicate level of about {needs[name]:.0f}, and reaches {curves[name][-1]:.1f} at a level of 60." for name in "AB"),
        ),
    )


def read_the_water(pick):
    """textbook/exclusion: The water that a resident leaves"""
    (needs, contents), resident, limit = _trade_off(pick), pick(0, 1), pick(0, 1)
    water = list(needs[resident])
    water[1 - limit] += pick(6, 30, 2)
    if max(water) > 44 or min(abs(np.subtract(water, needs[1 - resident]))) < 4:
        return None
    supply = np.add(water, 10 * np.array(contents[resident]))  # the water, and what is in 10 cells
    left = _flask([1], [needs[resident]], [contents[resident]], supply, 0.5, [1])[1]
    own, other = (left / (np.add(needs[each], left)) for each in (resident, 1 - resident))  # division rates
    us, them = "AB"[resident], "AB"[1 - resident]
    short = [name for name, has, need in zip(NUTRIENTS, water, needs[1 - resident], strict=True) if has < need]
    limited = f"W is on the {('upright', 'level')[limit]} arm of {us}'s isocline. There the {NUTRIENTS[limit]} is at {us}'s break-even level, and there is spare {NUTRIENTS[1 - limit]}."
    invades = f"{them} needs {needs[1 - resident][0]} units of silicate and {needs[1 - resident][1]} of phosphate. " + (
        f"W has too little {short[0]} for it, and the other nutrient cannot replace that." if short else "W has more than enough of both."
    )
    return Choice(
        f"Two invented diatoms, A and B, need both silicate and phosphate. The graph shows their zero-growth isoclines. {us} has settled alone in a chemostat, "
        f"and the point W shows what is left in the water. We now add a few cells of {them}. Which nutrient limits {us}, and what do the new cells do?",
        options={
            (nutrient, grows): (f"{us} is limited by {NUTRIENTS[nutrient]}, and {them} {'increases' if grows else 'decreases'}.", limited if nutrient != limit else invades)
            for nutrient in (0, 1)
            for grows in (True, False)
        },
        by_model=(own.argmin(), other.min() > 0.5),
        by_working=(limit, not short),
        working=f"{limited} {invades}",
        graph=_isoclines(needs, f" The point W is at {water[0]} units of silicate and {water[1]} of phosphate.", W=tuple(np.round(left, 3))),
    )


def change_the_supply(pick):
    """textbook/exclusion: Predict the effect of fertilizer"""
    needs, contents = _trade_off(pick)
    small = pick(2, 4)
    large = small * pick(4, 5)
    factors = [(small, small), (large, large), (large, small), (small, large)][pick(0, 3)]
    before, after = (_survivors([1, 1], needs, contents, np.multiply(80, by), 0.5, [1, 1]) for by in ((1, 1), factors))
    if before != "AB":
        return None
    scarce = int(factors[1] < factors[0])
    winner, loser = "AB" if needs[0][scarce] < needs[1][scarce] else "BA"
    if factors[0] == factors[1]:
        answer, why = "AB", "The ratio in the supply is still between the ratios in the two kinds of cell. So each species is still limited by a different nutrient, and more of both nutrients only makes more cells."
    else:
        answer, why = winner, (
            f"The supply now has far more {NUTRIENTS[1 - scarce]} for each unit of {NUTRIENTS[scarce]} than either kind of cell has, so {NUTRIENTS[scarce]} limits both species. "
            f"The graph shows that {winner} has the lower break-even level for {NUTRIENTS[scarce]}. By the R* rule, it excludes {loser}."
        )
    return Choice(
        "Two invented diatoms, A and B, coexist in a chemostat. The graph shows their zero-growth isoclines. The cells of one species contain twice as much silicate as phosphate, "
        "and the cells of the other contain twice as much phosphate as silicate. The supply has plenty of both nutrients, in equal amounts. "
        f"Now we multiply the supply of silicate by {factors[0]}, and the supply of phosphate by {factors[1]}. What will we find after a long time?",
        options={
            name: (text, "One species wins only if the same nutrient limits both. Here the ratio in the supply has not changed, so each is still limited by a different nutrient." if answer == "AB" else wrong)
            for name, text, wrong in [
                *((each, f"Only species {each} remains.", f"The nutrient that now limits both species is {NUTRIENTS[scarce]}, and {each} needs more of it in the water. Its advantage with {NUTRIENTS[1 - scarce]} no longer helps.") for each in "AB"),
                ("AB", "Both species remain.", f"More food does not always keep both species. The ratio in the supply has changed so much that {NUTRIENTS[scarce]} now limits both."),
            ]
        },
        by_model=after,
        by_working=answer,
        working=why,
        graph=_isoclines(needs),
    )
