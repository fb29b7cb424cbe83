#include "model.h"

static PetscErrorCode ObtainCell(Model *model, const Model *donor, Stock stock, PetscInt kind)
{
  const Layout *layout = &model->layout;
  const Outline *outline = &layout->kinds[kind].outline;
  const PetscMPIInt holder = OutlineUnknowns(outline) >= model->problem->divideFrom ? HELD_IN_PARTS : HELD_BY_EACH;
  Cell **cell = &model->cells[kind];

  PetscFunctionBegin;
  *cell = StockFind(ModelStock(donor), layout, kind);
  if (!*cell) *cell = StockFind(stock, layout, kind);
  if (*cell) (*cell)->references++;
  else PetscCall(CellCreate(model->problem->owner, &layout->how, outline, layout->absorber.neumannLid, holder, cell));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GiveBlocks(Cell *cell, Marcher *marcher)
{
  const Boundary *boundary = &cell->boundary;
  const PetscInt size = SideSize(boundary, SIDE_LEFT);
  PetscScalar *scales;
  double *weights;
  Mat blocks[4];

  PetscFunctionBegin;
  PetscCall(CellDestroy(&marcher->cell));
  for (PetscInt i = 0; i < 4; i++) PetscCall(BlockWrap(CellBlock(cell, i / 2, i % 2), &blocks[i]));
  PetscCall(PeriMarchSetBlocks(marcher->march, blocks[0], blocks[1], blocks[2], blocks[3]));
  for (PetscInt i = 0; i < 4; i++) PetscCall(MatDestroy(&blocks[i]));
  PetscCall(PetscMalloc2(size, &weights, size, &scales));
  PetscCall(PetscFree(marcher->heights));
  PetscCall(PetscMalloc1(size, &marcher->heights));
  for (PetscInt i = 0; i < size; i++) {
    marcher->heights[i] = TargetPoint(boundary->targets[i]).x2;
    scales[i] = boundary->nodes[i].speed;
    weights[i] = boundary->nodes[i].weight * creal(scales[i]);
  }
  PetscCall(PeriMarchSetWall(marcher->march, weights, scales));
  PetscCall(PetscFree2(weights, scales));
  marcher->cell = cell;
  cell->references++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode March(Model *model, Marcher *marcher)
{
  const Problem *problem = model->problem;
  PeriMarch march = marcher->march;

  PetscFunctionBegin;
  if (marcher->cell != model->cells[PERIODIC_KIND]) PetscCall(GiveBlocks(model->cells[PERIODIC_KIND], marcher));
  march->mayGuide = MayGuide(problem, &model->layout.surface);
  march->thrifty = model->layout.effort.digits < 28;
  march->cannotGuide = !march->mayGuide;
  if (model->layout.how.scheme == &SchemeAlpert) march->advice = "raise -cell_points, or -pml_S";
  else if (march->mayGuide)
    march->advice = "the surface may guide waves: use -march_type spectral, or change -wavelength a little";
  else march->advice = "raise -pml_S, or leave -pml_S and -pml_L to the solver, or tighten -tol";
  PetscCall(PeriMarchSolve(march));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(PeriMarchGetOperators(march, (PeriSide)side, &model->operators[side][0], &model->operators[side][1]));
    for (PetscInt i = 0; i < 2; i++) PetscCall(PetscObjectReference((PetscObject)model->operators[side][i]));
    PetscCall(BlockOfMat(model->operators[side][0], &model->marching[side]));
    PetscCall(BlockOfMat(model->operators[side][1], &model->lateral[side]));
  }
  if (march->mayGuide && march->rightGoing) PetscCall(ModelFindGuidedModes(model, march));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ObtainReference(Model *model, Model *donor)
{
  const Layout *layout = &model->layout;

  PetscFunctionBegin;
  if (!OutlineUnknowns(&layout->reference)) PetscFunctionReturn(PETSC_SUCCESS);
  if (donor && donor->reference && BoundaryMatches(&donor->reference->boundary, &layout->how, &layout->reference, 0)) {
    model->reference = donor->reference;
    donor->reference = NULL;
  } else PetscCall(ReferenceCreate(model->problem, layout, &model->reference));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ModelCreate(const Problem *problem, Layout *layout, Marcher *marcher, Model *donor, Stock stock,
                           Model **created)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(created));
  Model *model = *created;
  model->problem = problem;
  model->layout = *layout;
  *layout = (Layout){0};
  PetscCall(PetscCalloc2(model->layout.kindCount, &model->cells, model->layout.kindCount, &model->ceilings));
  for (PetscInt kind = 0; kind < model->layout.kindCount; kind++) {
    const Mesh *ceiling = &model->layout.kinds[kind].ceiling;

    PetscCall(ObtainCell(model, donor, stock, kind));
    PetscCall(PetscMalloc1(MeshUnknowns(ceiling), &model->ceilings[kind]));
    MeshNodes(&model->cells[kind]->boundary.quadrature, ceiling, model->ceilings[kind]);
  }
  PetscCall(March(model, marcher));
  PetscCall(ObtainReference(model, donor));
  PetscCall(ModelFactorRow(model));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ModelDestroy(Model **old)
{
  Model *model = *old;

  PetscFunctionBegin;
  if (!model) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt kind = 0; model->cells && kind < model->layout.kindCount; kind++) {
    PetscCall(CellDestroy(&model->cells[kind]));
    PetscCall(PetscFree(model->ceilings[kind]));
  }
  for (PetscInt wall = 0; model->steps && wall <= model->layout.cellCount; wall++) {
    PetscCall(KSPDestroy(&model->steps[wall].solver));
    PetscCall(BlockDestroy(&model->steps[wall].onward));
  }
  for (PetscInt i = 0; i < model->modeCount; i++) PetscCall(TracesDestroy(&model->modes[i].traces));
  for (PetscInt i = 0; i < 4; i++) PetscCall(MatDestroy(&model->operators[i / 2][i % 2]));
  PetscCall(PetscFree2(model->cells, model->ceilings));
  PetscCall(PetscFree(model->steps));
  PetscCall(PetscFree(model->modes));
  PetscCall(ReferenceDestroy(&model->reference));
  PetscCall(LayoutDestroy(&model->layout));
  PetscCall(PetscFree(*old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt ModelPhysicalNodes(const Model *model)
{
  const Mesh *wall = &model->layout.kinds[PERIODIC_KIND].outline.sides[SIDE_LEFT];
  PetscInt count = 0;

  for (PetscInt i = 0; creal(wall->panels[i].arc.start) < model->layout.absorber.stretch.H; i++)
    count += wall->panels[i].order;
  return count;
}
