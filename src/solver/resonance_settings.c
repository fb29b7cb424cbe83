/* Checks, stores and gives back the window of resonances, and hands out those that were found. */
#include "scat.h"

/* Below this Q the contour leaves the sector in which the Hankel functions are accurate. */
#define LEAST_Q 1.5
#define WIDEST_WINDOW 100     /* the ratio of its wavelengths: a wider one is likelier a slip than meant */
#define NARROWEST_WINDOW 1e-6 /* relative */

PetscErrorCode PeriScatSetResonances(PeriScat scat, PetscReal shortest, PetscReal longest, PetscReal leastQ)
{
  EnterSolver(scat);
  CheckSame(shortest, longest, leastQ);
  if (leastQ == PETSC_DECIDE) leastQ = DEFAULT_LEAST_Q;
  CheckInput(leastQ >= LEAST_Q && isfinite(leastQ), "-%sresonance_q must be at least %g, not %g", Prefix(scat), LEAST_Q,
             leastQ);
  if (shortest != 0 || longest != 0) {
    PetscCall(CheckLength(scat, "resonances", shortest));
    PetscCall(CheckLength(scat, "resonances", longest));
    CheckInput(longest > shortest * (1 + NARROWEST_WINDOW) && longest <= WIDEST_WINDOW * shortest,
               "-%sresonances needs two wavelengths, the second from %.7g to %d times the first; not %.9g,%.9g",
               Prefix(scat), 1 + NARROWEST_WINDOW, WIDEST_WINDOW, shortest, longest);
  }
  ScatChange(scat)->window = (Window){{shortest, longest}, leastQ, scat->problem.window.blochWavenumber};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedResonances(PeriScat scat, PetscReal *shortest, PetscReal *longest, PetscReal *leastQ)
{
  EnterSolver(scat);
  Give(shortest, scat->problem.window.wavelengths[0]);
  Give(longest, scat->problem.window.wavelengths[1]);
  Give(leastQ, scat->problem.window.leastQ);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetBlochWavenumber(PeriScat scat, PetscReal alpha)
{
  EnterSolver(scat);
  CheckSame(alpha);
  alpha = SignedFromCaller(alpha);
  CheckInput(!(fabs(alpha) > LARGEST_LENGTH), "-%sbloch_wavenumber must be finite, not %g", Prefix(scat), alpha);
  ScatChange(scat)->window.blochWavenumber = alpha;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetBlochWavenumber(PeriScat scat, PetscReal *alpha)
{
  EnterSolver(scat);
  Give(alpha, SignedToCaller(scat->problem.window.blochWavenumber));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetNEP(PeriScat scat, NEP *nep)
{
  EnterSolver(scat);
  Give(nep, scat->refiner);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetResonanceCount(PeriScat scat, PetscInt *count)
{
  EnterSolver(scat);
  CheckScatSolved(scat);
  CheckCall(SeeksResonances(&scat->problem), PETSC_ERR_ORDER, "call PeriScatSetResonances() before the solve");
  Give(count, scat->solvedCones->resonances.count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetResonance(PeriScat scat, PetscInt index, PetscScalar *k0, PetscReal *error)
{
  PetscInt count = 0;

  EnterSolver(scat);
  PetscCall(PeriScatGetResonanceCount(scat, &count));
  CheckIndex(index, count, "resonances");
  Give(k0, scat->solvedCones->resonances.at[index].k0);
  Give(error, scat->solvedCones->resonances.at[index].error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
