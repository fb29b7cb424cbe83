/* One mesh under other physics than it was made for: another wavelength, other edge laws, and two components. */
#include "cell/green.h"
#include "harness.h"
#include "observe/estimate.h"
#include "problem/drawing.h"
#include "solver/level.h"

/* Makes the plan of a solve's first level, and leaves the solver's physics for the caller to change. */
static PetscErrorCode MakePlan(PeriScat scat, Plan *plan)
{
  PetscCall(LevelsBegin(scat));
  PetscCall(LevelsLayOut(scat));
  return LevelPlan(scat, ResolutionAt(scat->cone, 1, true), true, plan);
}

static PetscErrorCode SolveOn(PeriScat scat, Plan *plan)
{
  PetscCall(LevelBuild(scat, plan, &scat->best));
  return LevelObserve(scat, &scat->best);
}

static PetscErrorCode Create(const char *options, double wavelength, PeriScat *scat)
{
  static const double probes[] = {0.3, 0.7, -2.2, 0.45, 0.1, -0.05};

  PetscCall(TestCreateFromOptions(options, scat));
  PetscCall(PeriScatSetWave(*scat, wavelength, 1));
  return (*scat)->problem.ordersOnly ? PETSC_SUCCESS : PeriScatSetProbes(*scat, LENGTH(probes) / 2, probes);
}

static PetscErrorCode CompareAtSecondWavelength(const char *options, double design, double second)
{
  PeriScat reused, fresh;
  Plan plan;

  PetscCall(Create(options, second, &fresh));
  PetscCall(PeriScatSolve(fresh));
  PetscCall(Create(options, design, &reused));
  PetscCall(MakePlan(reused, &plan));
  PetscCall(SolveOn(reused, &plan));
  Expect(ResultsCompare(fresh->cone, &fresh->solvedCones->results, &reused->best.results).size > 1e-3);
  PetscCall(MakePlan(reused, &plan));
  PetscCall(PhysicsDestroy(&reused->physics));
  PetscCall(ProblemCreatePhysics(reused->cone, &reused->structure, second, &reused->physics));
  PetscCall(SolveOn(reused, &plan));
  Expect(PlanDesign(&reused->best.system->plan)->wavelength == design);
  ExpectBelow(ResultsCompare(fresh->cone, &fresh->solvedCones->results, &reused->best.results).size,
              fresh->problem.tolerance);
  PetscCall(PeriScatDestroy(&fresh));
  return PeriScatDestroy(&reused);
}

static PetscErrorCode SecondWavelengthOnTheFirstMesh(void)
{
  static const char *const problems[] = {"-surface_type binary -surface_depth 0.4 -surface_width 0.45 -defect_type "
                                         "flat -source 0.1,0.6 -dipole 0.4 -power "
                                         "-gradient -tol 1e-8",
                                         "-surface_type sine -surface_amplitude 0.1 -unit um -substrate silica "
                                         "-defect_type flat -angle 20 -polarization tm "
                                         "-far_field 1,-2 -power -tol 1e-6",
                                         "-surface_type sine -surface_amplitude 0.1 -unit um -substrate gold -angle 20 "
                                         "-polarization tm -orders_only -tol 1e-8",
                                         "-layer_materials 2 -layer_thicknesses 0.15 -substrate 1.45 -defect_type bump "
                                         "-defect_height 0.05 -defect_span -0.3,0.3 "
                                         "-mode 0 -tol 1e-5"};

  for (PetscInt i = 0; i < LENGTH(problems); i++) PetscCall(CompareAtSecondWavelength(problems[i], 0.87, 0.885));
  return PETSC_SUCCESS;
}

/* Silica's index at the design is that of the constant, so the layer and the substrate are laid out as one region. */
static PetscErrorCode RegionsMustStayWhole(void)
{
  Physics *physics = NULL;
  PeriScat scat;
  char options[200];

  PetscCall(Create("-unit um -substrate silica -angle 0", 0.87, &scat));
  PetscCall(LevelsBegin(scat));
  PetscCall(LevelsLayOut(scat));
  snprintf(options, sizeof options, "-layer_materials %.17g -layer_thicknesses 0.1",
           creal(HalfMedium(scat->physics, BELOW).index));
  PetscCall(TestSetFromOptions(options, scat));
  PetscCall(LevelsBegin(scat));
  PetscCall(LevelsLayOut(scat));
  ExpectRefusal(ProblemCreatePhysics(scat->cone, &scat->structure, 0.9, &physics), "substrate is one region");
  PetscCall(PhysicsDestroy(&physics));
  return PeriScatDestroy(&scat);
}

