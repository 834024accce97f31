/* Each axis is done alone, in four steps: find the straight edges that lie across it, pair them
 * into strokes, give the strokes whole pixels, and drag the other points along. */
#include "fontgen/strokes.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"

enum {
    PIXEL = 64,
    MOST_POINTS = 1024, /* an outline with more is no hanzi, and is left alone */
    MOST_EDGES = 96,    /* of each side */
    EDGE_KEYS = 128,
    MOST_STROKES = 64,
    STRAIGHT = 10, /* an edge strays at most one part in this */
    NO_STROKE = -1,
};

enum side { LOW, HIGH };

struct edge {
    int at;          /* on the axis */
    uint64_t reach;  /* the 64ths of the glyph's breadth that it passes */
    int first, last; /* its points */
    int stroke;
    uint32_t opposite; /* its distance times EDGE_KEYS, plus its index */
};

struct stroke {
    int at[2]; /* by side */
    uint64_t reach;
    int start, thickness; /* once placed; whole pixels in 26.6 */
};

struct axis {
    const FT_Outline *outline;
    int along[MOST_POINTS], across[MOST_POINTS]; /* the points' coordinates */
    int min, max, across_min, reach_step;
    int em;
    int thickest;        /* ink any thicker is a blot or the length of a stroke */
    bool forward_is_low; /* whether the ink lies above an edge that runs forwards */
    struct edge edges[2][MOST_EDGES];
    int edge_count[2];
    struct stroke strokes[MOST_STROKES];
    int stroke_count;
    uint8_t order[MOST_STROKES]; /* of the strokes, from low to high */
};

static int floor_px(int value)
{
    return value & -PIXEL;
}

static int round_px(int value)
{
    return floor_px(value + PIXEL / 2);
}

static int middle(const struct stroke *stroke)
{
    return (stroke->at[LOW] + stroke->at[HIGH]) / 2;
}

static void load_points(struct axis *axis, const FT_Outline *outline, bool vertical, int em_px)
{
    int min = INT_MAX;
    int max = INT_MIN;
    int across_min = INT_MAX;
    int across_max = INT_MIN;

    for (int i = 0; i < outline->n_points; i++) {
        int along = (int)(vertical ? outline->points[i].y : outline->points[i].x);
        int across = (int)(vertical ? outline->points[i].x : outline->points[i].y);

        axis->along[i] = along;
        axis->across[i] = across;
        min = BXC_MIN(min, along);
        max = BXC_MAX(max, along);
        across_min = BXC_MIN(across_min, across);
        across_max = BXC_MAX(across_max, across);
    }
    axis->outline = outline;
    axis->min = min;
    axis->max = max;
    axis->across_min = across_min;
    axis->reach_step = (across_max - across_min) / 64 + 1;
    axis->em = em_px * PIXEL;
    axis->thickest = axis->em / 5;
    /* TrueType has the ink on the right of its contours, and PostScript on the left. */
    axis->forward_is_low = vertical == ((outline->flags & FT_OUTLINE_REVERSE_FILL) != 0);
    axis->edge_count[LOW] = axis->edge_count[HIGH] = axis->stroke_count = 0;
}

static uint64_t reach_between(const struct axis *axis, int a, int b)
{
    int from = (BXC_MIN(a, b) - axis->across_min) / axis->reach_step;
    int to = (BXC_MAX(a, b) - axis->across_min) / axis->reach_step;

    return UINT64_MAX << from & UINT64_MAX >> (63 - to);
}

static void add_edge(struct axis *axis, int first, int last)
{
    int run = axis->across[last] - axis->across[first];
    enum side side = (run > 0) == axis->forward_is_low ? LOW : HIGH;

    if (axis->edge_count[side] == MOST_EDGES)
        return;
    axis->edges[side][axis->edge_count[side]++] = (struct edge){
        .at = (axis->along[first] + axis->along[last]) / 2,
        .reach = reach_between(axis, axis->across[first], axis->across[last]),
        .first = first,
        .last = last,
        .stroke = NO_STROKE,
        .opposite = UINT32_MAX,
    };
}

