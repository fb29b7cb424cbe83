/* The properties of SVG elements that bear on what is shown. */
#pragma once
#include "xml.h"

typedef enum {
  /* These are inherited. */
  STYLE_VISIBILITY,
  STYLE_FILL,
  STYLE_FILL_OPACITY,
  STYLE_FILL_RULE,
  STYLE_STROKE,
  STYLE_STROKE_OPACITY,
  STYLE_STROKE_WIDTH,
  /* These hide an element with all that it holds. */
  STYLE_DISPLAY,
  STYLE_OPACITY,
  /* These and the rest are effects, which are not applied. */
  STYLE_CLIP_PATH,
  STYLE_MASK,
  STYLE_FILTER,
  STYLE_MARKER,
  STYLE_MARKER_START,
  STYLE_MARKER_MID,
  STYLE_MARKER_END,
  STYLE_COUNT
} StyleProperty;

extern const char *const StyleNames[STYLE_COUNT];

typedef struct {
  const char *values[STYLE_COUNT]; /* NULL where none is given */
} Style;

/* Finds each element's own style, from its attributes and the document's style sheets. It spoils the text of those,
   into which the values point. Styles that move or reshape an element are refused. */
PetscErrorCode SvgFindStyles(const Xml *xml, Sketch *sketch, Style styles[]);
