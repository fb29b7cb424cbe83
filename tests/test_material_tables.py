"""One material, written in the forms that instruments, databases and people use. Each is read rightly, or refused."""
import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import constants

import periscat
from support import run

INDICES = {400: 1.5 + 0.25j, 500: 1.7 + 0.125j, 800: 1.6 + 0.0625j}  # by the wavelength in nm
WANTED = INDICES[500]


def quantities(nm, index):
    metres, epsilon = nm * 1e-9, index**2
    return dict(nm=nm, um=nm / 1000, A=nm * 10, m=metres, eV=constants.h * constants.c / constants.e / metres,
                keV=constants.h * constants.c / constants.e / metres / 1000, cm=0.01 / metres, Hz=constants.c / metres,
                THz=constants.c / metres / 1e12, omega=2 * np.pi * constants.c / metres, n=index.real, k=index.imag,
                e1=epsilon.real, e2=epsilon.imag, delta=1 - index.real, alpha=4 * np.pi * index.imag / metres / 100,
                alpha_m=4 * np.pi * index.imag / metres, row=list(INDICES).index(nm) + 1, other=nm / 2000)


def rows(columns):
    """The words in `columns` are replaced by those quantities."""
    return "".join(re.sub(r"[A-Za-z]\w*", lambda word: str(quantities(*row).get(word[0], word[0])), columns) + "\n"
                   for row in INDICES.items())


def read(text, **options):
    Path("film.txt").write_text(text, encoding="utf-8")
    settings = dict(substrate="film.txt", unit="nm", wavelength=500, period=100, angle=0, orders_only=True, tol=1e-3)
    result = periscat.solve(**{**settings, **options})
    return complex(result.parts[-1].n, result.parts[-1].k)


