/* Goes up the tree of clusters, a height at a time, with the clusters of each dealt out to the ranks. */
#include "compression.h"
#include "base/ranks.h"
#include "surroundings.h"

/* All of these are empirical. They count the unknowns of one component. */
#define MARGIN 2                /* nepers by which the tolerance is tighter than the mesh's */
#define LOOSEST 1e-7            /* the loosest tolerance, since the march needs accurate blocks */
#define LEAF_PER_NEPER 8        /* the most unknowns of a leaf cluster, for each neper */
#define KEPT_PER_NEPER 16       /* the unknowns, for each neper, at which compression stops */
#define RUNS_PER_RANK 8         /* of neighbouring clusters, in a round */
#define KEPT_PER_WAVELENGTH 3.2 /* the unknowns that stay, for each wavelength along each face of an edge */

bool IsCompressed(const Discretisation *how, const Outline *outline)
{
  const PetscInt edges = OutlineUnknowns(outline) - OutlineOpenUnknowns(outline);

  return (edges ? edges / outline->components : 0) >= how->compressFrom;
}

PetscInt LeafUnknowns(const Discretisation *how, PetscInt components)
{
  return components * (PetscInt)(LEAF_PER_NEPER * fmax(how->accuracy.nepers + MARGIN, -log(LOOSEST)));
}

double CompressedUnknowns(const Discretisation *how, const Outline *outline)
{
  const double all = OutlineUnknowns(outline) - OutlineOpenUnknowns(outline);
  double length = 0, whole = 0;

  for (const Mesh *mesh = &outline->borders[BORDER_FLOOR]; mesh <= &outline->borders[BORDER_BACK]; mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++) {
      length += Modulus(panel->arc.end - panel->arc.start);
      whole += panel->keptWhole * panel->order;
    }
  if (!IsCompressed(how, outline)) return all;
  return fmin(all,
              outline->components * (KEPT_PER_NEPER * how->accuracy.nepers * PetscMax(1, OutlineStrata(outline) - 0.5) +
                                     KEPT_PER_WAVELENGTH * length * how->accuracy.k / (2 * M_PI) + whole));
}

typedef struct {
  Compression *compression;
  Elements elements;
  Clusters clusters;
  PetscInt first; /* the edges' first row */
  bool *active;   /* for each row, whether it has not yet been eliminated */
  double tolerance;
  PetscInt discCount; /* of the round in hand */
  Disc *discs;
  Block *updates;
} Compressor;

static bool Holds(const Disc *disc, PetscInt row)
{
  const PetscInt place = IndicesFind(disc->rows, row);

  return place < disc->rows.count && disc->rows.at[place] == row;
}

