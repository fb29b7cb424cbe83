/* Damaged drawings, tables of bodies and materials are read or refused, and leave nothing behind. -rounds N damages
   each sample so many times. */
#include "geometry/legs.h"
#include "harness.h"
#include "problem/material_forms.h"
#include "read/body_table.h"
#include "read/oscillators.h"
#include "read/outline_file.h"
#include <unistd.h>

static const char DXF[] =
    "999|note|0|SECTION|2|HEADER|9|$INSUNITS|70|13|0|ENDSEC|0|SECTION|2|TABLES|0|LAYER|2|off|70|0|62|-7|0|ENDSEC|"
    "0|SECTION|2|BLOCKS|0|BLOCK|2|rod|70|0|10|1|20|1|0|CIRCLE|10|1|20|2|40|0.5|0|ENDBLK|0|ENDSEC|0|SECTION|2|ENTITIES|"
    "0|INSERT|2|rod|10|9|20|9|41|2|50|30|70|2|44|5|230|-1|0|TEXT|8|off|1|a|"
    "0|LWPOLYLINE|90|3|70|1|10|0|20|0|42|0.3|10|1|20|0|10|1|20|1|"
    "0|POLYLINE|70|1|0|VERTEX|10|3|20|0|42|1|0|VERTEX|10|4|20|0|0|SEQEND|"
    "0|LINE|10|5|20|0|11|7|21|0|0|ARC|10|6|20|0|40|1|50|0|51|180|0|ELLIPSE|10|0|20|5|11|1|21|1|40|0.5|41|0|42|6.2832|"
    "0|SPLINE|71|2|40|0|40|0|40|0|40|1|40|2|40|2|40|2|10|0|20|-1|41|1|10|1|20|-3|41|2|10|-1|20|-3|41|1|10|0|20|-1|41|1|"
    "0|ENDSEC|0|EOF|";

static const char SVG[] =
    "<?xml version='1.0'?>|<!DOCTYPE svg [<!ENTITY r '2'>]>|<svg xmlns='http://www.w3.org/2000/svg' width='40mm' "
    "height='2in' viewBox='-20 -20 40 40' preserveAspectRatio='none'>|<style>/* a */ .a, g#b {fill: red !important}"
    "</style>|<defs><circle id='c' r='&r;'/></defs>|<g id='b' transform='rotate(30 1 2) skewX(5) matrix(1 0 0 1 2 3)'>"
    "<use href='#c' x='5%'/><rect class='a b' width='3' height='2' rx='1' style='fill-rule:evenodd;mask:url(#m)'/></g>|"
    "<path d='M0 0h1v1l1 1c1 0 1 1 1 2s-1 1-2 1q-1 0-1-1t-1-1a2 1 30 01-1-1zm5 5 1 0 0 1z'/>|<switch><text>a</text>"
    "</switch><ellipse rx='1' ry='2'/><polygon points='9,9 10,9 9,10'/>|<g fill='none' stroke='red'>"
    "<polyline points='0,9 1,9 1,8'/><line x1='1' y1='8' y2='9'/></g></svg>";

enum { ROOM = 8192, MOST_EDITS = 4, LONGEST_PIECE = 40 };

static size_t Draw(size_t count)
{
  return (size_t)TestRandom(0, (double)count);
}

/* Replaces a few bytes by a word, a byte, another piece of the text, or nothing. */
static void Damage(char *text)
{
  static const char *const words[] = {"0",    "-1", "1e308", "1e-320", "nan", "99999999999",
                                      "1e-9", ".",  "|",     "",       "z",   "rod"};
  const size_t size = strlen(text), at = Draw(size), way = Draw(8);
  char piece[LONGEST_PIECE + 1] = {(char)(1 + Draw(255))};
  size_t removed = Draw(2);

  if (way == 1) snprintf(piece, 1 + Draw(LONGEST_PIECE), "%s", text + Draw(size));
  if (way == 2) removed = Draw(LONGEST_PIECE);
  if (way > 2) {
    snprintf(piece, sizeof piece, "%s", words[Draw(LENGTH(words))]);
    removed = strspn(text + at, "0123456789.");
  }
  removed = PetscMin(removed, size - at);
  memmove(text + at + strlen(piece), text + at + removed, size - at - removed + 1);
  for (size_t i = 0; piece[i]; i++) text[at + i] = piece[i];
}

/* Each reader counts what it has read. */
typedef PetscErrorCode (*Reader)(const char *text, PetscInt *count);

