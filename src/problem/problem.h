/* Everything that the user states. */
#pragma once
#include "base/progress.h"
#include "geometry/stretch.h"
#include "grid.h"
#include "incident.h"
#include "side.h"
#include <periscat.h>

#define DEFAULT_CELL_POINTS 600 /* the paper's */
#define DEFAULT_LEAST_Q 10

/* Each plane wave becomes a Gaussian beam, if this has a waist. */
typedef struct {
  double waist;
  PetscScalar focus;
} Beam;

/* The resonances that are sought. */
typedef struct {
  double wavelengths[2]; /* the least and the greatest 2 pi/Re k0; both 0 if none are sought */
  double leastQ;
  double blochWavenumber; /* NaN unless it was given */
} Window;

typedef struct {
  PetscObject owner;  /* the solver, for its communicator and its options prefix */
  Progress *progress; /* the solver's, for every phase to report to */
  double wavelength;  /* in vacuum */
  double frequency;   /* in hertz, or NaN; the wavelength then follows it */
  double index;       /* of the cover; with loss, its real part */
  PeriUnit unit;
  PeriPolarization polarization;
  PetscScalar jones[2]; /* the s and p parts of each plane wave, in place of the polarization, unless both are 0 */
  Material substrate;
  Material cover; /* without a text unless it is given; `index` then follows it */

  StatedSide left;      /* without a junction, the whole structure */
  StatedSide *junction; /* the structure right of the joint; NULL if there is none */
  double joint;         /* its x1 */

  /* The incidences. At most one of the three lists has entries. */
  RealList sources, thetas;
  RealList modes;    /* pairs of the side that a mode comes from and its number there */
  bool modesByIndex; /* each pair has an effective index in place of the number */
  double littrow;    /* the order that returns along the one plane wave, whose theta follows from that; or NaN */
  RealList azimuths; /* each plane wave comes at every one of these */
  double axialIndex; /* of sources and modes, or NaN */
  double dipole;     /* the angle along which each source is differentiated, or NaN */
  Beam beam;
  const char *sourceOption; /* the option that gave the sources, for messages */

  /* What to compute. */
  RealList probes, segments;
  RealList angles;                        /* of the far field */
  Cautions sourceCautions, probeCautions; /* from reading their tables */
  Grid grid;
  bool power, gradient, listModes, spectrum;
  bool ordersOnly;  /* only the problem without the defect is solved */
  double planes[2]; /* the x1 that each side's mode amplitudes refer to; NaN for the ends of the defects */
  PetscInt blochModes, decayCells;
  Window window;
  char *derivatives; /* the list of parameters, or NULL */

  /* The accuracy and the method. */
  double tolerance;
  double memoryLimit; /* in gigabytes */
  Stretch pml;        /* NaN where the solver chooses */
  PeriLid lid;
  bool verify;
  bool pmlReference; /* the problem without the defect is closed by the PML, and not by Rayleigh's series */
  PeriCellType cellType;
  PetscInt points, grading, alpertOrder; /* for PERI_CELL_ALPERT */
  double wall;                           /* the x1 of one wall of the periodic cells; NaN where the solver chooses */
  double clearance;                      /* from a wall to the scatterers of a coupled solver; NaN if there are none */
  PetscInt compressFrom, divideFrom;     /* the unknowns from which a cell is compressed, or divided among the ranks */
  bool deal;                             /* each rank factors whole cells, if that gives all about the same work */
  bool steeredCells; /* options or a function set up the cells' KSPs, so each cell needs one for its whole matrix */
  bool inexactCells; /* those KSPs are not LU factorisations */

  /* Only in the problem of one cone: see cones.h. */
  FieldChoice fields;
  Incident *incidents;
  double amplification;     /* see PhysicsAmplification(); 0 until its structure is laid out */
  double rateAmplification; /* likewise, of derivatives */
  bool corrugates;          /* see Parts */
  bool changesGuides;       /* a derivative is a sum over all periods */

  bool rightFollowsLeft; /* options made the right side, and no call has changed it since */
  bool changed;          /* by a setter, since ProblemAcceptChanges() */
} Problem;

extern const char *const PolarizationNames[], *const LidNames[], *const CellTypeNames[];

/* Gives every setting its default. */
PetscErrorCode ProblemCreate(PetscObject owner, Problem *problem);
PetscErrorCode ProblemDestroy(Problem *problem);

/* The right side starts as a copy of the left, and takes its options prefix from the handle. */
PetscErrorCode ProblemAddJunction(Problem *problem, PetscObject handle);
PetscErrorCode ProblemRemoveJunction(Problem *problem);

/* Without a junction, both sides are the left one. */
static inline const StatedSide *ProblemSide(const Problem *problem, PetscInt side)
{
  return side && problem->junction ? problem->junction : &problem->left;
}

