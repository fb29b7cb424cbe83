/* Reads the tolerance, the discretisation and the PML. */
#include "method_options.h"

static PetscErrorCode AccuracyOptions(PeriScat scat, OptionItems items)
{
  double tolerance = scat->problem.tolerance, limit = scat->problem.memoryLimit;
  bool verify = scat->problem.verify;

  PetscFunctionBegin;
  PetscCall(OptionReal(items, "-tol",
                       "The error wanted, relative to the largest value asked for; 1e-3 to 1e-12 are tested",
                       "PeriScatSetTolerance", &tolerance));
  PetscCall(OptionFlag(items, "-verify",
                       "Solve again, much finer and with other walls and another PML, and give the difference",
                       "PeriScatSetVerify", &verify));
  PetscCall(OptionReal(items, "-memory_limit", "Refuse a problem that needs more gigabytes than this",
                       "PeriScatSetMemoryLimit", &limit));
  PetscCall(PeriScatSetTolerance(scat, tolerance));
  PetscCall(PeriScatSetVerify(scat, FlagToCaller(verify)));
  PetscCall(PeriScatSetMemoryLimit(scat, limit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SchemeOptions(PeriScat scat, OptionItems items)
{
  PetscInt points = PETSC_DECIDE, grading = scat->problem.grading, order = scat->problem.alpertOrder;
  int type = scat->problem.cellType;

  PetscFunctionBegin;
  PetscCall(OptionChoice(items, "-cell_type", "The discretisation, by Gauss panels or by the paper's scheme",
                         "PeriScatSetCellType", CellTypeNames, &type));
  PetscCall(OptionInteger(
      items, "-cell_points",
      "For alpert, the points on each smooth segment, at least 24; " TEXT_OF(DEFAULT_CELL_POINTS) " by default",
      "PeriScatSetCellType", &points));
  CheckInput(type == PERI_CELL_ALPERT || points == PETSC_DECIDE,
             "-%scell_points is for -%scell_type alpert; panel takes -%stol", Prefix(scat), Prefix(scat), Prefix(scat));
  if (type == PERI_CELL_ALPERT) {
    PetscCall(OptionInteger(items, "-cell_grading", "For alpert, the power of the graded mesh, from 2 to 16",
                            "PeriScatSetAlpertRule", &grading));
    PetscCall(OptionInteger(items, "-cell_order", "For alpert, the order of the rule: 6, 10 or 16",
                            "PeriScatSetAlpertRule", &order));
  }
  PetscCall(PeriScatSetAlpertRule(scat, grading, order));
  PetscCall(PeriScatSetCellType(scat, (PeriCellType)type, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CellOptions(PeriScat scat, OptionItems items)
{
  PetscInt compressFrom = scat->problem.compressFrom, divideFrom = scat->problem.divideFrom;
  double wall = scat->problem.wall;
  bool deal = scat->problem.deal;

  PetscFunctionBegin;
  PetscCall(OptionReal(items, "-cell_wall", "The x1 of a wall of the periodic cells; chosen if not given",
                       "PeriScatSetWall", &wall));
  PetscCall(OptionInteger(items, "-cell_compress",
                          "Compress a cell with this many unknowns on its edges; a solve that aims near rounding needs "
                          "up to five times as many",
                          "PeriScatSetCellCompression", &compressFrom));
  PetscCall(OptionFlag(items, "-cell_deal", "Give each rank whole cells to factor, if that shares the work evenly",
                       "PeriScatSetCellDistribution", &deal));
  PetscCall(OptionInteger(items, "-cell_divide",
                          "Otherwise, all ranks factor a matrix of this many unknowns or more together, with ScaLAPACK",
                          "PeriScatSetCellDistribution", &divideFrom));
  PetscCall(PeriScatSetWall(scat, wall, scat->problem.clearance));
  PetscCall(PeriScatSetCellCompression(scat, compressFrom));
  PetscCall(PeriScatSetCellDistribution(scat, FlagToCaller(deal), divideFrom));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PMLOptions(PeriScat scat, OptionItems items)
{
  static const char *const closures[] = {"rayleigh", "pml", NULL};
  Stretch pml = scat->problem.pml;
  int lid = scat->problem.lid, closure = scat->problem.pmlReference;

  PetscFunctionBegin;
  PetscCall(OptionPositive(items, "-pml_S",
                           "The PML's absorption S, which stretches x2 by 1 + i S sigma; chosen if not given",
                           "PeriScatSetPML", &pml.S));
  PetscCall(OptionPositive(items, "-pml_L", "The PML's thickness; chosen if not given", "PeriScatSetPML", &pml.L));
  PetscCall(
      OptionReal(items, "-pml_H", "The x2 at which the PML starts; chosen if not given", "PeriScatSetPML", &pml.H));
  PetscCall(OptionInteger(items, "-pml_m",
                          "The power m, at most 16, in sigma's rise like (x2 - H)^m to 2; with 0, sigma is 1",
                          "PeriScatSetPMLShape", &pml.m));
  PetscCall(OptionChoice(items, "-pml_bc", "The condition on the lid, where the PML ends", "PeriScatSetPMLShape",
                         LidNames, &lid));
  PetscCall(OptionChoice(items, "-reference_closure",
                         "What closes a plane wave's problem without the defect (the paper uses the PML)",
                         "PeriScatSetReferenceClosure", closures, &closure));
  PetscCall(PeriScatSetPML(scat, pml.S, pml.L, pml.H));
  PetscCall(PeriScatSetPMLShape(scat, pml.m, (PeriLid)lid));
  PetscCall(PeriScatSetReferenceClosure(scat, (PeriReferenceClosure)closure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MethodOptions(PeriScat scat, OptionItems items)
{
  PetscFunctionBegin;
  PetscCall(AccuracyOptions(scat, items));
  PetscCall(SchemeOptions(scat, items));
  PetscCall(CellOptions(scat, items));
  PetscCall(PMLOptions(scat, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}
