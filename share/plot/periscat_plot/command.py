"""The command line, and the writing of the picture."""
import argparse
import io
import os
import sys
from pathlib import Path
from typing import NoReturn, Sequence

from .archive import open_archive
from .panel import PARTS, Choices, Refusal
from .picture import make_figure

FORMATS = (".png", ".pdf", ".svg")
RESOLUTIONS = range(20, 1201)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message}; see --help")


def split_list(text: str) -> list[str]:
    return text.split(",")


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = Parser(prog="periscat-plot", description="Draws what a file from periscat's -output holds.")
    parser.add_argument("file", type=Path, metavar="FILE.h5")
    parser.add_argument("-o", "--output", type=Path, help="a .png, .pdf or .svg file; FILE.png by default")
    parser.add_argument("--part", choices=PARTS, default="real", help="of the field; real by default")
    parser.add_argument("--only", type=split_list, default=[], metavar="PANEL,...", help="draw only these panels")
    parser.add_argument("--incidence", type=int, metavar="N", help="draw only this incidence, counted from 0")
    sweep = parser.add_mutually_exclusive_group()
    sweep.add_argument("--point", type=int, metavar="N", help="draw this point of a sweep, counted from 0")
    sweep.add_argument("--curves", type=split_list, default=[], metavar="COLUMN,...",
                       help="draw these columns of a sweep's table; * matches anything")
    parser.add_argument("--dpi", type=int, default=120, help="pixels an inch; 120 by default")
    arguments = parser.parse_args(words)
    if arguments.dpi not in RESOLUTIONS:
        raise Refusal(f"--dpi must be from {RESOLUTIONS[0]} to {RESOLUTIONS[-1]}")
    return arguments


def check_output(output: Path, source: Path) -> None:
    if output.suffix.lower() not in FORMATS:
        raise Refusal(f"-o {output} must end in one of {', '.join(FORMATS)}")
    if os.path.exists(output) and output.samefile(source):
        raise Refusal(f"the picture would replace {source}; name another with -o")


def replace_file(path: Path, content: bytes) -> None:
    """Renames a finished draft, so that a failure leaves an earlier picture whole."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".periscat-plot-{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise Refusal(f"cannot write {path}: {error.strerror}") from error
    finally:
        if os.path.exists(draft):
            draft.unlink()


def plot(arguments: argparse.Namespace) -> None:
    choices = Choices(arguments.part, arguments.incidence, arguments.point, arguments.only, arguments.curves)
    with open_archive(arguments.file) as file:
        output = arguments.output or arguments.file.with_suffix(".png")
        check_output(output, arguments.file)
        try:
            figure = make_figure(file, choices)
        except (KeyError, OSError) as error:
            raise Refusal(f"{arguments.file} is incomplete or damaged: {error}") from error
    picture = io.BytesIO()
    figure.savefig(picture, format=output.suffix[1:].lower(), dpi=arguments.dpi)
    replace_file(output, picture.getvalue())


def main(words: Sequence[str]) -> int:
    try:
        plot(parse(words))
    except Refusal as refusal:
        print(f"periscat-plot: {refusal}", file=sys.stderr)
        return 1
    return 0
