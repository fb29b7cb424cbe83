/* Collects the elements that Expat finds, within limits of size and nesting. */
#include "xml.h"
#include "text.h"
#define XML_DTD /* for the call that limits the growth of entities */
#include <expat.h>

#define MOST_ELEMENTS 200000
#define MOST_BYTES (128 << 20) /* of names and values, which defaults and namespaces repeat */
#define MOST_GROWTH 2          /* of a text by its entities, once it is beyond Expat's threshold of 8 MiB */

typedef struct {
  XML_Parser parser;
  Sketch *sketch;
  Xml *xml;
  PetscInt open[MOST_NESTING], depth;
  size_t bytes, textLength;
  PetscErrorCode outcome; /* of the handlers; after a failure, Expat may call some more */
} Builder;

static void BuilderDestroy(Builder *builder)
{
  XML_ParserFree(builder->parser);
}

void XmlDestroy(Xml *xml)
{
  for (PetscInt i = 0; i < xml->count; i++) {
    FreeArray(&xml->elements[i].attributes);
    FreeArray(&xml->elements[i].text);
  }
  FreeArray(&xml->elements);
}

/* Whether a handler is to go on. It also tells the sketch the line. */
static bool IsRunning(Builder *builder)
{
  builder->sketch->line = (PetscInt)XML_GetCurrentLineNumber(builder->parser);
  return !builder->outcome;
}

static void Conclude(Builder *builder, PetscErrorCode outcome)
{
  builder->outcome = outcome;
  if (outcome) XML_StopParser(builder->parser, XML_FALSE);
}

/* One allocation holds the list of attributes, their text, and the element's name. */
static PetscErrorCode AddElement(Builder *builder, const char *name, const char **attributes)
{
  Xml *xml = builder->xml;
  size_t count = 0, size = sizeof(char *) + strlen(name) + 1;

  PetscFunctionBeginUser;
  for (; attributes[count]; count++) size += sizeof(char *) + strlen(attributes[count]) + 1;
  builder->bytes += size;
  CheckSketch(builder->sketch, builder->depth < MOST_NESTING, "elements lie more than %d deep; ungroup them",
              MOST_NESTING);
  CheckSketch(builder->sketch, xml->count < MOST_ELEMENTS && builder->bytes < MOST_BYTES,
              "the drawing has too many elements; keep only the body");
  builder->open[builder->depth++] = xml->count;
  Append(xml->elements, xml->count, ((XmlElement){.size = size, .line = builder->sketch->line}));
  XmlElement *element = &xml->elements[xml->count - 1];
  PetscCall(PetscCalloc(size, &element->attributes));
  char *next = (char *)(element->attributes + count + 1);
  for (size_t i = 0; i < count; i++) next = stpcpy(element->attributes[i] = next, attributes[i]) + 1;
  memcpy(next, name, strlen(name) + 1);
  char *gap = strrchr(next, ' ');
  if (gap) *gap = '\0';
  element->space = gap ? next : "";
  element->name = gap ? gap + 1 : next;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void OnStart(void *builder, const char *name, const char **attributes)
{
  if (IsRunning(builder)) Conclude(builder, AddElement(builder, name, attributes));
}

static void OnEnd(void *context, const char *name)
{
  Builder *builder = context;

  if (IsRunning(builder)) builder->xml->elements[builder->open[--builder->depth]].end = builder->xml->count;
}

/* Keeps the text of a style, up to any element within it. */
static PetscErrorCode AddText(Builder *builder, const char *text, size_t length)
{
  XmlElement *element = &builder->xml->elements[builder->xml->count - 1];

  PetscFunctionBeginUser;
  if (element->end || strcmp(element->name, "style") != 0) PetscFunctionReturn(PETSC_SUCCESS);
  if (!element->text) builder->textLength = 0;
  else builder->textLength--;
  for (size_t i = 0; i <= length; i++) Append(element->text, builder->textLength, i < length ? text[i] : '\0');
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void OnText(void *builder, const char *text, int length)
{
  if (IsRunning(builder)) Conclude(builder, AddText(builder, text, length));
}

static void RefuseOtherFile(Builder *builder)
{
  if (IsRunning(builder))
    Conclude(builder, SketchRefuse(builder->sketch, "this refers to another file, which is not opened; put its content "
                                                    "here, or save the drawing as plain SVG"));
}

static int OnExternalEntity(XML_Parser parser, const char *context, const char *base, const char *system,
                            const char *public)
{
  RefuseOtherFile(XML_GetUserData(parser));
  return XML_STATUS_ERROR;
}

static void OnSkippedEntity(void *builder, const char *name, int isParameter)
{
  RefuseOtherFile(builder);
}

static void OnInstruction(void *builder, const char *target, const char *data)
{
  if (!strcmp(target, "xml-stylesheet")) RefuseOtherFile(builder);
}

/* The text has been decoded, so what it declares no longer holds. In a code page, each byte can stand for itself. */
static const char *Encoding(const char *text)
{
  while (*text && CharacterLength(text)) text += CharacterLength(text);
  return *text ? "ISO-8859-1" : "UTF-8";
}

PetscErrorCode XmlParse(const char *text, Sketch *sketch, Xml *xml)
{
  Owned(BuilderDestroy)
      Builder builder = {.parser = XML_ParserCreateNS(Encoding(text), ' '), .sketch = sketch, .xml = xml};
  XML_Parser parser = builder.parser;
  const size_t blanks = strspn(text, " \t\r\n"), declared = strncmp(text + blanks, "<?xml ", 6) ? 0 : 5;

  PetscFunctionBeginUser;
  PetscCheck(parser, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for an XML parser");
  XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, MOST_GROWTH);
  XML_SetUserData(parser, &builder);
  XML_SetElementHandler(parser, OnStart, OnEnd);
  XML_SetCharacterDataHandler(parser, OnText);
  XML_SetExternalEntityRefHandler(parser, OnExternalEntity);
  XML_SetSkippedEntityHandler(parser, OnSkippedEntity);
  XML_SetProcessingInstructionHandler(parser, OnInstruction);
  /* XML allows no blanks before its declaration, so they go within it, where their lines still count. */
  const char *rest = text + blanks + declared;
  const bool parsed = XML_Parse(parser, text + blanks, (int)declared, false) &&
                      XML_Parse(parser, text, (int)blanks, false) && XML_Parse(parser, rest, (int)strlen(rest), true);
  PetscCall(builder.outcome);
  sketch->line = (PetscInt)XML_GetCurrentLineNumber(parser);
  CheckSketch(sketch, parsed, "the XML is damaged: %s; correct it, or export the file again",
              XML_ErrorString(XML_GetErrorCode(parser)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

char *XmlAttribute(const XmlElement *element, const char *name)
{
  for (char **pair = element->attributes; *pair; pair += 2)
    if (!strcmp(*pair, name)) return pair[1];
  return NULL;
}