UNDERSTOOD = [
    ("", "nm n k"), ("wl,n,k", "um,n,k"), ("Wavelength(nm)\tn\tk", "nm\tn\tk"), ("λ (Å);N;K", "A;n;k"),
    ("lambda_um n k", "um n k"), ("wavelength/m, n, k", "m,n,k"), ("WavelengthNm,RefractiveIndex,k", "nm,n,k"),
    ("# wavelength in um n k", "um n k"), ("wavelength nm n k", "nm n k"), ('"wl (nm)","n","k"', "nm,n,k"),
    ("Wavelength (in nm),n(λ),k(λ)", "nm,n,k"), ("% lambda [microns]   n   k", "um n k"),
    ("; Optical constants, 300 K\n;   Lambda (A)     n     k\n;-----------", "A n k"),
    # the abscissa
    ("Energy (eV), n, k", "eV,n,k"), ("Photon energy [keV]\tn\tk", "keV\tn\tk"), ("# E(eV) n k", "eV n k"),
    ("ħω (eV),n,k", "eV,n,k"), ("eV n k", "eV n k"),
    ("photon energy eV refractive index extinction coefficient", "eV n k"),
    ("wavenumber (cm⁻¹),n,k", "cm,n,k"), ("Wavenumber/cm-1,n,k", "cm,n,k"), ("nu (1/cm) n k", "cm n k"),
    ("cm^-1,n,k", "cm,n,k"), ("f (Hz),n,k", "Hz,n,k"), ("freq_THz,n,k", "THz,n,k"), ("ω (rad/s),n,k", "omega,n,k"),
    ("Energy,n,k\neV,,", "eV,n,k"), ("wavelength\tn\tk\n(um)\t(-)\t(-)", "um\tn\tk"), ("# Units: um", "um n k"),
    ("# Photon energy in eV", "eV n k"), ("Wavelength unit: um\nwavelength,n,k", "um,n,k"),
    ("# Column 1: energy (eV)\n# Column 2: k\n# Column 3: n", "eV k n"),
    # the ordinates
    ("wavelength,k,n", "nm,k,n"), ("wavelength (um),kappa,n", "um,k,n"), ("λ,κ,n", "nm,k,n"),
    ("nm,Re(n),Im(n)", "nm,n,k"), ("nm,n'',n'", "nm,k,n"), ("nm,n_i,n_r", "nm,k,n"), ("nm,n_imag,n_real", "nm,k,n"),
    ("nm,Extinction coefficient k,Refractive index n", "nm,k,n"), ("nm,absorption index,index", "nm,k,n"),
    ("nm,n (300 K),k (300 K)", "nm,n,k"), ("nm,n (T=300K),k (T=300K)", "nm,n,k"), ("nm,no,ko", "nm,n,k"),
    ("Wavelength,ϵ1,ϵ2", "nm,e1,e2"), ("# Wavelength,ε₁,ε₂", "nm,e1,e2"), ("eV e2 e1", "eV e2 e1"),
    ("nm,eps',eps''", "nm,e1,e2"), ("nm,ε′,ε″", "nm,e1,e2"), ('nm\teps\'\teps"', "nm\te1\te2"),
    ("nm,Re(eps),Im(eps)", "nm,e1,e2"), ("nm Re eps Im eps", "nm e1 e2"), ("nm,eps_r,eps_i", "nm,e1,e2"),
    ("nm,epsilon_real,epsilon_imag", "nm,e1,e2"), ("nm,Real permittivity,Imaginary permittivity", "nm,e1,e2"),
    (" Film Density=2.2\n Energy(eV), Delta, Beta", " eV  delta  k"), ("λ (nm);β;δ", "nm;k;delta"),
    ("wavelength (um),n,alpha (1/cm)", "um,n,alpha"), ("wavelength,n,α (cm⁻¹)", "nm,n,alpha"),
    ("eV,absorption coefficient [1/m],n", "eV,alpha_m,n"), ("nm a(/cm) n", "nm alpha n"),
    # other columns
    ("n,k,wavelength", "n,k,nm"), (",wl,n,k", "row,um,n,k"), ("index,nm,n,k", "row,nm,n,k"),
    ("eV,nm,n,k,e1,e2,R", "eV,nm,n,k,e1,e2,other"), ("nm,n,n_err,k,k_err", "nm,n,other,k,other"),
    ("sample,nm,n,k", "Au,nm,n,k"), ("nm,n,k,source", "nm,n,k,Palik"), ("nm,n,eV,k", "nm,n,eV,k"),
    ("nm,Psi,Delta,n,k", "nm,other,other,n,k"), ("nm,n,e1,e2", "nm,other,e1,e2"),
    # notes
    ("Wavelength(um)\tn\tk\n# level = 0.3 eV, T = 290 K", "um\tn\tk"), ("# band gap 1.1 eV", "nm n k"),
    ("# energy of the laser in eV is not given\nnm,n,k", "nm,n,k"),
    ("Film of 20 um on glass\nwavelength n k", "nm n k"),
    ("Thickness (um): 2\nwavelength,n,k", "nm,n,k"), ("# measured by ellipsometry", "nm n k"),
    ("# n and k of a film", "nm n k"), ("# K. Author, private communication", "nm n k"), ("# n, k, gold", "nm n k"),
    # titles and lead-ins
    ("# n, k vs. wavelength (um)", "um n k"), ("eps1, eps2 as a function of photon energy (eV)", "eV e1 e2"),
    ("# Refractive index, extinction coefficient", "nm n k"), ("# Format: wavelength k n", "nm k n"),
    ("No,Wavelength (nm),n,k", "row,nm,n,k"), ("No,Wavelength (nm),eps1,eps2", "row,nm,e1,e2"),
    ("nm,n,k,Temperature (K)", "nm,n,k,other"),
    # lists of columns in other forms
    ("# [wavelength, k, n]", "nm k n"), ("# wavelength, k and n", "nm k n"), ("# wavelength (um) / k / n", "um k n"),
    ("# wavelength:k:n", "nm k n"), ("# wavelength eps1 eps2 at 300 K", "nm e1 e2"), ("* lambda(um) k n", "um k n"),
    ("-- lambda(um) k n", "um k n"), ("' lambda(um) k n", "um k n"), ("# 1: wavelength (um), 2: k, 3: n", "um k n"),
    ("# (1) E (eV) (2) k (3) n", "eV k n"), ("# col1=wavelength(um) col2=k col3=n", "um k n"),
    ("# 1. wavelength (um)\n# 2. k\n# 3. n", "um k n"), ("# wavelength (um)\n# eps1\n# eps2", "um e1 e2"),
    ("# energy (eV)\n# wavelength (nm)\n# k\n# n", "eV nm k n"), ("Wavelength n k\n[um] [1] [1]", "um n k"),
    ("# All wavelengths are in microns", "um n k"), ("# um n k\nwavelength,n,k", "um,n,k"),
    ("wavelength,n,k\n# Source: energy (eV), eps1, eps2", "nm,n,k"), ("Wavelength (Ångström),n,k", "A,n,k"),
    ("nm,eps 1,eps 2", "nm,e1,e2"), ("nm,eps(2),eps(1)", "nm,e2,e1"), ("nm,diel_re,diel_im", "nm,e1,e2"),
    (r"$\lambda$ (nm),$\varepsilon_1$,$\varepsilon_2$", "nm,e1,e2"), ("nm,n,k,R (%)\nnm,-,-,%", "nm,n,k,other"),
    # Woollam's layout
    ("a made-up film\neV\nNK", "eV n k"), ("0.5 um of oxide\nAngstroms\nE1E2", "A\te1\te2"), ("\n1/cm\nnk", "cm n k"),
    ("nm\nmicrons\nnk", "um n k")]