/* Takes the updates among the disc's rows off the list, and adds them to `sum` if that has values. */
static PetscErrorCode TakeUpdates(Compressor *compressor, const Disc *disc, Block sum)
{
  Compression *compression = compressor->compression;
  PetscInt left = 0;

  PetscFunctionBegin;
  for (SchurUpdate *update = compression->updates; update < compression->updates + compression->updateCount; update++) {
    PetscInt *rows = update->rows.at;

    if (!Holds(disc, compressor->first + rows[0])) {
      compression->updates[left++] = *update;
      continue;
    }
    for (PetscInt i = 0; i < update->rows.count; i++) rows[i] = IndicesFind(disc->rows, compressor->first + rows[i]);
    if (sum.values) BlockScatterAdd(update->block, rows, rows, sum);
    PetscCall(PetscFree(rows));
    PetscCall(BlockDestroy(&update->block));
  }
  compression->updateCount = left;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lists the compressible clusters of one height, and gives each a step and a rank. Neighbours share near integrals, so
   each rank takes runs of them, of about equal cost by the square of their rows. Several short runs for each rank
   balance the parts of an edge that cost more. */
static PetscErrorCode StartRound(Compressor *compressor, PetscInt height, bool *any)
{
  Skeleton *skeleton = &compressor->compression->skeleton;
  const Clusters *clusters = &compressor->clusters;
  double total = 0, before = 0;
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(skeleton->comm, &ranks));
  *any = false;
  for (const Cluster *cluster = clusters->all; cluster < clusters->all + clusters->count; cluster++) {
    Disc *disc = &compressor->discs[compressor->discCount];

    if (cluster->height != height) continue;
    *any = true;
    PetscCall(DiscCreate(&compressor->elements, cluster->count, clusters->members + cluster->first, compressor->active,
                         disc));
    if (DiscIsCompressible(&compressor->elements, disc))
      total += Square(compressor->discs[compressor->discCount++].rows.count);
    else PetscCall(DiscDestroy(disc));
  }
  const PetscInt runs = PetscMin(RUNS_PER_RANK * ranks, PetscMax(ranks, compressor->discCount / ranks * ranks));
  for (const Disc *disc = compressor->discs; disc < compressor->discs + compressor->discCount; disc++) {
    const PetscInt run = (PetscInt)((before + Square(disc->rows.count) / 2) * runs / total);
    SkeletonStep step = {.holder = (PetscMPIInt)(run % ranks)};

    before += Square(disc->rows.count);
    for (PetscInt i = 0; i < disc->rows.count; i++)
      Append(step.members.at, step.members.count, disc->rows.at[i] - compressor->first);
    Append(skeleton->steps, skeleton->count, step);
  }
  if (compressor->discCount) Append(skeleton->roundEnds.at, skeleton->roundEnds.count, skeleton->count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TakeStep(Compressor *compressor, const Disc *disc, SkeletonStep *step, Block *update)
{
  Owned(BlockDestroy) Block outside = {0};
  Owned(BlockDestroy) Block own = {0};
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(compressor->compression->skeleton.comm, &rank));
  if (rank == step->holder) PetscCall(BlockCreate(disc->rows.count, disc->rows.count, update));
  PetscCall(TakeUpdates(compressor, disc, *update));
  if (rank != step->holder) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DiscSample(&compressor->elements, disc, compressor->active, compressor->tolerance, &outside, &own));
  PetscCall(SkeletonStepCompute(step, outside, compressor->tolerance, own, update));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the round's steps. Each sees the rows that were active at the start of the round, so the result does not depend
   on the number of ranks. */
static PetscErrorCode FinishRound(Compressor *compressor, PetscInt *remaining)
{
  Compression *compression = compressor->compression;
  SkeletonStep *steps = compression->skeleton.steps + compression->skeleton.count - compressor->discCount;
  PetscErrorCode outcome = PETSC_SUCCESS;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < compressor->discCount && !outcome; i++)
    outcome = TakeStep(compressor, &compressor->discs[i], &steps[i], &compressor->updates[i]);
  PetscCall(AgreeOnError(compression->skeleton.comm, outcome));
  for (PetscInt i = 0; i < compressor->discCount; i++) {
    const Indices members = steps[i].members;

    PetscCall(SkeletonStepShare(compression->skeleton.comm, &steps[i], &compressor->updates[i]));
    SchurUpdate update = {.block = compressor->updates[i]};
    compressor->updates[i] = (Block){0};
    for (PetscInt j = 0; j < steps[i].kept; j++) Append(update.rows.at, update.rows.count, members.at[j]);
    Append(compression->updates, compression->updateCount, update);
    for (PetscInt j = steps[i].kept; j < members.count; j++)
      compressor->active[compressor->first + members.at[j]] = false;
    *remaining -= members.count - steps[i].kept;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Compress(Compressor *compressor, const Boundary *boundary, const PetscInt labels[])
{
  const PetscInt components = boundary->physics->components;
  const double fewest = components * fmin(boundary->how.compressFrom, KEPT_PER_NEPER * boundary->how.accuracy.nepers);
  PetscInt remaining = boundary->size - compressor->first;
  PetscErrorCode outcome = PETSC_SUCCESS;
  bool any = true;

  PetscFunctionBegin;
  PetscCall(ElementsCreate(boundary, true, &compressor->elements));
  PetscCall(
      ClustersCreate(&compressor->elements, labels, LeafUnknowns(&boundary->how, components), &compressor->clusters));
  PetscCall(
      PetscCalloc2(compressor->clusters.count, &compressor->discs, compressor->clusters.count, &compressor->updates));
  for (PetscInt height = 0; any && remaining > fewest && !outcome; height++) {
    PetscCall(StartRound(compressor, height, &any));
    outcome = FinishRound(compressor, &remaining);
    PetscCall(PetscInfo(NULL, "%d clusters leave %d unknowns\n", (int)compressor->discCount, (int)remaining));
    for (; compressor->discCount; compressor->discCount--) {
      PetscCall(DiscDestroy(&compressor->discs[compressor->discCount - 1]));
      PetscCall(BlockDestroy(&compressor->updates[compressor->discCount - 1]));
    }
  }
  PetscCall(PetscFree2(compressor->discs, compressor->updates));
  PetscCall(ClustersDestroy(&compressor->clusters));
  PetscCall(ElementsDestroy(&compressor->elements));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CompressionCreate(MPI_Comm comm, const Boundary *boundary, const PetscInt labels[],
                                 Compression **created)
{
  Compressor compressor = {.first = boundary->first[BORDER_FLOOR],
                           .tolerance = fmin(LOOSEST, exp(-boundary->how.accuracy.nepers - MARGIN))};

  PetscFunctionBegin;
  PetscCall(PetscNew(created));
  Compression *compression = compressor.compression = *created;
  *compression = (Compression){.references = 1, .skeleton.comm = comm};
  PetscCall(PetscMalloc1(boundary->size, &compressor.active));
  for (PetscInt row = 0; row < boundary->size; row++) compressor.active[row] = true;
  const PetscErrorCode outcome =
      IsCompressed(&boundary->how, &boundary->outline) ? Compress(&compressor, boundary, labels) : PETSC_SUCCESS;
  for (PetscInt row = compressor.first; row < boundary->size; row++)
    if (compressor.active[row]) Append(compression->kept.at, compression->kept.count, row - compressor.first);
  PetscCall(PetscFree(compressor.active));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CompressionDestroy(Compression **old)
{
  Compression *compression = *old;

  PetscFunctionBegin;
  *old = NULL;
  if (!compression || --compression->references) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SkeletonDestroy(&compression->skeleton));
  for (SchurUpdate *update = compression->updates; update < compression->updates + compression->updateCount; update++) {
    PetscCall(PetscFree(update->rows.at));
    PetscCall(BlockDestroy(&update->block));
  }
  PetscCall(PetscFree(compression->updates));
  PetscCall(PetscFree(compression->kept.at));
  PetscCall(PetscFree(compression));
  PetscFunctionReturn(PETSC_SUCCESS);
}
