/* Links each pole to one at the next value, by how near a band's extrapolated complex k0 comes to it, and then cuts the
   links that are jumps. That is done upward and then downward, since a band's start is known only from what follows. */
#include "bands.h"
#include "base/list.h"
#include <stdlib.h>

#define KNOWN 3 /* poles of a band from which it is extrapolated, by a parabola */

/* An extrapolation may miss by these shares of the band's last step and of the one before. Their sum is below 1, since
   a band that leaves where another enters with the opposite slope misses by a step or more, from one side. */
#define OF_LAST_STEP 0.25
#define OF_EARLIER_STEP 0.5
#define OF_GROWING_STEP 0.5 /* or by this share of a step that grows geometrically, as with a mirror's length */
#define OF_FIRST_STEP 0.1   /* is added to a new band's miss, so that of two straight continuations the slower wins */
#define OF_ERROR 8          /* times the poles' error: a parabola's weights 3, 3 and 1, and the new pole's own */
#define ROUNDING 1e-12      /* the least relative error that a pole is taken to have */

/* Shares of the window's width. */
#define WIDEST_MISS 0.25 /* beyond this, a pole is no nearer than an unrelated one would be */
#define SLIGHT_MISS 0.01 /* below this, a link is kept in spite of a kink, as at a narrow avoided crossing */

enum { DOWNWARD, UPWARD };

typedef struct Node Node;
struct Node {
  double value;
  BandPole *pole;
  Node *next[2]; /* in its band, DOWNWARD and UPWARD */
};

/* The nodes of one point. */
typedef struct {
  PetscInt count;
  Node *at;
} Nodes;

/* What the band on one side of a link says about the pole on the other. */
typedef struct {
  PetscInt known;
  PetscScalar line, parabola; /* each is of a lower degree if too few poles are known */
  PetscScalar growingStep;
  double reach; /* by which a smooth band may miss them */
} Forecast;

/* Extrapolates from `start` and the poles behind it, which lie in the direction `behind`. */
static Forecast Extrapolate(const Node *start, PetscInt behind, double value)
{
  const double h = value - start->value;
  Forecast forecast = {.line = start->pole->k0, .parabola = start->pole->k0};
  PetscScalar slopes[KNOWN - 1] = {0};
  const Node *known[KNOWN];

  for (const Node *node = start; node && forecast.known < KNOWN; node = node->next[behind])
    if (!forecast.known || node->value != known[forecast.known - 1]->value) known[forecast.known++] = node;
  for (PetscInt i = 0; i + 1 < forecast.known; i++)
    slopes[i] = (known[i]->pole->k0 - known[i + 1]->pole->k0) / (known[i]->value - known[i + 1]->value);
  forecast.parabola = forecast.line += h * slopes[0];
  forecast.reach = fabs(h) * (OF_LAST_STEP * cabs(slopes[0]) + OF_EARLIER_STEP * cabs(slopes[forecast.known == KNOWN]));
  if (forecast.known < KNOWN) return forecast;
  forecast.parabola += h * (value - known[1]->value) * (slopes[0] - slopes[1]) / (start->value - known[2]->value);
  if (slopes[1] != 0) forecast.growingStep = h * slopes[0] * slopes[0] / slopes[1];
  return forecast;
}

/* A broad pole may move by its own width, however narrow the window is. */
static double Width(BandWindow window, const Node *node)
{
  return window.highest - window.lowest + fabs(cimag(node->pole->k0));
}

static bool IsOutside(BandWindow window, PetscScalar k0)
{
  return creal(k0) < window.lowest || creal(k0) > window.highest || -2 * cimag(k0) * window.leastQ > creal(k0);
}

/* Whether the forecast from `start` leads to `end`. */
static bool Foretells(Forecast forecast, const Node *start, const Node *end, BandWindow window, double slack)
{
  const PetscScalar k0 = end->pole->k0;
  const double miss = fmin(cabs(k0 - forecast.line), cabs(k0 - forecast.parabola)),
               noise = OF_ERROR * fmax(fmax(start->pole->error, end->pole->error), ROUNDING) * cabs(k0);

  if (fmin(miss, cabs(k0 - start->pole->k0)) > WIDEST_MISS * Width(window, end)) return false;
  return miss <= forecast.reach + noise + slack ||
         cabs(k0 - start->pole->k0 - forecast.growingStep) < OF_GROWING_STEP * cabs(forecast.growingStep);
}