LAYOUTS = [
    "# wavelength n\n" + rows("nm n") + "\n# wavelength k\n" + rows("nm k"),
    "k\n" + rows("nm k") + "n\n" + rows("nm n"),
    "eV,n\n" + rows("eV,n") + "\nnm,alpha (1/cm)\n" + rows("nm,alpha"),
    "um,eps1\n" + rows("um,e1") + "\nwavelength,eps2\n" + rows("um,e2"),
    "# nm n k\n400 1 1\n450 1 1\n# nm n k\n" + rows("nm n k").split("\n", 1)[1],
    "nm;n;k\n400;1,500;0,25\n500;1,700;0,125\n",
    " 4 400 600 2\n 1.5 0\n 1.7 0.125\n 1.6 0\n a made-up film\n",
    "3,10000,30000,2\n1.5,0\n1.7,0.125\n1.6,0\n",
    "VERSION*1*\nFORMAT*1*\nPOINTS*2*\nDATA1*1*4.0e2*1.5*0*\nDATA1*2*5.0e2*1.7*0.125*\nCOMMENT*eV*\nEOF*\n"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [f"{header}\n{rows(columns)}" for header, columns in UNDERSTOOD] + LAYOUTS,
                         ids=lambda text: ascii(text[:40]))
def test_read_without_a_warning(text):
    assert abs(read(text) - WANTED) < 1e-13


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header, columns", [("wavelength,n (300 K)", "nm,n"), ("nm,n,uncertainty", "nm,n,other"),
                                             (",nm,n", "row,nm,n"), ("", "nm n"),
                                             ("# Refractive index vs wavelength", "nm n"),
                                             ("nm,n,Temperature (K)", "nm,n,other"), ("nm,n,Remarks", "nm,n,checked")])
def test_no_loss(header, columns):
    assert read(f"{header}\n{rows(columns)}") == WANTED.real


@pytest.mark.parametrize("header, columns", [
    ("x,y,z", "nm,n,k"), ("Var1 Var2 Var3", "nm n k"), ("nm,n_gold,k_gold", "nm,n,k"), ("nm,real,imag", "nm,n,k"),
    ("um,foo,bar", "um,n,k"), ("波长,折射率,消光系数", "nm,n,k"), ("wavelength,n", "nm,n,k"), ("Gold thin film", "nm n k"),
    ("# the photon energy is not listed", "nm n k"), ("nm,n,k (room temperature)", "nm,n,k"),
    ("nm,n_sample,Sample k", "nm,n,k"), ("nm,n,k (thickness 20 nm)", "nm,n,k"), ("nm,n_eff,k_eff", "nm,n,k"),
    ("Longueur d'onde (nm);Indice de réfraction;Coefficient d'extinction", "nm;n;k"), ("nm,A,B", "nm,n,k"),
    ("Wavelength (vac.) [um],n,k", "um,n,k"), ("# lambda nTE nTM", "nm n k"), ("# wavelength k n by fit", "nm n k"),
    ("# Reflectance of a film", "nm n k"), ("Alpha quartz", "nm n k"), ("Beta barium borate", "nm n k"),
    ("Refractive index of a dielectric coating", "nm n k")])
