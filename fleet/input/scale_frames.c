#include "fleet/input/scale_frames.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_DIGITS = 12, FIELD_DIGITS = 6 };

/* ---- Pieces, each taken off the front of the text */

static size_t span(struct bxc_bytes text, const char *set)
{
    size_t size = 0;

    while (size < text.size && text.data[size] != '\0' && strchr(set, text.data[size]) != nullptr)
        size++;
    return size;
}

static struct bxc_bytes take_span(struct bxc_bytes *text, const char *set)
{
    struct bxc_bytes taken = bxc_bytes_slice(*text, 0, span(*text, set));

    *text = bxc_bytes_from(*text, taken.size);
    return taken;
}

static struct bxc_bytes take_digits(struct bxc_bytes *text)
{
    return take_span(text, "0123456789");
}

static bool take_word(struct bxc_bytes *text, const char *word)
{
    bool there = bxc_bytes_start_with(*text, bxc_bytes_of(word));

    if (there)
        *text = bxc_bytes_from(*text, strlen(word));
    return there;
}

/* ---- Numbers */

/* Writes the weight with no leading zeros, and never as -0. */
static void set_weight(struct bxc_weighing *weighing, bool negative, struct bxc_bytes whole,
                       struct bxc_bytes fraction)
{
    take_span(&whole, "0");
    negative &= whole.size > 0 || span(fraction, "0") < fraction.size;
    if (whole.size == 0)
        whole = bxc_bytes_of("0");
    snprintf(weighing->weight, sizeof weighing->weight, "%s%.*s%s%.*s", negative ? "-" : "",
             (int)whole.size, (const char *)whole.data, fraction.size > 0 ? "." : "",
             (int)fraction.size, fraction.size > 0 ? (const char *)fraction.data : "");
}

/* number: { " " } [ digits ] [ "." [ digits ] ], with at least one digit */
static bool take_number(struct bxc_bytes *text, bool negative, struct bxc_weighing *weighing)
{
    take_span(text, " ");

    struct bxc_bytes whole = take_digits(text);
    struct bxc_bytes fraction = take_word(text, ".") ? take_digits(text) : (struct bxc_bytes){};
    if (whole.size + fraction.size == 0 || whole.size + fraction.size > MOST_DIGITS)
        return false;
    set_weight(weighing, negative, whole, fraction);
    return true;
}

/* Copies six digits, of which leading zeros may have come as spaces. */
static bool read_field(const uint8_t *field, uint8_t digits[FIELD_DIGITS])
{
    struct bxc_bytes text = {field, FIELD_DIGITS};
    size_t blanks = take_span(&text, " ").size;

    memcpy(digits, field, FIELD_DIGITS);
    memset(digits, '0', blanks);
    take_digits(&text);
    return text.size == 0;
}

static void set_field_weight(struct bxc_weighing *weighing, bool negative, const uint8_t *digits,
                             size_t decimals)
{
    size_t whole = FIELD_DIGITS - decimals;

    set_weight(weighing, negative, (struct bxc_bytes){digits, whole},
               (struct bxc_bytes){digits + whole, decimals});
}

/* ---- Frames of a fixed size */

bool bxc_yaohua_read(struct bxc_bytes frame, struct bxc_weighing *weighing)
{
    enum { SIGN = 1, DIGITS = 2, DECIMALS = 8, CHECK = 9, END = 11 };
    const uint8_t *bytes = frame.data;
    uint8_t digits[FIELD_DIGITS];
    uint8_t check = 0;
    char hex[3];

    *weighing = (struct bxc_weighing){};
    if (frame.size != BXC_YAOHUA_BYTES || bytes[0] != BXC_STX || bytes[END] != BXC_ETX)
        return false;
    for (size_t i = SIGN; i < CHECK; i++)
        check ^= bytes[i];
    snprintf(hex, sizeof hex, "%02X", check);
    if (strncasecmp(hex, (const char *)bytes + CHECK, 2) != 0 ||
        (bytes[SIGN] != '+' && bytes[SIGN] != '-') || !read_field(bytes + DIGITS, digits) ||
        bytes[DECIMALS] < '0' || bytes[DECIMALS] > '4')
        return false;
    set_field_weight(weighing, bytes[SIGN] == '-', digits, (size_t)(bytes[DECIMALS] - '0'));
    return true;
}

bool bxc_yaohua_bare_read(struct bxc_bytes frame, bool reversed, struct bxc_weighing *weighing)
{
    uint8_t forward[BXC_YAOHUA_BARE_BYTES - 1];
    struct bxc_bytes number = {forward + 1, sizeof forward - 1};

    *weighing = (struct bxc_weighing){};
    if (frame.size != BXC_YAOHUA_BARE_BYTES || frame.data[0] != '=')
        return false;
    for (size_t i = 0; i < sizeof forward; i++)
        forward[i] = frame.data[reversed ? sizeof forward - i : 1 + i];
    return (forward[0] == '0' || forward[0] == '-') &&
           take_number(&number, forward[0] == '-', weighing) && number.size == 0;
}

