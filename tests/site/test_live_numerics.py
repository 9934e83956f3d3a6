"""The live models' JavaScript in Chromium, held to the package and to closed forms."""

import os
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from live_families import BUILDERS, lotka_volterra, named, pick, settings
from scipy import optimize, stats

from limsim import stochastic
from limsim.model import Model
from limsim.notebook import Parameter, Population
from limsim.notebook._live._families import families
from limsim.notebook._live._model import LiveModel
from limsim.notebook._live._script import MODULES

SEED = int(os.environ.get("LIMSIM_LIVE_SEED", "0"))
MODULE_NAMES = ["model", "experiment", "geometry", "equilibria", "status", "address"]
LOAD = """async names => {
    for (const name of names) Object.assign(window, await import(`./${name}.js`));
    window.setUp = (description, values) => {
        const experiment = new Experiment(new Model(description));
        const start = {...experiment.model.first, ...(values && {values})};
        experiment.load({start, changes: [], now: null});
        return experiment;
    };
    window.samples = ({run}) => run.moments.filter(each => each.kind == "sample");
}"""
RUNS = """([description, all]) => all.map(values => {
    const experiment = setUp(description, values);
    const kept = samples(experiment).filter((_, k) => k % 8 == 0);
    return {times: kept.map(each => each.time), path: kept.map(each => each.densities),
            fault: experiment.run.fault, status: statusOf(experiment, null)};
})"""
# The sums along the axis are on a grid. The other families' formulas are exact.
ACCURACY = dict.fromkeys(BUILDERS, 1e-4) | {"continuum": 1e-2}


@pytest.fixture(scope="module")
def run(browser, serve):
    """``run(function, *arguments)`` calls JavaScript that can use the modules' exports."""
    page = browser.new_page()
    page.goto(serve(MODULES))
    page.evaluate(LOAD, MODULE_NAMES)
    yield lambda function, *arguments: page.evaluate(function, list(arguments))
    page.close()


@cache
def description(family):
    return families()[family][1].description


def cases(family):
    """Each setting as a list of values, by name, and as a model of the package."""
    inputs = description(family)["inputs"]
    every = list(settings(inputs, SEED))
    for _, pairs in description(family)["examples"]:
        every.append([dict(pairs).get(each["name"], each["value"]) for each in inputs])
    by_name = [named(inputs, values) for values in every]
    return every, by_name, list(map(BUILDERS[family], by_name))


def python_path(family, model, p, times):
    if family == "functional-response":
        return model.trajectory(pick(p, "N1 N2"), times, pick(p, "R1 R2")).densities
    # A community's own trajectory lets the resources lag. This one keeps them at rest.
    start = pick(p, "N1 N2 N3" if family == "continuum" else "N1 N2")
    return Model.trajectory(model, start, times).densities


@pytest.mark.parametrize("family", BUILDERS)
def test_paths_are_the_packages(family, run):
    every, by_name, models = cases(family)
    found = run(RUNS, description(family), every)
    errors, stopped = [], 0
    for p, model, each in zip(by_name, models, found, strict=True):
        if each["fault"]:
            stopped += 1
            assert "equilibrium" not in each["status"] and "stops here" in each["status"]
        if len(each["times"]) > 1:
            expected = python_path(family, model, p, each["times"])
            error = np.abs(each["path"] - expected).max(axis=0) / (expected.max(axis=0) + 1e-300)
            errors.append((error.max(), p))
    worst, where = max(errors, key=lambda pair: pair[0])
    print(f"{family}: {len(errors)} paths, worst {worst:.1e}, {stopped} stopped early")
    assert worst < ACCURACY[family], str(where)
    assert stopped <= len(every) / 20


def python_equilibria(family, model):
    if family == "lotka-volterra":
        return [tuple(each) for each in model.equilibria()]
    if family == "energy":
        return [(e.densities, e.stable) for e in model.equilibria() + model.boundary_equilibria()]
    pools = [pool for size in range(3) for pool in combinations(range(2), size)]
    states = [model.equilibrium(pool) for pool in pools]
    distinct = [
        N for N, pool in zip(states, pools, strict=True) if np.count_nonzero(N) == len(pool)
    ]
    return [(N, np.array_equal(N > 0, states[-1] > 0)) for N in distinct]


