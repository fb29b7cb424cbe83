"""What the program refuses under conical incidence, and the names in its files."""
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

from maxwell import ALL_SIX, columns
from problems import error
from support import run, solve


@pytest.mark.parametrize("options, message", [
    ("-source 0,1 -azimuth 30", "for a source, a mode or a resonance give -axial_index"),
    ("-modes -azimuth 30", "for a source, a mode or a resonance give -axial_index"),
    ("-angle 30 -axial_index 0.5", "for a plane wave or a beam give -azimuth"),
    ("-source 0,1 -jones 1,1i", "-jones is for plane waves and beams"),
    ("-angle 30 -jones 1,1i -polarization both", "only one of -jones and -polarization"),
    ("-angle 30 -jones 1,0 -polarization p", "only one of -jones and -polarization"),
    ("-angle 30 -jones 1", "-jones"),
    ("-angle 30 -jones 1,2,3", "-jones"),
    ("-angle 30 -jones 0,0", "-jones"),
    ("-angle 30 -jones 1,left", "-jones"),
    ("-angle 30 -azimuth nan", "-azimuth"),
    ("-source 0,1 -axial_index inf", "-axial_index"),
    ("-angle 30 -azimuth 20,40 -spectrum", "-spectrum needs one k3"),
    ("-angle 20,30 -azimuth 40 -modes", "-modes needs one k3"),
    ("-angle 30 -azimuth 20,40 -beam_waist 3", "-beam_waist needs one k3"),
    ("-angle 30 -azimuth 40 -cell_type alpert", "-cell_type alpert takes only"),
    ("-angle 30 -polarization both -cell_type alpert", "-cell_type alpert takes only"),
    ("-source 0,1 -substrate 1.5 -axial_index 1", "the medium that holds the source"),
    ("-source 0,1 -axial_index 0.5 -pml_bc neumann", "-pml_bc neumann does not go with")])
def test_refusal(options, message):
    result = run(f"{options} -json summary.json")
    assert result.returncode == 1 and message in result.stderr and result.stderr.count("\n") == 1, result.stderr
    assert not Path("summary.json").exists()


def test_names_in_hdf5_and_xdmf():
    """The probes are the grid's points."""
    summary = solve("-surface_type sine -surface_amplitude 0.1 -defect_type flat -wavelength 1.3 -angle 35 -azimuth 50 "
                    "-polarization both -gradient -far_field 1 -grid -1,1,0.3,0.6 -grid_points 3,2 -spectrum_modes 1 "
                    "-tol 1e-5 -output field.h5", [(x1, x2) for x2 in (0.3, 0.6) for x1 in (-1, 0, 1)])
    with h5py.File("field.h5") as file:
        assert not {"probe_matrix", "far_field_matrix", "bloch_modes"} & set(file)
        assert file["bloch_modes_e3"].shape == file["bloch_modes_b3"].shape == (1, 2, 3)
        assert np.array_equal(file["polarimetry/mueller"], [row["mueller"] for row in summary["polarimetry"]])
        for number, found in enumerate(summary["incidences"]):
            group = file[f"incidences/{number}"]
            assert group.attrs["azimuth"] == found["azimuth"] and group.attrs["axial_index"] == found["axial_index"]
            assert set(group["surface_flux"]) == {"x1", "x2", "weight", "e3_flux", "b3"}
            assert set(group["far_field"]) == {"angle", "cone_angle", "e3", "b3"}
            assert set(group["orders"]) == {"order", "angle", "s", "p", "efficiency"}
            assert set(group["field"]) == {*ALL_SIX, "in_conductor", "e3_re", "e3_im", "b3_re", "b3_im"}
            for name, expected in zip(ALL_SIX, columns(found["probes"], ALL_SIX).T):
                assert np.array_equal(group["probes"][name], expected)
                assert error(np.ravel(group["field"][name]), expected) < 1e-5
        steps = ElementTree.parse(next(Path().glob("field.x*mf"))).findall(".//Grid[Attribute]")
        assert len(steps) == 2
        for number, step in enumerate(steps):
            paths = {array.get("Name"): array.find("DataItem").text.split(":")[1].strip()
                     for array in step.iter("Attribute")}
            for name in "e3", "b3":
                whole = file[paths[f"{name}_re"]][()] + 1j * file[paths[f"{name}_im"]][()]
                assert np.array_equal(whole, file[f"incidences/{number}/field/{name}"])
