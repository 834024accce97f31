/* The manual is true. A page's blocks are taken in order, in a copy of samples/:
 *
 *     ```led            compiles with no warning
 *     ```sh             runs, with a simulator of the page's own standing in for 127.0.0.1
 *     ```console        is not run, but each line "bxc sim --listen PORT …" gives such a simulator
 *     ```KIND FILE      is the whole of that file, as it is by then
 *     ```diff FILE      is an edit, which is made to that file
 *
 * Every link leads to a file and a heading. A Chinese page has the shape of its English twin. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "base/path.h"
#include "compiler/properties.h"
#include "tests/support/markdown.h"
#include "tests/support/sim.h"

#define IN_CHINESE "unset LANGUAGE LC_ALL LC_MESSAGES; export LANG=zh_CN.UTF-8"

enum { MOST_PAGES = 100, MOST_CARDS = 4, MOST_MARKS = 200, CARD_PORT = 5005 };

static struct page pages[MOST_PAGES + 1]; /* ended by one with no path */

static int read_pages([[maybe_unused]] void **state)
{
    static const char *const patterns[] = {"README*.md", "DEVELOPERS.md", "docs/*.md",
                                           "docs/zh/*.md"};
    glob_t found;

    for (size_t i = 0; i < BXC_COUNT(patterns); i++)
        assert_int_equal(glob(patterns[i], i > 0 ? GLOB_APPEND : 0, nullptr, &found), 0);
    assert_true(found.gl_pathc <= MOST_PAGES);
    for (size_t i = 0; i < found.gl_pathc; i++)
        pages[i] = page_read(formatted("%s", found.gl_pathv[i]));
    globfree(&found);
    return 0;
}

