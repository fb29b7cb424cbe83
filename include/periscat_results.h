/* The results of a solve. They are refused before one, and after any setter until the next. Incidences are counted from
   0, and arrays belong to the solver until its next set-up, solve or reset.

   Under conical incidence the field has two components where a scalar one has u. Arrays are then twice as long, while
   counts stay those of the points or orders. An array of a field or a far field has all of E3 and then all of B3, and
   an array of orders all s parts and then all p parts. The gradient's two arrays hold E1 and B1, and E2 and B2. Of
   plane waves with several k3, the calls that take no incidence are for the first. */
#ifndef PERISCAT_RESULTS_H
#define PERISCAT_RESULTS_H

#include <periscat_march.h>

/* Whether a solve met its tolerance. */
typedef enum {
  PERI_TOLERANCE_MET,
  PERI_TOLERANCE_FIXED, /* missed, with a PML or discretisation that the caller fixed */
  PERI_TOLERANCE_MISSED
} PeriOutcome;

/* How a mode loses its power along the guide. */
typedef enum {
  PERI_MODE_GUIDED, /* loses nothing */
  PERI_MODE_LOSSY,  /* is absorbed */
  PERI_MODE_LEAKY,  /* radiates, and may be absorbed too */
  PERI_MODE_STOPPED /* lies in a stop band, and carries no power */
} PeriModeKind;

/* The largest estimated relative error of the results, and, if that misses the tolerance, one line on why. The solver
   owns the text. */
PERI_EXTERN PetscErrorCode PeriScatGetError(PeriScat scat, PetscReal *estimate, PeriOutcome *outcome,
                                            const char *cause[]);

/* After PeriScatSetVerify(): the largest relative difference from the finer solve, and the estimate made without it.
   The difference is NaN if that solve was left out for want of memory. */
PERI_EXTERN PetscErrorCode PeriScatGetVerification(PeriScat scat, PetscReal *difference, PetscReal *estimate);

/* What the last solve found doubtful in its input or left undone, as lines of text; empty if there is nothing. The
   solver owns the text. The program prints these as warnings. */
PERI_EXTERN PetscErrorCode PeriScatGetCautions(PeriScat scat, const char *text[]);

/* After a set-up, the number of parts: the cover, the layers, the substrate and the bodies that are present; and then
   those right of a junction that differ from the left's. */
PERI_EXTERN PetscErrorCode PeriScatGetPartCount(PeriScat scat, PetscInt *count);

/* A part's name, which the solver owns, and its refractive index at the wavelength; 0 for a conductor. */
PERI_EXTERN PetscErrorCode PeriScatGetPart(PeriScat scat, PetscInt part, const char *name[], PetscScalar *index);

/* The total field at each probe. It is NaN inside the conductor. */
PERI_EXTERN PetscErrorCode PeriScatGetProbes(PeriScat scat, PetscInt incidence, const PetscScalar *values[]);

/* The total field at each point of the grid, which runs fastest in x1. */
PERI_EXTERN PetscErrorCode PeriScatGetGrid(PeriScat scat, PetscInt incidence, const PetscScalar *values[]);

/* After a set-up: fills the caller's array with the grid's box, as PeriScatSetGrid() takes it, whether it was given or
   chosen. */
PERI_EXTERN PetscErrorCode PeriScatGetGridBox(PeriScat scat, PetscReal box[4]);

/* du/dx1 and du/dx2 at each probe. On an interface they are those of the earlier part, and at a corner NaN. */
PERI_EXTERN PetscErrorCode PeriScatGetProbeGradient(PeriScat scat, PetscInt incidence, const PetscScalar *along1[],
                                                    const PetscScalar *along2[]);

/* As PeriScatGetProbeGradient(), on the grid. */
PERI_EXTERN PetscErrorCode PeriScatGetGridGradient(PeriScat scat, PetscInt incidence, const PetscScalar *along1[],
                                                   const PetscScalar *along2[]);

/* Fills the caller's array with the power that crosses each segment toward the right of its direction. */
PERI_EXTERN PetscErrorCode PeriScatGetSegmentPowers(PeriScat scat, PetscInt incidence, PetscReal powers[]);

/* du/dn, with n into the field, at `count` quadrature nodes of the conductors around the defect and the sources; in TM,
   u. The weights are lengths, and integrate along the surface. */
PERI_EXTERN PetscErrorCode PeriScatGetFlux(PeriScat scat, PetscInt incidence, PetscInt *count,
                                           const PetscReal *points[], const PetscReal *weights[],
                                           const PetscScalar *values[]);

/* The propagating and grazing orders first, first + 1, ... in the cover, without the defects, under a plane wave: their
   coefficients about the origin, and their shares of the incident power. With an incoherent layer the coefficients are
   NULL. */
PERI_EXTERN PetscErrorCode PeriScatGetOrders(PeriScat scat, PetscInt incidence, PetscInt *first, PetscInt *count,
                                             const PetscScalar *coefficients[], const PetscReal *efficiencies[]);

/* As PeriScatGetOrders(), in the substrate. There are none unless it is transparent. */
PERI_EXTERN PetscErrorCode PeriScatGetTransmittedOrders(PeriScat scat, PetscInt incidence, PetscInt *first,
                                                        PetscInt *count, const PetscScalar *coefficients[],
                                                        const PetscReal *efficiencies[]);