/* Saves the text, with | for its line ends. */
static PetscErrorCode Save(const char *text, char path[])
{
  PetscFunctionBeginUser;
  FILE *file = fdopen(mkstemp(path), "w");
  Expect(file);
  for (; *text; text++) fputc(*text == '|' ? '\n' : *text, file);
  fclose(file);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Also fits one of its sides. */
static PetscErrorCode ReadDrawing(const char *text, PetscInt *count)
{
  char path[] = "/tmp/periscat-drawing-XXXXXX";
  Owned(OutlinesDestroy) Outlines outlines = {0};

  PetscFunctionBeginUser;
  PetscCall(Save(text, path));
  const PetscErrorCode outcome =
      OutlinesReadShared(PETSC_COMM_SELF, &(TableSource){.path = path, .fileOption = "-body1_file"}, &outlines);
  unlink(path);
  PetscCall(outcome);
  *count = 1 + outlines.starts.count;
  for (PetscInt i = 0; i < outlines.points.count; i++) Expect(isfinite(outlines.points.values[i]));
  for (PetscInt i = 0; i < outlines.bends.count; i++) Expect(isfinite(outlines.bends.values[i]));
  const PetscInt point = (PetscInt)Draw(PointCount(outlines.points) - 1);
  const Leg leg = {PointAt(outlines.points, point), PointAt(outlines.points, point + 1),
                   BendsFind(outlines.bends, point)};
  Owned(CurveDestroy) Curve curve = {0};
  PetscCall(CurveAppendLeg(&curve, leg, "body1_"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadBodies(const char *text, PetscInt *count)
{
  char path[] = "/tmp/periscat-bodies-XXXXXX";
  Owned(BodyTableDestroy) BodyTable table = {.width = 0};

  PetscFunctionBeginUser;
  PetscCall(Save(text, path));
  const PetscErrorCode outcome = BodyTableRead(PETSC_COMM_SELF, "-body1_table", path, &table);
  unlink(path);
  PetscCall(outcome);
  *count = BodyTableRows(&table);
  for (PetscInt i = 0; i < table.numbers.count; i++) Expect(isfinite(table.numbers.values[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadMaterial(const char *text, PetscInt *count)
{
  Oscillators model = {0};
  Form form;

  PetscFunctionBeginUser;
  PetscCall((strstr(text, "ene") ? FormParseSheet : FormParse)("-body1_material", text, &form));
  PetscCall(OscillatorsParse("-body1_material", text, &model));
  *count = model.count + FormNumberCount(form.kind);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Fuzz(Reader read, const char *sample, PetscInt expected)
{
  PetscInt rounds = 1500, count = 0, accepted = 0;
  char text[ROOM];

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-rounds", &rounds, NULL));
  PetscCall(read(sample, &count));
  Expect(count == expected);
  for (PetscInt round = 0; round < rounds; round++) {
    snprintf(text, sizeof text, "%s", sample);
    for (size_t edits = 1 + Draw(MOST_EDITS); edits; edits--) Damage(text);
    PetscCall(TestCatchBegin());
    const PetscErrorCode outcome = read(text, &count);
    PetscCall(outcome ? TestCatchEnd(outcome, "-body1_") : PetscPopErrorHandler());
    Expect(!outcome || outcome == PETSC_ERR_USER_INPUT);
    accepted += !outcome;
  }
  Expect(accepted > rounds / 20 && accepted < rounds);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SurvivesDamagedDxf(void)
{
  return Fuzz(ReadDrawing, DXF, 7);
}

static PetscErrorCode SurvivesDamagedSvg(void)
{
  return Fuzz(ReadDrawing, SVG, 7);
}

static PetscErrorCode SurvivesDamagedTables(void)
{
  return Fuzz(ReadBodies, "# bars|id,x (nm),y (nm),w,h,a note|1,0,300,90.5,600,|2,3e2,300,115,600,\"wide\"|", 2);
}

static PetscErrorCode SurvivesDamagedMaterials(void)
{
  PetscFunctionBeginUser;
  PetscCall(Fuzz(ReadMaterial, "drude:5:8.9:0.06:1.1:2.9:0.6", 2));
  PetscCall(Fuzz(ReadMaterial, "eps:2+0.1i:mu:3", 4));
  PetscCall(Fuzz(ReadMaterial, "fluid:1700-25i:1900", 4));
  PetscCall(Fuzz(ReadMaterial, "graphene:0.4:0.003", 2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST_CASE(SurvivesDamagedDxf), TEST_CASE(SurvivesDamagedSvg), TEST_CASE(SurvivesDamagedTables),
          TEST_CASE(SurvivesDamagedMaterials))
