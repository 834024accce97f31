#include "fleet/input/intake.h"

enum { WARNING_BURST = 20, WARNING_EVERY_MS = 1000 };

void bxc_intake_tell_muted(struct bxc_intake *intake)
{
    if (intake->muted_count > 0)
        bxc_warn(intake->warner, "%llu more warnings about %s are not shown",
                 (unsigned long long)intake->muted_count,
                 intake->name != nullptr ? intake->name : _("the input"));
    intake->muted_count = 0;
}

void bxc_intake_warn(struct bxc_intake *intake, const char *message)
{
    uint64_t now_ms = uv_now(intake->loop);
    uint64_t quiet_ms = BXC_MAX(intake->quiet_ms, now_ms) + WARNING_EVERY_MS;

    intake->bad_count++;
    if (quiet_ms - now_ms > (uint64_t)WARNING_BURST * WARNING_EVERY_MS) {
        intake->muted_count++;
        return;
    }
    intake->quiet_ms = quiet_ms;
    bxc_intake_tell_muted(intake);
    if (intake->name == nullptr)
        bxc_warn(intake->warner, "input line %llu: %s", (unsigned long long)intake->line, message);
    else if (intake->topic != nullptr)
        bxc_warn(intake->warner, "%s: topic %.120s: %s", intake->name, intake->topic, message);
    else if (intake->line > 0)
        bxc_warn(intake->warner, "%s: line %llu: %s", intake->name,
                 (unsigned long long)intake->line, message);
    else
        bxc_warn(intake->warner, "%s: %s", intake->name, message);
}

static bool was_told_of(struct bxc_intake *intake, const char *name)
{
    uint64_t hash = bxc_bytes_hash(bxc_bytes_of(name));
    uint64_t *slot = &intake->told[hash % BXC_COUNT(intake->told)];
    bool known = *slot == hash;

    *slot = hash;
    return known;
}

/* A feed may well carry more than the signs show, so that is said only once for each name, and not
 * at all for the nested details that messages from a broker often have. Likewise a broker may have
 * topics for signs that are in another fleet. */
static bool is_passed_over(struct bxc_intake *intake, const struct bxc_assignment *assignment)
{
    if (!bxc_feed_sink_uses(intake->sink, assignment->name))
        return assignment->problem != nullptr || was_told_of(intake, assignment->name);
    return intake->topic != nullptr && assignment->sign != nullptr &&
           bxc_fleet_find(intake->sink->fleet, assignment->sign) == nullptr &&
           was_told_of(intake, assignment->sign);
}

void bxc_intake_assign(void *context, const struct bxc_assignment *assignment)
{
    struct bxc_intake *intake = context;
    struct bxc_assignment marked = *assignment;
    int64_t heard_ms = (int64_t)(uv_now(intake->loop) - intake->age_ms);
    struct bxc_error error;

    marked.replay = intake->replay;
    if (!is_passed_over(intake, assignment) &&
        bxc_feed_sink_assign(intake->sink, &marked, heard_ms, &error) != BXC_OK)
        bxc_intake_warn(intake, error.message);
}

void bxc_intake_line(struct bxc_intake *intake, struct bxc_line_reader *reader, enum bxc_got got,
                     struct bxc_error *error)
{
    intake->line = reader->number;
    if (got == BXC_GOT_BAD_LINE ||
        (got == BXC_GOT_LINE && reader->text.size > 0 &&
         bxc_feed_line_parse((char *)reader->text.data, bxc_intake_assign, intake, error) !=
             BXC_OK))
        bxc_intake_warn(intake, error->message);
}
