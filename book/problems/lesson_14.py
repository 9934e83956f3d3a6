"""Choices for lesson 14. See "Writing a choice" in book/reference/problems.md."""

from functools import cache

import numpy as np

from limsim.lotka_volterra import LotkaVolterra
from limsim.site._classroom._quiz import Choice, Graph

CAUSES = ("soil", "enemies", "years")


def _score(sizes):
    return np.sum(np.diff(np.sort(sizes)) ** 2, axis=-1)


@cache
def _null_scores(species):
    """By the lesson's rule on a scale from 0 to 12, and again from the known distribution of random gaps."""
    generator = np.random.default_rng(0)
    sizes = np.pad(generator.uniform(0, 12, (10_000, species - 2)), [(0, 0), (1, 1)], constant_values=[(0, 0), (0, 12)])
    return _score(sizes), np.sum((12 * generator.dirichlet(np.ones(species - 1), 10_000)) ** 2, axis=1)


def pattern_and_experiment(pick):
    """course/evidence: A pattern and an experiment"""
    species, is_regular = pick(6, 8), pick(0, 1)
    inner = [place + pick(-0.4, 0.4, 0.1) if is_regular else pick(0, 12, 0.1) for place in np.linspace(0, 12, species)[1:-1]]
    real, (scores, again) = _score([0, *inner, 12]), _null_scores(species)
    p_value = np.mean(scores <= real)
    if not (0.002 < p_value < 0.02 or 0.3 < p_value < 0.98):  # too close to read
        return None
    alpha, before, weather = pick(0, 1) * pick(0.6, 0.8, 0.1), pick(40, 60, 10), (0.6, 1.5, 2)[pick(0, 2)]
    model = LotkaVolterra([[1, alpha], [alpha, 1]], [before * (1 + alpha) * weather] * 2)
    removal, control = (round(model.outcome([before, others]).densities[0]) + pick(-1, 1) for others in (0, before))
    is_even, competes = np.mean(again <= real) <= 0.05, alpha > 0
    pattern = f"A low score means even spacing. About {p_value:.1%} of the random communities score as low as the real one or lower, and this P-value is {'below' if is_even else 'far above'} 5%."
    experiment = f"Compare the removal plots with the controls, and not with the earlier catch, because the years may differ. {removal} against {control} is " + (
        "far more than the differences between plots, so B was harming A." if competes else "within the differences between plots, so the removal had no clear effect."
    )
    lesson = {
        (True, True): "The evidence for competition comes from the experiment. Even spacing alone could have other causes.",
        (True, False): "Even spacing does not prove that species compete now. For example, their food may come in a few distinct sizes.",
        (False, True): "These results do not contradict each other. Competition can be strong and leave no even spacing on the axis that we measured.",
        (False, False): "This does not show that competition plays no part in the community, because only one pair was tested.",
    }[is_even, competes]
    counts, edges = np.histogram(scores, np.arange(16, 101, 2))
    return Choice(
        f"An ecologist scores the body sizes of {species} invented species of mouse, by adding the squares of the gaps between neighbours. The graph compares this score with those of 10,000 communities from a null model. "
        f"She also removes one species, B, from ten plots, and keeps ten controls. Before this, she caught {before} mice of another species, A, on an average plot of either kind. Three years later she catches {removal} where B was removed, and {control} in the controls. "
        "Plots of the same kind differ by about 5 mice. What has she found?",
        options={
            (even, harm): (f"{'Evidence' if even else 'No evidence'} of even spacing, and {'evidence' if harm else 'no evidence'} that B harms A.", pattern if even != is_even else experiment)
            for even in (True, False)
            for harm in (True, False)
        },
        by_model=(p_value <= 0.05, removal - control > 5),
        by_working=(is_even, competes),
        working=f"{pattern} {experiment} {lesson}",
        graph=Graph(
            "score",
            "random communities",
            lines={"null model": (np.repeat(edges, 2), np.pad(np.repeat(counts, 2), 1)), "real community": ([real, real], [0, 1.05 * counts.max()])},
            xlim=(10, 100),
            alt=f"A histogram of the random scores, with a long tail to the right. A tenth of them are below {np.quantile(scores, 0.1):.0f}, half are below {np.median(scores):.0f}, and a tenth are above {np.quantile(scores, 0.9):.0f}. "
            f"An upright line marks the real score of {real:.0f}. About {round(10_000 * p_value, -1):,.0f} random communities lie to the left of it.",
        ),
    )