@pytest.mark.parametrize("family", ["lotka-volterra", "supply", "energy"])
def test_a_phase_plane_has_the_packages_equilibria_and_isoclines(family, run):
    every, by_name, models = cases(family)
    found = run(
        """([description, all]) => all.map(values => {
            const {rates} = setUp(description, values).run.dynamics;
            return geometryOf(rates, reachOf(rates).map(reach => 1.2 * reach || 1));
        })""",
        description(family),
        every,
    )
    kinds = set()
    for p, model, geometry in zip(by_name, models, found, strict=True):
        ours = sorted((e["densities"], e["stability"] == "stable") for e in geometry["equilibria"])
        theirs = sorted((list(N), stable) for N, stable in python_equilibria(family, model))
        assert len(ours) == len(theirs), str(p)
        for N, stable in theirs:
            matches = [s for M, s in ours if np.allclose(M, N, rtol=1e-6, atol=0)]
            assert matches == [stable], str(p)
            kinds.add((np.count_nonzero(N), stable))
        for species, lines in enumerate(geometry["isoclines"]):
            for points in (np.array(line)[1:-1] for line in lines):
                own = model.isocline(species, points[:, 1 - species])
                assert np.allclose(
                    points[:, species], own, rtol=1e-5, atol=1e-7 * own.max(initial=0)
                ), str(p)
    assert {(1, True), (1, False), (2, True)} <= kinds
    assert family == "supply" or (2, False) in kinds


def test_a_separatrix_divides_the_packages_basins(run):
    every, _, models = cases("energy")
    found = run(
        """([description, all]) => all.map(values => {
            const {rates} = setUp(description, values).run.dynamics;
            return geometryOf(rates, reachOf(rates).map(reach => 1.2 * reach || 1)).separatrices;
        })""",
        description("energy"),
        every,
    )
    tried = 0
    for model, lines in zip(models, found, strict=True):
        assert len(lines) == sum(not each.stable for each in model.equilibria())
        for points in (np.array(line)[::5] for line in lines):
            left, right = (
                model.destination(points * shift) for shift in ([0.99, 1.01], [1.01, 0.99])
            )
            assert np.all(left[:, 0] < right[:, 0])
            tried += 1
    assert tried >= 5


REST = """([description, all]) => all.map(([values, guess]) => {
    const {rates} = setUp(description, values).run.dynamics;
    const rest = restNear(rates, guess, 1);
    return rest && [rest, stability(rates, rest)];
})"""


def test_a_community_rests_where_the_packages_does_and_is_invadable_without_a_member(run):
    every, by_name, models = cases("continuum")
    trials = []
    for values, p, model in zip(every, by_name, models, strict=True):
        whole = model.outcome().densities
        fewer = model.outcome(1.0 * (np.arange(3) != whole.argmax())).densities
        trials += [
            (values, p, whole, "stable"),
            *[(values, p, fewer, "unstable")] * bool(whole.any()),
        ]
    guesses = [[values, (1.001 * N).tolist()] for values, _, N, _ in trials]
    for (_, p, N, kind), found in zip(
        trials, run(REST, description("continuum"), guesses), strict=True
    ):
        assert found, str(p)
        assert np.abs(found[0] - N).max() <= ACCURACY["continuum"] * N.max(), str(p)
        assert found[1] == kind, str(p)


def test_consumers_and_prey_rest_where_the_packages_do_and_as_stably(run):
    every, by_name, models = cases("functional-response")
    inputs = description("functional-response")["inputs"]
    for K in np.linspace(1, 3, 21).tolist():  # enrichment, through the onset of cycles
        every.append([K if each["name"] == "K" else each["value"] for each in inputs])
        by_name.append(named(inputs, every[-1]))
        models.append(BUILDERS["functional-response"](by_name[-1]))
    trials = []
    for values, p, model in zip(every, by_name, models, strict=True):
        for present in ([0, 1, 2, 3], [0, 1, 2], [0, 1, 3], [0, 1]):

            def state(logs, present=present):
                return np.bincount(present, np.exp(np.clip(logs, -50, 50)), 4)

            def rates(logs, present=present, model=model):
                return model._full_rates(state(logs))[present]

            search = optimize.root(rates, np.full(len(present), -0.5), tol=1e-13)
            if np.abs(search.fun).max() < 1e-11 and np.abs(search.x).max() < 12:
                N = state(search.x)
                jacobian = np.diag(model._full_rates(N)) + N[:, None] * model._full_slopes(N)
                trials.append((values, p, N, np.linalg.eigvals(jacobian)))
    guesses = [[values, (1.001 * N).tolist()] for values, _, N, _ in trials]
    spirals = set()
    for (_, p, N, values), found in zip(
        trials, run(REST, description("functional-response"), guesses), strict=True
    ):
        leading = values[values.real.argmax()]
        if abs(leading.real) > 1e-7 * np.abs(values).max():  # or it lies on a line of equilibria
            assert found and np.allclose(found[0], N, rtol=1e-5), str(p)
            assert found[1] == ("stable" if leading.real < 0 else "unstable"), str(p)
            spirals |= {found[1]} if leading.imag else set()
    assert len(trials) > len(every) and spirals == {"stable", "unstable"}


