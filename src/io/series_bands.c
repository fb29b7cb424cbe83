/* Files each resonance of a sweep under its band, since its place among a point's resonances changes. */
#include "series_bands.h"
#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>

#define BAND_PREFIX "bands_"

/* The number in a name of the form <prefix><number><rest>, or -1. `rest` may be NULL. */
static PetscInt NumberAfter(const char *prefix, const char *name, const char **rest)
{
  const size_t length = strlen(prefix);
  char *end;

  if (strncmp(name, prefix, length) != 0 || !isdigit((unsigned char)name[length])) return -1;
  const PetscInt number = (PetscInt)strtol(name + length, &end, 10);
  Give(rest, end);
  return number;
}

/* A row has each pole's re, then its im, and later its error. */
static PetscErrorCode ReadPoles(const SavedPoint *saved, BandPoint *point)
{
  const double *value = saved->values.values;
  const char *rest;

  PetscFunctionBegin;
  for (const char *name = saved->names, *end; (end = strchr(name, ',')); name = end + 1, value++) {
    const PetscInt row = NumberAfter("resonances_", name, &rest);

    if (row < 0) continue;
    if (!strncmp(rest, "_re,", strlen("_re,")))
      Append(point->poles, point->count, ((BandPole){.k0 = CMPLX(value[0], value[1])}));
    if (!strncmp(rest, "_error,", strlen("_error,")) && row < point->count && isfinite(*value))
      point->poles[row].error = *value;
  }
  for (PetscInt i = 0; i < PetscMin(saved->sheets.count, SHEET_NUMBERS * point->count); i++)
    point->poles[i / SHEET_NUMBERS].sheet[i % SHEET_NUMBERS] = saved->sheets.values[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SeriesBandsCreate(const Series *series, SeriesBands *bands)
{
  const Record *parameters = RecordFind(series->heading, "parameters"), *window = RecordFind(parameters, "resonances");
  Owned(FreeArray) BandPoint *solved = NULL;
  PetscInt count = 0;

  PetscFunctionBegin;
  *bands = (SeriesBands){0};
  if (!window) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscCalloc1(series->values.count, &bands->points));
  bands->count = series->values.count;
  for (PetscInt i = 0; i < bands->count; i++) {
    Owned(SavedPointDestroy) SavedPoint saved = {0};

    bands->points[i].value = series->values.values[i];
    PetscCall(SeriesReadPoint(series, SeriesValue(series, i), &saved));
    PetscCall(ReadPoles(&saved, &bands->points[i]));
    if (strcmp(saved.outcome, "failed") != 0) Append(solved, count, bands->points[i]);
  }
  PetscCall(BandsFollow(count, solved,
                        (BandWindow){2 * M_PI / window->numbers[1], 2 * M_PI / window->numbers[0],
                                     RecordFind(parameters, "resonance_q")->numbers[0]}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SeriesBandsDestroy(SeriesBands *bands)
{
  for (PetscInt i = 0; i < bands->count; i++) FreeArray(&bands->points[i].poles);
  FreeArray(&bands->points);
}

void SeriesBandsRename(SeriesBands bands, PetscInt index, char name[], size_t size)
{
  static const char *const prefixes[] = {"resonances_", "resonance_fields_"};
  char renamed[256];
  const char *rest;

  for (PetscInt i = 0; i < LENGTH(prefixes) && bands.count; i++) {
    const PetscInt row = NumberAfter(prefixes[i], name, &rest);

    if (row < 0 || row >= bands.points[index].count) continue;
    snprintf(renamed, sizeof renamed, BAND_PREFIX "%d%s", (int)bands.points[index].poles[row].band, rest);
    snprintf(name, size, "%s", renamed);
  }
}

PetscErrorCode SeriesBandsSortColumns(Record *curves)
{
  Owned(FreeArray) Record **sorted = NULL;
  PetscInt count = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(curves->count, &sorted));
  for (PetscInt band = -1; count < curves->count; band++)
    for (PetscInt i = 0; i < curves->count; i++) /* the first is the parameter, whatever its name */
      if ((i ? NumberAfter(BAND_PREFIX, curves->children[i]->name, NULL) : -1) == band)
        sorted[count++] = curves->children[i];
  PetscCall(PetscArraycpy(curves->children, sorted, count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool SeriesColumnIsQ(const char *name)
{
  return !fnmatch(BAND_PREFIX "*_q", name, 0) || !fnmatch("unsearched_*_q", name, 0);
}

PetscErrorCode SeriesBandsLabel(SeriesBands bands, PetscInt index, hid_t points)
{
  Owned(RecordDestroy) Record *table = NULL;
  double *numbers;
  char path[48];
  hid_t group;

  PetscFunctionBegin;
  snprintf(path, sizeof path, "%d/resonances", (int)index);
  if (!bands.count || H5Lexists(points, path, H5P_DEFAULT) <= 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordAdd(NULL, NULL, RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "band", RECORD_INTEGER, bands.points[index].count, NULL, &numbers));
  for (PetscInt i = 0; i < bands.points[index].count; i++) numbers[i] = bands.points[index].poles[i].band;
  CallHDF5(group = H5Gopen2(points, path, H5P_DEFAULT));
  PetscCall(ArchiveAdd(group, table));
  CallHDF5(H5Gclose(group));
  PetscFunctionReturn(PETSC_SUCCESS);
}
