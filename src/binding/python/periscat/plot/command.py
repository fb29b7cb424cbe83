"""The command line of periscat-plot."""
import argparse
import os
import sys
from pathlib import Path
from typing import NoReturn, Sequence

from ..errors import InputError
from .archive import open_archive
from .panel import PARTS, Choices
from .picture import FORMATS, draw


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see --help")


def split_list(text: str) -> list[str]:
    return text.split(",")


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = Parser(prog="periscat-plot", description="Draws what a file from periscat's -output holds.")
    parser.add_argument("file", type=Path, metavar="FILE.h5")
    parser.add_argument("-o", "--output", type=Path, help="a .png, .pdf or .svg file; FILE.png by default")
    parser.add_argument("--part", choices=PARTS, default="real", help="of the field; real by default")
    parser.add_argument("--only", type=split_list, default=[], metavar="PANEL,...", help="draw only these panels")
    parser.add_argument("--incidence", type=int, metavar="N",
                        help="draw only this incidence or resonance, counted from 0")
    sweep = parser.add_mutually_exclusive_group()
    sweep.add_argument("--point", type=int, metavar="N", help="draw this point of a sweep, counted from 0")
    sweep.add_argument("--curves", type=split_list, default=[], metavar="COLUMN,...",
                       help="draw these columns of a sweep's table; * matches anything")
    parser.add_argument("--dpi", type=int, default=120, help="pixels an inch; 120 by default")
    return parser.parse_args(words)


def plot(arguments: argparse.Namespace) -> None:
    choices = Choices(arguments.part, arguments.incidence, arguments.point, arguments.only, arguments.curves)
    with open_archive(arguments.file) as file:
        output = arguments.output or arguments.file.with_suffix(".png")
        if output.suffix.lower() in FORMATS and os.path.exists(output) and output.samefile(arguments.file):
            raise InputError(f"the picture would replace {arguments.file}; name another with -o")
        try:
            draw(file, choices, output, arguments.dpi)
        except (KeyError, OSError) as error:
            raise InputError(f"{arguments.file} is incomplete or damaged: {error}") from error


def main(words: Sequence[str]) -> int:
    try:
        plot(parse(words))
    except InputError as refusal:
        print(f"periscat-plot: {refusal}", file=sys.stderr)
        return 1
    return 0


def run() -> NoReturn:
    sys.exit(main(sys.argv[1:]))
