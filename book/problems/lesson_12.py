"""Choices for lesson 12. See "Writing a choice" in book/reference/problems.md."""

import numpy as np

from limsim.site._classroom._quiz import Choice, Graph

K = 4000


def _alpha(first, second):
    """For diets that are 2 mm wide."""
    return np.exp(-np.subtract.outer(first, second) ** 2 / 16)


def _crowding(positions, homes):
    return _alpha(positions, homes) @ np.linalg.solve(_alpha(homes, homes), np.full(len(homes), K))


def _after_a_century(positions, capacities, homes):
    """The numbers of each invader, as a share of its start."""
    everyone = np.append(positions, homes)
    alpha, capacities = _alpha(everyone, everyone), np.append(capacities, [K] * 3)
    numbers = np.append([1, 1, 1], np.linalg.solve(_alpha(homes, homes), [K] * 3))
    for _ in range(100):
        numbers = numbers * np.exp(1 - alpha @ numbers / capacities)
    return numbers[:3]


def which_invader_lasts(pick):
    """textbook/many-species: Compare three invaders"""
    middle, asks_last = pick(9, 13), pick(0, 1)
    homes = middle + np.array([-5, 0, 5])
    # A near twin of the middle resident, and one invader in each gap.
    positions = middle + np.array([-pick(2.5, 4, 0.5), -0.5, pick(2, 3.5, 0.5)])
    capacities = np.array([pick(3800, 4150, 50) for _ in range(3)])
    capacities[1] = (K, K, 3850, 3800)[pick(0, 3)]
    crowding = _crowding(positions, homes)
    short = crowding - capacities
    if min(short[[0, 2]]) < 30 or min(np.diff(np.sort(short))) < 60:  # too close to read
        return None
    choose = np.argmin if asks_last else np.argmax
    right = choose(short)
    if right == choose(-capacities) == choose(crowding):  # either half of the idea would do
        return None
    facts = [f"{name} feels a crowding of about {felt:,.0f} and has a carrying capacity of {own:,}, so it is short of room by about {felt - own:,.0f}." for name, felt, own in zip("PQR", crowding.round(), capacities, strict=True)]
    twin = (
        "Q is a near twin of a resident, and is evenly matched with it, so its growth rate is almost zero. It declines very slowly, although it competes strongly."
        if capacities[1] == K else "Q is a near twin of a resident, but the two are not evenly matched, so its growth rate is not close to zero."
    )
    axis = np.linspace(homes[0], homes[2], 101)
    return Choice(
        f"Three invented species of beetle have settled in a pond. They prefer prey of {homes[0]}, {homes[1]} and {homes[2]} mm, and each has a carrying capacity of {K:,}. The curve shows the crowding that they cause at each position. "
        "Three rare invaders arrive in equal numbers, and all three decline. The points P, Q and R show each invader's position and its own carrying capacity. All the species have the same r, and chance plays no part. "
        f"Which invader will be lost {'last' if asks_last else 'first'}?",
        options={
            each: (f"Invader {name}, at {positions[each]:g} mm.", f"{twin if each == 1 else 'Neither the crowding nor the carrying capacity decides alone. We need the difference between them.'} {facts[each]} {facts[right]}")
            for each, name in enumerate("PQR")
        },
        by_model=choose(-_after_a_century(positions, capacities, homes)),
        by_working=right,
        working=f"The further a point lies below the curve, the faster that invader declines. {' '.join(facts)} {twin}",
        graph=Graph(
            "preferred length of prey, in mm",
            "beetles",
            lines={"crowding": (axis, _crowding(axis, homes))},
            dots={"invaders": (positions, capacities), "residents": (homes, [K] * 3)},
            points=dict(zip("PQR", zip(positions, capacities, strict=True), strict=True)),
            xlim=(homes[0] - 0.5, homes[2] + 0.5),
            ylim=(3750, 4260),
            alt=f"The curve of crowding is at {K:,} at each resident, and rises to a hump in each gap between them. "
            + " ".join(f"The point {name} is at {x:g} mm and a height of {own:,}, where the curve is at {felt:,.0f}." for name, x, own, felt in zip("PQR", positions, capacities, crowding, strict=True)),
        ),
    )


