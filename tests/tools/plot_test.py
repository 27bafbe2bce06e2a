"""The plots keep to what matplotlib 3.5 has, which is Ubuntu 22.04's."""

import ast
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[2] / "tools"
TOO_NEW = {
    "legend": {"ncols", "alignment", "reverse"},
    "subplots": {"width_ratios", "height_ratios"},
    "subplot_mosaic": {"width_ratios", "height_ratios", "per_subplot_kw"},
}


def test_no_call_has_a_keyword_of_a_later_matplotlib() -> None:
    calls = [
        (path.name, node.func.attr, {keyword.arg for keyword in node.keywords})
        for path in TOOLS.glob("*/*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr in TOO_NEW
    ]
    assert {method for _, method, _ in calls} == set(TOO_NEW)
    assert [call for call in calls if call[2] & TOO_NEW[call[1]]] == []


def test_no_plot_calls_quiver_which_fails_in_a_subfigure() -> None:
    assert [
        path.name for path in TOOLS.glob("plot/*.py") if ".quiver(" in path.read_text(encoding="utf-8")
    ] == []


def test_the_plotter_keeps_to_python_3_9() -> None:
    """Not yet there: `zip(strict=)`, `pairwise`, `match`, `slots`, `kw_only` and `A | B` for types."""
    for path in TOOLS.glob("plot/*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))):
            assert not (isinstance(node, ast.keyword) and node.arg in ("strict", "slots", "kw_only")), path
            assert not (isinstance(node, ast.Attribute) and node.attr == "pairwise"), path
            hint = getattr(node, "annotation", None) or getattr(node, "returns", None)
            assert hint is None or "|" not in ast.unparse(hint), path
