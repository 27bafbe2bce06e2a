"""The check of the pages' commands finds them, and fails when one goes stale."""

import tempfile
from pathlib import Path

from page_commands import commands_in
from run_pages import Reader


def faults_of(page: str) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        reader = Reader(Path(scratch))
        reader.follow("page.md", page)
    return reader.faults


def test_commands_are_found_in_blocks_and_sentences_and_nowhere_else() -> None:
    page = "`make\nlesson` and `makeshift`\n```sh\nls\n```\n"
    page += "```\n./run h=1\n```\n```\n[ A ]\n```\n```ini\nmake = 1\n```"
    assert [(one.line, one.script) for one in commands_in(page)] == [
        (1, "make lesson"),
        (3, "ls"),
        (6, "./run h=1"),
    ]


def test_a_long_run_is_cut_short_and_later_commands_find_its_folder() -> None:
    assert faults_of("```sh\n./run h=0.5 t_end=1e6 out=a\n./run resume a\n```\n`./run plot DIR`") == []


def test_a_stale_command_is_a_fault_even_in_a_loop_that_goes_on() -> None:
    (fault,) = faults_of("\n```sh\nfor h in 1; do ./run colour=red || true; done\n```")
    assert fault.startswith("page.md:2: `./run colour=red` failed") and "unknown key" in fault
    for script in ("./run resume nowhere", "make verify-nothing", "no-such-program"):
        assert len(faults_of(f"```sh\n{script}\n```")) == 1, script