static void find_edges(struct axis *axis)
{
    int shortest = BXC_MAX(axis->em / 24, 1);
    int found[MOST_POINTS + 1][2];
    int count = 0;

    for (int contour = 0, start = 0; contour < axis->outline->n_contours; contour++) {
        int end = axis->outline->contours[contour];

        for (int from = end, to = start; to <= end; from = to++) {
            int run = abs(axis->across[to] - axis->across[from]);
            int stray = abs(axis->along[to] - axis->along[from]);

            found[count][0] = from;
            found[count][1] = to;
            count += (run >= BXC_MAX(shortest, stray * STRAIGHT)) & (stray < PIXEL / 2);
        }
        start = end + 1;
    }
    for (int i = 0; i < count; i++)
        add_edge(axis, found[i][0], found[i][1]);
}

/* Finds for each edge the nearest that faces it across the ink. A candidate is its distance and its
 * index in one number, so that this inner loop needs no branch. */
static void find_opposites(struct axis *axis)
{
    struct edge *highs = axis->edges[HIGH];

    for (int i = 0; i < axis->edge_count[LOW]; i++) {
        struct edge low = axis->edges[LOW][i];

        for (int j = 0; j < axis->edge_count[HIGH]; j++) {
            uint32_t distance = (uint32_t)(highs[j].at - low.at - 1); /* huge if it lies below */
            uint32_t apart = (highs[j].reach & low.reach) == 0 ? UINT32_MAX : 0;
            uint32_t key = distance * EDGE_KEYS | apart;

            low.opposite = BXC_MIN(low.opposite, key | (uint32_t)j);
            highs[j].opposite = BXC_MIN(highs[j].opposite, key | (uint32_t)i);
        }
        axis->edges[LOW][i].opposite = low.opposite;
    }
}

static struct edge *opposite(struct axis *axis, const struct edge *edge, enum side side)
{
    if (edge->opposite / EDGE_KEYS >= (uint32_t)axis->thickest)
        return nullptr;
    return &axis->edges[!side][edge->opposite % EDGE_KEYS];
}

/* Crossings cut a stroke into pieces, and pieces in line with each other must move as one. */
static int stroke_between(struct axis *axis, int low, int high)
{
    int tolerance = axis->em / 64;

    for (int i = 0; i < axis->stroke_count; i++) {
        const struct stroke *stroke = &axis->strokes[i];

        if (abs(stroke->at[LOW] - low) + abs(stroke->at[HIGH] - high) <= 2 * tolerance)
            return i;
    }
    if (axis->stroke_count == MOST_STROKES)
        return NO_STROKE;
    axis->strokes[axis->stroke_count] = (struct stroke){.at = {low, high}};
    return axis->stroke_count++;
}

/* The foot of an upright that juts below a level stroke faces that stroke's top edge too. So an
 * edge joins only if nothing lies much nearer to its opposite than it does. */
static void pair_edge(struct axis *axis, struct edge *edge, enum side side)
{
    struct edge *other = edge->stroke == NO_STROKE ? opposite(axis, edge, side) : nullptr;
    const struct edge *rival = other != nullptr ? opposite(axis, other, !side) : nullptr;

    if (rival == nullptr || abs(rival->at - edge->at) > axis->em / 48)
        return;
    edge->stroke = other->stroke;
    if (edge->stroke == NO_STROKE)
        edge->stroke = other->stroke =
            stroke_between(axis, BXC_MIN(edge->at, other->at), BXC_MAX(edge->at, other->at));
    if (edge->stroke != NO_STROKE)
        axis->strokes[edge->stroke].reach |= edge->reach | other->reach;
}

static void find_strokes(struct axis *axis)
{
    find_edges(axis);
    find_opposites(axis);
    for (enum side side = LOW; side <= HIGH; side++) {
        for (int i = 0; i < axis->edge_count[side]; i++)
            pair_edge(axis, &axis->edges[side][i], side);
    }
    for (int i = 0; i < axis->stroke_count; i++) {
        int centre = middle(&axis->strokes[i]);
        int at = i;

        for (; at > 0 && middle(&axis->strokes[axis->order[at - 1]]) > centre; at--)
            axis->order[at] = axis->order[at - 1];
        axis->order[at] = (uint8_t)i;
    }
}

