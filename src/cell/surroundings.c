/* Finds a cluster's neighbours and proxies, and its entries with them. */
#include "surroundings.h"
#include "entries.h"

/* All three are empirical. */
#define PROXY_RATIO 1.7 /* the proxies' radius over the disc's */
#define FEWEST_ROWS 48  /* worth compressing */
#define MOST_WAVES 0.7  /* the most independent waves of a cluster that is compressed, as a share of its rows */

static bool SharesRegion(const Disc *disc, const Element *element)
{
  for (PetscInt i = 0; i < disc->mediumCount; i++)
    if (disc->media[i].region == element->panel->region) return true;
  return false;
}

static PetscErrorCode AppendActive(const Elements *elements, const Element *element, const bool active[], Indices *rows)
{
  PetscFunctionBegin;
  for (PetscInt row = ElementFirstRow(elements, element); row < ElementEndRow(elements, element); row++)
    if (active[row]) Append(rows->at, rows->count, row);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Enclose(const Elements *elements, Disc *disc)
{
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};

  for (PetscInt i = 0; i < disc->rows.count; i++) {
    const Element *element = ElementOfRow(elements, disc->rows.at[i]);
    const double centre[2] = {creal(element->centre), cimag(element->centre)};

    for (PetscInt axis = 0; axis < 2; axis++) {
      low[axis] = fmin(low[axis], centre[axis] - element->radius);
      high[axis] = fmax(high[axis], centre[axis] + element->radius);
    }
  }
  disc->centre = CMPLX(low[0] + high[0], low[1] + high[1]) / 2;
  for (PetscInt i = 0; i < disc->rows.count; i++) {
    const Element *element = ElementOfRow(elements, disc->rows.at[i]);
    const double distance = Modulus(element->centre - disc->centre);

    disc->radius = fmax(disc->radius, distance + element->radius);
    disc->reach = fmax(disc->reach, distance + fmax(element->reach, elements->all[element->partner].reach));
  }
  disc->reach = fmax(disc->reach, PROXY_RATIO * disc->radius);
}

PetscErrorCode DiscCreate(const Elements *elements, PetscInt count, const Member members[], const bool active[],
                          Disc *disc)
{
  PetscFunctionBegin;
  *disc = (Disc){.radius = 0};
  for (const Member *member = members; member < members + count; member++) {
    const Element *faces[2] = {&elements->all[member->element], &elements->all[elements->all[member->element].partner]};

    for (PetscInt i = 0; i < (faces[0] == faces[1] ? 1 : 2); i++) {
      PetscCall(AppendActive(elements, faces[i], active, &disc->rows));
      if (!SharesRegion(disc, faces[i]))
        Append(disc->media, disc->mediumCount, elements->boundary->physics->media[faces[i]->panel->region]);
    }
  }
  PetscCall(PetscSortInt(disc->rows.count, disc->rows.at));
  Enclose(elements, disc);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DiscDestroy(Disc *disc)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(disc->rows.at));
  PetscCall(PetscFree(disc->media));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A line has two independent waves for each wavelength, and an interface has those on each face. */
bool DiscIsCompressible(const Elements *elements, const Disc *disc)
{
  double k = 0;

  for (PetscInt i = 0; i < disc->mediumCount; i++) k = fmax(k, IsOpaque(disc->media[i]) ? 0 : creal(disc->media[i].k));
  return disc->rows.count >= FEWEST_ROWS &&
         IsBetweenCeilings(&elements->boundary->outline, disc->centre, disc->reach) &&
         elements->boundary->physics->components * PetscMin(disc->mediumCount, 2) * 2 * k * disc->radius / M_PI <
             MOST_WAVES * disc->rows.count;
}

