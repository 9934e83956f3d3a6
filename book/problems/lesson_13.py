"""Choices for lesson 13. See "Writing a choice" in book/reference/problems.md."""

import numpy as np
from scipy.integrate import odeint

from limsim.site._classroom._quiz import Choice, Graph

SIZES = {1: "larger", -1: "smaller"}


def _capacity(beak, best, spread):
    return 200 * np.exp(-(((beak - best) / spread) ** 2) / 2)


def _alpha(distance):
    return np.exp(-(distance**2) / 4)


def _evolve(numbers, beaks, best, spread, years, is_second_held=False):
    """The lesson's model. Each row has the two species' numbers, and then their beaks."""

    def change(state, year):
        N, x = state[:2], state[2:]
        tried = x + np.array([[-0.5], [0], [0.5]])
        smaller, same, larger = _capacity(tried, best, spread) - _alpha(tried[..., None] - x) @ N
        return np.append(N * same / _capacity(x, best, spread), 1e-5 * N * (larger - smaller)) * ([1, 0, 1, 0] if is_second_held else 1)

    return odeint(change, [*numbers, *beaks], years, rtol=1e-5)


def find_the_competitor(pick):
    """textbook/displacement: Where is the competitor?"""
    best, spread, side, is_removal = pick(9, 14), pick(2.5, 3.5, 0.5), 2 * pick(0, 1) - 1, pick(0, 1)
    N1, N2, beak, other = _evolve([100, 100], [best, best + 2 * side], best, spread, [0, 1000])[-1]
    later = _evolve([N1, N2 * (0.5 if is_removal else 1.5)], [beak, other], best, spread, [0, 300], is_second_held=True)[-1, 2]
    pull = 1 if beak < best else -1
    moves = pull if is_removal else -pull
    where = (
        f"The food pulls A towards a {SIZES[pull]} beak, where the curve is higher. Yet A has stopped evolving, so an equal push must act the other way. "
        f"Competition pushes A away from B, so B has the {SIZES[pull]} beak."
    )
    then = f"With {'fewer' if is_removal else 'more'} competitors, the push is {'weaker' if is_removal else 'stronger'}, but the pull is the same. So A evolves a {SIZES[moves]} beak, {'towards B and the most plentiful seeds' if is_removal else 'away from B, although it has less food there'}."
    axis = np.linspace(best - 6, best + 6, 61)
    return Choice(
        "Two invented finches, A and B, compete for seeds on an island. Similar beaks compete the most, beaks are inherited, and both beaks have stopped evolving. The graph shows the carrying capacity for each beak. The dot marks the beak of A, but B is not shown. "
        f"From now on we keep B at {'half of' if is_removal else 'one and a half times'} its present numbers, and its beak does not change. Which is true of B's beak, and how will A's beak evolve?",
        options={
            (b, a): (f"B's beak is {SIZES[b]} than A's, and A's will become {SIZES[a]}.", where if b != pull else then)
            for b in SIZES
            for a in SIZES
        },
        by_model=(np.sign(other - beak), np.sign(later - beak)),
        by_working=(pull, moves),
        working=f"{where} {then}",
        graph=Graph(
            "depth of beak, in mm",
            "carrying capacity, K",
            lines={"carrying capacity": (axis, _capacity(axis, best, spread))},
            dots={"species A": ([beak], [_capacity(beak, best, spread)])},
            xlim=(best - 6, best + 6),
            ylim=(0, 220),
            alt=f"The curve is a hill, with its top of 200 birds at a beak of {best} mm. The dot for A is on the curve, at {beak:.1f} mm and {_capacity(beak, best, spread):.0f} birds.",
        ),
    )


def why_did_the_beak_change(pick):
    """textbook/displacement: Competition, or a change in the seeds?"""
    beak, side = pick(9, 13), 2 * pick(0, 1) - 1
    # A newcomer that eats other food has no numbers in this model. The seeds may oppose its push, or add to it.
    rivals, shift = 5 * pick(0, 1), pick(0, 1) * (1.4, 1, -0.8)[pick(0, 2)] * side
    years, newcomer = np.arange(0, 301, 5), beak + shift + 2 * side
    shared, alone = (np.append(beak, _evolve([200, n], [beak, newcomer], beak + shift, 3, years)[:, 2]) for n in (rivals, 0))
    is_pushed, is_pulled = abs(shared[-1] - alone[-1]) > 0.3, abs(alone[-1] - beak) > 0.3
    mutants = beak + np.array([-0.5, 0.5])
    push, pull = np.ptp(rivals * _alpha(mutants - newcomer)), np.ptp(_capacity(mutants, beak + shift, 3))
    seeds = "Island 2 has no newcomer, so it shows the effect of the seeds alone. " + (
        f"The beak there became {SIZES[np.sign(shift)]}, so the seeds must have changed." if shift else "The beak there stayed the same, so there is no sign of a new pull from the seeds."
    )
    competition = "The effect of the newcomer is the difference between the islands. " + (
        f"The beak ended {SIZES[-side]} on island 1 than on island 2, so the newcomer pushed it. That is character displacement." if rivals else "The beak is the same on both, so there is no sign of a push."
    )
    return Choice(
        "An invented finch has lived alone on two identical islands, with large populations and no movement between them. Its beak is inherited. In year 50, a newcomer settles on island 1 only. We do not know whether it competes with the finch. "
        "In the same year the climate changes, which may have changed the sizes of the seeds that the plants make, equally on both islands. Nothing else changes. The graph shows the native finch. What has affected the evolution of its beak on island 1?",
        options={
            key: (text, seeds if key[1] != bool(shift) else competition)
            for key, text in {
                (True, False): "Competition with the newcomer, but not a change in the plants' seeds.",
                (False, True): "A change in the plants' seeds, but not competition with the newcomer.",
                (True, True): "Both competition with the newcomer and a change in the plants' seeds.",
                (False, False): "Neither competition with the newcomer nor a change in the plants' seeds.",
            }.items()
        },
        by_model=(is_pushed, is_pulled),
        by_working=(push > 1e-9, pull > 1e-9),
        working=f"{seeds} {competition}",
        graph=Graph(
            "year",
            "average beak, in mm",
            lines={"island 1": (np.append(0, years + 50), shared)},
            dots={"island 2": (np.arange(0, 351, 25), np.interp(np.arange(0, 351, 25), np.append(0, years + 50), alone))},
            xlim=(-10, 360),
            ylim=(beak - 2.5, beak + 2.5),
            alt=f"On both islands the beak is {beak} mm until year 50. " + " ".join(f"On island {n} it is {each[21]:.1f} mm in year 150, and {each[-1]:.1f} mm in year 350." for n, each in ((1, shared), (2, alone))),
        ),
    )
