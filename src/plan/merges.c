/* Each step merges the two neighbours that leave the fewest unknowns, less a share of those that the larger had. */
#include "merges.h"
#include "numerics/dissection.h"

#define RANK_PER_NEPER 3.4    /* the waves that one segment of a ceiling exchanges with the others; empirical */
#define RANK_PER_DOUBLING 0.5 /* more for each neper, if a span is twice as long; empirical */
#define LARGER_SHARE 0.35     /* empirical */
#define FRONT_COPIES 1.5 /* the entries of all fronts that are held at once, over those of the largest; empirical */
#define SCATTERED 1.2    /* the memory that is taken, over that of the entries; empirical */

/* A region or a span, or several that have been merged. */
typedef struct {
  double rows, columns;
  double own;         /* the columns that no other has */
  PetscInt halves[2]; /* that it was merged from; equal for a region */
} Portion;

/* The columns that two portions share. */
typedef struct {
  PetscInt ends[2];
  double size;
} Bond;

typedef struct {
  PetscInt count, bondCount;
  Portion *portions;
  Bond *bonds;
  double largest; /* front */
  Slicing *slicing;
} Tree;

static void TreeDestroy(Tree *tree)
{
  FreeArray(&tree->portions);
  FreeArray(&tree->bonds);
}

static bool Joins(const Bond *bond, PetscInt one, PetscInt other)
{
  return (bond->ends[0] == one && bond->ends[1] == other) || (bond->ends[0] == other && bond->ends[1] == one);
}

