"""A bound that needs our certificates is marked wherever it is shown, and no other is."""

import json
import pickle
from itertools import product

import pytest

from sage_latdiam import (
    diameter_bounds,
    load_certificate,
    max_diameter,
    max_diameter_table,
    plot_max_diameter,
    search_diameter,
)
from sage_latdiam.delta.search_result import SearchResult
from sage_latdiam.entry.cli import main
from sage_latdiam.questions.bounds.formulas import THEOREMS
from sage_latdiam.questions.bounds.known_values import published
from sage_latdiam.questions.bounds.unrefereed import LEGEND


def simplex(*widths):
    d = len(widths)
    return [[0] * d] + [[w * (i == j) for j in range(d)] for i, w in enumerate(widths)]


@pytest.mark.parametrize("k", range(3, 13))
def test_marks_against_a_plain_recursion_on_published_values(k):
    best = [0, 1, published(2, k).value]
    for d in range(3, 25):
        step = max(best[-1] + k - 1, best[-2] + 2 * k - 2, best[-3] + 3 * k - 2)
        bounds = [step, best[-1] + k, *(t.value(d, k) for t in THEOREMS.values())]
        if known := published(d, k):
            bounds.append(known.value)
        best.append(min(bounds))
    for d in range(1, 25):
        known = max_diameter(d, k)
        assert known.unrefereed is bool(known.upper < best[d])
        assert ("*" in repr(known)) == (LEGEND in repr(known)) == known.unrefereed


def test_single_values():
    assert repr(max_diameter(4, 4)).startswith("delta(4, 4) = 10*\n")
    assert max_diameter(4, 9).unrefereed  # by Lemma 4
    small = product(range(1, 8), (1, 2, 3))
    assert [size for size in small if max_diameter(*size).unrefereed] == [(6, 3)]
    assert [d for d in range(6, 13) if max_diameter(d, 3).unrefereed] == [6, 9, 12]
    assert "certificate" in max_diameter(6, 4).upper_source and not max_diameter(6, 4).unrefereed


def test_every_form_of_a_table_has_the_legend_only_with_a_mark():
    for table, is_marked in [
        (max_diameter_table(4, 4), True),
        (max_diameter_table(4, 3), False),
        (diameter_bounds(simplex(4, 4, 4, 4)), True),
        (diameter_bounds(simplex(4, 4, 4)), False),
    ]:
        for form in repr(table), table._repr_html_(), table._latex_():
            assert ("10*" in form) == ("* unrefereed" in form) == is_marked
    *_, legend, end = max_diameter_table(4, 4)._latex_().splitlines()
    assert legend.startswith(r"\hline \multicolumn{5}{l}{") and r"sage\_latdiam" in legend
    assert end == r"\end{tabular}"


@pytest.mark.parametrize(
    "widths, methods",
    [
        ((4, 4, 4, 4), ("search", "best")),
        ((3, 3, 3, 4), ("search",)),  # the box gives 10 as well
        ((6, 6, 6), ()),  # the certificate repeats a published value
        ((10,) * 6, ("recurrence", "best")),  # published work beats the 47 of "search"
    ],
)
def test_methods_of_one_polytope(widths, methods):
    points = [*simplex(*widths), [1] * len(widths)]
    bounds = diameter_bounds(points)
    assert bounds.unrefereed == methods
    assert tuple(method for method, bound, _ in bounds.rows if "*" in bound) == methods


def test_pickles_are_marked_once_even_if_stored_without_marks():
    bounds = diameter_bounds(simplex(4, 4, 4, 4))
    printed = repr(bounds)
    assert repr(pickle.loads(pickle.dumps(bounds))) == printed
    del bounds.unrefereed, bounds.legend
    bounds.rows = [[cell.rstrip("*") for cell in row] for row in bounds.rows]
    loaded = pickle.loads(pickle.dumps(bounds))
    assert repr(loaded) == printed and loaded.unrefereed == ("search", "best")


def test_the_answer_of_a_search(capsys, monkeypatch):
    for name, is_marked in ("delta_4_4_le_10.json.xz", True), ("delta_3_6_le_10.json.xz", False):
        result = load_certificate(name)
        assert result.unrefereed is is_marked and ("unrefereed" in repr(result)) == is_marked
    others = [(2, 4, 5), (3, 3, 6), (3, 7, 12, 1e-9), (1, 4000, 2)]
    assert not any(search_diameter(*question).unrefereed for question in others)
    # The mark does not depend on whether the package has a certificate for that k.
    assert SearchResult(result._data | {"k": 15, "diameter": 25}).unrefereed
    monkeypatch.setattr(SearchResult, "verify", lambda self, jobs: True)
    assert main(["verify", "delta_4_4_le_10.json.xz"]) == 0
    assert capsys.readouterr().out.endswith("unrefereed, verified\n")
    assert main(["verify", "delta_4_4_le_10.json.xz", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["unrefereed"] is True


def test_the_plot_stars_the_marked_values():
    def stars(picture):
        parts = [part for part in picture if "unrefereed" in str(part.options()["legend_label"])]
        return [spot for part in parts for spot in zip(part.xdata, part.ydata, strict=True)]

    assert stars(plot_max_diameter(3, [5, 6, 9, 10])) == [(9, 16), (10, 17)]
    assert stars(plot_max_diameter(3, 6)) == []


def test_the_command_line(capsys, tmp_path):
    def run(*words):
        assert main(words) == 0
        return capsys.readouterr().out

    file = tmp_path / "simplex.json"
    file.write_text(json.dumps(simplex(4, 4, 4, 4)))
    table, report = ("table", "-d", "4", "-k", "3-4"), ("report", str(file))
    for text in run(*table), run(*table, "--latex"), run(*report):
        assert "10*" in text and "* unrefereed" in text
    cells, data = run(*table, "--json"), run(*report, "--json")
    assert "*" not in cells + data
    assert [cell["unrefereed"] for cell in json.loads(cells)] == [False, True]
    assert json.loads(data)["unrefereed"] == ["search", "best"]