/* Whether the element comes within the circle, or takes any of the disc's nodes as near. */
static bool ActsClosely(const Disc *disc, const Element *element)
{
  const double distance = Modulus(element->centre - disc->centre);

  if (!SharesRegion(disc, element)) return false;
  return element->border == BORDER_NULL || distance < PROXY_RATIO * disc->radius + element->radius ||
         (ElementHasFarRule(element) && distance < disc->radius + element->reach);
}

/* Lists the active rows outside the cluster that are near it, and the columns that act on it from nearby. The lids and
   the PMLs lie beyond the circle, and are left to the proxies. The face of a slab may lie within it. */
static PetscErrorCode FindNeighbours(const Elements *elements, const Disc *disc, const bool active[], Indices *rows,
                                     Indices *columns)
{
  PetscFunctionBegin;
  for (const Element *element = elements->all; element < elements->all + elements->count; element++) {
    const bool level = element->border == BORDER_LID || element->border == BORDER_BASE;

    if (!PanelIsReal(element->panel) || (level && !IsBetweenCeilings(&elements->boundary->outline, element->centre, 0)))
      continue;
    const bool acts = ActsClosely(disc, element) || ActsClosely(disc, &elements->all[element->partner]);
    const bool receives =
        SharesRegion(disc, element) && Modulus(element->centre - disc->centre) <= disc->reach + element->radius;

    for (PetscInt row = ElementFirstRow(elements, element);
         row < ElementEndRow(elements, element) && (acts || receives); row++) {
      const PetscInt place = IndicesFind(disc->rows, row);

      if (!active[row] || (place < disc->rows.count && disc->rows.at[place] == row)) continue;
      if (acts) Append(columns->at, columns->count, row);
      if (receives && DistanceToTarget(disc->centre, elements->boundary->nodes[row].target) <= disc->reach)
        Append(rows->at, rows->count, row);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  PetscInt count;
  Target *targets;
  PetscInt *media; /* the disc's number for each one's */
} Proxies;

static void ProxiesDestroy(Proxies *proxies)
{
  FreeArray(&proxies->targets);
  FreeArray(&proxies->media);
}

#define DAMPING_MARGIN 8 /* nepers beyond the tolerance; empirical */
#define SPARE_PROXIES 3  /* one for the harmonic 0, and two to round N up */

/* Past n = k r, the terms J_n(k r) H_n(k R) of the kernel fall at least like (r/R)^n, and N harmonics either way take
   2N + 1 proxies. A medium that damps the kernel below the tolerance before the circle needs none. */
static PetscErrorCode PlaceProxies(const Disc *disc, double tolerance, Proxies *proxies)
{
  PetscFunctionBegin;
  for (PetscInt medium = 0; medium < disc->mediumCount; medium++) {
    const PetscScalar k = disc->media[medium].k;
    const double nepers = -log(tolerance), radius = PROXY_RATIO * disc->radius;
    const PetscInt count = cimag(k) * (radius - disc->radius) > nepers + DAMPING_MARGIN
                               ? 0
                               : 2 * (PetscInt)(Modulus(k) * radius + nepers / log(PROXY_RATIO)) + SPARE_PROXIES;

    PetscCall(PetscRealloc((proxies->count + count + 1) * sizeof(Target), &proxies->targets));
    PetscCall(PetscRealloc((proxies->count + count + 1) * sizeof(PetscInt), &proxies->media));
    for (PetscInt i = 0; i < count; i++) {
      const PetscScalar offset = radius * cexp(2 * M_PI * I * i / count);

      proxies->targets[proxies->count] = (Target){
          {creal(disc->centre), cimag(disc->centre)}, {creal(offset), cimag(offset)}, disc->media[medium].region};
      proxies->media[proxies->count++] = medium;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Divides each column by its node's quadrature weight. That makes a single layer symmetric, so that its rows and
   columns have one skeleton. */
static void DivideByWeights(const Boundary *boundary, Indices columns, Block block)
{
  for (PetscInt j = 0; j < PetscMin(block.columns, columns.count); j++)
    BlockCopy(1 / boundary->nodes[columns.at[j]].weight, BlockColumns(block, j, 1), BlockColumns(block, j, 1));
}

/* The columns are those of a source at each proxy, in each component's equations. */
static PetscErrorCode SampleSources(const Boundary *boundary, const Disc *disc, Proxies proxies, Block sources)
{
  Owned(FreeArray) Target *targets = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(sources.rows, &targets));
  for (PetscInt i = 0; i < sources.rows; i++) targets[i] = boundary->nodes[disc->rows.at[i]].target;
  for (PetscInt j = 0; j < proxies.count; j++) {
    const Medium medium = disc->media[proxies.media[j]];
    const Block own = BlockColumns(sources, RowOf(boundary, j, 0), boundary->physics->components);

    AddSourceField((Source){medium, TargetPoint(proxies.targets[j]), 1 / medium.weights[0], {0}}, own.rows, targets,
                   own.values);
    for (PetscInt i = 0; i < own.rows; i++) {
      const PetscScalar field = At(own, i, 0);

      At(own, i, 0) = 0;
      At(own, i, ComponentOfRow(boundary, disc->rows.at[i])) = field;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills the disc's rows, in the columns of the neighbours' unknowns, of the fluxes of neighbours on ports, and of
   sources at the proxies. */
static PetscErrorCode SampleRows(Elements *elements, const Disc *disc, Indices columns, Proxies proxies, Block rows)
{
  const Boundary *boundary = elements->boundary;
  const PetscInt sources = RowOf(boundary, proxies.count, 0);
  const Operators operators = {disc->rows, columns, BlockColumns(rows, 0, columns.count),
                               BlockColumns(rows, columns.count, rows.columns - columns.count - sources)};

  PetscFunctionBegin;
  PetscCall(EntriesAdd(elements, &operators, 0, NULL));
  DivideByWeights(boundary, columns, operators.unknowns);
  DivideByWeights(boundary, columns, operators.fluxes);
  PetscCall(SampleSources(boundary, disc, proxies, BlockColumns(rows, rows.columns - sources, sources)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DiscSample(Elements *elements, const Disc *disc, const bool active[], double tolerance, Block *outside,
                          Block *own)
{
  const PetscInt size = disc->rows.count;
  Owned(IndicesDestroy) Indices rows = {0};
  Owned(IndicesDestroy) Indices columns = {0};
  Owned(ProxiesDestroy) Proxies proxies = {0};
  Owned(BlockDestroy) Block incoming = {0};

  PetscFunctionBegin;
  PetscCall(FindNeighbours(elements, disc, active, &rows, &columns));
  PetscCall(PlaceProxies(disc, tolerance, &proxies));
  const PetscInt proxyRows = RowOf(elements->boundary, proxies.count, 0);
  PetscCall(BlockCreate(size, columns.count + IndicesFind(columns, elements->boundary->first[BORDER_FLOOR]) + proxyRows,
                        &incoming));
  PetscCall(SampleRows(elements, disc, columns, proxies, incoming));
  const PetscInt outgoing = rows.count + proxyRows;
  PetscCall(BlockCreate(PetscMax(size, outgoing + incoming.columns), size, outside));
  PetscCall(EntriesAdd(elements, &(Operators){rows, disc->rows, BlockRows(*outside, 0, outgoing), {0}}, proxies.count,
                       proxies.targets));
  DivideByWeights(elements->boundary, disc->rows, *outside);
  for (PetscInt j = 0; j < incoming.columns; j++)
    for (PetscInt i = 0; i < size; i++) At(*outside, outgoing + j, i) = At(incoming, i, j);
  PetscCall(BlockCreate(size, size, own));
  PetscCall(EntriesAdd(elements, &(Operators){disc->rows, disc->rows, *own, {0}}, 0, NULL));
  DivideByWeights(elements->boundary, disc->rows, *own);
  PetscFunctionReturn(PETSC_SUCCESS);
}