def test_labels_are_read_with_a_warning(header, columns):
    with pytest.warns(periscat.InputWarning, match="film.txt line 1: .* taken as .*,n,k; .* -substrate_columns"):
        assert abs(read(f"{header}\n{rows(columns)}") - WANTED) < 1e-13


@pytest.mark.parametrize("text, message", [(f"{header}\n{rows(columns)}", message) for header, columns, message in [
    ("Wavelength (nm)\tTan(Psi)\tCos(Del)", "nm\tn\tk", "'Tan(Psi)' is an ellipsometer's"),
    ("# nm Ψ Δ", "nm n k", "ellipsometer"), ("nm,R,T", "nm,n,k", "'R' names another quantity"),
    ("nm,n,Transmittance (%)", "nm,n,k", "'Transmittance (%)'"), ("nm,group index", "nm,n", "'group index'"),
    ("Temperature (K),n,k", "nm,n,k", "'Temperature (K)'"), ("nm,n,k x 1000", "nm,n,k", "'k x 1000'"),
    ("nm,(n-1)*1e6", "nm,n", "'(n-1)*1e6'"), ("nm,n²", "nm,e1", "'n^2'"), ("nm,n,log k", "nm,n,k", "'log k'"),
    ("nm,n,k (1/cm)", "nm,n,k", "'k (1/cm)'"), ("nm,eps,tan delta", "nm,e1,k", "'tan delta'"),
    ("nm,n,foo (S/m)", "nm,n,k", "'foo (S/m)'"), ("thickness (nm),n,k", "nm,n,k", "'thickness (nm)'"),
    ("nm,n,alpha (10^4 cm-1)", "nm,n,k", "needs a unit"), ("wavelength (furlongs),n,k", "nm,n,k", "needs a unit"),
    ("omega (THz),n,k", "THz,n,k", "needs a unit"), ("nm,Delta", "nm,n", "beside a column of beta"),
    ("nm,n,eps2", "nm,n,e2", "make no pair"), ("nm,k", "nm,k", "gives no n"), ("n,k", "n,k", "names no wavelength"),
    ("wavelength, n, k", "nm,n,", "names 3 columns, but the first row has 2"), ("", "nm n k k", "has 4 columns"),
    ("Transmittance", "nm n", "'Transmittance'"), ("# Format: wavelength n_o n_e", "nm n k", "isotropic"),
    ("nm,Ordinary,Extraordinary", "nm,n,k", "are both n"), ("nm,Ord. index,Ext. index", "nm,n,k", "isotropic"),
    ("nm,n,k×10³", "nm,n,k", "'k*10^3'"), ("nm,n,10^3 k", "nm,n,k", "'10^3 k'"),
    ("nm,|eps1|,eps2", "nm,e1,e2", "'|eps1|'"),
    ("wl\tn\tk\nnm\t-\tx10^-3", "nm\tn\tk", "'k' names another"), ("nm,n,k error", "nm,n,k", "no column gives k"),
    ("nm,n,k\n,,x1000", "nm,n,k", "'k' names another"), ("nm,n,k\n,,(1e-3)", "nm,n,k", "'k' names another"),
    ("nm,n,k\nnm,-,%", "nm,n,k", "'k' names another"), ("nm,n,k (ppm)", "nm,n,k", "'k (ppm)'"),
    ("nm,n,1000 k", "nm,n,k", "'1000 k'"), ("nm,n_g", "nm,n", "'n_g'"), ("nm,Efficiency", "nm,n", "'Efficiency'"),
    ("Temperature,n", "nm,n", "'Temperature'"), ("Position,Height", "nm,n", "'Position'"),
    ("# Reflectance spectrum", "nm n", "'Reflectance spectrum'"), ("# Transmittance", "nm n k", "'Transmittance'"),
    ("# permittivity", "nm e1 e2", "'permittivity'"), ("# E(eV) f1 f2", "eV n k", "line 1"),
    ("# Dielectric function of gold\nnm,Re,Im", "nm,e1,e2", "the permittivity that line 1 speaks of"),
    ("Permittivity of a film, as measured", "nm e1 e2", "line 1: 'Permittivity'")]] + [
    (rows("nm n") + "\n" + rows("nm k"), "line 5 starts over"), (rows("nm n") + rows("nm k"), "line 4 starts over"),
    ("400 1.5\n400 1.6\n500 1.7\n500 1.8\n", "two or more values"),
    ("nm,no\n" + rows("nm,n") + "nm,ne\n" + rows("nm,k"), "isotropic"),
    ("nm,n,k\n400,1.5,0.1\n500,1.7,O.1\n", "line 3: '500,1.7,O.1' is no row like the others"),
    ("nm,n,k\n400,1.5,0.1\n500,1.7\n", "line 3: '500,1.7' is no row like the others"),
    ("nm,n\n400,1.5\n500,1.7\n\nnm,k\n400,0.1\n500,x\n600,0\n", "line 7"),
    ("400 1.5 0\n500 1.7 -1e-5\n", "gain"), ("nm e1 e2\n400 -4 -1\n500 -4 -1\n", "gain"),
    ("4 400 600 2\n1.5 0\n1.7 0\n", "has 2 rows"), ("VERSION*1*\nFORMAT*2*\n", "line 2"),
    ("VERSION*1*\nPOINTS*2*\nDATA1*1*500*1.5*0*\n", "POINTS says 2")], ids=lambda text: ascii(text[:40]))
