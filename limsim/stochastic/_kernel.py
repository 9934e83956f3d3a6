"""The compiled Euler steps. They stay in one file, as numba's cache misses edits in another.

The last axis of every array runs over a block of replicates, which the processor steps several at
a time. A cell is one model at one intensity, and all cells use the same noise. There is no
fast-math, so that workers with different processors round alike.
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from limsim._results import Array

Words: TypeAlias = NDArray[np.uint64]

# Each block has a generator of its own, so changing this changes what a seed gives.
BLOCK = 64
# Species are padded with absent ones to a multiple of this, to be summed in one pass.
GROUP = 4
# Steps of noise drawn at once: few enough to stay in the processor's cache.
_CHUNK = 16
# Runs of a pair that are stepped as one vector, and dropped together once all are lost.
_LANES = 16
# Steps between sweeps for vanished densities, where single steps do not look for them.
_TIDY = 1024
# Well above the subnormal numbers, on which arithmetic is very slow.
VANISHED = 1e-250
# Where the tail begins in a ziggurat of 256 layers.
_TAIL = 3.6541528853610088


def _ziggurat() -> tuple[Array, Array, Array]:
    """Layers of equal area under exp(-x²/2): their widths, the widths wholly under it, heights.

    Layer 0 is the base, which includes the tail. The rest are numbered from the top down.
    """
    height = math.exp(-(_TAIL**2) / 2)
    area = _TAIL * height + math.sqrt(math.pi / 2) * math.erfc(_TAIL / math.sqrt(2))
    edges = [_TAIL]
    while len(edges) < 255:
        edges.insert(0, math.sqrt(-2 * math.log(area / edges[0] + math.exp(-(edges[0] ** 2) / 2))))
    heights = [1.0] + [math.exp(-(edge**2) / 2) for edge in edges]
    return np.array([area / height, *edges]), np.array([_TAIL, 0.0, *edges[:-1]]), np.array(heights)


_WIDTHS, _INNER, _HEIGHTS = _ziggurat()
_SIGNED_UNITS = np.concatenate([_WIDTHS, -_WIDTHS]) / 2**52


def _compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        return numba.njit(function, nogil=True, cache=True)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return numba.njit(function, nogil=True)


@intrinsic
def _fused(context: Any, a: Any, b: Any, c: Any) -> Any:
    """``a * b + c`` in one instruction, rounded once on every processor."""
    signature = numba.float64(numba.float64, numba.float64, numba.float64)
    return signature, lambda context, builder, signature, arguments: builder.fma(*arguments)


_fma: Any = _fused


@_compiled
def advance(
    generator: Words,
    steps: int,
    floor: float,
    mixing: Array,
    gain: Array,
    effect: Array,
    spread: Array,
    levels: Array,
    state: Array,
    lowest: Array,
    below: Array,
) -> None:
    """Multiply ``state`` by ``gain + spread * noise + effect @ state``, ``steps`` times.

    ``lowest`` keeps the least density of any species, and ``below`` counts the steps that end with
    some species under each of ``levels``. An empty ``mixing`` means independent noise. A
    positive ``floor`` says that nothing about a run matters once its ``lowest`` is below that.
    """
    cells, species = gain.shape
    # Flat rows give the compiler fixed offsets. Copies, because numba aligns its own arrays.
    now, least = state.copy().reshape(cells, -1), lowest.copy()
    draws, factor = np.empty((_CHUNK, species * BLOCK)), np.empty((species, BLOCK))
    noise = np.empty_like(draws) if len(mixing) else draws
    plain_pairs = species == 2
    for cell in range(cells if plain_pairs else 0):
        plain_pairs &= effect[cell, 0, 0] == effect[cell, 1, 1] == -1
    for done in range(0, steps, _CHUNK):
        count = min(_CHUNK, steps - done)
        fill_normal(generator, draws.ravel()[: count * species * BLOCK])
        if len(mixing):
            _mix(mixing, draws[:count], noise)
        if len(levels):
            for step in range(count):
                _step(noise[step : step + 1], gain, effect, spread, floor, now, least, factor)
                _count_below(levels, species, now, factor[0], below)
        elif floor > 0 and plain_pairs and count == _CHUNK:
            if done % _TIDY == 0:
                _tidy(now.ravel(), now.ravel())
            _step_pairs(noise, gain, effect, spread, floor, now, least)
        else:
            _step(noise[:count], gain, effect, spread, floor, now, least, factor)
    _tidy(now.ravel(), state.ravel())
    _tidy(least.ravel(), lowest.ravel())


@_compiled
def fill_normal(generator: Words, out: Array) -> None:
    """Continue NumPy's ``Generator(SFC64).standard_normal`` from its four words of state.

    The numbers are NumPy's, to rounding, and come several times faster: the state stays in
    registers, and the random sign is looked up with the layer where NumPy branches on it.
    """
    words = generator[0], generator[1], generator[2], generator[3]
    index, end, one = np.uint64(0), np.uint64(len(out)), np.uint64(1)
    while index < end:
        # 98.5% of draws are accepted at once, in a loop that makes no calls.
        while True:
            bits, words = _next_bits(words)
            layer = bits & 255
            x = ((bits >> 9) & (2**52 - 1)) * _SIGNED_UNITS[bits & 511]
            out[index] = x
            index += one
            if abs(x) >= _INNER[layer] or index == end:
                break
        if abs(x) < _INNER[layer]:
            break
        if layer == 0:
            excess = depth = 0.0
            while 2 * depth <= excess**2:
                first, words = _next_uniform(words)
                second, words = _next_uniform(words)
                excess, depth = -math.log1p(-first) / _TAIL, -math.log1p(-second)
            out[index - one] = -(_TAIL + excess) if (bits >> 17) & 1 else _TAIL + excess
        else:
            top, bottom = _HEIGHTS[layer - 1], _HEIGHTS[layer]
            share, words = _next_uniform(words)
            if bottom + (top - bottom) * share >= math.exp(-0.5 * x * x):
                index -= one
    generator[0], generator[1], generator[2], generator[3] = words


@_compiled
def _next_bits(words: tuple[Any, ...]) -> tuple[np.int64, tuple[Any, ...]]:
    a, b, c, counter = words
    bits = a + b + counter
    turned = (c << np.uint64(24)) | (c >> np.uint64(40))
    a, b = b ^ (b >> np.uint64(11)), c + (c << np.uint64(3))
    return np.int64(bits), (a, b, turned + bits, counter + np.uint64(1))


@_compiled
def _next_uniform(words: tuple[Any, ...]) -> tuple[float, tuple[Any, ...]]:
    bits, words = _next_bits(words)
    return ((bits >> 11) & (2**53 - 1)) / 2**53, words


@_compiled
def _tidy(source: Array, target: Array) -> None:
    """Copy densities, with zero for those that have vanished."""
    for index in range(len(source)):
        target[index] = _alive(source[index])


@_compiled
def _mix(mixing: Array, draws: Array, noise: Array) -> None:
    for step in range(len(draws)):
        for i in range(len(mixing)):
            for run in range(BLOCK):
                noise[step, _at(i, run)] = 0.0
            for j in range(len(mixing)):
                weight = mixing[i, j]
                for run in range(BLOCK):
                    noise[step, _at(i, run)] += weight * draws[step, _at(j, run)]


@_compiled
def _at(species: int, run: int) -> np.uint64:
    """A place in a flat row. Unsigned, or numba would test it for counting from the end."""
    return np.uint64(species * BLOCK) + np.uint64(run)


@_compiled
def _alive(density: float) -> float:
    return density if density > VANISHED else 0.0


@_compiled
def _lesser(known: float, new: float) -> float:
    """Adding zero keeps the compiler from a conditional store, which is slow on AMD processors."""
    return min(known, new) + 0.0


@_compiled
def _step_pairs(
    noise: Array, gain: Array, effect: Array, spread: Array, floor: float, now: Array, least: Array
) -> None:
    """The arithmetic of ``_step`` for two species whose effects on themselves are −1, but faster.

    Vanished species are not set to zero: ``least`` has recorded their loss, which is enough.
    """
    luck, made_for = np.empty_like(noise), (-1.0, 0.0, 0.0)
    for cell in range(len(now)):
        for first in range(0, BLOCK, _LANES):
            if _all_lost(least, cell, floor, first, _LANES):
                continue
            # Neighbouring cells often differ only in their competition, and so can share this.
            wanted = spread[cell], gain[cell, 0], gain[cell, 1]
            if wanted != made_for:
                _fill_luck(noise, wanted, luck)
                made_for = wanted
            on_x, on_y = effect[cell, 0, 1], effect[cell, 1, 0]
            _step_lanes(luck, now, least, cell, first, on_x, on_y)


@_compiled
def _fill_luck(noise: Array, constants: tuple[float, ...], luck: Array) -> None:
    spread, gain_x, gain_y = constants
    for step in range(len(noise)):
        for run in range(BLOCK):
            luck[step, run] = _fma(spread, noise[step, run], gain_x)
            luck[step, BLOCK + run] = _fma(spread, noise[step, BLOCK + run], gain_y)


def _emit_lanes(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Step ``_LANES`` runs through a chunk, as vectors that stay in the processor's registers.

    Each step is ``x, y = x * (luck_x - x + on_x * y), y * (luck_y + on_y * x - y)``. numba would
    vectorise only the innermost loop, and so go back to memory at every step.
    """
    cell, first, on_x, on_y = arguments[3:]
    index, vector = cell.type, ir.VectorType(ir.DoubleType(), _LANES)
    fma = cgutils.get_or_insert_function(
        builder.module, ir.FunctionType(vector, [vector] * 3), f"llvm.fma.v{_LANES}f64"
    )

    def place(argument: int, row: Any, species: int) -> Any:
        kind = signature.args[argument]
        array = context.make_array(kind)(context, builder, arguments[argument])
        column = builder.add(first, index(species * BLOCK))
        item = cgutils.get_item_pointer(context, builder, kind, array, [row, column])
        return builder.bitcast(item, vector.as_pointer())

    def repeated(value: Any) -> Any:
        lanes = vector(ir.Undefined)
        for lane in range(_LANES):
            lanes = builder.insert_element(lanes, value, index(lane))
        return lanes

    def lesser(new: Any, known: Any) -> Any:  # keeps ``known`` against a NaN
        return builder.select(builder.fcmp_ordered("<", new, known), new, known)

    homes = place(1, cell, 0), place(1, cell, 1), place(2, cell, 0)
    x, y, low = (builder.load(home, align=8) for home in homes)
    on_x, on_y = repeated(on_x), repeated(on_y)
    for step in range(_CHUNK):
        luck_x, luck_y = (builder.load(place(0, index(step), i), align=8) for i in (0, 1))
        x, y = (
            builder.fmul(x, builder.call(fma, [on_x, y, builder.fsub(luck_x, x)])),
            builder.fmul(y, builder.fsub(builder.call(fma, [on_y, x, luck_y]), y)),
        )
        low = lesser(lesser(x, y), low)
    for value, home in zip((x, y, low), homes, strict=True):
        builder.store(value, home, align=8)
    return context.get_dummy_value()


