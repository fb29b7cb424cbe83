/* An outline ends at a blank line, at a return to its first vertex, or where its id changes. */
#include "outlines.h"
#include "outline_ids.h"
#include "text.h"

#define LONG_SIDE 4      /* a closing side this many times longer than every other is suspect */
#define NEAR_STEPS 2     /* within so many of its longest sides, the next outline may be this one going on */
#define ROUNDING_ULPS 16 /* by which a vertex computed with a sine or a cosine may miss the first */

static PetscScalar Vertex(const Table *table, PetscInt row)
{
  return CMPLX(table->values[2 * row], table->values[2 * row + 1]);
}

/* The fewest blank lines between two rows. Some programs write one after every row, and only more part outlines. */
static PetscInt UsualBlanks(const Table *table)
{
  PetscInt least = PETSC_MAX_INT;

  for (PetscInt row = 1; row < table->count; row++) least = PetscMin(least, table->blanks[row]);
  return least;
}

/* Warns of a comment within the outline that has enough rows on each side for a polygon. */
static void CautionOnComments(const char *label, Table *table, PetscInt first, PetscInt end)
{
  for (PetscInt row = first + FEWEST_VERTICES; row <= end - FEWEST_VERTICES; row++) {
    if (table->lines[row] - table->lines[row - 1] == 1 + table->blanks[row]) continue;
    Caution(&table->cautions,
            "%s line %d goes on with the outline before the comment; a blank line would start another", label,
            (int)table->lines[row]);
    return;
  }
}

/* Warns if the blank line seems to cut one finely sampled outline in two: the next row lies close to this outline's
   last, and the side that closes it is far longer than its others. */
static void CautionOnHalves(const char *label, Table *table, PetscInt first, PetscInt end)
{
  const PetscScalar last = Vertex(table, end - 1);
  double step = 0;

  for (PetscInt row = first + 1; row < end; row++) step = fmax(step, cabs(Vertex(table, row) - Vertex(table, row - 1)));
  if (step > 0 && cabs(last - Vertex(table, first)) > LONG_SIDE * step &&
      cabs(Vertex(table, end) - last) <= NEAR_STEPS * step)
    Caution(&table->cautions,
            "%s line %d starts another outline; if it goes on with the one before, remove the blank line", label,
            (int)table->lines[end]);
}

/* `size` is that of the outlines. */
static bool AreOnePoint(PetscScalar one, PetscScalar other, double size)
{
  return cabs(one - other) <= ROUNDING_ULPS * DBL_EPSILON * (cabs(one) + size);
}

PetscErrorCode TableFindOutlines(const TableSource *source, Table *table, RealList *starts)
{
  const PetscInt usual = UsualBlanks(table);
  PetscInt polygons = 0, fragment = -1;
  double size = 0;
  char label[1024];

  PetscFunctionBeginUser;
  TextLabel(source->fileOption, source->path, label, sizeof label);
  for (PetscInt first = 0, row = 1; row <= table->count; row++) {
    const PetscScalar start = Vertex(table, first);

    size = fmax(size, cabs(Vertex(table, row - 1) - start));
    const bool closed = row - first > FEWEST_VERTICES && AreOnePoint(start, Vertex(table, row - 1), size);
    if (closed) memcpy(table->values + 2 * (row - 1), table->values + 2 * first, 2 * sizeof *table->values);
    if (row < table->count && table->breaks[row] <= 0 && table->blanks[row] == usual &&
        (!closed || AreOnePoint(start, Vertex(table, row), size))) {
      CheckInput(!table->breaks[row],
                 "%s line %d: column %d may start another outline here; if so put a blank line here, or give each "
                 "outline one id under a header such as 'id,x,y'; otherwise remove that column",
                 label, (int)table->lines[row], (int)-table->breaks[row]);
      continue;
    }
    if (row - first >= FEWEST_VERTICES) polygons++;
    else if (fragment < 0) fragment = first;
    CautionOnComments(label, table, first, row);
    if (row < table->count && table->breaks[row] <= 0) CautionOnHalves(label, table, first, row);
    if (row < table->count) Append(starts->values, starts->count, first = row);
  }
  if (fragment < 0) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(polygons < 2,
             "%s line %d starts an outline of fewer than three points; blank lines go only between outlines", label,
             (int)table->lines[fragment]);
  if (polygons)
    Caution(&table->cautions,
            "%s line %d: the points from here are too few for an outline, so all rows are taken as one polygon", label,
            (int)table->lines[fragment]);
  starts->count = 0; /* there are no two polygons, so the blank lines are stray */
  PetscFunctionReturn(PETSC_SUCCESS);
}