def test_refusals(text, message):
    with pytest.raises(periscat.InputError, match=f"^-substrate.*film.txt.*{re.escape(message)}"):
        read(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header, columns, unit, expected", [
    ("freq,n,k", "THz,n,k", "THz", WANTED), ("k,Energy,n", "k,eV,n", "eV", WANTED),
    ("nm,n,alpha", "nm,n,alpha", "cm", WANTED), ("wavelength (um),no,ne", "um,n,other", "", WANTED.real),
    ("eV,no,ko,ne,ke", "eV,n,k,other,other", "", WANTED), ("wl,n,R", "um,n,other", "", WANTED.real),
    ("nm,n,k (cm-1)", "nm,n,alpha", "", WANTED),
    ("Wavelength\tRefractive\tAbsorption\n(nm)\tindex\tcoefficient (1/cm)", "nm\tn\talpha", "", WANTED)])
def test_advice_gives_the_right_index(header, columns, unit, expected):
    with pytest.raises(periscat.InputError) as refusal:
        read(f"{header}\n{rows(columns)}")
    advice = re.search(r"-substrate_columns(?:, such as)? (\S*,\S*\w)", str(refusal.value))[1].replace("UNIT", unit)
    assert abs(read(f"{header}\n{rows(columns)}", substrate_columns=advice) - expected) < 1e-13


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text, columns", [
    (rows("e2 other eV e1 other"), "eps2,skip,eV,eps1"), ("x,y,z\n" + rows("cm,n,alpha"), "1/cm,n,alpha/cm"),
    ("nm,no,ne,k\n" + rows("nm,other,n,k"), ["nm", "skip", "n", "k"]),
    ("nm,no\n" + rows("nm,other") + "nm,ne,k\n" + rows("nm,n,k"), "skip,skip,nm,n,k"),
    ("freq,n\n" + rows("THz,n") + "freq,k\n" + rows("THz,k"), "THz,n")], ids=range(5))
def test_columns_by_option(text, columns):
    assert abs(read(text, substrate_columns=columns) - WANTED) < 1e-13


