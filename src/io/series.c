/* Keeps a sweep's manifest and its finished points in their folder. */
#include "series.h"
#include "archive.h"
#include "file.h"
#include "json.h"
#include "sheets.h"
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define MANIFEST "sweep.json"
#define UNASKED_PREFIX "at-" /* of the file of a solve at a value that was not asked for; the exact value follows */

static void PathInFolder(const Series *series, const char *name, char path[PETSC_MAX_PATH_LEN])
{
  snprintf(path, PETSC_MAX_PATH_LEN, "%.*s/%.255s", PETSC_MAX_PATH_LEN - 260, series->folder, name);
}

void SeriesPointPath(const Series *series, SweptValue at, char path[PETSC_MAX_PATH_LEN])
{
  char name[48];

  if (at.index == NOT_ASKED) snprintf(name, sizeof name, UNASKED_PREFIX "%a.h5", at.value);
  else snprintf(name, sizeof name, "%d.h5", (int)at.index);
  PathInFolder(series, name, path);
}

const char *SeriesMainOutput(const Series *series, const char **option)
{
  static const char *const options[] = {"-output", "-csv", "-json", "-touchstone"};
  const char *const paths[] = {series->output, series->csv, series->json, series->touchstone};
  PetscInt i = 0;

  while (i < LENGTH(paths) - 1 && !paths[i]) i++;
  Give(option, options[i]);
  return paths[i];
}