/* Judges the link above `lower`. One side's word is enough, but for a band that was about to leave the window. */
static bool IsJump(const Node *lower, BandWindow window)
{
  const Node *const ends[2] = {lower, lower->next[UPWARD]};
  const double width = Width(window, lower);
  PetscInt known = 0;
  bool foretold = false;

  for (PetscInt side = DOWNWARD; side <= UPWARD; side++) {
    const Forecast forecast = Extrapolate(ends[side], side, ends[!side]->value);

    if (forecast.known == KNOWN && IsOutside(window, forecast.line) && IsOutside(window, forecast.parabola) &&
        !Foretells(forecast, ends[side], ends[!side], window, 0))
      return true;
    foretold |= Foretells(forecast, ends[side], ends[!side], window, SLIGHT_MISS * width);
    known = PetscMax(known, forecast.known);
  }
  return !foretold && (known == KNOWN || cabs(ends[0]->pole->k0 - ends[1]->pole->k0) > WIDEST_MISS * width);
}

static void Link(Node *lower, Node *upper)
{
  lower->next[UPWARD] = upper;
  upper->next[DOWNWARD] = lower;
}

static void CutAbove(Node *lower)
{
  if (lower->next[UPWARD]) lower->next[UPWARD]->next[DOWNWARD] = NULL;
  lower->next[UPWARD] = NULL;
}

typedef struct {
  double miss; /* of the better of the two sides' forecasts */
  Node *lower;
} Suspect;

static Suspect SuspectAbove(Node *lower)
{
  const Node *upper = lower->next[UPWARD];

  return (Suspect){fmin(cabs(Extrapolate(lower, DOWNWARD, upper->value).parabola - upper->pole->k0),
                        cabs(Extrapolate(upper, UPWARD, lower->value).parabola - lower->pole->k0)),
                   lower};
}

static int CompareSuspects(const void *one, const void *other)
{
  const Suspect *a = one, *b = other;

  return a->miss != b->miss ? CompareReals(&b->miss, &a->miss) : (a->lower > b->lower) - (a->lower < b->lower);
}

/* The worst links are judged first, so that a jump does not spoil the forecasts for those beside it. */
static PetscErrorCode CutJumps(Nodes all, BandWindow window)
{
  Owned(FreeArray) Suspect *links = NULL;
  PetscInt count = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(all.count + 1, &links));
  for (Node *node = all.at; node < all.at + all.count; node++)
    if (node->next[UPWARD]) links[count++] = SuspectAbove(node);
  qsort(links, count, sizeof *links, CompareSuspects);
  for (PetscInt i = 0; i < count; i++)
    if (IsJump(links[i].lower, window)) CutAbove(links[i].lower);
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  PetscInt direction;
  Nodes beyond; /* the point that follows, in that direction, the two that are being linked */
  BandWindow window;
} Pass;

/* How well two poles would link. */
typedef struct {
  double miss; /* infinite if they cannot */
  bool plausible;
} Match;

static bool ShareSheet(const BandPole *one, const BandPole *other)
{
  for (PetscInt i = 0; i < SHEET_NUMBERS; i++)
    if (one->sheet[i] != other->sheet[i]) return false;
  return true;
}

/* With no slope on either side, a link is as good as the line through it comes to a pole of the next point. The nearest
   pole alone would mislead where bands lie less than two steps apart. */
static double FirstMiss(const Node *start, const Node *end, Nodes beyond)
{
  const PetscScalar step = end->pole->k0 - start->pole->k0;
  double miss = cabs(step);

  for (const Node *next = beyond.at; next && next < beyond.at + beyond.count && end->value != start->value; next++) {
    const PetscScalar line = end->pole->k0 + step * (next->value - end->value) / (end->value - start->value);

    if (next->value != end->value) miss = fmin(miss, cabs(next->pole->k0 - line) + OF_FIRST_STEP * cabs(step));
  }
  return miss;
}

/* By the side that knows more poles, or else by the side that the pass comes from. */
static Match MatchOf(const Node *lower, const Node *upper, Pass pass)
{
  const Node *const ends[2] = {lower, upper};
  const Forecast forecasts[2] = {Extrapolate(lower, DOWNWARD, upper->value), Extrapolate(upper, UPWARD, lower->value)};
  const PetscInt side =
      forecasts[0].known == forecasts[1].known ? !pass.direction : forecasts[1].known > forecasts[0].known;
  const bool sloped = forecasts[side].known > 1;

  if (!ShareSheet(lower->pole, upper->pole)) return (Match){INFINITY, false};
  const double miss =
      sloped ? cabs(forecasts[side].parabola - ends[!side]->pole->k0) : FirstMiss(ends[side], ends[!side], pass.beyond);
  return (Match){miss, miss <= (sloped ? forecasts[side].reach : WIDEST_MISS * Width(pass.window, lower))};
}

