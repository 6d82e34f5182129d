"""The package leaves the process as other libraries need it, and relies on no rounding mode."""

import ctypes
import platform
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import highspy
import numpy as np
import pytest

from sage_latdiam import catalog
from sage_latdiam.arithmetic.arrays import fraction_ranges


def solve(threads):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", threads)
    solver.changeColCost(solver.addVariable(0, 1).index, 1)
    return solver.run() == highspy.HighsStatus.kOk


@pytest.mark.parametrize("threads", [1, 3])
def test_a_user_chooses_the_threads_of_highs(threads):
    def in_turns():
        P = catalog.hexagon_product(4, implicit=True)
        return [(tuple(P.vertex([sign] * 4)), solve(threads)) for sign in (1, -1)]

    with ThreadPoolExecutor(1) as fresh:
        assert fresh.submit(in_turns).result() == [((2,) * 4, True), ((0,) * 4, True)]


def test_floats_round_to_the_nearest():
    assert (repr(float("1.2")), 1 + float("1e-30"), 1 - float("1e-30")) == ("1.2", 1, 1)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the number of the mode is that of x86")
def test_ranges_are_exact_while_the_processor_rounds_upward():
    # Python divides short integers in the processor's mode, and long ones to the nearest.
    rows = np.array([[3, 1], [3 * 10**30, 10**30 + 1]], dtype=object)
    ctypes.CDLL(None).fesetround(0x800)
    try:
        ranges = fraction_ranges(rows)
    finally:
        ctypes.CDLL(None).fesetround(0)
    assert ranges == ([Fraction(1, 3)], [Fraction(10**30 + 1, 3 * 10**30)])
