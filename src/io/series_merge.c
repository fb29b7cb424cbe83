/* Gathers a sweep's points into one HDF5 file, a CSV table and a JSON summary. */
#include "series_merge.h"
#include "archive.h"
#include "file.h"
#include "json.h"
#include "series_bands.h"
#include "touchstone.h"
#include <stdlib.h>

typedef struct {
  const Series *series;
  const SeriesFit *fit;
  SeriesBands bands;
  double bytes;   /* of the points' files */
  Record *curves; /* a table with a row for each point; NaN where a point has no such number */
  Record *notes;  /* a list with each point's outcome and warning */
} Merge;

/* Enters a point's value in the column of that name, which it adds if need be. Points mostly have the same columns in
   the same order, so the search starts after the last one found. */
static PetscErrorCode Enter(Merge *merge, const char *name, PetscInt index, double value, PetscInt *last)
{
  Record *curves = merge->curves;
  double *numbers = NULL;

  PetscFunctionBegin;
  for (PetscInt tried = 0; tried < curves->count && !numbers; tried++) {
    *last = (*last + 1) % curves->count;
    if (!strcmp(curves->children[*last]->name, name)) numbers = curves->children[*last]->numbers;
  }
  if (!numbers) {
    PetscCall(RecordColumn(curves, name, RECORD_REAL, merge->series->values.count, NULL, &numbers));
    for (PetscInt i = 0; i < merge->series->values.count; i++) numbers[i] = NAN;
  }
  numbers[index] = value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EnterRow(Merge *merge, const char *names, const double values[], PetscInt index)
{
  char name[256];
  PetscInt last = 0;

  PetscFunctionBegin;
  for (const char *end; (end = strchr(names, ',')); names = end + 1) {
    const size_t length = PetscMin((size_t)(end - names), sizeof name - 1);

    memcpy(name, names, length);
    name[length] = '\0';
    SeriesBandsRename(merge->bands, index, name, sizeof name);
    PetscCall(Enter(merge, name, index, *values++, &last));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddNote(Merge *merge, const char *outcome, const char *warning)
{
  Record *note;

  PetscFunctionBegin;
  PetscCall(RecordAdd(merge->notes, NULL, RECORD_GROUP, &note));
  PetscCall(RecordText(note, "outcome", outcome));
  PetscCall(RecordText(note, "warning", warning ? warning : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsSolved(const Merge *merge, PetscInt index)
{
  return !merge->fit || !merge->fit->points[index].values;
}

static SweptValue SolveOf(const Merge *merge, PetscInt index)
{
  return merge->fit ? merge->fit->points[index].solve : SeriesValue(merge->series, index);
}

static PetscErrorCode EnterSolved(Merge *merge, PetscInt index)
{
  Owned(SavedPointDestroy) SavedPoint point = {0};

  PetscFunctionBegin;
  PetscCall(SeriesReadPoint(merge->series, SolveOf(merge, index), &point));
  PetscCall(AddNote(merge, point.outcome, point.warning));
  if (point.cautions && *point.cautions) {
    PetscCall(RecordText(RecordLast(merge->notes), "cautions", point.cautions));
    RecordLast(RecordLast(merge->notes))->bulky = true;
  }
  PetscCall(EnterRow(merge, point.names, point.values.values, index));
  merge->bytes += point.bytes;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A result that has the parameter's name is that parameter, whose value is exact. */
static PetscErrorCode EnterFitted(Merge *merge, PetscInt index)
{
  const FittedPoint *point = &merge->fit->points[index];
  const bool met = point->estimate <= merge->fit->tolerance;
  char warning[160] = "";

  PetscFunctionBegin;
  if (!met)
    snprintf(warning, sizeof warning,
             "the estimated error of the interpolation, %.1e, misses -tol %g, because the solves beside it do",
             point->estimate, merge->fit->tolerance);
  PetscCall(AddNote(merge, met ? "met" : point->fixed ? "fixed" : "missed", warning));
  PetscCall(EnterRow(merge, "error_estimate,", &point->estimate, index));
  PetscCall(EnterRow(merge, point->names, point->values, index));
  merge->curves->children[0]->numbers[index] = merge->series->values.values[index];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the column `solved`, and to the sweep's description its `solves` and `lines`. */
static PetscErrorCode DescribeFit(Merge *merge)
{
  Record *sweep = (Record *)RecordFind(merge->series->heading, "sweep"), *table;
  const RealList lines = merge->fit->lines;
  double *numbers;

  PetscFunctionBegin;
  PetscCall(RecordColumn(merge->curves, "solved", RECORD_FLAG, merge->series->values.count, NULL, &numbers));
  for (PetscInt i = 0; i < merge->series->values.count; i++) numbers[i] = IsSolved(merge, i);
  PetscCall(RecordNumber(sweep, "solves", RECORD_INTEGER, merge->fit->solves));
  PetscCall(RecordAdd(sweep, "lines", RECORD_TABLE, &table));
  for (PetscInt part = 0; part < 2; part++) {
    PetscCall(RecordColumn(table, part ? "width" : "position", RECORD_REAL, PointCount(lines), NULL, &numbers));
    for (PetscInt i = 0; i < PointCount(lines); i++) numbers[i] = lines.values[2 * i + part];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Writes a quoted CSV field. A spreadsheet would run a text that starts like a formula, as messages that name an option
   do, so such a text gets a leading apostrophe. */
static void WriteCell(FILE *stream, const char *text)
{
  fputs(*text && strchr("=+-@\t\r", *text) ? "\"'" : "\"", stream);
  for (; *text; text++) fprintf(stream, *text == '"' ? "\"%c" : "%c", *text);
  fputc('"', stream);
}

static PetscErrorCode WriteCSV(const Merge *merge)
{
  const Record *curves = merge->curves;
  size_t size;
  char *text;
  FILE *stream = open_memstream(&text, &size);

  PetscFunctionBegin;
  PetscCheck(stream, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the CSV text");
  for (PetscInt j = 0; j < curves->count; j++) fprintf(stream, "%s,", curves->children[j]->name);
  fputs("outcome,warning\n", stream);
  for (PetscInt i = 0; i < merge->notes->count; i++) {
    for (PetscInt j = 0; j < curves->count; j++) {
      const double number = curves->children[j]->numbers[i];

      if (isfinite(number)) WriteNumber(stream, number);
      else if (isinf(number) && SeriesColumnIsQ(curves->children[j]->name)) fputs("inf", stream);
      fputc(',', stream);
    }
    fprintf(stream, "%s,", merge->notes->children[i]->children[0]->text);
    WriteCell(stream, merge->notes->children[i]->children[1]->text);
    fputc('\n', stream);
  }
  fclose(stream);
  const PetscErrorCode outcome = FileReplace(merge->series->csv, "-csv", text, size);
  free(text);
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Tally(const Merge *merge, PetscInt counts[POINT_STATES], char message[], size_t size)
{
  for (PetscInt state = 0; state < POINT_STATES; state++) counts[state] = 0;
  for (PetscInt i = 0; i < merge->notes->count; i++) {
    Record *const *note = merge->notes->children[i]->children;
    const PointState state = !strcmp(note[0]->text, "failed")   ? POINT_FAILED
                             : !strcmp(note[0]->text, "missed") ? POINT_MISSED
                                                                : POINT_MET;

    if (state != POINT_MET && !counts[state] && !counts[POINT_FAILED]) {
      char point[1024];

      SweepAxesNamePoint(merge->series->axes, i, point, sizeof point);
      snprintf(message, size, "at %s, %s", point, note[1]->text);
    }
    counts[state]++;
    counts[POINT_OUT_OF_MEMORY] += !strncmp(note[1]->text, OUT_OF_MEMORY, strlen(OUT_OF_MEMORY));
  }
}

static PetscErrorCode CopySolved(const Merge *merge, PetscInt index, hid_t points)
{
  char path[PETSC_MAX_PATH_LEN], name[32];
  hid_t point;

  PetscFunctionBegin;
  SeriesPointPath(merge->series, SolveOf(merge, index), path);
  CallHDF5(point = ArchiveOpen(path));
  snprintf(name, sizeof name, "%d", (int)index);
  CallHDF5(H5Ocopy(point, "/", points, name, H5P_DEFAULT, H5P_DEFAULT));
  CallHDF5(H5Fclose(point));
  snprintf(name, sizeof name, "%d/row", (int)index);
  CallHDF5(H5Ldelete(points, name, H5P_DEFAULT));
  PetscCall(SeriesBandsLabel(merge->bands, index, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool AreSameNotes(const Record *one, const Record *other)
{
  bool same = one->count == other->count;

  for (PetscInt i = 0; same && i < one->count; i++) same = !strcmp(one->children[i]->text, other->children[i]->text);
  return same;
}

/* A point without a whole solve has only its note. If that is the same as `last`, the last to get a group, the point is
   a link to that group. */
static PetscErrorCode AddOutcome(const Merge *merge, PetscInt index, hid_t points, const Record **last)
{
  const Record *note = merge->notes->children[index];
  Owned(RecordDestroy) Record *own = NULL;
  hid_t group;

  PetscFunctionBegin;
  if (*last && AreSameNotes(note, *last)) {
    CallHDF5(H5Lcreate_hard(points, (*last)->name, points, note->name, H5P_DEFAULT, H5P_DEFAULT));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(RecordAdd(NULL, NULL, RECORD_GROUP, &own));
  if (merge->fit) PetscCall(RecordNumber(own, "solved", RECORD_FLAG, false));
  for (PetscInt i = 0; i < note->count; i++)
    if (*note->children[i]->text) PetscCall(RecordText(own, note->children[i]->name, note->children[i]->text));
  CallHDF5(group = H5Gcreate2(points, note->name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  PetscCall(ArchiveAdd(group, own));
  CallHDF5(H5Gclose(group));
  *last = note;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies the points from file to file, so that the memory does not grow with the sweep. */
static PetscErrorCode CopyPoints(hid_t file, const void *context)
{
  const Merge *merge = context;
  Record withoutNotes = *merge->series->heading; /* each point has its own */
  const Record *last = NULL;
  hid_t points;

  PetscFunctionBegin;
  withoutNotes.count--;
  PetscCall(ArchiveAdd(file, &withoutNotes));
  CallHDF5(points = H5Gcreate2(file, "points", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  for (PetscInt i = 0; i < merge->series->values.count; i++)
    PetscCall(merge->series->whole && IsSolved(merge, i) ? CopySolved(merge, i, points)
                                                         : AddOutcome(merge, i, points, &last));
  CallHDF5(H5Gclose(points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The small files come first, so that a disk too full for the large one still gets them. */
PetscErrorCode SeriesMerge(const Series *series, const SeriesFit *fit, PetscInt counts[POINT_STATES], char message[],
                           size_t size)
{
  Owned(SeriesBandsDestroy) SeriesBands bands = {0};

  PetscFunctionBegin;
  PetscCall(SeriesBandsCreate(series, &bands));
  Merge merge = {.series = series, .fit = fit, .bands = bands};
  PetscCall(RecordAdd(series->heading, "curves", RECORD_TABLE, &merge.curves));
  PetscCall(RecordAdd(series->heading, "outcomes", RECORD_LIST, &merge.notes));
  PetscCall(SweepAxesAddColumns(series->axes, series->values.count, merge.curves));
  if (fit) PetscCall(DescribeFit(&merge));
  for (PetscInt i = 0; i < series->values.count; i++)
    PetscCall(IsSolved(&merge, i) ? EnterSolved(&merge, i) : EnterFitted(&merge, i));
  if (bands.count) PetscCall(SeriesBandsSortColumns(merge.curves));
  if (series->csv) PetscCall(WriteCSV(&merge));
  if (series->touchstone) PetscCall(TouchstoneWrite(series->heading, series->touchstone));
  if (series->json) PetscCall(RecordWriteJSON(series->heading, series->json));
  if (series->output)
    PetscCall(
        ArchiveWriteWith(CopyPoints, &merge, merge.bytes + ArchiveBytes(series->heading), series->output, "-output"));
  Tally(&merge, counts, message, size);
  if (!counts[POINT_OUT_OF_MEMORY]) PetscCall(SeriesRemoveFolder(series));
  PetscFunctionReturn(PETSC_SUCCESS);
}