/* What a crowded glyph gives up, a step at a time. */
struct concession {
    int thinner;   /* pixels taken off each stroke, down to one */
    int too_close; /* strokes with middles nearer than this may merge */
};

/* The least distance from the start of one stroke to that of a later one in the order. It is far
 * below zero for strokes that do not lie one above the other. */
static int spacing(const struct axis *axis, int first, int second, struct concession given)
{
    const struct stroke *low = &axis->strokes[axis->order[first]];
    const struct stroke *high = &axis->strokes[axis->order[second]];
    bool stacked = ((low->reach & high->reach) != 0) & (high->at[LOW] > low->at[HIGH]);
    bool apart = middle(high) - middle(low) >= given.too_close;

    return apart * (low->thickness + PIXEL) + !stacked * (INT_MIN / 2);
}

/* Raises each position until it is clear of the strokes below. */
static void push_up(const struct axis *axis, struct concession given, int *positions)
{
    for (int j = 1; j < axis->stroke_count; j++) {
        for (int i = 0; i < j; i++) {
            int least = positions[i] + spacing(axis, i, j, given);

            positions[j] = BXC_MAX(positions[j], least);
        }
    }
}

static void push_down(const struct axis *axis, struct concession given, int *positions)
{
    for (int i = axis->stroke_count - 2; i >= 0; i--) {
        for (int j = i + 1; j < axis->stroke_count; j++) {
            int most = positions[j] - spacing(axis, i, j, given);

            positions[i] = BXC_MIN(positions[i], most);
        }
    }
}

/* Pushing all strokes up keeps them apart, and so does pushing them down; so the mean of the two
 * does as well, and rounding keeps distances that are whole pixels. Gives false if a stroke then
 * lies too far from where it was drawn. */
static bool place(struct axis *axis, struct concession given)
{
    int furthest = given.thinner > 0 ? PIXEL * 5 / 4 : PIXEL * 7 / 8;
    int up[MOST_STROKES];
    int down[MOST_STROKES];
    bool near = true;

    for (int i = 0; i < axis->stroke_count; i++) {
        const struct stroke *stroke = &axis->strokes[axis->order[i]];

        up[i] = down[i] = middle(stroke) - stroke->thickness / 2;
    }
    push_up(axis, given, up);
    push_down(axis, given, down);
    for (int i = 0; i < axis->stroke_count; i++) {
        struct stroke *stroke = &axis->strokes[axis->order[i]];

        stroke->start = round_px((up[i] + down[i]) / 2);
        near &= abs(stroke->start + stroke->thickness / 2 - middle(stroke)) <= furthest &&
                stroke->start > axis->min - PIXEL &&
                stroke->start + stroke->thickness < axis->max + PIXEL;
    }
    return near;
}

/* Scaling by what rounding does to an ordinary stroke keeps those near it from rounding apart. */
static void set_thickness(struct axis *axis, int ordinary, int thinner)
{
    int wanted = BXC_MAX(round_px(ordinary), PIXEL);

    for (int i = 0; i < axis->stroke_count; i++) {
        struct stroke *stroke = &axis->strokes[i];
        int drawn = stroke->at[HIGH] - stroke->at[LOW];
        int thickness = round_px(ordinary > 0 ? drawn * wanted / ordinary : drawn);

        if (drawn * 4 >= ordinary * 3 && drawn * 2 <= ordinary * 3)
            thickness = wanted;
        stroke->thickness = BXC_MAX(thickness - thinner * PIXEL, PIXEL);
    }
}

