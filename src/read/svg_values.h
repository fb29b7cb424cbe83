/* The values of SVG's attributes: numbers, lengths and transforms. */
#pragma once
#include "xml.h"

#define SVG_BLANKS " \t\r\n"
#define METRES_PER_PIXEL (0.0254 / 96)

/* Each takes one item, with the blanks and the comma after it, or leaves the cursor and returns false. */
bool SvgTakeNumber(const char **cursor, double *number);
bool SvgTakeFlag(const char **cursor, double *flag);

/* A number with its unit, as pixels. `whole` is what 100% stands for. `physical` says whether it has a unit such as mm.
   It is NaN if the text is no such length. */
double SvgLength(const char *text, double whole, bool *physical);

/* Composes the element's transform, if it has one, onto the sketch's. */
PetscErrorCode SvgApplyTransform(const XmlElement *element, Sketch *sketch);