/* Fills the caller's array with the share of a plane wave that each part absorbs, without the defects. Parts of one
   material that touch count under the first. */
PERI_EXTERN PetscErrorCode PeriScatGetAbsorbedShares(PeriScat scat, PetscInt incidence, PetscReal shares[]);

/* The far field F at each angle, where the outgoing field tends to F exp(ikr)/sqrt(r). */
PERI_EXTERN PetscErrorCode PeriScatGetFarField(PeriScat scat, PetscInt incidence, const PetscScalar *values[]);

/* The power balance, after PeriScatSetPower(). A source in free space emits 1/4, and a plane wave carries k across a
   unit of length. For a plane wave, `emitted` is the power that the defect takes from the diffraction orders, and for a
   mode it is 1. */
PERI_EXTERN PetscErrorCode PeriScatGetPower(PeriScat scat, PetscInt incidence, PetscReal *emitted, PetscReal *radiated,
                                            PetscReal *guided);

/* What is radiated up and down; and, in the caller's array, what each part absorbs, which is the rest of the `emitted`
   of PeriScatGetPower(). */
PERI_EXTERN PetscErrorCode PeriScatGetPowerParts(PeriScat scat, PetscInt incidence, PetscReal *up, PetscReal *down,
                                                 PetscReal absorbed[]);

/* The Bloch wavenumbers of the guided modes that carry energy to the right, ascending in (-pi/T, pi/T], in radians a
   unit of length. */
PERI_EXTERN PetscErrorCode PeriScatGetGuidedModes(PeriScat scat, PetscInt *count, const PetscReal *wavenumbers[]);

/* The power that one mode of PeriScatGetGuidedModes(), counted from 0, carries each way. It needs
   PeriScatSetPower(). */
PERI_EXTERN PetscErrorCode PeriScatGetGuidedPower(PeriScat scat, PetscInt incidence, PetscInt mode, PetscReal *left,
                                                  PetscReal *right);

/* After a solve with PeriScatSetModes(), incident modes or a beam: one side's number of modes, and of those that are
   bound and so have amplitudes, which come first; and the x1 of its reference plane. */
PERI_EXTERN PetscErrorCode PeriScatGetModeCount(PeriScat scat, PeriSide side, PetscInt *count, PetscInt *bound,
                                                PetscReal *plane);

/* One of a side's modes, counted from 0 by falling effective index, as it carries energy to the right. Its Bloch
   wavenumber is in radians a unit of length, with the real part in (-pi/T, pi/T] and the decay of its amplitude as the
   imaginary part. The effective index is that of its strongest harmonic. */
PERI_EXTERN PetscErrorCode PeriScatGetMode(PeriScat scat, PeriSide side, PetscInt mode, PeriModeKind *kind,
                                           PetscScalar *wavenumber, PetscReal *effectiveIndex);

/* The amplitude of each bound mode that leaves on one side, at its reference plane, and in the caller's array the power
   that it carries. Under a mode or a beam they are relative to what came in. */
PERI_EXTERN PetscErrorCode PeriScatGetModeAmplitudes(PeriScat scat, PetscInt incidence, PeriSide side,
                                                     const PetscScalar *amplitudes[], PetscReal powers[]);

/* Fills the caller's arrays, which have PeriScatSetDecayCells() entries, with the L2 norm of the outgoing du/dx1 on the
   walls 0, 1, ... periods beyond the cells that hold the defects and sources. */
PERI_EXTERN PetscErrorCode PeriScatGetDecay(PeriScat scat, PetscInt incidence, PetscReal left[], PetscReal right[]);

/* After PeriScatSetSpectrum(): the eigenvalues of R- for PERI_LEFT or of R+ for PERI_RIGHT, largest first, with their
   residuals and condition numbers. */
PERI_EXTERN PetscErrorCode PeriScatGetSpectrum(PeriScat scat, PeriSide side, PetscInt *count,
                                               const PetscScalar *eigenvalues[], const PetscReal *residuals[],
                                               const PetscReal *conditions[]);

/* The leading Bloch modes of R+, of which there are fewer than were asked for if it has fewer eigenvalues. Each follows
   the last in `values`, with a value for each point of the grid. */
PERI_EXTERN PetscErrorCode PeriScatGetBlochFields(PeriScat scat, PetscInt *count, const PetscScalar *values[]);

/* Any number or array of the HDF5 output, by its path there, such as "power/purcell_factor" or
   "incidences/1/orders/angle". It has `count` entries, of which the first `size` at most go to the caller's array. Each
   call gathers the output anew, so prefer the calls above in a loop. */
PERI_EXTERN PetscErrorCode PeriScatGetOutputNumbers(PeriScat scat, const char name[], PetscInt size,
                                                    PetscScalar values[], PetscInt *count);

/* As PeriScatGetOutputNumbers(), for a text, such as "parts/1/citation". The caller's array has `size` bytes, and a
   longer text is cut. */
PERI_EXTERN PetscErrorCode PeriScatGetOutputText(PeriScat scat, const char name[], size_t size, char text[]);

#endif
