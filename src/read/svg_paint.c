/* Compares a shape's outlines with the picture that its fill makes. */
#include "svg_paint.h"
#include "sketch_outlines.h"
#include "svg_values.h"
#include <strings.h>

#define SAMPLES 8        /* on each leg, for its box */
#define PAGE_MARGIN 1e-3 /* of the page's size, by which a shape may pass its edge */
#define WIDE_PEN 0.05    /* of a shape's size: a line so wide may be meant as a band */
#define NO_AREA 1e-12    /* relative to the square of a stroke's size */

/* A stroke's box, and its area with the sign of its sense. */
typedef struct {
  PetscScalar low, high;
  double area;
} Footprint;

static bool Is(const Style *style, StyleProperty property, const char *value)
{
  return style->values[property] && !strcasecmp(style->values[property], value);
}

static bool IsClear(const Style *style, StyleProperty opacity)
{
  const char *text = style->values[opacity];
  char *end;

  return text && strtod(text, &end) <= 0 && end > text;
}

static bool Paints(const Style *style, StyleProperty paint, StyleProperty opacity)
{
  return !Is(style, paint, "none") && !Is(style, paint, "transparent") && !IsClear(style, opacity);
}

bool SvgIsDisplayed(const Style *style)
{
  return !Is(style, STYLE_DISPLAY, "none") && !IsClear(style, STYLE_OPACITY);
}

bool SvgIsPainted(const Style *style)
{
  return !Is(style, STYLE_VISIBILITY, "hidden") && !Is(style, STYLE_VISIBILITY, "collapse") &&
         (Paints(style, STYLE_FILL, STYLE_FILL_OPACITY) || Paints(style, STYLE_STROKE, STYLE_STROKE_OPACITY));
}

static Footprint FootprintOf(const Sketch *sketch, const Stroke *stroke)
{
  const Leg *legs = sketch->legs + stroke->first;
  Footprint print = {legs->start, legs->start, 0};

  for (const Leg *leg = legs; leg < legs + stroke->count; leg++) {
    print.area += LegArea(leg, legs->start);
    for (int i = 1; i <= SAMPLES; i++) {
      const PetscScalar point = leg->start + LegOffset(leg, (double)i / SAMPLES);

      print.low = CMPLX(fmin(creal(print.low), creal(point)), fmin(cimag(print.low), cimag(point)));
      print.high = CMPLX(fmax(creal(print.high), creal(point)), fmax(cimag(print.high), cimag(point)));
    }
  }
  return print;
}

static bool IsBelow(PetscScalar one, PetscScalar other)
{
  return creal(one) < creal(other) && cimag(one) < cimag(other);
}

static bool LiesOnPage(Footprint print, const Page *page)
{
  const PetscScalar margin = PAGE_MARGIN * page->size;

  return IsBelow(TransformVector(page->transform, page->corner - conj(margin) + I * cimag(page->size)), print.low) &&
         IsBelow(print.high, TransformVector(page->transform, page->corner + conj(margin) + creal(page->size)));
}

static bool HasWidePen(const Style *style, Footprint print, const Page *page, Transform map)
{
  const char *width = style->values[STYLE_STROKE_WIDTH];
  bool physical;

  return width && Paints(style, STYLE_STROKE, STYLE_STROKE_OPACITY) &&
         SvgLength(width, cabs(page->size) / M_SQRT2, &physical) * sqrt(fabs(cimag(map.y * conj(map.x)))) >
             WIDE_PEN * cabs(print.high - print.low);
}

/* Whether the fill may leave out what two subpaths share. */
static bool MayCancel(const Style *style, Footprint one, Footprint other)
{
  return IsBelow(one.low, other.high) && IsBelow(other.low, one.high) &&
         (Is(style, STYLE_FILL_RULE, "evenodd") || one.area * other.area < 0);
}

/* Of the usual spellings, only those of the default are known to be one colour. */
static const char *FillColour(const Style *style)
{
  return Is(style, STYLE_FILL, "#000") || Is(style, STYLE_FILL, "#000000") ? "black" : style->values[STYLE_FILL];
}

PetscErrorCode SvgPaint(const Style *style, const Page *page, PetscInt first, const char **colour, Sketch *sketch)
{
  const bool filled = Paints(style, STYLE_FILL, STYLE_FILL_OPACITY);
  Owned(FreeArray) Footprint *prints = NULL;
  PetscInt count = 0;
  bool cancels = false;

  PetscFunctionBeginUser;
  for (Stroke *stroke = sketch->strokes + first; stroke < sketch->strokes + sketch->strokeCount; stroke++) {
    if (!stroke->count) continue;
    const Footprint print = FootprintOf(sketch, stroke);

    if (page->hasBox && !LiesOnPage(print, page))
      SketchDoubt(sketch, "this shape reaches beyond the viewBox, but is not cut off there");
    if (HasWidePen(style, print, page, sketch->transform))
      SketchDoubt(sketch, "this shape is drawn with a wide stroke, of which only the middle line counts");
    if (!filled || fabs(print.area) <= NO_AREA * Square(cabs(print.high - print.low))) continue;
    if (!stroke->closed && !StrokeReturns(sketch, stroke))
      SketchDoubt(sketch, "this open curve is filled, so a straight side closes it; with fill=\"none\" it stays open");
    stroke->closed = true;
    if (!cancels) PetscCall(SketchSpend(sketch, (double)count / BYTES_PER_WORK));
    for (PetscInt i = 0; i < count && !cancels; i++) cancels = MayCancel(style, print, prints[i]);
    Append(prints, count, print);
  }
  if (cancels) SketchDoubt(sketch, "where the parts of this path overlap, they are body and not a hole");
  if (count && !*colour) *colour = FillColour(style);
  if (count && strcasecmp(*colour, FillColour(style)) != 0)
    SketchDoubt(sketch, "this shape has another fill than the first, but all are one body of one material");
  PetscFunctionReturn(PETSC_SUCCESS);
}
