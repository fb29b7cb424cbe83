/* Looks up one word of a column's name. */
#include "vocabulary.h"
#include "units.h"
#include <strings.h>

/* In lower case, between spaces. A star stands for any ending. */
static const struct {
  int meaning;
  const char *words;
} vocabulary[] = {
    {QUANTITY_LABEL, "x y z a b c v col column var field value values data series unnamed"},
    {QUANTITY_WAVELENGTH, "wl wvl wav wave wavel wavelen* lam lamb lamda lambda wellenl* longueur longitud"},
    {QUANTITY_ENERGY, "energy energies energie energia hv hnu hw hbarw hbaromega eph"},
    {QUANTITY_FREQUENCY, "f nu freq frequen*"},
    {QUANTITY_ANGULAR_FREQUENCY, "omega angular"},
    {QUANTITY_WAVENUMBER, "wn wavenum wavenumber* wellenzahl"},
    {QUANTITY_N, "n ri ior refractive refraction brechzahl brechungsindex"},
    {QUANTITY_K, "k kappa ext extinction extinktion*"},
    {QUANTITY_EPSILON1, "eps epsilon varepsilon permittivit* dielectric diel"},
    {QUANTITY_DELTA, "delta decrement"},
    {QUANTITY_BETA, "beta"},
    {QUANTITY_ABSORPTION, "alpha alfa abs absorption absorptions* attenuation"},
    {QUANTITY_ELLIPSOMETRY, "psi del tanpsi cosdel* ic depol*"},
    {QUANTITY_OTHER,
     "r t rs rp ts tp rtot ttot tau refl reflect* reflekt* reflex* trans transm* absorbance "
     "absorptance absorptivity od emiss* tan tand df cos log ln loss db depth penetration conductiv* "
     "sigma mu perm permeab* chi suscept* intensity counts signal power amplitude phase theta angle aoi "
     "q qext qsca cross birefringence scattering molar mass impedance efficienc* eqe iqe responsiv* "
     "irradiance radiance pl photolum* fluoresc* raman abbe"},
    {QUANTITY_ASIDE, "err error* uncert* std stdev stddev sd deviation dn dk group ng gvd dispersion skip"},
    {WORD_CONDITION, "temp temperature thickness density pressure concentration voltage position distance height "
                     "time date sample name id row comment* remark* note* source"},
    {WORD_FILLER, "of the in as axis spectrum is are all given part coef coeff coefficient* constant function photon "
                  "vacuum relative "
                  "rel complex unit units unitless dimensionless length number optical tilde de onde onda"},
    {WORD_REAL, "re real realteil"},
    {WORD_IMAGINARY, "im imag img imagin*"},
    {WORD_AXIS, "o ord ordinary extraordinary xx yy zz par para parallel perp perpendicular"},
    {WORD_FACTOR, "percent ppm ppb deg degree degrees"},
    {WORD_INDEX, "index indices indice"},
    {WORD_E, "e"}};

const char *QuantityTitle(Quantity quantity)
{
  static const char *const titles[] = {
      "",    "wavelength", "photon energy", "frequency", "angular frequency",      "wavenumber",
      "n",   "eps1",       "delta",         "k",         "absorption coefficient", "eps2",
      "beta"};

  return quantity < (Quantity)LENGTH(titles) ? titles[quantity] : "";
}

const char *QuantityWord(Quantity quantity)
{
  return quantity == QUANTITY_ABSORPTION   ? "alpha"
         : quantity == QUANTITY_WAVELENGTH ? "wavelength"
         : IsOrdinate(quantity)            ? QuantityTitle(quantity)
                                           : "skip";
}

bool IsWord(Field word, const char *text)
{
  return word.length == strlen(text) && !strncasecmp(word.start, text, word.length);
}

int WordMeaning(Field word)
{
  for (PetscInt i = 0; i < LENGTH(vocabulary); i++)
    for (const char *entry = vocabulary[i].words; *entry; entry += strspn(entry, " ")) {
      const size_t length = strcspn(entry, " *");
      const bool stem = entry[length] == '*';

      if ((stem ? word.length >= length : word.length == length) && !strncasecmp(word.start, entry, length))
        return vocabulary[i].meaning;
      entry += length + stem;
    }
  return WORD_STRANGE;
}

Unit SpectralUnit(Field word)
{
  static const struct {
    const char *symbol;
    Dimension dimension;
    double size;
  } units[] = {{"eV", DIMENSION_ENERGY, 1},
               {"electronvolt", DIMENSION_ENERGY, 1},
               {"meV", DIMENSION_ENERGY, 1e-3},
               {"keV", DIMENSION_ENERGY, 1e3},
               {"Hz", DIMENSION_FREQUENCY, 1},
               {"hertz", DIMENSION_FREQUENCY, 1},
               {"kHz", DIMENSION_FREQUENCY, 1e3},
               {"MHz", DIMENSION_FREQUENCY, 1e6},
               {"GHz", DIMENSION_FREQUENCY, 1e9},
               {"THz", DIMENSION_FREQUENCY, 1e12},
               {"PHz", DIMENSION_FREQUENCY, 1e15},
               {"terahertz", DIMENSION_FREQUENCY, 1e12},
               {"gigahertz", DIMENSION_FREQUENCY, 1e9},
               {"electronvolts", DIMENSION_ENERGY, 1}};
  Unit unit = {0};

  /* Only its capital tells MeV from meV. */
  if (word.length == 3 && !strncmp(word.start, "MeV", 3)) return (Unit){DIMENSION_ENERGY, 1e6 * ELECTRONVOLT, "MeV"};
  for (PetscInt i = 0; i < LENGTH(units); i++) {
    if (!IsWord(word, units[i].symbol)) continue;
    unit.dimension = units[i].dimension;
    unit.size = unit.dimension == DIMENSION_ENERGY ? units[i].size * ELECTRONVOLT : units[i].size / LIGHT_SPEED;
    snprintf(unit.symbol, sizeof unit.symbol, "%s", units[i].symbol);
  }
  return unit;
}

Unit LengthUnit(double length, bool inverse)
{
  Unit unit = {inverse ? DIMENSION_INVERSE_LENGTH : DIMENSION_LENGTH, inverse ? 1 / length : length, ""};

  snprintf(unit.symbol, sizeof unit.symbol, "%s%s", inverse ? "1/" : "", UnitSymbol(length));
  return unit;
}

Unit RadiansPerSecond(void)
{
  return (Unit){DIMENSION_ANGULAR_FREQUENCY, 1 / (2 * M_PI * LIGHT_SPEED), "rad/s"};
}