@pytest.mark.parametrize("family", BUILDERS)
def test_the_status_claims_an_end_only_if_the_packages_run_stays_there(family, run):
    every, by_name, models = cases(family)
    claims = 0
    for p, model, each in zip(by_name, models, run(RUNS, description(family), every), strict=True):
        if "a stable equilibrium" in each["status"]:
            claims += 1
            later = python_path(family, model, p, [0, 30 * p["duration"]])[-1]
            scale = np.maximum(later, 0.1 * np.max(each["path"], axis=0))
            assert np.all(np.abs(each["path"][-1] - later) <= (0.011 + ACCURACY[family]) * scale), (
                str(p)
            )
    assert len(every) / 5 < claims < len(every)


NOISY = """([description, values, seeds]) => Array.from({length: seeds}, (_, seed) => {
    const experiment = setUp(description, [...values.slice(0, -1), seed]);
    const path = samples(experiment).map(each => each.densities);
    return [path[40], path[400], [0, 1].map(i => Math.min(...path.map(each => each[i])))];
})"""


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"correlation": -1, "alpha12": 0.9, "alpha21": 0.9},
        {"correlation": 1, "K2": 80, "r2": 0.3},
        {"correlation": 0.5, "intensity": 1, "dt": 0.05, "r1": 10},
        {"correlation": -0.5, "intensity": 0.3, "dt": 0.005, "N1": 1},
    ],
    ids=str,
)
def test_noise_has_the_simulators_statistics(changes, run):
    inputs = description("stochastic")["inputs"]
    p = {each["name"]: each["value"] for each in inputs} | {"duration": 40} | changes
    ours = np.array(run(NOISY, description("stochastic"), list(p.values()), 1500))
    every = round(0.1 / p["dt"])
    runs = stochastic.trajectories(
        lotka_volterra(p),
        **{name: p[name] for name in ("intensity", "correlation", "dt")},
        steps=400 * every,
        every=every,
        initial=pick(p, "N1 N2"),
        replicates=4000,
        seed=SEED,
    ).densities
    theirs = np.stack([runs[:, 40], runs[:, 400], runs.min(axis=1)], axis=1)

    def measures(x):
        """Both densities early, at the end and at their lowest; and their total and difference."""
        return np.column_stack([x.reshape(-1, 6), x[:, 1].sum(axis=1), np.diff(x[:, 1])])

    assert stats.ks_2samp(measures(ours), measures(theirs)).pvalue.min() > 1e-4
    if not changes:  # the test can tell noise that is half as strong again
        stronger = run(
            NOISY, description("stochastic"), list((p | {"intensity": 0.045}).values()), 1500
        )
        assert stats.ks_2samp(measures(np.array(stronger)), measures(theirs)).pvalue.min() < 1e-8


def test_without_noise_the_steps_are_the_simulators_own(run):
    p = {each["name"]: each["value"] for each in description("stochastic")["inputs"]}
    p |= {"intensity": 0, "N1": 1, "K2": 90, "duration": 16}
    (found,) = run(RUNS, description("stochastic"), [list(p.values())])
    exact = stochastic.trajectories(
        lotka_volterra(p), intensity=0, dt=0.02, steps=800, every=16, initial=[1, 60], seed=0
    )
    np.testing.assert_allclose(found["path"], exact.densities[0], rtol=1e-10)


def described(function, duration, **starts):
    populations = {name: Population(name, start, 0, 10) for name, start in starts.items()}
    length = Parameter("Length", duration, duration / 2, duration * 2)
    return LiveModel(function, "A test.", populations, {}, length).description