bool bxc_toledo_read(struct bxc_bytes frame, struct bxc_weighing *weighing)
{
    enum { A = 1, B = 2, WEIGHT = 4, TARE = 10, END = 16 };
    enum { A_POINT = 0x07, A_ALWAYS = 0x20, WHOLE = 2 };
    enum { B_NEGATIVE = 0x02, B_OUT_OF_RANGE = 0x04, B_MOVING = 0x08, B_KG = 0x10 };
    const uint8_t *bytes = frame.data;
    uint8_t digits[FIELD_DIGITS];
    uint8_t tare[FIELD_DIGITS];

    *weighing = (struct bxc_weighing){};
    if (frame.size != BXC_TOLEDO_BYTES || bytes[0] != BXC_STX || bytes[END] != '\r' ||
        !(bytes[A] & A_ALWAYS) || !read_field(bytes + TARE, tare))
        return false;
    weighing->unit = bytes[B] & B_KG ? "kg" : "lb";
    weighing->flagged = true;
    weighing->overload = bytes[B] & B_OUT_OF_RANGE;
    if (weighing->overload)
        return true; /* whatever stands in for the weight */
    if (!read_field(bytes + WEIGHT, digits) || bytes[TARE - 1] == ' ')
        return false;

    /* Below WHOLE, the code counts dummy zeros. That they are among the six digits is inferred. */
    size_t point = bytes[A] & A_POINT;
    for (size_t i = point; i < WHOLE; i++)
        weighing->misplaced |= digits[FIELD_DIGITS - WHOLE + i] != '0';
    weighing->dummies = point < WHOLE;
    weighing->stable = !(bytes[B] & B_MOVING);
    set_field_weight(weighing, bytes[B] & B_NEGATIVE, digits, point > WHOLE ? point - WHOLE : 0);
    return true;
}

/* ---- Lines */

static void skip_gaps(struct bxc_bytes *text)
{
    take_span(text, " ,");
}

/* status: [ two digits ] ( "ST" | "US" | "OL" | "UL" ) [ "GS" | "NT" ] */
static bool take_status(struct bxc_bytes *text, struct bxc_weighing *weighing)
{
    struct bxc_bytes rest = *text;
    size_t address_size = take_digits(&rest).size;

    skip_gaps(&rest);
    if (address_size != 0 && address_size != 2)
        return false;
    if (take_word(&rest, "ST"))
        weighing->stable = true;
    else if (take_word(&rest, "OL") || take_word(&rest, "UL"))
        weighing->overload = true;
    else if (!take_word(&rest, "US"))
        return false;
    skip_gaps(&rest);
    if (take_word(&rest, "GS") || take_word(&rest, "NT"))
        skip_gaps(&rest);
    weighing->flagged = true;
    *text = rest;
    return true;
}

/* Only known units pass, or a last digit that noise has made a letter would be taken for one. */
static bool read_unit(struct bxc_bytes text, struct bxc_weighing *weighing)
{
    static const char *const units[] = {"kg", "g",  "mg", "t",  "ton", "lb",  "lbs",
                                        "oz", "ct", "N",  "kN", "pc",  "pcs", "%"};

    skip_gaps(&text);
    while (text.size > 0 && (text.data[text.size - 1] == ' ' || text.data[text.size - 1] == ','))
        text.size--;
    for (size_t i = 0; i < BXC_COUNT(units); i++) {
        if (strlen(units[i]) == text.size &&
            strncasecmp(units[i], (const char *)text.data, text.size) == 0)
            weighing->unit = units[i];
    }
    return text.size == 0 || weighing->unit != nullptr;
}

/* line: [ STX ] [ status | "ww" | "wn" ] [ "+" | "-" ] number [ unit ] [ ETX ] */
bool bxc_scale_line_read(struct bxc_bytes line, struct bxc_weighing *weighing, bool *marked)
{
    *weighing = (struct bxc_weighing){};
    *marked = line.size >= 2 && line.data[0] == BXC_STX && line.data[line.size - 1] == BXC_ETX;
    if (*marked)
        line = bxc_bytes_slice(line, 1, line.size - 2);
    take_span(&line, " ");
    if (take_status(&line, weighing) || take_word(&line, "ww") || take_word(&line, "wn"))
        *marked = true;
    take_span(&line, " ");

    bool negative = !take_word(&line, "+") && take_word(&line, "-");
    bool sound = take_number(&line, negative, weighing) && read_unit(line, weighing);
    if (weighing->overload) /* makers put nines, dashes or nothing in place of the weight */
        weighing->weight[0] = '\0';
    return sound || weighing->overload;
}
