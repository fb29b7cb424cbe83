/* A group is the interface of two regions; a region's conductors and null points; its part of the left wall, with the
   same part of the right; or a level port, or one segment of it. A region's equations hold only the groups round it. */
#include "slice_groups.h"
#include "numerics/ordering.h"

#define MOST_GROUPS 4000
#define BLOCK_ENTRIES 1.5  /* the memory that a GroupedLU takes for any pair of groups */
#define RANK_PER_NEPER 3.5 /* the waves that one segment of a ceiling exchanges with the others; empirical */

typedef struct {
  PetscInt border, one, other;
} Key;

typedef struct {
  PetscInt group, region, border, size;
} GroupedPanel;

typedef struct {
  const Plan *plan;
  const Outline *outline;
  PetscInt segments;
  PetscInt count, panelCount;
  Key *keys;
  GroupedPanel *panels;
} Groups;

static void GroupsDestroy(Groups *groups)
{
  FreeArray(&groups->keys);
  FreeArray(&groups->panels);
}

/* A level port's key has the number of its line, and then that of its segment. */
static Key KeyOf(const Groups *groups, PetscInt border, PetscInt i)
{
  const Mesh *borders = groups->outline->borders;
  const Panel *panel = &borders[border].panels[i];
  const PetscInt lines = border == BORDER_LID ? 1 : PlanHalves(groups->plan) - 1 + 2 * groups->plan->slabCount;

  if (border <= BORDER_RIGHT) return (Key){BORDER_LEFT, borders[BORDER_LEFT].panels[i].region, 0};
  if (border <= BORDER_BASE)
    return (Key){BORDER_LID, border - BORDER_LID + i * lines / borders[border].count,
                 i * groups->segments / borders[border].count};
  if (border == BORDER_FLOOR || border == BORDER_NULL) return (Key){BORDER_FLOOR, panel->region, 0};
  return (Key){BORDER_FRONT, PetscMin(panel->region, panel->beyond), PetscMax(panel->region, panel->beyond)};
}

/* The number of groups, if it is not among them. */
static PetscInt Find(const Groups *groups, Key key)
{
  for (PetscInt i = groups->count - 1; i >= 0; i--)
    if (groups->keys[i].border == key.border && groups->keys[i].one == key.one && groups->keys[i].other == key.other)
      return i;
  return groups->count;
}

static PetscErrorCode Gather(Groups *groups)
{
  const Mesh *borders = groups->outline->borders;

  PetscFunctionBegin;
  for (PetscInt border = 0; border < BORDER_COUNT; border++)
    for (PetscInt i = 0; i < borders[border].count && groups->count <= MOST_GROUPS; i++) {
      const Panel *panel = &borders[border].panels[i];
      const Key key = KeyOf(groups, border, i);
      const PetscInt group = Find(groups, key);

      if (group == groups->count) Append(groups->keys, groups->count, key);
      Append(groups->panels, groups->panelCount,
             ((GroupedPanel){group, panel->region, border, panel->order * groups->outline->components}));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The group of what a segment sends. That of what it receives is the next. */
static PetscInt Sender(const Groups *groups, PetscInt half, PetscInt segment)
{
  return groups->count + 2 * (half * groups->segments + segment);
}

/* The other group whose unknowns set the traces on a level port; or the group itself. */
static PetscInt Companion(const Groups *groups, PetscInt group)
{
  const Key key = groups->keys[group];
  const PetscInt halves = PlanHalves(groups->plan);

  if (key.border != BORDER_LID) return group;
  if (groups->segments) return Sender(groups, key.one, key.other) + 1;
  return key.one < halves ? group : Find(groups, (Key){BORDER_LID, halves + ((key.one - halves) ^ 1), 0});
}

/* Marks the blocks of one region's equations, and counts their entries. */
static PetscErrorCode FillRegion(const Groups *groups, PetscInt region, Ordering *ordering, double *assembled)
{
  Owned(IndicesDestroy) Indices round = {0};
  double rows = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < groups->panelCount; i++) {
    if (groups->panels[i].region != region) continue;
    Append(round.at, round.count, groups->panels[i].group);
    rows += groups->panels[i].size;
  }
  PetscCall(PetscSortRemoveDupsInt(&round.count, round.at));
  for (const PetscInt *row = round.at; row < round.at + round.count; row++)
    for (const PetscInt *column = round.at; column < round.at + round.count; column++)
      *OrderingFilled(ordering, *row, *column) = *OrderingFilled(ordering, *row, Companion(groups, *column)) = true;
  *assembled += 2 * rows * rows;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A whole level port has harmonics for its unknowns. A segment has its nodes, and exchanges waves with the others. */
static void FillLevelPort(const Groups *groups, PetscInt group, Ordering *ordering)
{
  const Key key = groups->keys[group];
  const PetscInt components = groups->outline->components, sender = Sender(groups, key.one, key.other);

  if (!groups->segments) {
    ordering->sizes[group] = components * PlanHarmonics(groups->plan, PERI_LEFT);
    return;
  }
  ordering->sizes[sender] = ordering->sizes[sender + 1] =
      PetscMin(ordering->sizes[group], components * (PetscInt)(RANK_PER_NEPER * groups->plan->resolution.nepers));
  *OrderingFilled(ordering, sender, group) = true;
  for (PetscInt other = 0; other < groups->segments; other++)
    *OrderingFilled(ordering, Sender(groups, key.one, other) + 1, sender) = other != key.other;
}

PetscErrorCode SlicingGroup(const Plan *plan, const Outline *outline, Slicing *slicing)
{
  Owned(GroupsDestroy) Groups groups = {.plan = plan, .outline = outline, .segments = slicing->segments};
  Owned(OrderingDestroy) Ordering ordering = {0};

  PetscFunctionBegin;
  PetscCall(Gather(&groups));
  slicing->stored = INFINITY;
  if (Sender(&groups, PlanHalves(plan), 0) > MOST_GROUPS) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OrderingCreate(Sender(&groups, PlanHalves(plan), 0), &ordering));
  for (PetscInt i = 0; i < groups.panelCount; i++) {
    ordering.sizes[groups.panels[i].group] += groups.panels[i].size;
    /* A body's interface would meet its hole's false resonances, if it went before the null points. */
    ordering.urgent[groups.panels[i].group] |= groups.panels[i].border == BORDER_NULL;
  }
  for (PetscInt region = 0; region < slicing->count * PlanDesign(plan)->count; region++)
    PetscCall(FillRegion(&groups, region, &ordering, &slicing->assembled));
  for (PetscInt group = 0; group < groups.count; group++)
    if (groups.keys[group].border == BORDER_LID) FillLevelPort(&groups, group, &ordering);
  PetscCall(OrderingChoose(&ordering));
  for (PetscInt i = 0; i < groups.panelCount; i++)
    Append(slicing->labels.at, slicing->labels.count, ordering.places[groups.panels[i].group]);
  for (PetscInt i = groups.count; i < ordering.count; i++)
    Append(slicing->labels.at, slicing->labels.count, ordering.places[i]);
  slicing->stored = ordering.entries + BLOCK_ENTRIES * Square(ordering.count);
  slicing->operations = ordering.operations;
  PetscFunctionReturn(PETSC_SUCCESS);
}