def _run_invasion(advantage, soil, enemies, years):
    """A rare plant's yearly growth in a lottery. A fifth of the adults die each year, and the two species' good years alternate."""
    shares = np.array([1e-9, 1])
    for weather in (years, -years) * 5:
        # A common species fills its own kind of soil, and feeds its own enemies.
        young = shares * np.exp([advantage + weather, 0]) * np.exp(-enemies * shares) / (1 + soil * shares)
        shares = 0.8 * shares + 0.2 * young / young.sum()
    return np.log(shares[0] / 1e-9) / 10


def switch_off_a_cause(pick):
    """course/evidence: Switch off one cause at a time"""
    main, advantage, is_too_unequal = pick(0, 2), (2 * pick(0, 1) - 1) * pick(0.5, 0.7, 0.1), pick(0, 3) == 0
    strengths = np.array([pick(0.1, 0.3, 0.1), pick(0.1, 0.3, 0.1), pick(0.4, 0.8, 0.2)])
    strengths[main] = (pick(1.2, 2, 0.2), pick(0.8, 1.1, 0.1), pick(2.2, 2.8, 0.2))[main]
    strengths[main] *= 0.4 if is_too_unequal else 1
    advantage *= 2 if is_too_unequal else 1.3
    # Each treatment also happens to suit one species a little, so every treatment moves the rates.
    plots = [(advantage, *strengths), *((advantage + pick(-0.3, 0.3, 0.1), *strengths * (np.arange(3) != off)) for off in range(3))]
    expected = np.array([[np.mean(np.log(0.8 + 0.2 * (1 + s) * np.exp(sign * a + e + np.array([y, -y])))) for sign in (1, -1)] for a, s, e, y in plots])
    fails = (expected.min(axis=1) < 0).tolist()
    if abs(expected).min() < 0.035 or not (fails[0] or sum(fails) == 1):  # too close to read, or two causes
        return None
    rates = np.array([[_run_invasion(sign * a, *rest) for sign in (1, -1)] for a, *rest in plots])
    keys, weaker = ("none", *CAUSES), "B" if advantage > 0 else "A"
    answer = keys[fails.index(True)]
    control = f"In the controls, {weaker} decreases when it is rare. So there is no stable coexistence to explain, however long the two have been seen together." if fails[0] else "In the controls, each species increases when it is rare, so they coexist stably."
    return Choice(
        "Two invented plants, A and B, have shared a meadow for 40 years. We make each species rare in turn, and measure its average per-capita growth rate over many years. We do this under four treatments. "
        "Treatment 1 is the control. In 2, we make the soil the same everywhere. In 3, we remove the insects that eat the plants. In 4, we give every year the same weather. The errors of measurement are smaller than the dots. What do the results show?",
        options={
            "none": ("They do not coexist stably in the natural meadow.", f"{control} A failure under another treatment shows what that coexistence needs."),
            **{
                cause: (f"They coexist stably, and this needs {what}.", control if fails[0] else f"Under treatment {n}, each species still increases when it is rare. The rates may have changed, but the two can coexist without {what}.")
                for n, (cause, what) in enumerate(zip(CAUSES, ("the variety of soils", "the insects", "the differences between years"), strict=True), 2)
            },
        },
        by_model=keys[np.argmax(rates.min(axis=1) < 0)],
        by_working=answer,
        working=control if fails[0] else f"{control} Only under treatment {keys.index(answer) + 1} does one of them, {weaker}, fail to recover. So the cause that we switched off there is needed. That fits "
        + {"soil": "resource partitioning.", "enemies": "coexistence through enemies.", "years": "the storage effect."}[answer],
        graph=Graph(
            "treatment",
            "growth rate when rare",
            lines={"zero growth": ([0.5, 4.5], [0, 0])},
            dots={"species A": ([1, 2, 3, 4], rates[:, 0]), "species B": ([1, 2, 3, 4], rates[:, 1])},
            xlim=(0.5, 4.5),
            ylim=(-0.2, rates.max() + 0.05),
            alt="Dots show the growth rate of each species when it is rare. " + " ".join(f"Under treatment {n}, A has {a:.2f} and B has {b:.2f}.".replace("-", "−") for n, (a, b) in enumerate(rates, 1)),
        ),
    )
