#include "simulator/view.h"

#include "formats/program.h"

struct bxc_name bxc_card_playing(const struct bxc_card *card, uint64_t now_ms)
{
    struct bxc_name playing = card->lock.locked ? card->lock.name : (struct bxc_name){0};
    struct bxc_arena arena = {0};

    for (size_t i = 0; i < card->flash.count && playing.text[0] == '\0'; i++) {
        struct bxc_program program;
        struct bxc_error ignored;

        if (card->flash.files[i].name.text[0] == 'P' &&
            bxc_program_read(card->flash.files[i].bytes, &arena, &program, &ignored) == BXC_OK &&
            bxc_program_plays_at(&program, bxc_card_clock(card, now_ms)))
            playing = program.name;
    }
    bxc_arena_clear(&arena);
    return playing;
}
