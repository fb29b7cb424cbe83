/* Writes a Touchstone file. Circuit tools take time as exp(+j omega t), so each entry is conjugated. Frequencies
   ascend. A two-port's matrix goes by columns, and every other by rows. */
#include "touchstone.h"
#include "file.h"
#include "read/units.h"
#include <stdlib.h>
#include <strings.h>

#define PAIRS_A_LINE 4

PetscErrorCode TouchstoneCheck(const Problem *problem, const char *parameter, const char *path)
{
  char ending[24];

  PetscFunctionBegin;
  CheckInput(!SeeksResonances(problem),
             "-resonances makes no scattering matrix for -touchstone; leave out one of them");
  CheckInput(
      !strcmp(parameter, "frequency") || (!strcmp(parameter, "wavelength") && problem->unit && !IsSound(problem)),
      "-touchstone lists frequencies, and so needs -sweep %s and -unit", IsSound(problem) ? "frequency" : "wavelength");
  CheckInput(problem->modes.count, "-touchstone needs -mode, whose modes are its ports; see also -mode_side both");
  snprintf(ending, sizeof ending, ".s%dp", (int)PointCount(problem->modes));
  CheckInput(strrchr(path, '.') && !strcasecmp(strrchr(path, '.'), ending),
             "-touchstone %s must end in %s, since tools take the number of ports from that", path, ending);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void WriteHeading(FILE *stream, const Record *parameters)
{
  const Record *near = RecordFind(parameters, "mode_near"), *modes = near ? near : RecordFind(parameters, "mode");

  fputs("! periscat " PERISCAT_VERSION ": time goes like exp(+j omega t) here; each port is a mode of unit power\n",
        stream);
  for (size_t port = 0; port < modes->shape[0]; port++)
    fprintf(stream, "! Port %d: mode %s%g on the %s\n", (int)port + 1, near ? "near the index " : "",
            modes->numbers[port], RecordFind(parameters, "mode_from_right")->numbers[port] != 0 ? "right" : "left");
  fputs("# Hz S RI R 50\n", stream);
}

static void WriteMatrix(FILE *stream, const Record *curves, PetscInt ports, PetscInt point)
{
  char name[64];

  for (PetscInt i = 0; i < ports * ports; i++) {
    if (i && ports > 2 && i % ports % PAIRS_A_LINE == 0) fputc('\n', stream);
    for (PetscInt part = 0; part < 2; part++) {
      snprintf(name, sizeof name, "scattering_matrix_%d_%s", (int)(ports == 2 ? i % 2 * 2 + i / 2 : i),
               part ? "im" : "re");
      fputc(' ', stream);
      WriteNumber(stream, (part ? -1 : 1) * RecordFind(curves, name)->numbers[point]);
    }
  }
  fputc('\n', stream);
}

/* In hertz. `swept` is a column of frequencies, or of wavelengths. */
static double Frequency(const Record *swept, PeriUnit unit, PetscInt point)
{
  return strcmp(swept->name, "frequency") != 0 ? LIGHT_SPEED / (swept->numbers[point] * UnitLength(unit))
                                               : swept->numbers[point];
}

/* The point with the lowest frequency above this one, or -1. */
static PetscInt NextPoint(const Record *swept, PeriUnit unit, double above)
{
  PetscInt next = -1;

  for (PetscInt i = 0; i < (PetscInt)swept->shape[0]; i++)
    if (Frequency(swept, unit, i) > above && (next < 0 || Frequency(swept, unit, i) < Frequency(swept, unit, next)))
      next = i;
  return next;
}

PetscErrorCode TouchstoneWrite(const Record *sweep, const char *path)
{
  const Record *parameters = RecordFind(sweep, "parameters"), *curves = RecordFind(sweep, "curves"),
               *swept = curves->children[0];
  PeriUnit unit = PERI_UNIT_M;
  size_t size;
  char *text;
  FILE *stream = open_memstream(&text, &size);

  PetscFunctionBegin;
  PetscCheck(stream, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the Touchstone text");
  while (strcmp(UnitNames[unit], RecordFind(parameters, "unit")->text) != 0) unit++;
  WriteHeading(stream, parameters);
  for (PetscInt i = NextPoint(swept, unit, 0); i >= 0; i = NextPoint(swept, unit, Frequency(swept, unit, i))) {
    const char *outcome = RecordFind(sweep, "outcomes")->children[i]->children[0]->text;
    const bool failed = !strcmp(outcome, "failed");

    if (strcmp(outcome, "met") != 0)
      fputs(failed ? "! A point failed, and is left out\n" : "! The next point misses the tolerance\n", stream);
    if (failed) continue;
    WriteNumber(stream, Frequency(swept, unit, i));
    WriteMatrix(stream, curves, (PetscInt)RecordFind(parameters, "mode_from_right")->shape[0], i);
  }
  fclose(stream);
  const PetscErrorCode outcome =
      RecordFind(curves, "scattering_matrix_0_re") ? FileReplace(path, "-touchstone", text, size) : PETSC_SUCCESS;
  free(text);
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