def _twin_invasion(invader, resident, between):
    """A rare twin's growth rate, in the lesson's pond. ``between`` multiplies the twins' α."""
    homes = [5, resident, 15]
    return 1 - (_alpha(invader, homes) * [1, between, 1]) @ np.linalg.solve(_alpha(homes, homes), [1, 1, 1])


def why_are_the_twins_together(pick):
    """textbook/many-species: What keeps the near twins together?"""
    kind, apart, low = pick(0, 3), pick(0.4, 0.5, 0.05), pick(20, 30, 5)
    places = [(10, 10 + apart) if pick(0, 1) else (10 + apart, 10), (9.9, 10.1), (9.9, 10.1), (10, 10)][kind]
    between, beetles = [1, 1 - pick(0.005, 0.008, 0.001), 1 + pick(0.004, 0.006, 0.001), 1][kind], 2500 if kind == 3 else 100_000
    rare_a, rare_b = _twin_invasion(*places, between), _twin_invasion(*places[::-1], between)
    generator, shares = np.random.default_rng(pick(0, 9999)), [np.array([low, low, 100 - low, 100 - low]) / 100]
    for _ in range(100):  # ten years at a time, with A's advantage taken between its two extremes
        a = shares[-1]
        young = a * np.exp(10 * (rare_a * (1 - a) - rare_b * a))
        shares.append(generator.binomial(beetles // 10, young / (young + 1 - a)) / (beetles // 10))
    shares = 100 * np.array(shares).T
    change = shares[:, -1] - shares[:, 0]
    from_low, from_high = np.sign(change).reshape(2, 2).sum(axis=1)
    if min(abs(change)) < 10 or (kind == 3 and (from_low or from_high)):  # chance must not look like a trend
        return None
    if not from_low:
        answer, seen = "drift", "Here, ponds with the same start went in opposite directions."
    elif from_low == from_high:
        answer, seen = "transient", f"Here {'A' if from_low > 0 else 'B'} slowly gained in every pond, whether it began as the less common species or the more common one."
    else:
        answer, seen = "stable" if from_low > 0 else "priority", f"Here the species that began as the less common one {'gained' if from_low > 0 else 'declined'} in every pond, whether it was A or B."
    expected = {
        "transient": "In a transient, one near twin has a tiny advantage, so the same species slowly gains from every start.",
        "stable": "In stable coexistence, each species has an advantage when it is rare, so the ponds move towards the same mixture.",
        "priority": "With a priority effect, the species that starts well ahead gains, so the start decides the winner.",
        "drift": "With drift alone, neither species has an advantage, so ponds with the same start wander apart by chance.",
    }
    texts = {
        "transient": "The pair is a transient: one is always slightly better, and slowly excludes the other.",
        "stable": "The pair coexists stably: they differ in some way that we have not measured.",
        "priority": "There is a priority effect: each harms the other slightly more than it harms itself.",
        "drift": "The pair is neutral: their numbers change only through chance births and deaths.",
    }
    return Choice(
        "Two invented beetles, A and B, are near twins in a clump. Surveys over 20 years have found little change in their numbers. Imagine that we can follow four identical ponds for 1,000 years, in a constant environment. "
        f"In two ponds, A starts as {low}% of the beetles of this pair. In the other two, it starts as {100 - low}%. Which explanation fits the graph best?",
        options={key: (text, f"{expected[key]} {seen}") for key, text in texts.items()},
        by_model={2: "stable", -2: "priority", 0: "transient" if abs(rare_a) > 1e-9 else "drift"}[np.sign(np.round([rare_a, rare_b], 9)).sum()],
        by_working=answer,
        working=f"{seen} {expected[answer]} Near twins change slowly, so 20 years of surveys can easily miss this.",
        graph=Graph(
            "year",
            "share of A in the pair, in %",
            lines={f"pond {n}": (np.arange(0, 1001, 10), each) for n, each in enumerate(shares, 1)},
            xlim=(0, 1040),
            ylim=(-2, 102),
            alt="Four lines show the share of A. " + " ".join(f"In pond {n} it starts at {each[0]:.0f}%, and is {each[50]:.0f}% in year 500 and {each[100]:.0f}% in year 1,000." for n, each in enumerate(shares, 1)),
        ),
    )