static void place_strokes(struct axis *axis, int ordinary)
{
    static const struct concession steps[] = {
        {0, 0},
        {1, 0},
        {1, PIXEL * 10 / 8},
        {1, PIXEL * 11 / 8},
        {1, PIXEL * 12 / 8},
        {1, PIXEL * 13 / 8},
        {1, PIXEL * 14 / 8},
        {1, PIXEL * 2},
    };

    for (size_t i = 0; i < BXC_COUNT(steps); i++) {
        set_thickness(axis, ordinary, steps[i].thinner);
        if (place(axis, steps[i]))
            return;
    }
}

/* The points after `from` and before `to` on a contour keep their place between those two, or move
 * with the nearer if they lie outside them. */
static void drag(const struct axis *axis, int *moved, int from, int to, int start, int end)
{
    int low = axis->along[from] <= axis->along[to] ? from : to;
    int high = from + to - low;
    int span = axis->along[high] - axis->along[low];
    float growth = (float)(moved[high] - moved[low] - span) / (float)BXC_MAX(span, 1);

    for (int i = from == end ? start : from + 1; i != to; i = i == end ? start : i + 1) {
        int offset = axis->along[i] - axis->along[low];
        int inside = BXC_MIN(BXC_MAX(offset, 0), span);

        moved[i] = moved[low] + offset + (int)((float)inside * growth);
    }
}

static void drag_contour(const struct axis *axis, int *moved, const bool *fixed, int start, int end)
{
    int previous = end;

    while (previous >= start && !fixed[previous])
        previous--;
    for (int i = start; i <= end && previous >= start; i++) {
        if (fixed[i]) {
            drag(axis, moved, previous, i, start, end);
            previous = i;
        }
    }
}

static void move_points(const struct axis *axis, FT_Outline *outline, bool vertical)
{
    int moved[MOST_POINTS];
    bool fixed[MOST_POINTS];

    memcpy(moved, axis->along, (size_t)outline->n_points * sizeof *moved);
    memset(fixed, 0, sizeof fixed);
    for (enum side side = LOW; side <= HIGH; side++) {
        for (int i = 0; i < axis->edge_count[side]; i++) {
            const struct edge *edge = &axis->edges[side][i];

            if (edge->stroke == NO_STROKE)
                continue;
            const struct stroke *stroke = &axis->strokes[edge->stroke];
            moved[edge->first] = stroke->start + (side == HIGH ? stroke->thickness : 0);
            moved[edge->last] = moved[edge->first];
            fixed[edge->first] = fixed[edge->last] = true;
        }
    }
    for (int contour = 0, start = 0; contour < outline->n_contours; contour++) {
        drag_contour(axis, moved, fixed, start, outline->contours[contour]);
        start = outline->contours[contour] + 1;
    }
    for (int i = 0; i < outline->n_points; i++)
        *(vertical ? &outline->points[i].y : &outline->points[i].x) = moved[i];
}

static bool is_workable(const FT_Outline *outline)
{
    return outline->n_points > 0 && outline->n_points <= MOST_POINTS;
}

struct bxc_stroke_weight bxc_strokes_measure(const FT_Outline *outline, const int em_px[2])
{
    struct bxc_stroke_weight weight = {};
    struct axis axis = {};

    for (int vertical = 0; vertical < 2 && is_workable(outline); vertical++) {
        int total = 0;

        load_points(&axis, outline, vertical, em_px[vertical]);
        find_strokes(&axis);
        for (int i = 0; i < axis.stroke_count; i++)
            total += axis.strokes[i].at[HIGH] - axis.strokes[i].at[LOW];
        if (axis.stroke_count > 0)
            weight.per_mille[vertical] = total / axis.stroke_count * 1000 / axis.em;
    }
    return weight;
}

void bxc_strokes_align(FT_Outline *outline, const int em_px[2], struct bxc_stroke_weight weight)
{
    struct axis axis = {};

    for (int vertical = 0; vertical < 2 && is_workable(outline); vertical++) {
        load_points(&axis, outline, vertical, em_px[vertical]);
        int ordinary = weight.per_mille[vertical] * axis.em / 1000;
        if (ordinary > 0)
            axis.thickest = ordinary * 7 / 4;
        find_strokes(&axis);
        place_strokes(&axis, ordinary);
        move_points(&axis, outline, vertical);
    }
}
