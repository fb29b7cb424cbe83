/* Takes the results in turn. */
#include "solution_rates.h"
#include "base/events.h"
#include "field_rates.h"
#include "order_rates.h"
#include "port_rates.h"
#include "power_rates.h"
#include "unknown_rates.h"

static PetscErrorCode DifferentiateOrders(Study *study)
{
  const Solution *solution = study->solution;
  const Problem *problem = solution->system->problem;
  Owned(WaveRatesDestroy) WaveRates right = study->waves;

  PetscFunctionBegin;
  if (PlaneWaveCount(problem) || (HasBeams(problem) && problem->power)) PetscCall(WaveRatesCompute(&study->waves));
  if (PlaneWaveCount(problem)) OrderRatesKeep(&study->waves, study->results);
  if (!PlaneWaveCount(problem) || !problem->junction) PetscFunctionReturn(PETSC_SUCCESS);
  right.side = PERI_RIGHT;
  right.waves = BackgroundWaves(&solution->background, PERI_RIGHT);
  PetscCall(WaveRatesCompute(&right));
  OrderRatesKeep(&right, study->results);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionDifferentiate(Variations *variations, Solution *solution, const Contour *contour,
                                     Results *results)
{
  const Problem *problem = solution->system->problem;
  const Physics *physics = solution->system->physics;
  Owned(StudyDestroy) Study study = {0};

  PetscFunctionBegin;
  if (!variations->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EventBegin(EVENT_DERIVATIVES));
  PetscCall(StudyCreate(variations, solution, contour, results, &study));
  PetscCall(DifferentiateOrders(&study));
  PetscCall(ProbesDifferentiate(&study));
  if (study.form.system) {
    PetscCall(FarFieldRates(&study, problem->angles.values,
                            SolvedRows(physics, BlockColumns(results->farField, solution->first, solution->count)),
                            NULL, SolvedRows(physics, StudyColumns(&study, results->rates.farField))));
    if (WantsModes(problem) || problem->power) PetscCall(PortsDifferentiate(&study));
    if (problem->power) PetscCall(PowerDifferentiate(&study));
    PetscCall(StudyMarkUnknown(&study));
  }
  PetscCall(EventEnd(EVENT_DERIVATIVES));
  PetscFunctionReturn(PETSC_SUCCESS);
}
