"""Runs each case of each C program in tests/unit as a test of its own."""
import re

import pytest

from support import BUILD, ROOT, run


def unit_cases():
    for source in sorted((ROOT / "tests" / "unit").glob("*.c")):
        text = source.read_text(errors="replace")
        if "TEST_MAIN" in text:
            for case in re.findall(r"\bTEST_CASE\(\s*(\w+)\s*\)", text):
                yield source.stem, case


@pytest.mark.parametrize("program, case", list(unit_cases()))
def test_unit(program, case):
    result = run(["-case", case], program=BUILD / "tests" / "unit" / program)
    assert result.returncode == 0, result.stdout + result.stderr
    assert f"ok   {case}\n" in result.stdout