/* The field at one point of the periodic cell, for a unit du/dx1 on its left wall and none on its right. The first
   component has this law on the conductor, and the last has the other. */
static PetscErrorCode FieldInCell(PeriScat scat, const Plan *plan, PetscInt components, const EdgeLaw laws[],
                                  PetscScalar field[])
{
  Physics *physics;
  Traces traces;
  Block fluxes;
  Cell *cell;

  PetscCall(ProblemCreatePhysics(scat->cone, &scat->structure, scat->problem.wavelength, &physics));
  physics->components = components;
  for (PetscInt i = 0; i < physics->count; i++) physics->media[i].weights[1] = physics->media[i].weights[0];
  for (PetscInt law = 0; law < LAW_COUNT; law++) physics->laws[law][1] = physics->laws[law][0];
  for (PetscInt i = 0; i < components; i++) physics->laws[LAW_CONDUCTOR][i] = laws[i];
  PetscCall(CellCreate((PetscObject)scat, &plan->how, physics, &plan->cellMeshes->outline, &cell));
  PetscCall(CellFactor(HELD_BY_EACH, cell));
  Expect((cell->reduction.kept.count < cell->boundary.size) == (scat->problem.compressFrom == 1));
  PetscCall(BlockCreate(BorderSize(&cell->boundary, BORDER_LEFT), 2, &fluxes));
  for (PetscInt i = 0; i < fluxes.rows; i++)
    At(fluxes, i, 0) = cimag(cell->boundary.nodes[i].speed) == 0 ? cell->boundary.nodes[i].speed : 0;
  PetscCall(CellTraces(cell, BlockColumns(fluxes, 0, 1), BlockColumns(fluxes, 1, 1), &traces));
  PetscCall(BoundaryField(&cell->boundary, MeshPotential, traces, &(Target){{0.4, 0.2}, {0, 0}, COVER},
                          BlockOfArray(field, components, 1)));
  PetscCall(TracesDestroy(&traces));
  PetscCall(BlockDestroy(&fluxes));
  PetscCall(CellDestroy(&cell));
  return PhysicsDestroy(&physics);
}

/* The cell has every kind of border: a conductor, an interface, and a hole with null points. */
static PetscErrorCode TwoComponentsAreTwoScalarFields(void)
{
  const EdgeLaw laws[] = {LawDirichlet, LawNeumann};
  PeriScat scat;
  Plan plan;

  PetscCall(
      Create("-surface_type sine -surface_amplitude 0.05 -body1_type circle -body1_radius 0.3 -body1_center 0,0.8 "
             "-body1_material 1.5 -body1_periodic -source 0,1.5 -tol 1e-7",
             0.45, &scat));
  for (PetscInt compressed = 0; compressed < 2; compressed++) {
    PetscScalar apart[2] = {0, 0}, together[2] = {0, 0};

    scat->problem.compressFrom = compressed ? 1 : 10000;
    PetscCall(MakePlan(scat, &plan));
    Expect(plan.cellMeshes->outline.borders[BORDER_NULL].count);
    for (PetscInt i = 0; i < 2; i++) PetscCall(FieldInCell(scat, &plan, 1, &laws[i], &apart[i]));
    PetscCall(FieldInCell(scat, &plan, 2, laws, together));
    Expect(Modulus(apart[0] - apart[1]) > 1e-3);
    ExpectBelow(Difference(2, together, apart), compressed ? 1e-7 : 1e-12);
    PetscCall(PlanDestroy(&plan));
  }
  return PeriScatDestroy(&scat);
}

TEST_MAIN(TEST_CASE(SecondWavelengthOnTheFirstMesh), TEST_CASE(RegionsMustStayWhole),

          TEST_CASE(TwoComponentsAreTwoScalarFields))
