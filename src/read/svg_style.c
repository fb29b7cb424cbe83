/* Applies the cascade of CSS, for selectors of one element name, class or id. */
#include "svg_style.h"
#include "svg_values.h"
#include <strings.h>

#define MOST_RULES 10000

const char *const StyleNames[STYLE_COUNT] = {
    "visibility", "fill",      "fill-opacity", "fill-rule", "stroke", "stroke-opacity", "stroke-width", "display",
    "opacity",    "clip-path", "mask",         "filter",    "marker", "marker-start",   "marker-mid",   "marker-end"};

/* The higher rank wins, and of equal ones the later. An attribute has rank 0. */
enum { RANK_NAME = 1, RANK_CLASS = 2, RANK_ID = 4, RANK_INLINE = 8, RANK_IMPORTANT = 16 };

typedef struct {
  Style style;
  int ranks[STYLE_COUNT];
} Declarations;

typedef struct {
  const char *name, *qualifier; /* the first may be empty; the second is a class or an id, by the rank */
  int rank;
  Declarations declarations;
} Rule;

typedef struct {
  PetscInt count;
  Rule *at;
} Rules;

static void RulesDestroy(Rules *rules)
{
  FreeArray(&rules->at);
}

static char *Trim(char *text)
{
  char *end = text + strlen(text);

  while (end > text && strchr(SVG_BLANKS, end[-1])) *--end = '\0';
  return text + strspn(text, SVG_BLANKS);
}

static void BlankComments(char *text)
{
  while ((text = strstr(text, "/*"))) {
    const char *end = strstr(text + 2, "*/");
    const size_t length = end ? (size_t)(end + 2 - text) : strlen(text);

    memset(text, ' ', length);
    text += length;
  }
}

static bool Reshapes(const char *name, const char *value)
{
  static const char *const names[] = {
      "transform", "transform-origin", "translate",    "rotate", "scale", "d", "r", "rx", "ry", "cx", "cy", "x", "y",
      "width",     "height",           "transform-box"};

  for (PetscInt i = 0; i < LENGTH(names); i++)
    if (!strcasecmp(name, names[i])) return strcasecmp(value, "none") != 0;
  return false;
}

/* The root's width and height only size the picture, so they pass. `any` says whether a property was known. */
static PetscErrorCode Declare(char *text, bool ofRoot, Sketch *sketch, Declarations *found, bool *any)
{
  PetscFunctionBeginUser;
  *any = false;
  for (char *value; (value = strsep(&text, ";"));) {
    const char *name = Trim(strsep(&value, ":"));

    if (!value) continue;
    const char *plain = Trim(strsep(&value, "!"));
    const int rank = value ? RANK_IMPORTANT : 0;

    CheckSketch(sketch, !Reshapes(name, plain) || (ofRoot && (!strcmp(name, "width") || !strcmp(name, "height"))),
                "a style sets %s, which is not applied; place and size each shape by its attributes", name);
    for (int i = 0; i < STYLE_COUNT; i++) {
      if (strcasecmp(name, StyleNames[i]) != 0 || rank < found->ranks[i]) continue;
      found->style.values[i] = plain;
      found->ranks[i] = rank;
      *any = true;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddRule(char *selector, const Declarations *declarations, Sketch *sketch, Rules *rules)
{
  char *mark = selector + strcspn(selector, ".#");
  Rule rule = {selector + (*selector == '*'), *mark ? mark + 1 : NULL, 0, *declarations};

  PetscFunctionBeginUser;
  CheckSketch(sketch, !strpbrk(rule.name, SVG_BLANKS ">+~:[|\\*{") && !(*mark && strpbrk(mark + 1, ".#")),
              "the selector '%.40s' is not read; select by one element name, class or id", selector);
  rule.rank = (rule.name < mark ? RANK_NAME : 0) + (*mark == '.' ? RANK_CLASS : *mark ? RANK_ID : 0);
  *mark = '\0';
  CheckSketch(sketch, rules->count < MOST_RULES, "the drawing has more than %d style rules; keep only the body",
              MOST_RULES);
  Append(rules->at, rules->count, rule);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadSheet(char *text, Sketch *sketch, Rules *rules)
{
  PetscFunctionBeginUser;
  BlankComments(text);
  for (char *block; (block = strsep(&text, "}"));) {
    char *selectors = Trim(strsep(&block, "{"));
    Declarations declarations = {0};
    bool any = false;

    if (!strncasecmp(selectors, "@font-face", strlen("@font-face"))) continue;
    CheckSketch(sketch, *selectors != '@' && !(block && strchr(block, '{')),
                "the style rule '%.40s' is not read; remove it, or save the drawing as plain SVG", selectors);
    if (block) PetscCall(Declare(block, !strcmp(selectors, "svg"), sketch, &declarations, &any));
    while (any && selectors) PetscCall(AddRule(Trim(strsep(&selectors, ",")), &declarations, sketch, rules));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool HasWord(const char *words, const char *word)
{
  for (size_t length; words && (length = strcspn(words += strspn(words, SVG_BLANKS), SVG_BLANKS)); words += length)
    if (!strncmp(words, word, length) && !word[length]) return true;
  return false;
}

static void Cascade(const Declarations *given, int rank, Declarations *held)
{
  for (int i = 0; i < STYLE_COUNT; i++) {
    if (!given->style.values[i] || rank + given->ranks[i] < held->ranks[i]) continue;
    held->style.values[i] = given->style.values[i];
    held->ranks[i] = rank + given->ranks[i];
  }
}

static PetscErrorCode FindStyle(const XmlElement *element, bool isRoot, Rules rules, Sketch *sketch, Style *style)
{
  const char *classes = XmlAttribute(element, "class"), *id = XmlAttribute(element, "id");
  char *text = XmlAttribute(element, "style");
  Declarations held = {0}, own = {0};
  bool any;

  PetscFunctionBeginUser;
  sketch->line = element->line;
  PetscCall(SketchSpend(sketch, rules.count * (1.0 + (classes ? strlen(classes) : 0) + (id ? strlen(id) : 0)) /
                                    BYTES_PER_WORK));
  for (int i = 0; i < STYLE_COUNT; i++) {
    char *value = XmlAttribute(element, StyleNames[i]);

    if (value) held.style.values[i] = Trim(value);
  }
  for (PetscInt i = 0; i < rules.count; i++) {
    const Rule *rule = &rules.at[i];

    if (*rule->name && strcmp(rule->name, element->name) != 0) continue;
    if (!rule->qualifier || HasWord(rule->rank & RANK_ID ? id : classes, rule->qualifier))
      Cascade(&rule->declarations, rule->rank, &held);
  }
  if (text) BlankComments(text);
  PetscCall(Declare(text, isRoot, sketch, &own, &any));
  Cascade(&own, RANK_INLINE, &held);
  *style = held.style;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SvgFindStyles(const Xml *xml, Sketch *sketch, Style styles[])
{
  Owned(RulesDestroy) Rules rules = {0};

  PetscFunctionBeginUser;
  for (const XmlElement *element = xml->elements; element < xml->elements + xml->count; element++) {
    sketch->line = element->line;
    if (element->text) PetscCall(ReadSheet(element->text, sketch, &rules));
  }
  for (PetscInt i = 0; i < xml->count; i++) PetscCall(FindStyle(&xml->elements[i], !i, rules, sketch, &styles[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
