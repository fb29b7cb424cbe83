"""A file that is mended as its refusal says gives the points or the index that were meant."""
import gzip
from pathlib import Path

import numpy as np
import pytest

from advice import field, refused, solved

MEANT = [0.5, 1.25, 1.5, 2]  # two points
TABLES = [
    ("0.5 1.25\nsecond scan\n1.5 2\n", "start the line with # if it is a note", "0.5 1.25\n# second scan\n1.5 2\n", ""),
    ("0.5 1.25\n1.5\n", "give both x1 and x2", "0.5 1.25\n1.5 2\n", ""),
    ("0.5 1.25\n1.5 2e999\n", "correct the exponent", "0.5 1.25\n1.5 2e0\n", ""),
    ("1 0.5 1.25\n2 1.5 2\n", "choose x1 and x2 with -probes_columns i,j", None, "-probes_columns 2,3"),
    ("a 0.5 1.25\nb 1.5 2\n", "nor is any other line; choose x1 and x2", None, "-probes_columns 2,3"),
    ("0.5 1.25\n1.5 2\n|-probes_columns 2,3", r"lacks a column of -probes_columns \(which counts from 1", None,
     "-probes_columns 1,2"),
    ("0.5;1.25\n1,5;2\n", "use one decimal mark", "0,5;1,25\n1,5;2\n", ""),
    ("0.5;1.25\n-;-\n1.5;2\n|-probes_columns 1,2", "correct or remove it", "0.5;1.25\n1.5;2\n", "-probes_columns 1,2"),
    ("Scan 12\n0.5 1.25\n1.5 2\n", "start it with # if it is a title", "# Scan 12\n0.5 1.25\n1.5 2\n", ""),
    ("0.5,,1.25\n1.5,2,\n", "use the same separators in every row", "0.5,,1.25\n1.5,,2\n", ""),
    ("5\n0.5 1.25\n1.5 2\n", "look for lost rows, or start it with #", "# 5\n0.5 1.25\n1.5 2\n", ""),
    ("x y\n", "no rows of numbers; give one row of x1 and x2 a line", "x y\n0.5 1.25\n1.5 2\n", ""),
    ("", "is empty; give one row of x1 and x2 a line", "0.5 1.25\n1.5 2\n", ""),
    ("0.5 1.25 7\n1.5 2\n|-probes_columns 1,2", "put a dash in each gap", "0.5 1.25 7\n1.5 2 -\n",
     "-probes_columns 1,2")]


def probes(text, options=""):
    Path("points.txt").write_bytes(text.encode() if isinstance(text, str) else text)
    return f"-angle 0 -probes points.txt {options}"


def points_read(options):
    found = solved(options, probes=None).probes
    return list(np.column_stack([found.x1, found.x2]).ravel())


@pytest.mark.parametrize("slip, said, mended, options", TABLES, ids=[row[1] for row in TABLES])
def test_a_mended_table_of_points(slip, said, mended, options):
    text, _, given = slip.partition("|")
    refused(probes(text, given), said, probes=None)
    assert points_read(probes(mended or text, options)) == MEANT


@pytest.mark.parametrize("text, said, mended, meant", [
    ("1,250;2\n", "add a fourth decimal if it is not one", "1,2500;2\n", [1.25, 2]),
    ("0,05\n", "give both x1 and x2, as in '1, 5'", "0, 05\n", [0, 5]),
    ("1 ,5\n", "write each row as in '1.0, 5.0'", "1.0, 5.0\n", [1, 5]),
    (gzip.compress(b"1 2\n"), "a gzip file; save it as plain text", "1 2\n", [1, 2]),
    (bytes(8), "a binary file; save it as plain text", "1 2\n", [1, 2]),
    (b"1 2\n\1\2\n", "damaged text; save it as plain text", "1 2\n", [1, 2])], ids=range(6))
def test_a_point_that_is_written_anew(text, said, mended, meant):
    refused(probes(text), said, probes=None)
    assert points_read(probes(mended)) == meant


def test_a_height_map_is_told_of_a_line_profile():
    surface = "-angle 20 -orders_only -surface_type"
    Path("scan.txt").write_text("0 0.2 0 0\n0.1 0.1 0.1 0.1\n0 0.2 0 0\n")
    refused(f"{surface} file -surface_file scan.txt", "a line profile is needed, as rows of x1 and x2")
    Path("scan.txt").write_text("0 0\n0.5 0.1\n1 0\n")
    drawn = field(f"{surface} polyline -surface_vertices 0,0,0.5,0.1,1,0")
    assert field(f"{surface} file -surface_file scan.txt") == pytest.approx(drawn, 1e-12)


def test_a_folder_is_no_table():
    refused("-angle 0 -probes .", "is a directory; name a file", probes=None)
    assert points_read(probes("1 2\n")) == [1, 2]


N, K, NK = "0.4 1.5\n0.6 1.7\n", "0.4 0.1\n0.6 0.3\n", "0.4 1.5 0.1\n0.6 1.7 0.3\n"
EPSILON = "0.5 2.52 0.64\n"
LOSSY, CLEAR = 1.6 + 0.2j, 1.6  # at 0.5 um


def block(kind, rows):
    return f"  - type: tabulated {kind}\n    data: |\n" + "".join(f"      {row}\n" for row in rows.splitlines())


