/* Gathers what the output needs from the insides of the solver. */
#include "findings.h"
#include "level.h"
#include "march/method.h"
#include "scat.h"

Settings ScatSettings(PeriScat scat)
{
  PeriMarch march = ScatMarch(scat, PERI_LEFT);

  return (Settings){&scat->problem, march->method ? march->method->name : PERIMARCHAUTO, march->fixedSteps};
}

Findings FindingsOfIncidence(const Findings *findings, PetscInt *incidence)
{
  const ConePlace place =
      IncidenceCount(findings->settings.problem) ? findings->cones->places[*incidence] : (ConePlace){0, 0};
  const ConeResults *solved = &findings->solvedCones[place.cone];
  Findings own = *findings;

  own.settings.problem = &findings->cones->problems[place.cone];
  own.structure = &solved->structure;
  own.physics = solved->physics;
  own.results = &solved->results;
  *incidence = place.column;
  return own;
}

PetscErrorCode ScatGetStructure(PeriScat scat, Findings *findings)
{
  PetscFunctionBegin;
  PetscCall(LevelsBegin(scat));
  PetscCall(LevelsLayOut(scat));
  *findings = (Findings){.settings = ScatSettings(scat),
                         .structure = &scat->structure,
                         .physics = scat->physics,
                         .cautions = &scat->cautions};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ScatForgetProblem(PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(PeriScatSetJunction(scat, NAN));
  PetscCall(ProblemDestroy(&scat->problem));
  PetscCall(ProblemCreate((PetscObject)scat, &scat->problem));
  scat->problem.progress = &scat->progress;
  scat->solved = scat->setUp = false;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void ScatSetFeedsFit(PeriScat scat, bool feeds)
{
  scat->feedsFit = feeds;
}

PetscErrorCode ScatHasInnerOptions(PeriScat scat, bool *found)
{
  PetscFunctionBegin;
  PetscCall(SolverHasOptions((PetscObject)scat, "cell_", found));
  if (!*found) PetscCall(OptionsHaveStem(scat, "march_", found));
  if (!*found) PetscCall(OptionsHaveStem(scat, "resonance_nep_", found));
  if (!*found) PetscCall(OptionsHaveStem(scat, "check_march_", found));
  PetscFunctionReturn(PETSC_SUCCESS);
}

Progress *ScatProgress(PeriScat scat)
{
  return &scat->progress;
}

static MeshFindings OfMesh(const SolvedPlan *solved)
{
  const Plan *plan = &solved->system->plan;

  return (MeshFindings){.pmlCount = solved->pmlCount,
                        .pml = {plan->absorbers[ABOVE].stretch, plan->absorbers[BELOW].stretch},
                        .row = {PlanCellStart(plan, 0), PlanCellStart(plan, plan->cellCount)},
                        .cells = plan->cellCount,
                        .refinements = plan->resolution.level - 1,
                        .cellUnknowns = plan->cellUnknowns,
                        .referenceUnknowns = OutlineUnknowns(plan->references)};
}

static MarchFindings OfMarch(const CellMarch *cellMarch, const Guides *guides)
{
  PeriMarch march = cellMarch->march;
  MarchFindings findings = {.type = MarchMethodInUse(march)->name,
                            .size = march->size,
                            .doublings = march->steps,
                            .history = march->monitor && march->steps ? march->history : NULL,
                            .heights = cellMarch->heights,
                            .scales = march->scales,
                            .weights = march->weights};

  for (PetscInt side = 0; side < 2; side++) {
    findings.residual = fmax(findings.residual, march->sides[side].residual);
    findings.radii[side] = march->sides[side].radius;
    findings.marching[side] = guides->marching[side];
    findings.lateral[side] = guides->lateral[side];
    for (PetscInt other = 0; other < 2; other++) findings.blocks[side][other] = march->blocks[side][other];
  }
  return findings;
}

PetscErrorCode ScatGetFindings(PeriScat scat, Findings *findings)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSolved(scat);

  *findings = (Findings){.settings = ScatSettings(scat),
                         .cones = &scat->cones,
                         .solvedCones = scat->solvedCones,
                         .variations = &scat->variations,
                         .structure = &scat->solvedCones->structure,
                         .physics = scat->solvedCones->physics,
                         .results = &scat->solvedCones->results,
                         .verdict = &scat->verdict,
                         .cautions = &scat->cautions};
  if (SeeksResonances(&scat->problem)) {
    DisturbedStretch(&scat->problem, findings->structure, &findings->mesh.row[0], &findings->mesh.row[1]);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (HasIncoherentLayer(&scat->problem)) {
    findings->mesh = (MeshFindings){.refinements = scat->faceRefinements, .referenceUnknowns = scat->faceUnknowns};
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  findings->mesh = OfMesh(&scat->best);
  for (PetscInt side = 0; side < 2; side++)
    findings->marches[side] = OfMarch(ScatCellMarch(scat, side, false), RowGuides(scat->best.system, side));
  PetscFunctionReturn(PETSC_SUCCESS);
}
