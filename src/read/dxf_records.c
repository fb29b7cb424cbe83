/* Splits a DXF file into groups, and looks them up. Debian's DXF libraries are C++, and give no line numbers. */
#include "dxf_records.h"

#define MOST_GROUPS 4000000
#define MOST_TILT 1e-9 /* of a normal, in radians */

enum { CODE_COMMENT = 999, LAST_CODE = 1071 };

/* The next line, without the blanks round it. */
static char *TakeLine(char **cursor)
{
  char *start = *cursor + strspn(*cursor, " \t"), *end = start + strcspn(start, "\r\n");

  *cursor = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
  while (end > start && (end[-1] == ' ' || end[-1] == '\t')) end--;
  *end = '\0';
  return start;
}

static double NumberOf(const char *text)
{
  char *end;
  const double number = strtod(text, &end);

  return end > text && !*end && isfinite(number) && !strpbrk(text, "xX") ? number : NAN;
}

PetscErrorCode DxfSplit(char *text, Sketch *sketch, Group **groups)
{
  PetscInt count = 0;
  bool inSection = false;

  PetscFunctionBeginUser;
  for (sketch->line = 0; *text;) {
    const char *word = TakeLine(&text);
    const double code = NumberOf(word);

    sketch->line++;
    if (!*word && !inSection) continue;
    CheckSketch(sketch, code >= 0 && code <= LAST_CODE && code == rint(code),
                "'%.40s' is no DXF group code, so the file is damaged; export it again", word);
    CheckSketch(sketch, count < MOST_GROUPS, "the drawing has more than %d groups; keep only the body", MOST_GROUPS);
    const char *value = TakeLine(&text);
    const Group group = {(int)code, ++sketch->line, value, NumberOf(value)};

    if (code == CODE_COMMENT || (code != 0 && !count)) continue;
    if (code == 0 && DxfIs(&group, "EOF")) break;
    if (code == 0) {
      CheckSketch(sketch, inSection != DxfIs(&group, "SECTION"),
                  "'%.40s' is out of place, so the file is damaged; export it again", value);
      inSection = !DxfIs(&group, "ENDSEC");
    }
    Append(*groups, count, group);
  }
  CheckSketch(sketch, !inSection, "the file ends within a section, so it was cut short; export it again");
  Append(*groups, count, ((Group){0, sketch->line, "EOF", NAN}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Group *DxfNext(const Group *group)
{
  do group++;
  while (group->code);
  return group;
}

const Group *DxfFind(const Group *record, int code)
{
  for (const Group *group = record + 1; group->code; group++)
    if (group->code == code) return group;
  return NULL;
}

const char *DxfText(const Group *record, int code, const char *preset)
{
  const Group *group = DxfFind(record, code);

  return group ? group->text : preset;
}

double DxfNumber(const Group *record, int code, double preset)
{
  const Group *group = DxfFind(record, code);

  return group ? group->number : preset;
}

PetscScalar DxfPoint(const Group *record, int code)
{
  return CMPLX(DxfNumber(record, code, 0), DxfNumber(record, code + CODE_TO_Y, 0));
}

bool DxfHasFlag(const Group *record, int flag)
{
  return fmod(floor(DxfNumber(record, CODE_FLAGS, 0) / flag), 2) == 1;
}

PetscErrorCode DxfVisit(const Group *record, Sketch *sketch)
{
  PetscFunctionBeginUser;
  for (const Group *group = record + 1; group->code; group++) {
    const bool numeric = (group->code >= 10 && group->code < 100) || (group->code >= 210 && group->code < 240);

    sketch->line = group->line;
    CheckSketch(sketch, !numeric || !isnan(group->number), "'%.40s' is not a number such as 1.5 or 2e-3", group->text);
  }
  sketch->line = record->line;
  const Group *next = DxfNext(record);
  PetscCall(SketchSpend(sketch, (double)(next - record) + (double)(next->text - record->text) / BYTES_PER_WORK));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DxfRequire(const Group *record, const int codes[], Sketch *sketch)
{
  PetscFunctionBeginUser;
  for (; *codes; codes++)
    CheckSketch(sketch, DxfFind(record, *codes), "this %s lacks its group %d; export the file again", record->text,
                *codes);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DxfFacing(const Group *record, Sketch *sketch, double *facing)
{
  const double z = DxfNumber(record, CODE_NORMAL + CODE_TO_Z, 1);

  PetscFunctionBeginUser;
  *facing = copysign(1, z);
  CheckSketch(sketch, cabs(DxfPoint(record, CODE_NORMAL)) < MOST_TILT * fabs(z),
              "this %s is tilted out of the xy plane; draw the outline in that plane", record->text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DxfEnterPlane(const Group *record, Sketch *sketch)
{
  double facing;

  PetscFunctionBeginUser;
  PetscCall(DxfFacing(record, sketch, &facing));
  sketch->transform.x *= facing;
  PetscFunctionReturn(PETSC_SUCCESS);
}