def test_a_predator_and_its_prey_keep_their_orbit_round_a_neutral_centre(run):
    model = described(lambda prey, foxes: (1 - foxes, prey - 1), 60, prey=2, foxes=1)
    (found,) = run(RUNS, model, [None])
    energy = np.sum(found["path"] - np.log(found["path"]), axis=1)
    assert np.ptp(energy) < 1e-5 and "equilibrium" not in found["status"]
    plane = run("([model]) => geometryOf(setUp(model).run.dynamics.rates, [3, 3])", model)
    assert [
        (np.round(e["densities"], 9).tolist(), e["stability"]) for e in plane["equilibria"]
    ] == [
        ([1, 1], "neutral"),
        ([0, 0], "unstable"),
    ]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda N: N, "stops here"),
        (lambda N: 10 + 0 * N, "grows without limit"),
        (lambda N: 1 if N < 2 else -1, "stops here"),
        (lambda N: 1e-4 * (2 - N), "Rising: N"),
        (lambda N: N - 1, "an unstable equilibrium"),
    ],
)
def test_a_run_that_has_no_stable_end_claims_none(function, words, run):
    (found,) = run(RUNS, described(function, 50, N=1), [None])
    assert words in found["status"] and "a stable" not in found["status"]


AT_ADDRESS = """([description, fields]) => {
    const experiment = setUp(description);
    experiment.load(readAddress(experiment.model, new URLSearchParams(fields)).state);
    return statusOf(experiment, null);
}"""


@pytest.mark.parametrize(
    ("family", "fields", "said", "unsaid"),
    [
        ("functional-response", "K=3&N2=0&T2=0.7&now=150", "Absent: species 2", "invade"),
        ("functional-response", "K=3&N2=0&now=190", "Falling: resource 1", "Dying"),
        ("lotka-volterra", "N1=100000&K1=10&N2=0&duration=1", "Falling: species 1", "Dying"),
        ("lotka-volterra", "alpha21=3&duration=5000&at=4000,N1,0&now=4100", "Rising", "equilib"),
        ("stochastic", "N1=10000&intensity=0", "species 1 = 58.8, species 2 = 58.8", "= 0,"),
    ],
)
def test_troughs_and_crashes_are_not_taken_for_extinctions(family, fields, said, unsaid, run):
    status = run(AT_ADDRESS, description(family), fields)
    assert said in status and unsaid not in status


def test_a_stored_seed_keeps_its_run(run):
    """Teachers' links hold seeds, so the random numbers must never change."""
    status = run(AT_ADDRESS, description("stochastic"), "seed=1")
    assert "species 1 = 66.9, species 2 = 56.4." in status


def test_a_change_at_the_end_of_time_goes_on_from_the_last_densities(run):
    status = run(
        """([description]) => {
            const experiment = setUp(description);
            const fields = "alpha12=1.5&alpha21=1.5&at=500,N2,80&at=500,N1,1&now=1000";
            experiment.load(readAddress(experiment.model, new URLSearchParams(fields)).state);
            experiment.set("K2", 90), experiment.tick(15);
            return statusOf(experiment, null);
        }""",
        description("lotka-volterra"),
    )
    assert "species 2 = 90. Dying out: species 1" in status  # from the start, species 1 would win


def test_changes_during_a_run_are_the_packages_and_an_address_repeats_them(run):
    found = run(
        """([description]) => {
            const played = setUp(description);
            const wait = frames => { while (frames--) played.tick(0.075); };
            played.play(), wait(50), played.set("K2", 150), wait(50);
            played.disturb(1, 0), wait(50), played.disturb(1, 2), wait(100), played.pause();
            const address = writeAddress("lotka-volterra", played), opened = setUp(description);
            opened.load(readAddress(opened.model, new URLSearchParams(address.slice(1))).state);
            return [address, ...[played, opened].map(each => samples(each).map(m => m.densities))];
        }""",
        description("lotka-volterra"),
    )
    address, played, opened = found
    assert address.endswith("&at=25,K2,150&at=50,N2,0&at=75,N2,2&now=125")
    assert played == opened
    p = {each["name"]: each["value"] for each in description("lotka-volterra")["inputs"]}
    state = np.array(pick(p, "N1 N2"))
    for end, K2, N2, span in [
        (100, 80, 5, 25),
        (200, 150, None, 25),
        (300, 150, 0, 25),
        (500, 150, 2, 50),
    ]:
        state[1] = state[1] if N2 is None else N2
        state = lotka_volterra(p | {"K2": K2}).trajectory(state, [0, span]).densities[-1]
        np.testing.assert_allclose(played[end], state, rtol=1e-4)