@intrinsic
def _lanes(
    context: Any, luck: Any, now: Any, least: Any, cell: Any, first: Any, on_x: Any, on_y: Any
) -> Any:
    return numba.void(luck, now, least, numba.intp, numba.intp, on_x, on_y), _emit_lanes


_step_lanes: Any = _lanes


@_compiled
def _all_lost(least: Array, cell: int, floor: float, first: int, count: int) -> bool:
    run = first
    while run < first + count and least[cell, run] < floor:
        run += 1
    return run == first + count


@_compiled
def _step(
    noise: Array,
    gain: Array,
    effect: Array,
    spread: Array,
    floor: float,
    now: Array,
    least: Array,
    factor: Array,
) -> None:
    species = len(factor)
    for cell in range(len(now)):
        if _all_lost(least, cell, floor, 0, BLOCK):
            continue
        scale = spread[cell]
        for step in range(len(noise)):
            for i in range(species):
                own, weights = gain[cell, i], _group(effect, cell, i, 0)
                for run in range(BLOCK):
                    luck = _fma(scale, noise[step, _at(i, run)], own)
                    factor[i, run] = _add_group(luck, weights, now, cell, 0, run)
                for j in range(GROUP, species, GROUP):
                    weights = _group(effect, cell, i, j)
                    for run in range(BLOCK):
                        factor[i, run] = _add_group(factor[i, run], weights, now, cell, j, run)
            for i in range(species):
                for run in range(BLOCK):
                    new = _alive(now[cell, _at(i, run)] * factor[i, run])
                    now[cell, _at(i, run)] = new
                    least[cell, run] = _lesser(least[cell, run], new)


@_compiled
def _group(effect: Array, cell: int, i: int, j: int) -> tuple[float, ...]:
    return (
        effect[cell, i, j],
        effect[cell, i, j + 1],
        effect[cell, i, j + 2],
        effect[cell, i, j + 3],
    )


@_compiled
def _add_group(
    total: float, weights: tuple[float, ...], now: Array, cell: int, j: int, run: int
) -> float:
    total = _fma(weights[0], now[cell, _at(j, run)], total)
    total = _fma(weights[1], now[cell, _at(j + 1, run)], total)
    total = _fma(weights[2], now[cell, _at(j + 2, run)], total)
    return _fma(weights[3], now[cell, _at(j + 3, run)], total)


@_compiled
def _count_below(levels: Array, species: int, now: Array, rarest: Array, below: Array) -> None:
    for cell in range(len(now) if len(levels) else 0):
        for run in range(BLOCK):
            rarest[run] = now[cell, run]
        for i in range(1, species):
            for run in range(BLOCK):
                rarest[run] = _lesser(rarest[run], now[cell, _at(i, run)])
        for index in range(len(levels)):
            level = levels[index]
            for run in range(BLOCK):
                below[cell, index, run] += 1.0 if rarest[run] < level else 0.0