PetscErrorCode SeriesSetAxes(Series *series, const SweepAxes *axes)
{
  double values[MOST_AXES];

  PetscFunctionBegin;
  series->axes = axes;
  series->parameter = axes->at[axes->count - 1].name;
  PetscCall(SweepAxesCountPoints(axes, &series->values.count));
  PetscCall(PetscMalloc1(series->values.count, &series->values.values));
  for (PetscInt i = 0; i < series->values.count; i++) {
    SweepAxesPoint(axes, i, values);
    series->values.values[i] = values[axes->count - 1];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SeriesDestroy(Series *series)
{
  PetscFunctionBegin;
  RealListDestroy(&series->values);
  PetscCall(PetscFree(series->journal.places));
  PetscCall(RecordDestroy(&series->heading));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A library's results all fit in the table, and whole solves would take a hundred times the room. The journal has no
   place for a solve between the values, or for a resonance's sheet. */
static void ChooseStorage(Series *series, const Problem *problem)
{
  const bool library = series->axes->count > 1 && problem->ordersOnly;

  series->whole = series->output && !library;
  series->journaled = !series->whole && !series->adaptive && !SeeksResonances(problem);
  series->journal.folder = series->folder;
  snprintf(series->folder, sizeof series->folder, "%s.points", SeriesMainOutput(series, &series->journal.option));
}

PetscErrorCode SeriesDescribe(Series *series, PeriScat scat)
{
  Record *group;

  PetscFunctionBegin;
  ChooseStorage(series, ScatSettings(scat).problem);
  PetscCall(DescribeHeading("periscat sweep", &series->heading));
  PetscCall(RecordAdd(series->heading, "sweep", RECORD_GROUP, &group));
  PetscCall(SweepAxesDescribe(series->axes, group));
  PetscCall(RecordNumber(group, "operators", RECORD_FLAG, series->operators));
  if (series->adaptive) PetscCall(RecordNumber(group, "adaptive", RECORD_FLAG, true));
  PetscCall(DescribeParameters(ScatSettings(scat), series->heading));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Compares two texts, apart from the limit on memory. That changes no finished result, and may be raised for the points
   that it refused. */
static bool AreSameSettings(const char *one, const char *other)
{
  static const char limit[] = "\n    \"memory_limit\": ";

  while (*one && *one == *other) {
    const bool skipped = !strncmp(one, limit, strlen(limit)) && !strncmp(other, limit, strlen(limit));

    one += skipped ? strcspn(one, ",") : 1;
    other += skipped ? strcspn(other, ",") : 1;
  }
  return *one == *other;
}

/* Whether two manifests describe one sweep. It compares the format's version, and all from "sweep" on. The program's
   version and the wording of the conventions are ignored, so that a later release can finish the sweep. */
static bool IsSameSweep(const char *one, const char *other)
{
  const char *const texts[2] = {one, other}, *versions[2], *settings[2];

  for (PetscInt i = 0; i < 2; i++) {
    versions[i] = strstr(texts[i], "\n  \"format_version\": ");
    settings[i] = strstr(texts[i], "\n  \"sweep\": ");
    if (!versions[i] || !settings[i]) return false;
  }
  return !strncmp(versions[0], versions[1], strcspn(versions[0], ",") + 1) && AreSameSettings(settings[0], settings[1]);
}

/* 1 if the file is this sweep's manifest, 0 if it is another's, and -1 if there is none. */
static int CompareManifest(const char *path, const char *manifest)
{
  FILE *stream = fopen(path, "rb");
  size_t capacity = 0;
  char *text = NULL;

  if (!stream) return -1;
  const bool same = getdelim(&text, &capacity, '\0', stream) > 0 && IsSameSweep(text, manifest);
  fclose(stream);
  free(text);
  return same;
}

static bool HasAnyPoint(const Series *series)
{
  char path[PETSC_MAX_PATH_LEN];
  DIR *folder = opendir(series->folder);
  bool found = false;

  for (const struct dirent *entry; folder && (entry = readdir(folder));) found |= JournalFileNumber(entry->d_name) > 0;
  if (folder) closedir(folder);
  for (PetscInt i = 0; i < series->values.count && !found; i++) {
    SeriesPointPath(series, SeriesValue(series, i), path);
    found = !access(path, F_OK);
  }
  return found;
}

PetscErrorCode SeriesOpen(const Series *series)
{
  char path[PETSC_MAX_PATH_LEN], *text;
  const char *option;
  size_t size;

  PetscFunctionBegin;
  (void)SeriesMainOutput(series, &option);
  PetscCheck(!mkdir(series->folder, 0777) || errno == EEXIST, PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE,
             "%s: cannot make the folder %s: %s", option, series->folder, strerror(errno));
  PathInFolder(series, MANIFEST, path);
  PetscCall(RecordToJSON(series->heading, &text, &size));
  const int same = CompareManifest(path, text);
  const bool fresh = same < 0 && !HasAnyPoint(series);
  const PetscErrorCode outcome = fresh ? FileReplace(path, option, text, size) : PETSC_SUCCESS;
  free(text);
  PetscCall(outcome);
  CheckInput(fresh || same > 0,
             "%s: %s holds an unfinished sweep with other parameters (see its " MANIFEST
             "); resume that one, remove the folder, or choose another %s",
             option, series->folder, option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SeriesFindPoints(Series *series)
{
  return series->journaled ? JournalScan(&series->journal, series->values.count) : PETSC_SUCCESS;
}

/* A point that the journal lacks may still have a file, from a release that had no journal. */
bool SeriesPointIsDone(const Series *series, SweptValue at)
{
  char path[PETSC_MAX_PATH_LEN], *outcome = NULL;

  if (JournalHas(&series->journal, at.index)) return !series->journal.places[at.index].failed;
  SeriesPointPath(series, at, path);
  const hid_t file = access(path, F_OK) ? -1 : ArchiveOpen(path);
  if (file < 0) return false;
  const bool done = !ArchiveReadText(file, "/", "outcome", &outcome) && outcome && strcmp(outcome, "failed") != 0;
  H5free_memory(outcome);
  H5Fclose(file);
  return done;
}

/* A point's numbers in one row, each under its path in the JSON summary with underscores between the parts. */
typedef struct {
  FILE *names;
  RealList values;
} FlatRow;

static bool IsRepeatedInput(const char *name)
{
  static const char *const names[] = {"format_version", "parameters",   "discretisation",
                                      "spectrum",       "source",       "theta",
                                      "azimuth",        "x1",           "x2",
                                      "order",          "in_conductor", "profiles",
                                      "part",           "mode",         "to",
                                      "from",           "mode_planes",  "index"};

  for (PetscInt i = 0; i < LENGTH(names); i++)
    if (!strcmp(name, names[i])) return true;
  return false;
}

static PetscErrorCode FlattenTable(const Record *table, const char *path, FlatRow *flat)
{
  const Record *labels = RecordFind(table, "order");
  char name[80];

  PetscFunctionBegin;
  for (size_t row = 0; row < table->children[0]->shape[0]; row++)
    for (PetscInt i = 0; i < table->count; i++) {
      const Record *column = table->children[i];
      const PetscInt parts = column->kind == RECORD_COMPLEX ? 2 : (PetscInt)(column->shape[1] * column->shape[2]),
                     width = (PetscInt)column->shape[2];

      for (PetscInt part = 0; part < parts && !IsRepeatedInput(column->name); part++) {
        if (column->rank > 1)
          snprintf(name, sizeof name, "%.40s_%d%d", column->name, (int)(1 + part / width), (int)(1 + part % width));
        else RecordPartName(column, part, name, sizeof name);
        fprintf(flat->names, "%s_%d_%s,", path, labels ? (int)labels->numbers[row] : (int)row, name);
        Append(flat->values.values, flat->values.count, column->numbers[parts * row + part]);
      }
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An entry of a list goes by the name of its region or part, if it has one. */
static const char *Label(const Record *entry)
{
  const Record *label = RecordFind(entry, "region") ? RecordFind(entry, "region") : RecordFind(entry, "name");

  return label ? label->text : entry->name;
}

static PetscErrorCode Flatten(const Record *record, const char *path, FlatRow *flat)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < record->count; i++) {
    const Record *child = record->children[i];
    char name[256];

    if (child->bulky || child->kind == RECORD_TEXT || IsRepeatedInput(child->name)) continue;
    snprintf(name, sizeof name, "%.120s%s%s", path, *path ? "_" : "",
             record->kind == RECORD_LIST ? Label(child) : child->name);
    if (child->kind == RECORD_TABLE) PetscCall(FlattenTable(child, name, flat));
    else if (child->kind < RECORD_TEXT) PetscCall(Flatten(child, name, flat));
    else {
      fprintf(flat->names, "%s,", name);
      Append(flat->values.values, flat->values.count, child->numbers[0]);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddRow(Record *root)
{
  char *names;
  size_t size;
  FlatRow flat = {.names = open_memstream(&names, &size)};
  Record *group;

  PetscFunctionBegin;
  PetscCheck(flat.names, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for a row's names");
  PetscCall(Flatten(root, "", &flat));
  fclose(flat.names);
  PetscCall(RecordAdd(root, "row", RECORD_GROUP, &group));
  PetscCall(RecordText(group, "names", names));
  PetscCall(RecordColumn(group, "values", RECORD_REAL, flat.values.count, flat.values.values, NULL));
  PetscCall(PetscFree(flat.values.values));
  free(names);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const char *TextOf(const Record *group, const char *name)
{
  return RecordFind(group, name) ? RecordFind(group, name)->text : "";
}

static JournalRow JournalRowOf(const Record *root)
{
  const Record *row = RecordFind(root, "row"), *values = RecordFind(row, "values");

  return (JournalRow){{[JOURNAL_OUTCOME] = TextOf(root, "outcome"),
                       [JOURNAL_WARNING] = TextOf(root, "warning"),
                       [JOURNAL_CAUTIONS] = TextOf(root, "cautions"),
                       [JOURNAL_NAMES] = TextOf(row, "names")},
                      {(PetscInt)values->shape[0], values->numbers}};
}

PetscErrorCode SeriesSavePoint(Series *series, SweptValue at, PeriScat scat, const char *failure)
{
  const Detail detail = series->journaled ? DETAIL_SUMMARY : series->operators ? DETAIL_OPERATORS : DETAIL_FIELDS;
  char path[PETSC_MAX_PATH_LEN];
  const char *option;
  Findings findings;
  Record *root;

  PetscFunctionBegin;
  (void)SeriesMainOutput(series, &option);
  if (failure) {
    PetscCall(DescribeHeading("periscat solve", &root));
    PetscCall(RecordText(root, "outcome", "failed"));
    PetscCall(RecordText(root, "warning", failure));
  } else {
    PetscCall(ScatGetFindings(scat, &findings));
    PetscCall(DescribeSolve(&findings, detail, &root));
  }
  PetscCall(AddRow(root));
  if (!failure && SeeksResonances(findings.settings.problem)) PetscCall(DescribeSheets(&findings, RecordLast(root)));
  if (series->adaptive) PetscCall(RecordNumber(root, "solved", RECORD_FLAG, true));
  SeriesPointPath(series, at, path);
  const PetscErrorCode outcome = series->journaled ? JournalAppend(&series->journal, at.index, JournalRowOf(root))
                                                   : ArchiveWrite(root, path, option);
  PetscCall(RecordDestroy(&root));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadList(hid_t file, const char *path, RealList *list)
{
  hid_t dataset;

  PetscFunctionBegin;
  CallHDF5(dataset = H5Dopen2(file, path, H5P_DEFAULT));
  list->count = (PetscInt)(H5Dget_storage_size(dataset) / sizeof(double));
  PetscCall(PetscMalloc1(list->count + 1, &list->values));
  CallHDF5(H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, list->values));
  CallHDF5(H5Dclose(dataset));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadRow(hid_t file, SavedPoint *point)
{
  PetscFunctionBegin;
  PetscCall(ArchiveReadText(file, "/", "outcome", &point->outcome));
  PetscCall(ArchiveReadText(file, "/", "warning", &point->warning));
  PetscCall(ArchiveReadText(file, "row", "names", &point->names));
  PetscCheck(point->outcome && point->names, PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "a point's file has no results");
  PetscCall(ReadList(file, "row/values", &point->values));
  if (H5Lexists(file, "row/sheets", H5P_DEFAULT) > 0) PetscCall(ReadList(file, "row/sheets", &point->sheets));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadFromFile(const Series *series, SweptValue at, SavedPoint *point)
{
  char path[PETSC_MAX_PATH_LEN];
  struct stat status;

  PetscFunctionBegin;
  SeriesPointPath(series, at, path);
  const hid_t file = ArchiveOpen(path);
  CheckInput(file >= 0 && !stat(path, &status),
             "-output: %s cannot be read; remove it and run again. All ranks of a sweep must see one folder", path);
  point->bytes = (double)status.st_size;
  const PetscErrorCode outcome = ReadRow(file, point);
  CallHDF5(H5Fclose(file));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The texts get HDF5's memory, as those from a file do. */
static PetscErrorCode ReadFromJournal(const Journal *journal, PetscInt index, SavedPoint *point)
{
  char **const texts[] = {[JOURNAL_OUTCOME] = &point->outcome,
                          [JOURNAL_WARNING] = &point->warning,
                          [JOURNAL_CAUTIONS] = &point->cautions,
                          [JOURNAL_NAMES] = &point->names};
  Owned(FreeArray) char *storage = NULL;
  JournalRow row;

  PetscFunctionBegin;
  PetscCall(JournalRead(journal, index, &row, &storage));
  for (PetscInt i = 0; i < JOURNAL_TEXTS; i++) {
    const size_t size = strlen(row.texts[i]) + 1;

    *texts[i] = H5allocate_memory(size, false);
    PetscCheck(*texts[i], PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for a point's texts");
    memcpy(*texts[i], row.texts[i], size);
  }
  PetscCall(RealListSet(&point->values, row.values.count, row.values.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SeriesReadPoint(const Series *series, SweptValue at, SavedPoint *point)
{
  static const char first[] = "error_estimate,";

  PetscFunctionBegin;
  *point = (SavedPoint){0};
  PetscCall(JournalHas(&series->journal, at.index) ? ReadFromJournal(&series->journal, at.index, point)
                                                   : ReadFromFile(series, at, point));
  point->estimate = strncmp(point->names, first, strlen(first)) != 0 ? NAN : point->values.values[0];
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SavedPointDestroy(SavedPoint *point)
{
  H5free_memory(point->cautions);
  H5free_memory(point->outcome);
  H5free_memory(point->warning);
  H5free_memory(point->names);
  RealListDestroy(&point->values);
  RealListDestroy(&point->sheets);
}

/* Removes only what a sweep writes there, the manifest last, so that being killed on the way does no harm. */
PetscErrorCode SeriesRemoveFolder(const Series *series)
{
  char path[PETSC_MAX_PATH_LEN];
  DIR *folder = opendir(series->folder);

  PetscFunctionBegin;
  for (PetscInt i = 0; i < series->values.count; i++) {
    SeriesPointPath(series, SeriesValue(series, i), path);
    unlink(path);
  }
  for (const struct dirent *entry; folder && (entry = readdir(folder));) {
    PathInFolder(series, entry->d_name, path);
    if (!strncmp(entry->d_name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) || JournalFileNumber(entry->d_name) ||
        (series->adaptive && !fnmatch(UNASKED_PREFIX "*0x*.h5", entry->d_name, 0)))
      unlink(path);
  }
  if (folder) closedir(folder);
  PathInFolder(series, MANIFEST, path);
  unlink(path);
  rmdir(series->folder);
  PetscFunctionReturn(PETSC_SUCCESS);
}
