/* Chooses each PML from a model of its truncation error. */
#pragma once
#include "cell/scheme.h"
#include "problem/layout.h"
#include "resolution.h"

/* The PML in the substrate is held as its mirror image, so that its H is minus the x2 at which it starts. */
typedef struct {
  Stretch stretch;
  Medium design; /* that the PML was chosen for; the solve takes its medium from the Physics */
  bool neumannLid;
  double gap;      /* from the outermost edge or source to H */
  double steepest; /* the greatest decay of a plane wave that links the structure to a point or source beyond H; or 0 */
  bool capped;     /* the longest PML allowed is too short */
  bool pinched;    /* two orders graze at once, so the error is a series in 1/L that the solve may extrapolate */
  double shortest; /* the L that would suffice without the term for waves near grazing */
  bool resolveAll; /* the whole PML is meshed to full accuracy, as when the user studies it */

  double extent[2]; /* in x1, of the defects, the sources and the points asked for */

  /* The inputs of the error model. */
  double reach;        /* the greatest distance along x1 from a source or the defect to a point asked for */
  double pinch[2];     /* the least |vertical wavenumber| on the Floquet path: propagating, evanescent */
  double lean;         /* the share of its damping that the PML keeps at a complex k0 */
  bool couples;        /* the structure scatters into the waves at the pinch */
  bool absorbsGrazing; /* the power that the structure absorbs from grazing waves is wanted */
  double orders[2];    /* as `pinch`, of the orders whose reaction with an outgoing field is summed over all periods; or
                          infinite */
  double tailDecay;    /* kappa of the weakest guided tail exp(-kappa x2) in this half space, or 0 */
} Absorber;

/* Chooses the H, L and S of one half space that the user has not given. Refuses a given H that is too low. */
PetscErrorCode AbsorberChoose(const Problem *problem, const Structure *structure, PetscInt half, Resolution resolution,
                              Absorber *absorber);

PMLZone AbsorberZone(const Absorber *absorber);

/* The relative error that the model predicts for this PML. */
double AbsorberError(const Absorber *absorber);

/* Tells the model of a guided tail, which falls at this rate in the denser half space. */
void AbsorberSetTail(Absorber *absorber, const Structure *structure, double decay);

/* The longest L at a level of the resolution. */
double LongestPML(const Problem *problem, PetscInt level);
