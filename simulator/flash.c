#include "simulator/flash.h"

#include <stdlib.h>
#include <string.h>

void bxc_flash_clear(struct bxc_flash *flash)
{
    for (size_t i = 0; i < flash->count; i++)
        bxc_share_release(&flash->shares[i]);
    free(flash->files);
    free(flash->shares);
    *flash = (struct bxc_flash){};
}

struct bxc_files bxc_flash_files(const struct bxc_flash *flash)
{
    return (struct bxc_files){flash->files, flash->count};
}

/* Where the name is, or belongs. */
static size_t position(const struct bxc_flash *flash, struct bxc_name name)
{
    size_t at = 0;

    while (at < flash->count && strcmp(flash->files[at].name.text, name.text) < 0)
        at++;
    return at;
}

static void move_tail(struct bxc_flash *flash, size_t to, size_t from)
{
    size_t count = flash->count - from;

    memmove(flash->files + to, flash->files + from, count * sizeof *flash->files);
    memmove(flash->shares + to, flash->shares + from, count * sizeof *flash->shares);
    flash->count = to + count;
    flash->revision++;
}

static bool make_room(struct bxc_flash *flash)
{
    struct bxc_file *files = realloc(flash->files, (flash->count + 1) * sizeof *files);

    if (files == nullptr)
        return false;
    flash->files = files;

    struct bxc_share *shares = realloc(flash->shares, (flash->count + 1) * sizeof *shares);
    if (shares == nullptr)
        return false;
    flash->shares = shares;
    return true;
}

bool bxc_flash_put(struct bxc_flash *flash, struct bxc_name name, struct bxc_share *contents)
{
    if (!make_room(flash))
        return false;
    bxc_flash_remove(flash, name);

    size_t at = position(flash, name);
    move_tail(flash, at + 1, at);
    flash->files[at] = (struct bxc_file){name, bxc_share_bytes(contents)};
    flash->shares[at] = *contents;
    flash->used_bytes += contents->size;
    *contents = (struct bxc_share){};
    return true;
}

void bxc_flash_remove(struct bxc_flash *flash, struct bxc_name name)
{
    size_t at = position(flash, name);

    if (at == flash->count || !bxc_name_equal(flash->files[at].name, name))
        return;
    flash->used_bytes -= flash->shares[at].size;
    bxc_share_release(&flash->shares[at]);
    move_tail(flash, at, at + 1);
}