/* Gives two regions, which may be the same, so many columns in common. */
static PetscErrorCode Share(Tree *tree, PetscInt one, PetscInt other, double size)
{
  PetscInt i = tree->bondCount - 1;

  PetscFunctionBegin;
  tree->portions[one].columns += size;
  *(one == other ? &tree->portions[one].own : &tree->portions[other].columns) += size;
  while (i >= 0 && !Joins(&tree->bonds[i], one, other)) i--;
  if (i >= 0) tree->bonds[i].size += size;
  else if (one != other) Append(tree->bonds, tree->bondCount, ((Bond){{one, other}, size}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* All but the level ports. A wall's unknowns are those of both walls, and an interface's those of both faces. */
static PetscErrorCode AddPanels(const Outline *outline, Tree *tree)
{
  PetscFunctionBegin;
  for (PetscInt border = 0; border < BORDER_COUNT; border++)
    for (PetscInt i = 0; i < outline->borders[border].count && border != BORDER_LID && border != BORDER_BASE; i++) {
      const Panel *panel = &outline->borders[border].panels[i];
      const PetscInt size = panel->order * outline->components,
                     other = border <= BORDER_RIGHT ? outline->borders[!border].panels[i].region
                             : border == BORDER_FRONT || border == BORDER_BACK ? panel->beyond
                                                                               : panel->region;

      tree->portions[panel->region].rows += size;
      PetscCall(Share(tree, panel->region, other, size));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each has harmonics for its unknowns. Those of a slab's face are shared with its other face. */
static PetscErrorCode AddWholeLines(const Plan *plan, const Outline *outline, Tree *tree)
{
  const PetscInt halves = PlanHalves(plan), lines = halves + 2 * plan->slabCount,
                 size = outline->components * PlanHarmonics(plan, PERI_LEFT);
  const Mesh *lid = &outline->borders[BORDER_LID], *base = &outline->borders[BORDER_BASE];

  PetscFunctionBegin;
  for (PetscInt line = 0; line < lines; line++) {
    const PetscInt other = line < halves ? line : halves + ((line - halves) ^ 1);
    const PetscInt region = (line ? base->panels[(line - 1) * lid->count] : *lid->panels).region;

    tree->portions[region].rows += size;
    PetscCall(Share(tree, region, other == line ? region : base->panels[(other - 1) * lid->count].region, size));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* About the number of waves that a span of segments sends to the rest, and receives. */
static double Rank(const Plan *plan, const Outline *outline, PetscInt segments, PetscInt length)
{
  if (length == segments) return 0;
  return fmin((double)length * OutlineSize(outline, BORDER_LID) / segments,
              outline->components * plan->resolution.nepers * (RANK_PER_NEPER + RANK_PER_DOUBLING * log2(length)));
}

/* Adds a span of a ceiling and all within it, and gives its portion. A segment's is its region's. */
static PetscErrorCode AddSpan(const Plan *plan, const Outline *outline, PetscInt half, PetscInt first, PetscInt length,
                              Tree *tree, PetscInt *portion)
{
  const Mesh *ceiling = &outline->borders[BORDER_LID + half];
  const PetscInt segments = tree->slicing->segments, size = OutlineSize(outline, BORDER_LID) / segments,
                 lengths[2] = {FirstHalf(length), length - FirstHalf(length)};
  PetscInt within;

  PetscFunctionBegin;
  *portion = length == 1 ? ceiling->panels[first * (ceiling->count / segments)].region
                         : tree->count - (PlanHalves(plan) - half) * (segments - 1) + first + lengths[0] - 1;
  tree->portions[*portion].rows += Rank(plan, outline, segments, length);
  if (length == 1) {
    tree->portions[*portion].rows += size;
    tree->slicing->operations += 8 * tree->portions[*portion].rows * size * size;
    PetscFunctionReturn(Share(tree, *portion, *portion, size));
  }
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(AddSpan(plan, outline, half, first + i * lengths[0], lengths[i], tree, &within));
    tree->portions[*portion].rows += Rank(plan, outline, segments, lengths[i]);
    PetscCall(Share(tree, *portion, within, 2 * Rank(plan, outline, segments, lengths[i])));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddSegments(const Plan *plan, const Outline *outline, Tree *tree)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < PlanHalves(plan) * (tree->slicing->segments - 1); i++)
    Append(tree->portions, tree->count, (Portion){0});
  for (PetscInt half = 0; half < PlanHalves(plan); half++)
    PetscCall(AddSpan(plan, outline, half, 0, tree->slicing->segments, tree, &(PetscInt){0}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void EliminateOwn(Tree *tree, Portion *portion)
{
  const double size = portion->own, rows = portion->rows, columns = portion->columns;
  const double rest = (columns - size) / (portion->halves[0] == portion->halves[1] ? 1 : 2); /* of a pivot's row */

  tree->slicing->operations += 8 * size * (size * size / 3 + (rows - size) * (size + rest));
  tree->slicing->moved += rows * columns;
  tree->slicing->stored += size * (size + rest);
  tree->largest = fmax(tree->largest, rows * columns);
  portion->rows -= size;
  portion->columns -= size;
}

/* Hands the bonds of two portions to the last, which is made of them. */
static void MoveBonds(Tree *tree, Bond merged)
{
  const PetscInt count = tree->bondCount, last = tree->count - 1;

  tree->bondCount = 0;
  for (PetscInt i = 0; i < count; i++) {
    Bond bond = tree->bonds[i];
    PetscInt same = 0;

    for (PetscInt end = 0; end < 2; end++)
      if (bond.ends[end] == merged.ends[0] || bond.ends[end] == merged.ends[1]) bond.ends[end] = last;
    if (bond.ends[0] == bond.ends[1]) continue;
    if (bond.ends[0] != last && bond.ends[1] != last) same = tree->bondCount;
    while (same < tree->bondCount && !Joins(&tree->bonds[same], bond.ends[0], bond.ends[1])) same++;
    if (same < tree->bondCount) tree->bonds[same].size += bond.size;
    else tree->bonds[tree->bondCount++] = bond;
  }
}

static double ColumnsLeft(const Tree *tree, const Bond *bond)
{
  return tree->portions[bond->ends[0]].columns + tree->portions[bond->ends[1]].columns - 2 * bond->size;
}

static double Score(const Tree *tree, const Bond *bond)
{
  return ColumnsLeft(tree, bond) -
         LARGER_SHARE * fmax(tree->portions[bond->ends[0]].columns, tree->portions[bond->ends[1]].columns);
}

static PetscErrorCode MergeBest(Tree *tree)
{
  Bond best = *tree->bonds;

  PetscFunctionBegin;
  for (const Bond *bond = tree->bonds; bond < tree->bonds + tree->bondCount; bond++)
    if (Score(tree, bond) < Score(tree, &best)) best = *bond;
  Portion portion = {tree->portions[best.ends[0]].rows + tree->portions[best.ends[1]].rows,
                     ColumnsLeft(tree, &best) + best.size,
                     best.size,
                     {best.ends[0], best.ends[1]}};
  EliminateOwn(tree, &portion);
  Append(tree->portions, tree->count, portion);
  MoveBonds(tree, best);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the steps that make a portion, and marks it as done by taking away its rows. */
static PetscErrorCode AddSteps(Tree *tree, PetscInt number, Indices *steps)
{
  Portion *portion = &tree->portions[number];
  const bool merged = portion->halves[0] != portion->halves[1];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2 && merged; i++) PetscCall(AddSteps(tree, portion->halves[i], steps));
  Append(steps->at, steps->count, merged ? STEP_MERGE : number);
  portion->rows = -1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SlicingChooseMerges(const Plan *plan, const Outline *outline, Slicing *slicing)
{
  Owned(TreeDestroy) Tree tree = {.slicing = slicing};

  PetscFunctionBegin;
  do Append(tree.portions, tree.count, (Portion){0});
  while (tree.count < slicing->count * PlanDesign(plan)->count);
  PetscCall(AddPanels(outline, &tree));
  PetscCall(slicing->segments ? AddSegments(plan, outline, &tree) : AddWholeLines(plan, outline, &tree));
  for (Portion *portion = tree.portions; portion < tree.portions + tree.count; portion++) {
    slicing->assembled += portion->rows * portion->rows;
    if (portion->rows) EliminateOwn(&tree, portion);
    else portion->rows = -1;
  }
  while (tree.bondCount) PetscCall(MergeBest(&tree));
  for (PetscInt i = tree.count - 1; i >= 0; i--) { /* conductors may keep some portions apart */
    const bool follows = slicing->steps.count;

    if (tree.portions[i].rows < 0) continue;
    PetscCall(AddSteps(&tree, i, &slicing->steps));
    if (follows) Append(slicing->steps.at, slicing->steps.count, STEP_MERGE);
  }
  slicing->stored = SCATTERED * (slicing->stored + FRONT_COPIES * tree.largest);
  PetscFunctionReturn(PETSC_SUCCESS);
}
