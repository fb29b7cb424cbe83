/* Gratings with flat facets: binary, trapezoid and sawtooth. */
#include "shapes_faceted.h"

static PetscErrorCode DrawGroove(PeriProfile profile, double period, double bottom, Curve *curve)
{
  const double depth = profile->parameters[0], width = profile->parameters[1];
  const PetscScalar vertices[] = {-period / 2, -width / 2, CMPLX(-bottom / 2, -depth), CMPLX(bottom / 2, -depth),
                                  width / 2,   period / 2};
  const bool fits = width < period || (width == period && bottom < period);

  PetscFunctionBegin;
  CheckInput(depth >= 0, "-%sdepth must be positive or 0, not %g", Prefix(profile), depth);
  CheckInput(fits || profile->role != ROLE_DEFECT,
             "-%swidth %g must be less than the period, %g; a wider groove needs a longer -%speriod", Prefix(profile),
             width, period, Prefix(profile));
  CheckInput(fits, "-%swidth %g must be less than the period, %g", Prefix(profile), width, period);
  CheckInput(bottom >= 0 && bottom < period, "-%sbottom %g must be at least 0 and less than the period, %g",
             Prefix(profile), bottom, period);
  PetscCall(depth > 0 ? CurveAppendPolyline(curve, LENGTH(vertices), vertices)
                      : CurveAppend(curve, ArcLine(-period / 2, period / 2)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawBinary(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  return DrawGroove(profile, canvas->scales.period, profile->parameters[1], curve);
}

const Shape ShapeBinary = {
    .name = PERIPROFILEBINARY,
    .extent = EXTENT_PERIODIC,
    .draw = DrawBinary,
    .parameters = {
        {"depth", "The depth of a groove in x2 = 0, centred at each multiple of T; it may be 0", NAN, false, false},
        {"width", "The groove's width", NAN, true, false}}};

static PetscErrorCode DrawTrapezoid(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  return DrawGroove(profile, canvas->scales.period, profile->parameters[2], curve);
}

const Shape ShapeTrapezoid = {
    .name = PERIPROFILETRAPEZOID,
    .extent = EXTENT_PERIODIC,
    .draw = DrawTrapezoid,
    .parameters = {
        {"depth", "The depth of a groove in x2 = 0, centred at each multiple of T; it may be 0", NAN, false, false},
        {"width", "The width of the groove's mouth", NAN, true, false},
        {"bottom", "The width of the groove's bottom; one wider than the mouth overhangs", NAN, false, false}}};

static PetscErrorCode DrawSawtooth(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  const double blaze = profile->parameters[0], antiblaze = profile->parameters[1], degree = M_PI / 180;
  const double height =
      canvas->scales.period * sin(blaze * degree) * sin(antiblaze * degree) / sin((blaze + antiblaze) * degree);
  const double fall = antiblaze == 90 ? 0 : height / tan(antiblaze * degree);
  const double apex = blaze == 90 ? canvas->from : canvas->to - fall;
  const PetscScalar vertices[] = {canvas->from, CMPLX(apex, height), canvas->to};

  PetscFunctionBegin;
  CheckInput(blaze + antiblaze < 180, "-%sblaze %g and -%santiblaze %g must add up to less than 180 degrees",
             Prefix(profile), blaze, Prefix(profile), antiblaze);
  PetscCall(CurveAppendPolyline(curve, LENGTH(vertices), vertices));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Shape ShapeSawtooth = {
    .name = PERIPROFILESAWTOOTH,
    .extent = EXTENT_PERIODIC,
    .draw = DrawSawtooth,
    .parameters = {{"blaze", "The angle of the facet that rises from (-T/2, 0), in degrees", NAN, true, true},
                   {"antiblaze", "The angle of the falling facet, in degrees", 90, true, true}}};