static bool same(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

/* The text with its first `part` replaced; unchanged if it has none. */
static const char *replaced(const char *text, const char *part, const char *by)
{
    const char *at = strstr(text, part);

    return at == nullptr ? text
                         : formatted("%.*s%s%s", (int)(at - text), text, by, at + strlen(part));
}

/* The page at a path from the project's root, or null. */
static const struct page *page_at(const char *path)
{
    for (const struct page *page = pages; page->path != nullptr; page++) {
        if (same(page->path, path))
            return page;
    }
    return nullptr;
}

static const char *english_path(const char *path)
{
    return replaced(replaced(path, "docs/zh/", "docs/"), ".zh.", ".");
}

static const char *chinese_path(const char *path)
{
    return same(path, "README.md") ? "README.zh.md" : replaced(path, "docs/", "docs/zh/");
}

static bool is_chinese(const struct page *page)
{
    return !same(page->path, english_path(page->path));
}

/* Comments are all that a translation may change in code. */
static const char *without_comments(const char *code)
{
    const char *bare = "";

    for (const char *line; (line = next_between(&code, "", "\n")) != nullptr;) {
        const char *comment = line[0] == '#' ? line : strstr(line, " # ");
        size_t size = comment != nullptr ? (size_t)(comment - line) : strlen(line);

        while (size > 0 && line[size - 1] == ' ')
            size--;
        if (size > 0)
            bare = formatted("%s%.*s\n", bare, (int)size, line);
    }
    return bare;
}

/* ---- Sources */

TEST(every_source_compiles)
{
    size_t count = 0;

    run_ok("cp -r \"$ROOT\"/samples sources");
    for (const struct page *page = pages; page->path != nullptr; page++) {
        for (const struct piece *piece = page->pieces; piece->text != nullptr; piece++) {
            if (!same(piece->language, "led") || piece->file[0] != '\0')
                continue;

            const char *name = formatted("sources/%s-%zu.led", bxc_path_base(page->path), count++);
            write_text(name, piece->text);
            run_ok("bxc check %s -D title=东门 -Werror -Wno-expired", name);
        }
    }
    assert_true(count >= 10);
    run_ok("for source in \"$ROOT\"/samples/*.led; do bxc check \"$source\" -D title=东门 -Werror "
           "|| exit; done");
}

TEST(the_language_page_names_every_property)
{
    const struct bxc_property *const tables[] = {bxc_program_properties, bxc_area_properties,
                                                 bxc_live_properties, bxc_config_properties};
    const char *text = read_text("docs/language.md");

    for (size_t i = 0; i < BXC_COUNT(tables); i++) {
        for (const struct bxc_property *property = tables[i]; property->name != nullptr; property++)
            assert_contains(text, formatted("`%s`", property->name));
    }
}

/* ---- Commands, and the files that they work on */

/* What a reader of one page has: a folder, and cards at the ports that the page names. */
struct desk {
    const struct page *page;
    const char *folder;
    long ports[MOST_CARDS];
    struct sim cards[MOST_CARDS];
    size_t card_count;
};

static void add_card(struct desk *desk, long port, const char *options)
{
    assert_true(desk->card_count < MOST_CARDS);
    desk->ports[desk->card_count] = port;
    desk->cards[desk->card_count++] = sim_start("%s", options);
}

static void start_cards(struct desk *desk)
{
    for (const struct piece *piece = desk->page->pieces; piece->text != nullptr; piece++) {
        const char *text = formatted("\n%s", piece->text);

        for (const char *line; (line = next_between(&text, "\nbxc sim --listen ", "\n")) != nullptr;
             text--) {
            char *options;
            long port = strtol(line, &options, 10);

            if (port >= CARD_PORT)
                add_card(desk, port, options);
        }
    }
    if (desk->card_count == 0)
        add_card(desk, CARD_PORT, " ");
}

/* The text with the page's cards at the free ports where they really are. */
static const char *aimed(const struct desk *desk, const char *text)
{
    static const char host[] = "127.0.0.1";
    const char *done = "";

    for (const char *before; (before = next_between(&text, "", host)) != nullptr;) {
        char *rest = nullptr;
        long port = *text == ':' ? strtol(text + 1, &rest, 10) : CARD_PORT;
        const char *target = host;

        for (size_t i = 0; i < desk->card_count; i++) {
            if (desk->ports[i] == port) {
                target = desk->cards[i].target;
                text = rest != nullptr ? rest : text;
            }
        }
        done = formatted("%s%s%s", done, before, target);
    }
    return formatted("%s%s", done, text);
}

static const char *read_from(const struct desk *desk, const char *file)
{
    return read_text(scratch(formatted("%s/%s", desk->folder, file)));
}

static void write_to(const struct desk *desk, const char *file, const char *text)
{
    write_text(formatted("%s/%s", desk->folder, file), text);
}

/* The folder also passes for the project's root, from which the README's commands are run. */
static struct desk open_desk(const struct page *page)
{
    struct desk desk = {.page = page};

    desk.folder = formatted("%s%s", is_chinese(page) ? "zh-" : "", bxc_path_base(page->path));
    run_ok("cp -r \"$ROOT\"/samples %s && cd %s && ln -s . samples && mkdir build && "
           "ln -s \"$(command -v bxc)\" build/bxc",
           desk.folder, desk.folder);
    start_cards(&desk);
    write_to(&desk, "signs.csv", aimed(&desk, read_from(&desk, "signs.csv")));
    return desk;
}

static void run_commands(const struct desk *desk, const struct piece *piece)
{
    assert_lacks(piece->text, "192.0.2.");
    assert_lacks(piece->text, "/dev/tty");
    run_ok("set -e; cd %s; %s\n%s", desk->folder, is_chinese(desk->page) ? IN_CHINESE : "",
           aimed(desk, piece->text));
}

static void make_edit(const struct desk *desk, const struct piece *piece)
{
    const char *diff = piece->text, *before = "", *after = "";
    const char *text = read_from(desk, piece->file);

    for (const char *line; (line = next_between(&diff, "", "\n")) != nullptr;) {
        if (line[0] != '+')
            before = formatted("%s%s\n", before, line + 1);
        if (line[0] != '-')
            after = formatted("%s%s\n", after, line + 1);
    }
    if (strstr(text, before) == nullptr)
        fail_msg("%s: %s has no such lines", piece->place, piece->file);
    write_to(desk, piece->file, replaced(text, before, after));
}

static void compare_file(const struct desk *desk, const struct piece *piece)
{
    const char *shown = aimed(desk, piece->text);
    const char *real = read_from(desk, piece->file);

    if (is_chinese(desk->page) ? !same(without_comments(shown), without_comments(real))
                               : !same(shown, real))
        fail_msg("%s: %s is now\n%s", piece->place, piece->file, real);
}

TEST(every_command_runs_and_every_file_is_as_shown)
{
    size_t commands = 0, files = 0;

    for (const struct page *page = pages; page->path != nullptr; page++) {
        struct desk desk = open_desk(page);

        for (const struct piece *piece = page->pieces; piece->text != nullptr; piece++) {
            if (same(piece->language, "sh")) {
                run_commands(&desk, piece);
                commands++;
            } else if (same(piece->language, "diff")) {
                make_edit(&desk, piece);
            } else if (piece->file[0] != '\0') {
                compare_file(&desk, piece);
                files++;
            }
        }
        for (size_t i = 0; i < desk.card_count; i++)
            sim_stop(&desk.cards[i]);
    }
    assert_true(commands >= 20 && files >= 5);
}

/* ---- Links */

/* The path from the project's root of the file that a link leads to. */
static const char *linked_path(const struct page *page, const char *link)
{
    const char *file = formatted("%.*s", (int)strcspn(link, "#"), link);
    const char *from = page->path;

    if (file[0] == '\0')
        return from;
    for (; strncmp(file, "../", 3) == 0 && strchr(from, '/') != nullptr; file += 3)
        from = formatted("%.*s", (int)(strrchr(from, '/') - from), from);
    return bxc_path_sibling(test_arena(), from, file);
}

/* Which heading of its page a link leads to: 0 for the title, and -1 for one that is not there. */
static int linked_heading(const struct page *page, const char *link)
{
    const char *anchor = strchr(link, '#');
    const struct page *target = page_at(linked_path(page, link));

    if (anchor == nullptr)
        return 0;
    return target != nullptr ? page_heading_index(target, anchor + 1) : -1;
}

static const char *next_link(const char **text)
{
    return next_between(text, "](", ")");
}

static const char *fault_of_link(const struct page *page, const char *link)
{
    const char *path = linked_path(page, link);

    if (strstr(link, "://") != nullptr)
        return nullptr;
    if (!exists(path))
        return "leads to no file";
    if (linked_heading(page, link) < 0)
        return "leads to no heading";
    if (is_chinese(page) && !same(path, english_path(page->path)) &&
        !same(path, chinese_path(path)) && page_at(chinese_path(path)) != nullptr)
        return "leads to English, though that page is in Chinese too";
    return nullptr;
}

TEST(every_link_leads_somewhere)
{
    size_t faults = 0;

    for (const struct page *page = pages; page->path != nullptr; page++) {
        for (const struct piece *piece = page->pieces; piece->text != nullptr; piece++) {
            const char *text = piece->kind != PIECE_CODE ? piece->text : "";

            for (const char *link, *fault; (link = next_link(&text)) != nullptr;) {
                if ((fault = fault_of_link(page, link)) != nullptr) {
                    print_error("%s: %s %s\n", piece->place, link, fault);
                    faults++;
                }
            }
        }
    }
    assert_int_equal(faults, 0);
}

TEST(the_readme_leads_to_every_page)
{
    const char *readme = read_text("README.md");

    for (const struct page *page = pages; page->path != nullptr; page++) {
        if (!is_chinese(page) && !same(page->path, "README.md"))
            assert_contains(readme, formatted("](%s)", page->path));
    }
}

/* ---- Translations */

static int compare_marks(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* A piece's `code` and links, sorted, since a translation may turn a sentence round. */
static const char *marks_of(const struct page *page, const struct piece *piece)
{
    const char *marks[MOST_MARKS], *all = "";
    size_t count = 0;

    for (const char *text = piece->text, *code;
         count < MOST_MARKS && (code = next_between(&text, "`", "`")) != nullptr;)
        marks[count++] = formatted("`%s`", code);
    for (const char *text = piece->text, *link;
         count < MOST_MARKS && (link = next_link(&text)) != nullptr;)
        marks[count++] = formatted("(%s, heading %d)", english_path(linked_path(page, link)),
                                   linked_heading(page, link));
    qsort(marks, count, sizeof marks[0], compare_marks);
    for (size_t i = 0; i < count; i++)
        all = formatted("%s %s", all, marks[i]);
    return all;
}

static size_t count_cells(const char *row)
{
    size_t cells = 0;

    for (const char *c = row + 1; *c != '\0'; c++)
        cells += *c == '|' && c[-1] != '\\';
    return cells;
}

/* All that a piece and its translation have in common. */
static const char *shape_of(const struct page *page, const struct piece *piece)
{
    const char *text = piece->text;

    switch (piece->kind) {
    case PIECE_CODE:
        return formatted("a block '%s %s':\n%s", piece->language, piece->file,
                         without_comments(text));
    case PIECE_HEADING:
        return formatted("a heading of level %zu", strspn(text, "#"));
    case PIECE_ROW:
        return formatted("a row of %zu cells with%s", count_cells(text), marks_of(page, piece));
    case PIECE_ITEM:
        return formatted("an item with%s", marks_of(page, piece));
    default:
        return formatted("a paragraph with%s", marks_of(page, piece));
    }
}

static size_t count_differences(const struct page *english, const struct page *chinese)
{
    bool in_step = english->count == chinese->count;
    size_t differences = 0;

    for (size_t i = 0; i < english->count && i < chinese->count; i++) {
        const char *wanted = shape_of(english, &english->pieces[i]);
        const char *found = shape_of(chinese, &chinese->pieces[i]);

        if (!same(wanted, found) && (in_step || differences == 0)) {
            print_error("%s is %s\nbut %s is %s\n", english->pieces[i].place, wanted,
                        chinese->pieces[i].place, found);
            differences++;
        }
    }
    if (!in_step)
        print_error("%s has %zu headings, paragraphs, items, rows and blocks, but %s has %zu\n",
                    english->path, english->count, chinese->path, chinese->count);
    return differences + !in_step;
}

TEST(each_chinese_page_follows_its_english_twin)
{
    size_t twins = 0, differences = 0;

    for (const struct page *page = pages; page->path != nullptr; page++) {
        if (!is_chinese(page))
            continue;

        const struct page *english = page_at(english_path(page->path));
        assert_non_null(english);
        differences += count_differences(english, page);
        twins++;
    }
    assert_int_equal(differences, 0);
    assert_true(twins >= 9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_source_compiles),
        cmocka_unit_test(the_language_page_names_every_property),
        cmocka_unit_test(every_command_runs_and_every_file_is_as_shown),
        cmocka_unit_test(every_link_leads_somewhere),
        cmocka_unit_test(the_readme_leads_to_every_page),
        cmocka_unit_test(each_chinese_page_follows_its_english_twin),
    };

    return cmocka_run_group_tests(tests, read_pages, nullptr);
}
