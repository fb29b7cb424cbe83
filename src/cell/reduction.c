/* Assembles the kept equations, and passes between their unknowns and the boundary's. */
#include "reduction.h"
#include "base/events.h"
#include "unknowns.h"

/* From so many strata on (see OutlineStrata()), the zero blocks between them save more than clusters that span several
   would. Empirical. */
#define MANY_STRATA 7

bool FallsIntoGroups(const Discretisation *how, const Outline *outline)
{
  return outline->borders[BORDER_FRONT].count && (!IsCompressed(how, outline) || OutlineStrata(outline) >= MANY_STRATA);
}

/* Labels the rows with their groups, in the order of elimination. A region's equations hold only its own unknowns and
   those of its interfaces. Its own go first, with its null points, and then the interfaces, from the bodies and the
   substrate up. No step forms a closed region's Neumann-to-Dirichlet map, so none meets that region's resonances. The
   tips go last and together, since only all of a corner's edges make a sound problem there. */
static PetscErrorCode Label(const Boundary *boundary, PetscInt **labels)
{
  PetscInt regions = 0, count = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < boundary->size; i++) regions = PetscMax(regions, boundary->nodes[i].target.region + 1);
  PetscCall(PetscMalloc1(boundary->size, labels));
  for (PetscInt border = 0; border < BORDER_COUNT; border++) {
    const Mesh *mesh = &boundary->outline.borders[border == BORDER_BACK ? BORDER_FRONT : border];

    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
      for (PetscInt i = 0; i < panel->order * boundary->physics->components; i++)
        (*labels)[count++] = panel->exponentCount ? regions * (regions + 2)
                             : border == BORDER_FRONT || border == BORDER_BACK
                                 ? regions * (regions + 1 - panel->beyond) - panel->region
                                 : panel->region;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReductionCreate(MPI_Comm comm, const Boundary *boundary, Compression *shared, Reduction *reduction)
{
  const PetscInt open = boundary->first[BORDER_FLOOR];

  PetscFunctionBegin;
  *reduction = (Reduction){.boundary = boundary, .compression = shared};
  if (FallsIntoGroups(&boundary->how, &boundary->outline)) PetscCall(Label(boundary, &reduction->labels));
  PetscCall(EventBegin(EVENT_COMPRESS));
  if (shared) shared->references++;
  else PetscCall(CompressionCreate(comm, boundary, reduction->labels, &reduction->compression));
  PetscCall(EventEnd(EVENT_COMPRESS));
  const Indices edges = reduction->compression->kept;
  for (PetscInt i = 0; i < open + edges.count; i++) {
    Append(reduction->kept.at, reduction->kept.count, i < open ? i : open + edges.at[i - open]);
    if (reduction->labels) reduction->labels[i] = reduction->labels[reduction->kept.at[i]];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReductionDestroy(Reduction *reduction)
{
  PetscFunctionBegin;
  PetscCall(CompressionDestroy(&reduction->compression));
  PetscCall(PetscFree(reduction->kept.at));
  PetscCall(PetscFree(reduction->labels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AddUpdate(const Boundary *boundary, const SchurUpdate *update, const Operators *operators)
{
  const PetscInt open = boundary->first[BORDER_FLOOR];

  for (PetscInt i = 0; i < update->rows.count; i++) {
    const PetscInt row = IndicesFind(operators->rows, open + update->rows.at[i]);

    if (row == operators->rows.count || operators->rows.at[row] != open + update->rows.at[i]) continue;
    for (PetscInt j = 0; j < update->rows.count; j++) {
      const PetscInt column = open + update->rows.at[j];

      At(operators->unknowns, row, IndicesFind(operators->columns, column)) +=
          At(update->block, i, j) * boundary->nodes[column].weight;
    }
  }
}

PetscErrorCode ReductionAssemble(const Reduction *reduction, const Operators *operators)
{
  const Boundary *boundary = reduction->boundary;
  const Compression *compression = reduction->compression;

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_ASSEMBLE));
  PetscCall(boundary->how.scheme->assemble(boundary, compression->skeleton.count, operators));
  for (PetscInt i = 0; i < compression->updateCount; i++) AddUpdate(boundary, &compression->updates[i], operators);
  PetscCall(EventEnd(EVENT_ASSEMBLE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OperatorsDestroy(Operators *operators)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(operators->rows.at));
  PetscCall(PetscFree(operators->columns.at));
  PetscCall(BlockDestroy(&operators->unknowns));
  PetscCall(BlockDestroy(&operators->fluxes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsOfRegion(const Boundary *boundary, PetscInt row, PetscInt region)
{
  return region == EVERY_REGION || boundary->nodes[row].target.region == region;
}

PetscErrorCode OperatorsCreateBlocks(PetscInt open, Operators *block)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(block->rows.count, block->columns.count, &block->unknowns));
  PetscCall(BlockCreate(block->rows.count, IndicesFind(block->columns, open), &block->fluxes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReductionAssembleRegion(const Reduction *reduction, PetscInt first, PetscInt end, PetscInt region,
                                       Operators *block)
{
  const Boundary *boundary = reduction->boundary;
  const Indices kept = reduction->kept;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < kept.count; i++) {
    const bool own = IsOfRegion(boundary, kept.at[i], region);

    if (own && i >= first && i < end) Append(block->rows.at, block->rows.count, kept.at[i]);
    if (own || IsOfRegion(boundary, RowAcross(boundary, kept.at[i]), region))
      Append(block->columns.at, block->columns.count, kept.at[i]);
  }
  PetscCall(OperatorsCreateBlocks(boundary->first[BORDER_FLOOR], block));
  if (block->rows.count) PetscCall(ReductionAssemble(reduction, block));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Block EdgeRows(const Boundary *boundary, Block all)
{
  return BlockRows(all, boundary->first[BORDER_FLOOR], boundary->size - boundary->first[BORDER_FLOOR]);
}

PetscErrorCode ReductionForward(const Reduction *reduction, Block all, Block kept)
{
  PetscFunctionBegin;
  PetscCall(SkeletonForward(&reduction->compression->skeleton, EdgeRows(reduction->boundary, all)));
  BlockGather(all, reduction->kept.at, kept);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReductionBackward(const Reduction *reduction, Block kept, Block all)
{
  const Boundary *boundary = reduction->boundary;
  const Compression *compression = reduction->compression;
  const Node *nodes = boundary->nodes + boundary->first[BORDER_FLOOR];
  const Block edges = EdgeRows(boundary, all);

  PetscFunctionBegin;
  BlockScatter(kept, reduction->kept.at, all);
  if (!compression->skeleton.count) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 0; j < edges.columns; j++)
    for (PetscInt i = 0; i < compression->kept.count; i++)
      At(edges, compression->kept.at[i], j) *= nodes[compression->kept.at[i]].weight;
  PetscCall(SkeletonBackward(&compression->skeleton, edges));
  for (PetscInt j = 0; j < edges.columns; j++)
    for (PetscInt i = 0; i < edges.rows; i++) At(edges, i, j) /= nodes[i].weight;
  PetscFunctionReturn(PETSC_SUCCESS);
}