BOTH = "DATA:\n" + block("n", N) + block("k", K)
RECORDS = "VERSION*1*\nFORMAT*1*\nPOINTS*2*\nDATA1*1*400*1.5*0.1*\nDATA1*2*600*1.7*0.3*\n"
GRID = "2 0.4 0.6 1\n1.5 0.1\n1.7 0.3\n"

# After a bar come the names for -substrate_columns. A mended text that starts with one is the same file.
MATERIALS = [
    (f"{NK}|um,n,kk", "give wavelength or its unit", "|um,n,k", LOSSY),
    ("0.5 1.6 0.2 7\n", "name them with -substrate_columns, such as nm,n,k,skip", "|um,n,k,skip", LOSSY),
    (f"um psi delta\n{NK}", "fit n and k to it, and give those", f"um n k\n{NK}", LOSSY),
    (f"T n k\n{NK}", "which -substrate_columns can name", "|um,n,k", LOSSY),
    (f"n k\n{N}", "names no wavelength.*; name the columns", "|um,n", CLEAR),
    (f"# permittivity of a film\num re im\n{EPSILON}", "such as nm,eps1,eps2", "|um,eps1,eps2", LOSSY),
    (f"Permittivity\n{EPSILON}", "such as eV,n,k or nm,eps1,eps2", "|um,eps1,eps2", LOSSY),
    (f"um,n,k\n{N}", "correct one of them, or name the columns", "|um,n", CLEAR),
    (f"um no\n{N}um ne\n{K}", "keep one in the file", f"um no\n{N}", CLEAR),
    (f"{N}\n{K}", "head it with the line '# wavelength k'", f"{N}\n# wavelength k\n{K}", LOSSY),
    ("0.4 1.5\n0.4 2\n0.6 1.7\n0.6 2\n", "keep the rows of one material", N, CLEAR),
    (f"um k\n{K}", "needs n, eps1 or delta as well", f"um k\n{K}um n\n{N}", LOSSY),
    ("um delta\n0.5 -0.6\n", "beside a column of beta; add that", "um delta beta\n0.5 -0.6 0.2\n", LOSSY),
    ("um n eps2\n0.5 1.6 0.64\n", "give n with k or .* eps1 with eps2", f"um eps1 eps2\n{EPSILON}", LOSSY),
    (f"wavelength n\n{N}um k\n{K}", "name it for both", f"um n\n{N}um k\n{K}", LOSSY),
    (f"um n\n{N}um k\n1 0.1\n2 0.1\n", "keep only n to take k as 0", f"um n\n{N}", CLEAR),
    ("0.4 1.5 0.1\n0.5 to do\n0.6 1.7 0.3\n", "start it with # if it is a note",
     "0.4 1.5 0.1\n# 0.5 to do\n0.6 1.7 0.3\n", LOSSY),
    ("a film\n", "needs rows of wavelength, n and perhaps k", f"# a film\n{NK}", LOSSY),
    ("0.5 1.6 -0.2\n", "loss is a positive imaginary part", "0.5 1.6 0.2\n", LOSSY),
    (GRID.replace(" 1\n", " 2\n"), "or correct the number", GRID, LOSSY),
    (RECORDS.replace("FORMAT*1", "FORMAT*2"), "export the material as one", RECORDS, LOSSY),
    (RECORDS.replace("1.5*0.1*", "1.5*"), r"is not DATA1\*row.*; correct it", RECORDS, LOSSY),
    (RECORDS.replace("POINTS*2", "POINTS*3"), "look for lost lines, or correct the number", RECORDS, LOSSY),
    (f"{BOTH}|um,n,k", "leave out -substrate_columns", BOTH, LOSSY),
    (BOTH.replace("- type: tabulated k", "  type: tabulated k"), "each block in it starts with '- type:'", BOTH, LOSSY),
    ("DATA:\n" + block("k", K), "take a file of the material that has it", BOTH, LOSSY),
    ("DATA:\n" + block("n2", K), "take the material's file of n and k", BOTH, LOSSY),
    ("DATA:\n" + block("n", N) + "LOSS:\n" + block("k", K), "not in the list DATA; move it there", BOTH, LOSSY),
    ("DATA:\n" + block("n", N) + "---\nDATA:\n" + block("k", K), "put all blocks under the first", BOTH, LOSSY),
    (BOTH.replace("  - type", "\t- type", 1), "by a tab, where spaces are needed", BOTH, LOSSY)]


def film(text, columns):
    Path("film.txt").write_text(text)
    return "-angle 0 -orders_only -unit um -wavelength 0.5 -period 0.1 -substrate film.txt " + \
        (columns and f"-substrate_columns {columns}")


@pytest.mark.parametrize("slip, said, mended, index", MATERIALS, ids=[row[1] for row in MATERIALS])
def test_a_mended_material(slip, said, mended, index):
    def parted(text):
        return (text, "") if "|" not in text.rpartition("\n")[2] else text.rsplit("|", 1)
    (text, columns), (mended_text, mended_columns) = parted(slip), parted(mended)
    refused(film(text, columns), said)
    part = solved(film(mended_text or text, mended_columns)).parts[-1]
    assert complex(part.n, part.k) == pytest.approx(index, 1e-13)
