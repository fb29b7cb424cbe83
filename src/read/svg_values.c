/* Parses numbers, lengths and lists of transforms by SVG's grammar. */
#include "svg_values.h"
#include "text.h"
#include <ctype.h>
#include <strings.h>

static const char *AfterSeparator(const char *text)
{
  text += strspn(text, SVG_BLANKS);
  return *text == ',' ? text + 1 + strspn(text + 1, SVG_BLANKS) : text;
}

/* The end of the decimal number that starts here, or NULL. */
static const char *ScanNumber(const char *text, double *number)
{
  const char *digits = text + (*text == '+' || *text == '-');
  char *end;

  if ((!isdigit((unsigned char)*digits) && *digits != '.') ||
      (digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X')))
    return NULL;
  *number = strtod(text, &end);
  return end > text && isfinite(*number) ? end : NULL;
}

bool SvgTakeNumber(const char **cursor, double *number)
{
  const char *end = ScanNumber(*cursor + strspn(*cursor, SVG_BLANKS), number);

  if (end) *cursor = AfterSeparator(end);
  return end != NULL;
}

bool SvgTakeFlag(const char **cursor, double *flag)
{
  if (**cursor != '0' && **cursor != '1') return false;
  *flag = **cursor == '1';
  *cursor = AfterSeparator(*cursor + 1);
  return true;
}

double SvgLength(const char *text, double whole, bool *physical)
{
  const struct {
    const char *name;
    double pixels;
    bool physical;
  } units[] = {{"", 1, false},         {"px", 1, false},        {"%", whole / 100, false},
               {"in", 96, true},       {"cm", 96 / 2.54, true}, {"mm", 96 / 25.4, true},
               {"q", 24 / 25.4, true}, {"pt", 96.0 / 72, true}, {"pc", 16, true}};
  double number = 0;
  const char *unit = ScanNumber(text + strspn(text, SVG_BLANKS), &number);

  for (PetscInt i = 0; unit && i < LENGTH(units); i++) {
    const size_t length = strlen(units[i].name);

    if (strncasecmp(unit, units[i].name, length) != 0 || unit[length + strspn(unit + length, SVG_BLANKS)]) continue;
    *physical = units[i].physical;
    return number * units[i].pixels;
  }
  return NAN;
}

static double Tangent(double degrees)
{
  return cimag(DirectionOfDegrees(degrees)) / creal(DirectionOfDegrees(degrees));
}

/* Takes one function such as rotate(30 1 2). */
static bool TakeTransform(const char **cursor, Transform *map)
{
  const size_t length = strspn(*cursor, LETTERS CAPITALS);
  const char *next = *cursor + length + strspn(*cursor + length, SVG_BLANKS);
  double given[6] = {0};
  char name[16];
  int count = 0;

  snprintf(name, sizeof name, "%.*s", (int)PetscMin(length, sizeof name), *cursor);
  if (*next++ != '(') return false;
  while (count < LENGTH(given) && SvgTakeNumber(&next, &given[count])) count++;
  if (*next != ')' || !count) return false;
  const PetscScalar turn = DirectionOfDegrees(given[0]), pivot = CMPLX(given[1], given[2]);

  if (!strcmp(name, "matrix") && count == 6)
    *map = (Transform){CMPLX(given[0], given[1]), CMPLX(given[2], given[3]), CMPLX(given[4], given[5])};
  else if (!strcmp(name, "translate") && count <= 2) *map = Translation(CMPLX(given[0], given[1]));
  else if (!strcmp(name, "scale") && count <= 2) *map = (Transform){given[0], I * given[count - 1], 0};
  else if (!strcmp(name, "rotate") && (count == 1 || count == 3))
    *map = (Transform){turn, I * turn, pivot - turn * pivot};
  else if (!strcmp(name, "skewX") && count == 1) *map = (Transform){1, CMPLX(Tangent(given[0]), 1), 0};
  else if (!strcmp(name, "skewY") && count == 1) *map = (Transform){CMPLX(1, Tangent(given[0])), I, 0};
  else return false;
  *cursor = AfterSeparator(next + 1);
  return true;
}

PetscErrorCode SvgApplyTransform(const XmlElement *element, Sketch *sketch)
{
  const char *text = XmlAttribute(element, "transform");
  Transform map;

  PetscFunctionBeginUser;
  if (!text || !strcmp(text, "none")) PetscFunctionReturn(PETSC_SUCCESS);
  for (text += strspn(text, SVG_BLANKS); *text; sketch->transform = TransformCompose(sketch->transform, map))
    CheckSketch(sketch, TakeTransform(&text, &map),
                "'%.40s' is no transform; write matrix, translate, scale, rotate, skewX or skewY, with plain numbers",
                text);
  PetscFunctionReturn(PETSC_SUCCESS);
}
