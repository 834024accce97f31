#include "uploader/profile.h"

#include "uploader/twins.h"

void bxc_live_ids_add(struct bxc_live_ids *ids, uint8_t id)
{
    ids->bits[id / 8] |= (uint8_t)(1U << id % 8);
}

bool bxc_live_ids_have(const struct bxc_live_ids *ids, uint8_t id)
{
    return ids->bits[id / 8] & 1U << id % 8;
}

bool bxc_live_ids_any(const struct bxc_live_ids *ids)
{
    for (size_t i = 0; i < sizeof ids->bits; i++) {
        if (ids->bits[i] != 0)
            return true;
    }
    return false;
}

/* A card that lacks a command for programs is not asked about other files, LOGO among them. */
static uint8_t *support_for(uint8_t *programs, uint8_t *others, struct bxc_name name)
{
    return name.text[0] == 'P' || *programs == BXC_LACKS ? programs : others;
}

uint8_t *bxc_profile_info(struct bxc_card_profile *card, struct bxc_name name)
{
    return support_for(&card->abilities[BXC_CAN_INFO_PROGRAMS],
                       &card->abilities[BXC_CAN_INFO_OTHERS], name);
}

uint8_t *bxc_profile_read(struct bxc_card_profile *card, struct bxc_name name)
{
    return support_for(&card->abilities[BXC_CAN_READ_PROGRAMS],
                       &card->abilities[BXC_CAN_READ_OTHERS], name);
}

bool bxc_profile_describes_programs(const struct bxc_card_profile *card)
{
    return card->abilities[BXC_CAN_INFO_PROGRAMS] == BXC_WORKS ||
           card->abilities[BXC_CAN_READ_PROGRAMS] == BXC_WORKS;
}

void bxc_profile_learn_dialect(struct bxc_card_profile *card, const struct bxc_file *file)
{
    struct bxc_learnt_dialect *learnt =
        bxc_name_kind(file->name) == BXC_FILE_FONT ? &card->fonts_in : &card->periods_in;

    learnt->known = bxc_file_dialect(file->bytes, &learnt->dialect);
}

void bxc_profile_forget(struct bxc_card_profile *card, unsigned topics)
{
    card->asked &= ~topics;
    card->told &= ~topics;
}

enum bxc_presence bxc_profile_font(const struct bxc_card_profile *card, struct bxc_name name,
                                   struct bxc_size *cell)
{
    const struct bxc_listed_font *largest = nullptr;

    /* Nothing says whether a card lists its K fonts. */
    if (!(card->told & BXC_TOPIC_FONTS) || name.text[0] == 'K')
        return BXC_PRESENCE_UNKNOWN;
    for (size_t i = 0; i < BXC_MIN(card->font_count, BXC_PROFILE_FONTS); i++) {
        const struct bxc_listed_font *font = &card->fonts[i];
        bool of_its_kind = font->name.text[0] == name.text[0] && font->name.text[1] == '\0';

        if (bxc_name_equal(font->name, name) ||
            (of_its_kind && bxc_size_equal(font->cell, *cell))) {
            *cell = font->cell;
            return BXC_PRESENT;
        }
        if (of_its_kind && (largest == nullptr || font->cell.width_px > largest->cell.width_px))
            largest = font;
    }
    if (card->font_count > BXC_PROFILE_FONTS)
        return BXC_PRESENCE_UNKNOWN;
    if (largest != nullptr)
        *cell = largest->cell;
    return largest != nullptr ? BXC_PRESENT : BXC_ABSENT;
}

enum bxc_status bxc_panel_check(const struct bxc_panel *card, const struct bxc_panel *source,
                                struct bxc_error *error)
{
    if (card->model != nullptr && source->model != nullptr &&
        card->model->generation != source->model->generation)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the card is a %s, but the source is for a %s",
                        card->model->name, source->model->name);
    if (card->size.width_px != 0 && source->size.width_px != 0 &&
        !bxc_size_equal(card->size, source->size))
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the sign is %ux%u, but the source is for %ux%u",
                        card->size.width_px, card->size.height_px, source->size.width_px,
                        source->size.height_px);
    return BXC_OK;
}

bool bxc_panel_lacks_colors(const struct bxc_panel *card, const struct bxc_panel *source,
                            struct bxc_error *words)
{
    const char *has = bxc_word_name(bxc_colors_words, (int)card->colors);

    if (has == nullptr || (source->colors & ~card->colors) == 0)
        return false;
    bxc_error_set(words, BXC_DEVICE_FAILED,
                  "the sign is %s, but the source is for %s, so some text may not show; say "
                  "'colors %s' in its sign block",
                  has, bxc_word_name(bxc_colors_words, (int)source->colors), has);
    return true;
}
