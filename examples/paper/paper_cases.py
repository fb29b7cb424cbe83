"""The examples of section 7, with the settings that the paper gives each."""
from dataclasses import dataclass
from pathlib import Path
from typing import Union

Options = dict[str, Union[str, float, None]]  # without their dashes; None leaves one out

ABSORPTION = 2.8
DOUBLINGS = 20


@dataclass(frozen=True)
class Case:
    example: int
    incidence: str
    thickness: float = 2.2
    points: int = 600

    @property
    def name(self) -> str:
        return f"example{self.example}_{self.incidence}"

    @property
    def title(self) -> str:
        return f"Example {self.example}, {'source' if self.incidence == 'source' else 'plane wave'}"

    @property
    def options(self) -> Options:
        """The walls stand where the paper's do, which also keeps the flux nodes the same from run to run."""
        return {"options_file": str(Path(__file__).resolve().with_name(f"{self.name}.options")),
                "pml_H": 3, "pml_L": self.thickness, "pml_S": ABSORPTION, "pml_bc": "dirichlet", "index": 1.03,
                "march_steps": DOUBLINGS, "cell_wall": 0.5, "grid": "none",
                "reference_closure": "pml" if self.incidence == "plane" else None}


CASES = [Case(1, "source"), Case(2, "source"), Case(2, "plane", 4, 700), Case(3, "source"), Case(3, "plane", 4, 700),
         Case(4, "source"), Case(4, "plane", 3)]
SOURCE_CASES = [case for case in CASES if case.incidence == "source"]


def cases_of(example: int) -> list[Case]:
    return [case for case in CASES if case.example == example]