/* The left side's profiles, in the order of StatedProfile(); then the right side's; then NULL. */
PeriProfile ProblemProfile(const Problem *problem, PetscInt i);

/* For "cover", "substrate", or that side's "layer1", "body1", "coating1" and so on. */
PetscErrorCode ProblemFindMaterial(Problem *problem, StatedSide *side, const char *part, Material **material);

/* Works out what follows from other settings: the wavelength of a frequency, the cover's index, and the angle of a
 * Littrow mount. */
PetscErrorCode ProblemSettle(Problem *problem);

/* The wavelength alone; and the index alone, at this wavelength. */
PetscErrorCode ProblemSettleWavelength(Problem *problem);
PetscErrorCode ProblemSettleCover(Problem *problem, double wavelength);

/* Whether any setter, of the problem, its sides or their profiles, has been called since the last acceptance. */
bool ProblemHasChanged(const Problem *problem);
void ProblemAcceptChanges(Problem *problem);

static inline bool IsSound(const Problem *problem)
{
  return problem->cover.form.kind == FORM_FLUID;
}

/* In m/s, of the waves whose wavelength is stated: light in vacuum, or sound in the cover. */
double WaveSpeed(const Problem *problem);

/* The cover's index or, in the problem of a cone, the modulus of its transverse index. */
static inline double CoverIndex(const Problem *problem)
{
  return problem->fields.axialIndex == 0 ? problem->index
                                         : sqrt(Modulus(ShiftedSquare(problem->fields, problem->index)));
}

/* The wavenumber k, and below it the wavelength 2 pi/k, across the grooves in the cover. */
static inline double Wavenumber(const Problem *problem)
{
  return 2 * M_PI * CoverIndex(problem) / problem->wavelength;
}

static inline double Wavelength(const Problem *problem)
{
  return problem->wavelength / CoverIndex(problem);
}

/* Whether the two are the same but for the rounding of their coordinates. */
static inline bool IsAtSource(PetscScalar point, PetscScalar source)
{
  return Modulus(point - source) <= 2 * DBL_EPSILON * Modulus(source);
}

static inline bool HasJones(const Problem *problem)
{
  return problem->jones[0] != 0 || problem->jones[1] != 0;
}

/* The number of incidences that each source, or each direction of a wave, makes. */
static inline PetscInt PolarizationCount(const Problem *problem)
{
  return problem->polarization == PERI_TE_AND_TM ? 2 : 1;
}

/* The polarizations run fastest, and then the azimuths. */
static inline PetscInt IncidenceCount(const Problem *problem)
{
  return PolarizationCount(problem) *
             (PointCount(problem->sources) + problem->thetas.count * PetscMax(1, problem->azimuths.count)) +
         PointCount(problem->modes);
}

static inline bool SeeksResonances(const Problem *problem)
{
  return problem->window.wavelengths[0] > 0;
}

/* That of the first lay-out: in a search, the middle of the window. */
static inline double DesignWavelength(const Problem *problem)
{
  const double *window = problem->window.wavelengths;

  return SeeksResonances(problem) ? sqrt(window[0] * window[1]) : problem->wavelength;
}

/* Whether a solve leaves the marching operators of a real wavelength. */
static inline bool KeepsOperators(const Problem *problem)
{
  return !problem->ordersOnly && !SeeksResonances(problem);
}

static inline double BlochWavenumberOf(const Problem *problem)
{
  return isnan(problem->window.blochWavenumber) ? 0 : problem->window.blochWavenumber;
}

static inline bool HasBeams(const Problem *problem)
{
  return problem->beam.waist > 0;
}

/* The number of incidences that are plane waves, and not beams. */
static inline PetscInt PlaneWaveCount(const Problem *problem)
{
  return HasBeams(problem) || !problem->thetas.count ? 0 : IncidenceCount(problem);
}

static inline PeriSide IncidentSide(const Problem *problem, PetscInt incidence)
{
  return (PeriSide)problem->modes.values[2 * incidence];
}

/* Its number, or with `modesByIndex` the effective index that it is nearest to. */
static inline double StatedMode(const Problem *problem, PetscInt incidence)
{
  return problem->modes.values[2 * incidence + 1];
}

/* The option that gave the incident modes, for messages and the record. */
static inline const char *ModeOption(const Problem *problem)
{
  return problem->modesByIndex ? "mode_near" : "mode";
}

/* Whether the results must list the modes, and give their amplitudes. */
static inline bool WantsModes(const Problem *problem)
{
  return problem->listModes || problem->modes.count || HasBeams(problem);
}

#define CheckIncident(problem, prefix)                                                                                 \
  CheckInput(IncidenceCount(problem) || (problem)->listModes || SeeksResonances(problem),                              \
             "nothing is incident: give -%ssource x1,x2, -%stheta or -%sangle for a plane wave, or -%smode", prefix,   \
             prefix, prefix, prefix)