def test_columns_of_layers_and_bodies_and_their_report():
    Path("film.txt").write_text(rows("eV k n"))
    result = run("-unit nm -wavelength 500 -period 200 -angle 0 -tol 1e-3 -layer_materials film.txt "
                 "-layer_thicknesses 20 -layer1_material_columns eV,k,n -body1_type circle -body1_radius 20 "
                 "-body1_center 0,50 -body1_periodic -body1_material film.txt -body1_material_columns eV,skip,n "
                 "-orders_only -json summary.json", ranks=2)
    parts = {part["name"]: part for part in json.loads(Path("summary.json").read_text())["parts"]}
    assert [parts[name][key] for name in ("layer1", "body1") for key in "nk"] == pytest.approx([1.7, 0.125, 1.7, 0])
    reading = "photon energy in eV (column 1), n (column 3), k (column 2); for wavelengths from 400 to 800 nm"
    assert parts["layer1"]["read_as"] == reading
    assert f"layer1: index 1.7+0.125i, thickness 20, from film.txt\n    read as {reading}\n" in result.stdout


@pytest.mark.parametrize("options, message", [
    (dict(substrate_columns="nm,n,kk"), "-substrate_columns 'kk' is no column"),
    (dict(substrate_columns="nm,n,k,skip"), "'skip' is left over"),
    (dict(substrate_columns="nm,n,k", substrate=1.5), "is for a file")])
def test_bad_columns(options, message):
    with pytest.raises(periscat.InputError, match=message):
        read(rows("nm n k"), **options)


@pytest.mark.parametrize("text, expected", [("400 1.5 1e-3\n500 1.5 -2e-16\n", 1.5),
                                            ("400 1.5 4\n500 1.5 -3e-8\n", 1.5),
                                            ("nm e1 e2\n400 -4 0\n500 -4 -1e-16\n", 2j), ("nm eps\n500 -4\n", 2j)])
def test_loss_that_is_negative_by_rounding(text, expected):
    assert read(text) == expected


def test_range_in_a_message_can_be_typed_back():
    text = "eV,n\n1,1.5\n3,1.7\n"
    with pytest.raises(periscat.InputError) as refusal:
        read(text, wavelength=100)
    limits = re.search(r"from (\S+) to (\S+) nm", str(refusal.value)).groups()
    assert [read(text, wavelength=limit) for limit in limits] == pytest.approx([1.7, 1.5], abs=1e-6)


@pytest.mark.parametrize("title", ["e-beam SiO2", "Dielectric mirror layer", "# k values of a film"])
def test_a_title_over_two_columns_is_doubted(title):
    with pytest.warns(periscat.InputWarning, match="line 1: .* taken as wavelength,n"):
        assert read(f"{title}\n{rows('nm n')}") == WANTED.real


def test_a_note_of_k_starts_a_second_table():
    with pytest.warns(periscat.InputWarning, match="taken as wavelength,k"):
        assert abs(read(f"# n of a film\n{rows('nm n')}# k of a film\n{rows('nm k')}") - WANTED) < 1e-13


NOTES = ["Refractive index", "Complex refractive index", "Dielectric", "No absorption", "converted from eV", "eV to nm",
         "Bandgap in eV", "Laser wavelength (um)", "Resolution in cm-1", "Operator: MM", "Series A", "Length (mm)",
         "THz data", "THz-TDS data", "wavelength in air", "Wavelength dependent index", "lambda = 1240/E (eV)",
         "1. Palik"]


@pytest.mark.filterwarnings("ignore::periscat.InputWarning")
@pytest.mark.parametrize("note", NOTES)
def test_a_note_changes_nothing(note):
    assert read(f"# {note}\n{rows('nm n')}") == WANTED.real
    for table in (rows("nm n k"), "wavelength,k,n\n" + rows("nm,k,n")):
        assert abs(read(f"# {note}\n{table}") - WANTED) < 1e-13


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("note", ["absorption edge", "k from another source"])
@pytest.mark.parametrize("header, columns", [("um,k,n", "um,k,n"), ("eV,e1,e2", "eV,e1,e2"), ("", "nm n k")])
def test_a_note_between_rows_starts_no_table(header, columns, note):
    text = header + "\n" + rows(columns).replace("\n", f"\n# {note}\n", 1)
    assert abs(read(text) - WANTED) < 1e-13