/* Returns false if no two free poles can be linked. `matches` has a row for each lower pole. */
static bool LinkNearest(Nodes lower, Nodes upper, const Match matches[])
{
  PetscInt best = -1;

  for (PetscInt i = 0; i < lower.count * upper.count; i++)
    if (!lower.at[i / upper.count].next[UPWARD] && !upper.at[i % upper.count].next[DOWNWARD] &&
        matches[i].miss < (best < 0 ? INFINITY : matches[best].miss))
      best = i;
  if (best >= 0) Link(&lower.at[best / upper.count], &upper.at[best % upper.count]);
  return best >= 0;
}

/* Two close bands whose forecasts are off alike keep their order by the least sum of squares. Only plausible links take
   part, or a band that leaves and one that enters would shift all between them. Returns whether it changed any. */
static bool ExchangePair(Nodes lower, Nodes upper, const Match matches[])
{
  for (PetscInt i = 0; i < lower.count; i++)
    for (PetscInt j = 0; j < i && lower.at[i].next[UPWARD]; j++) {
      Node *one = lower.at[i].next[UPWARD], *other = lower.at[j].next[UPWARD];

      if (!other) continue;
      const Match *first = matches + (size_t)i * upper.count, *second = matches + (size_t)j * upper.count;
      const ptrdiff_t a = one - upper.at, b = other - upper.at;
      if (!first[a].plausible || !second[b].plausible ||
          !(hypot(first[b].miss, second[a].miss) < hypot(first[a].miss, second[b].miss)))
        continue;
      Link(&lower.at[i], other);
      Link(&lower.at[j], one);
      return true;
    }
  return false;
}

static PetscErrorCode LinkPoints(Nodes lower, Nodes upper, Pass pass)
{
  Owned(FreeArray) Match *matches = NULL;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(lower.count * upper.count + 1, &matches));
  for (PetscInt i = 0; i < lower.count; i++) {
    CutAbove(&lower.at[i]);
    for (PetscInt j = 0; j < upper.count; j++) matches[i * upper.count + j] = MatchOf(&lower.at[i], &upper.at[j], pass);
  }
  while (LinkNearest(lower, upper, matches)) continue;
  while (ExchangePair(lower, upper, matches)) continue;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static int ComparePoints(const void *one, const void *other)
{
  const BandPoint *a = *(const BandPoint *const *)one, *b = *(const BandPoint *const *)other;

  return a->value != b->value ? CompareReals(&a->value, &b->value) : (a > b) - (a < b);
}

/* Makes a node for each pole, by rising value, and gives each point in that order its run of them. */
static PetscErrorCode CreateNodes(PetscInt count, const BandPoint points[], Nodes *all, Nodes runs[])
{
  Owned(FreeArray) const BandPoint **sorted = NULL;
  PetscInt total = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count + 1, &sorted));
  for (PetscInt i = 0; i < count; i++) {
    sorted[i] = &points[i];
    total += points[i].count;
  }
  qsort(sorted, count, sizeof(BandPoint *), ComparePoints);
  PetscCall(PetscCalloc1(total + 1, &all->at));
  for (PetscInt i = 0; i < count; i++) {
    runs[i] = (Nodes){sorted[i]->count, all->at + all->count};
    for (PetscInt j = 0; j < sorted[i]->count; j++)
      all->at[all->count++] = (Node){.value = sorted[i]->value, .pole = &sorted[i]->poles[j]};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void NodesDestroy(Nodes *nodes)
{
  FreeArray(&nodes->at);
}

PetscErrorCode BandsFollow(PetscInt count, const BandPoint points[], BandWindow window)
{
  Owned(NodesDestroy) Nodes all = {0};
  Owned(FreeArray) Nodes *runs = NULL;
  PetscInt bands = 0;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(count + 1, &runs));
  PetscCall(CreateNodes(count, points, &all, runs));
  for (PetscInt i = 1; i < count; i++) PetscCall(LinkPoints(runs[i - 1], runs[i], (Pass){UPWARD, runs[i + 1], window}));
  PetscCall(CutJumps(all, window));
  for (PetscInt i = count - 1; i > 0; i--)
    PetscCall(LinkPoints(runs[i - 1], runs[i], (Pass){DOWNWARD, i > 1 ? runs[i - 2] : (Nodes){0}, window}));
  PetscCall(CutJumps(all, window));
  for (Node *node = all.at; node < all.at + all.count; node++)
    node->pole->band = node->next[DOWNWARD] ? node->next[DOWNWARD]->pole->band : bands++;
  PetscFunctionReturn(PETSC_SUCCESS);
}