def test_a_note_of_k_within_a_table_of_n_is_doubted():
    with pytest.warns(periscat.InputWarning, match="line 2 is a note, so the table goes on"):
        assert read(rows("nm n").replace("\n", "\n# k is zero from here\n", 1)) == WANTED.real


@pytest.mark.parametrize("heading, columns", [
    ("# eV eps1 eps2\n# nm n k", "nm n k"), ("# Energy (eV)\n# Wavelength (um)", "um n k"),
    ("# THz\nwavelength,n,k", "nm,n,k"), ("# eV, k, n\nx,y,z", "eV,k,n")])
def test_lines_that_disagree_earn_a_warning(heading, columns):
    with pytest.warns(periscat.InputWarning, match="film.txt line .* taken as"):
        assert abs(read(f"{heading}\n{rows(columns)}") - WANTED) < 1e-13


@pytest.mark.parametrize("unit", ["THz", "(THz)", "eV", "um", "cm-1", "measured with a THz spectrometer"])
@pytest.mark.parametrize("header, columns", [("", "nm n k"), ("wavelength,n,k", "nm,n,k"), ("x,y,z", "nm,n,k")])
def test_a_unit_in_a_comment_is_only_a_note(unit, header, columns):
    with pytest.warns(periscat.InputWarning, match="film.txt line .* taken as wavelength,n,k"):
        assert abs(read(f"# {unit}\n{header}\n{rows(columns)}") - WANTED) < 1e-13


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("heading, columns", [
    ("# eV\nEnergy,n,k", "eV,n,k"), ("# eV\n# nk", "eV n k"), ("# THz\n# k\n# n", "THz k n"),
    ("# Wavelength\n# um", "um n k"), ("# wavelength k n\n# um", "um k n"), ("# wavelength (um), n, k", "um,n,k"),
    # below a title
    ("# Energy\n# wavelength (um)\n# eps1\n# eps2", "um e1 e2"), ("# Energy\nwavelength,n,k", "nm,n,k"),
    ("Frequency\n# energy (eV)\n# wavelength (nm)\n# k\n# n", "eV nm k n"), ("# THz\n# nm\n# n\n# k", "nm n k"),
    ("# Index\n# um\n# k\n# n", "um k n")], ids=lambda text: ascii(text[:40]))
def test_lines_that_make_a_header_together(heading, columns):
    assert abs(read(f"{heading}\n{rows(columns)}") - WANTED) < 1e-13


@pytest.mark.parametrize("text", ["400,1,5\n500,1,7\n", "# film\n400, 1,5\n500, 1,7\n", "nm,n\n400,1,5\n500,1,7\n"])
def test_whole_numbers_between_commas_are_doubted(text):
    with pytest.warns(periscat.InputWarning) as warnings:
        assert read(text) == 1 + 7j
    assert any("is taken as three whole numbers" in str(warning.message) for warning in warnings)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text, mended, index", [
    ("400,1,5\n500,1,05\n", "400;1,5\n500;1,05\n", 1.05), ("400,1,5\n500,1,457\n", "400;1,5\n500;1,457\n", 1.457),
    ("400,1,5,0,0\n500,1,7,0,5\n", "400;1,5;0\n500;1,7;0,5\n", 1.7 + 0.5j)])
def test_decimal_commas_between_commas_are_refused(text, mended, index):
    with pytest.raises(periscat.InputError, match="film.txt line 2 seems to have decimal commas; put semicolons"):
        read(text)
    assert read(mended) == index


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text, columns, index", [
    ("nm,n,k\n400,1,5\n500,1,7\n", None, 1 + 7j), ("400,1,5\n500,1,457\n", "nm,n,k", 1 + 457j),
    ("400,1.5,5\n500,1,7\n", None, 1 + 7j), ("400, 1, 5\n500, 1, 7\n", None, 1 + 7j), ("400,2,0\n500,3,0\n", None, 3)])
def test_commas_that_surely_part_columns(text, columns, index):
    assert read(text, substrate_columns=columns) == index
