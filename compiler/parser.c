/* Tokens to the tree, with included files spliced in. After a syntax error it drops the statement
 * and goes on, so that one run reports several. */
#include <stdlib.h>
#include <string.h>

#include "base/disk.h"
#include "base/encoding.h"
#include "compiler/condition.h"
#include "compiler/confinement.h"
#include "compiler/lexer.h"
#include "compiler/source.h"

/* What tells two paths to one file. */
struct identity {
    uint64_t device, inode;
};

/* The state of a whole parse. */
struct loader {
    struct bxc_source *source;
    struct bxc_diagnostics *diagnostics;
    const char *encoding;
    size_t failure_limit;
    bool stopped;
    size_t total_bytes;
    size_t include_count;
    struct identity outermost[BXC_SOURCE_MAX_INCLUDES]; /* included outside any block */
    size_t outermost_count;
};

/* The state of one file's. */
struct parser {
    struct loader *loader;
    const struct parser *includer;
    size_t include_depth;
    struct identity identity;
    struct bxc_lexer lexer;
    struct bxc_token token;
};

/* A block whose statements are being read. */
struct open_block {
    struct bxc_node *node;
    struct bxc_node **tail;
    size_t depth;
};

static void parse_file(struct parser *parser, const char *path, struct bxc_bytes text,
                       struct open_block *block);
static void parse_statements(struct parser *parser, struct open_block *block);

static void advance(struct parser *parser)
{
    struct loader *loader = parser->loader;

    loader->stopped |=
        loader->diagnostics->failures > loader->failure_limit || loader->source->arena.failed;
    if (loader->stopped)
        parser->token.kind = BXC_TOKEN_END;
    else
        parser->token = bxc_lexer_next(&parser->lexer);
}

static struct identity identity_of(const char *path)
{
    struct bxc_disk_info info;

    bxc_disk_examine(path, &info);
    return (struct identity){info.volume, info.number};
}

static bool same_file(struct identity a, struct identity b)
{
    return a.device == b.device && a.inode == b.inode;
}

/* Two files may each include a third for its fonts, which must not then be declared twice. */
static bool included_before(struct loader *loader, struct identity identity)
{
    for (size_t i = 0; i < loader->outermost_count; i++) {
        if (same_file(loader->outermost[i], identity))
            return true;
    }
    loader->outermost[loader->outermost_count++] = identity;
    return false;
}

static bool may_include(const struct parser *parser, const char *path, struct bxc_place place)
{
    struct loader *loader = parser->loader;

    for (const struct parser *outer = parser->includer; outer != nullptr; outer = outer->includer) {
        if (same_file(outer->identity, parser->identity))
            return bxc_error_at(loader->diagnostics, place,
                                "%s includes itself: the includes form a cycle", path);
    }
    if (parser->include_depth > BXC_SOURCE_MAX_INCLUDE_DEPTH)
        return bxc_error_at(loader->diagnostics, place, "includes are nested more than %d deep",
                            BXC_SOURCE_MAX_INCLUDE_DEPTH);
    loader->stopped = ++loader->include_count > BXC_SOURCE_MAX_INCLUDES;
    if (loader->stopped)
        return bxc_error_at(loader->diagnostics, place, "too many includes: the limit is %d",
                            BXC_SOURCE_MAX_INCLUDES);
    return true;
}

static bool read_included(struct loader *loader, const char *path, struct bxc_place place,
                          struct bxc_buffer *text)
{
    struct bxc_error error;

    if (bxc_encoding_read(path, BXC_SOURCE_MAX_BYTES, _("a source"), loader->encoding, text,
                          &error) != BXC_OK)
        return bxc_error_at(loader->diagnostics, place, "%s", error.message);
    loader->stopped = loader->total_bytes + text->size > BXC_SOURCE_MAX_BYTES;
    if (loader->stopped)
        return bxc_error_at(loader->diagnostics, place,
                            "too large: the limit for a source with its includes is %d MiB",
                            BXC_SOURCE_MAX_BYTES >> 20);
    return true;
}

/* include: "include" string */
static bool include(const struct parser *parser, const struct bxc_node *node,
                    struct open_block *block)
{
    struct loader *loader = parser->loader;
    const struct bxc_argument *name = node->arguments;

    if (name == nullptr || name->next != nullptr || node->is_block)
        return bxc_error_at(loader->diagnostics, bxc_node_value_place(node),
                            "expected one file's name, as in: include \"common.led\"");
    if (node->has_variables)
        return bxc_error_at(loader->diagnostics, name->place,
                            "an include cannot use a variable: a value never adds statements");

    const char *path =
        bxc_source_resolve(loader->source, name->text, name->place, loader->diagnostics);
    if (path == nullptr)
        return false;

    struct parser inner = {loader, parser, parser->include_depth + 1,
                           .identity = identity_of(path)};
    if (!may_include(&inner, path, name->place))
        return false;
    if (block->depth == 0 && included_before(loader, inner.identity))
        return true;

    struct bxc_buffer text = {};
    bool read = read_included(loader, path, name->place, &text);
    if (read)
        parse_file(&inner, path, bxc_buffer_bytes(&text), block);
    bxc_buffer_clear(&text);
    return read;
}

static const char *keyword_of(struct bxc_arena *arena, struct bxc_bytes word)
{
    char *keyword = bxc_word_fold(arena, word);

    if (keyword == nullptr)
        return "";
    for (char *c = keyword; *c != '\0'; c++) {
        if (*c >= 'A' && *c <= 'Z')
            *c = (char)(*c - 'A' + 'a');
        else if (*c == '_')
            *c = '-';
    }
    if (strcmp(keyword, "colour") == 0)
        return "color";
    return strcmp(keyword, "colours") == 0 ? "colors" : keyword;
}

/* arguments: { word | string }. False if one of them was spoilt. */
static bool parse_arguments(struct parser *parser, struct bxc_node *node)
{
    struct bxc_arena *arena = &parser->loader->source->arena;
    struct bxc_argument **tail = &node->arguments;

    for (; parser->token.kind == BXC_TOKEN_WORD || parser->token.kind == BXC_TOKEN_STRING;
         advance(parser)) {
        struct bxc_token token = parser->token;
        bool quoted = token.kind == BXC_TOKEN_STRING;
        const char *text = (quoted ? bxc_arena_text : bxc_word_fold)(arena, token.content);
        struct bxc_argument *argument = bxc_arena_alloc(arena, 1, sizeof *argument);

        if (text == nullptr || argument == nullptr)
            return false;
        *argument = (struct bxc_argument){
            text, quoted, (uint32_t)(token.content.data - token.place.file->text.data), token.place,
            nullptr};
        node->has_variables |= strstr(text, "${") != nullptr;
        *tail = argument;
        tail = &argument->next;
    }
    return parser->token.kind != BXC_TOKEN_BAD;
}

/* block: "{" statements "}" */
static void parse_block(struct parser *parser, struct bxc_node *node, size_t depth)
{
    struct loader *loader = parser->loader;
    struct open_block block = {node, &node->children, depth};
    struct bxc_place brace = parser->token.place;

    node->is_block = true;
    if (depth > BXC_SOURCE_MAX_NESTING) {
        bxc_error_at(loader->diagnostics, brace, "blocks are nested more than %d deep",
                     BXC_SOURCE_MAX_NESTING);
        loader->stopped = true;
    }
    advance(parser);
    parse_statements(parser, &block);
    if (parser->token.kind == BXC_TOKEN_CLOSE) {
        advance(parser);
        return;
    }
    /* A spoilt line may well have held the brace. */
    if (!loader->stopped && !node->damaged)
        bxc_error_at(loader->diagnostics, brace, "this '{' is never closed");
    node->damaged = true;
}

/* statement: word arguments [ { newline } block ] */
static void parse_statement(struct parser *parser, struct open_block *block)
{
    struct loader *loader = parser->loader;
    struct bxc_node *node = bxc_arena_alloc(&loader->source->arena, 1, sizeof *node);
    bool sound = parser->token.kind == BXC_TOKEN_WORD;

    if (node == nullptr) {
        advance(parser);
        return;
    }
    node->place = parser->token.place;
    node->keyword = keyword_of(&loader->source->arena, parser->token.content);
    if (sound)
        advance(parser);
    else
        bxc_error_at(loader->diagnostics, node->place, "expected a keyword before this %s",
                     parser->token.kind == BXC_TOKEN_OPEN ? "'{'" : _("string, such as 'text'"));
    sound &= parse_arguments(parser, node);
    while (parser->token.kind == BXC_TOKEN_NEWLINE)
        advance(parser);
    if (parser->token.kind == BXC_TOKEN_OPEN)
        parse_block(parser, node, block->depth + 1);

    if (sound && strcmp(node->keyword, "when") == 0) {
        sound = bxc_condition_parse(node, &loader->source->arena, loader->diagnostics);
        node->has_variables = block->node->has_conditions = true;
    }
    if (sound && strcmp(node->keyword, "include") == 0) {
        sound = include(parser, node, block);
    } else if (sound) {
        *block->tail = node;
        block->tail = &node->next;
    }
    block->node->has_variables |= node->has_variables;
    block->node->has_conditions |= node->has_conditions;
    block->node->damaged |= node->damaged || !sound;
}

/* statements: { statement | ";" | newline } */
static void parse_statements(struct parser *parser, struct open_block *block)
{
    while (parser->token.kind != BXC_TOKEN_CLOSE && parser->token.kind != BXC_TOKEN_END) {
        enum bxc_token_kind kind = parser->token.kind;

        block->node->damaged |= kind == BXC_TOKEN_BAD;
        if (kind == BXC_TOKEN_WORD || kind == BXC_TOKEN_STRING || kind == BXC_TOKEN_OPEN)
            parse_statement(parser, block);
        else
            advance(parser);
    }
}

static void check_line_lengths(struct loader *loader, const struct bxc_source_file *file)
{
    for (size_t start = 0; start < file->text.size && !loader->stopped;) {
        size_t length = strcspn((const char *)file->text.data + start, "\n");

        loader->stopped = length > BXC_SOURCE_MAX_LINE_BYTES;
        if (loader->stopped)
            bxc_error_at(loader->diagnostics, (struct bxc_place){file, (uint32_t)start, 1},
                         N_("this line is too long: the limit is %d KiB"),
                         BXC_SOURCE_MAX_LINE_BYTES >> 10);
        start += length + 1;
    }
}

static void parse_file(struct parser *parser, const char *path, struct bxc_bytes text,
                       struct open_block *block)
{
    struct loader *loader = parser->loader;
    struct bxc_source_file *file = bxc_arena_alloc(&loader->source->arena, 1, sizeof *file);

    if (file == nullptr)
        return;
    *file = (struct bxc_source_file){path, bxc_arena_copy(&loader->source->arena, text)};
    if (parser->includer == nullptr)
        block->node->place.file = file;
    loader->total_bytes += text.size;
    check_line_lengths(loader, file);
    parser->lexer = (struct bxc_lexer){file, loader->diagnostics, 0};
    do {
        if (parser->token.kind == BXC_TOKEN_CLOSE)
            bxc_error_at(loader->diagnostics, parser->token.place, "this '}' closes nothing");
        advance(parser);
        parse_statements(parser, block);
    } while (parser->token.kind != BXC_TOKEN_END);
}

static void parse_tree(struct bxc_source *source, const char *path, struct bxc_bytes text,
                       const char *encoding, struct bxc_diagnostics *diagnostics)
{
    struct loader loader = {source, diagnostics, encoding,
                            .failure_limit = diagnostics->failures + BXC_MAX_ERRORS};
    struct parser parser = {.loader = &loader};
    struct open_block root = {&source->root, &source->root.children, 0};

    if (source->reach != BXC_REACH_NONE)
        parser.identity = identity_of(path);
    source->root.keyword = "source";
    parse_file(&parser, path, text, &root);
    if (loader.stopped) {
        /* What was read before a limit would only give errors that mislead. */
        source->root.children = nullptr;
        source->root.damaged = true;
    }
}

static enum bxc_status parse(const char *path, enum bxc_reach reach, struct bxc_bytes text,
                             const char *encoding, struct bxc_diagnostics *diagnostics,
                             struct bxc_source **out, struct bxc_error *error)
{
    struct bxc_source *source = calloc(1, sizeof *source);

    *out = source;
    if (source == nullptr)
        return BXC_NO_MEMORY(error);
    source->reach = reach;
    diagnostics->first_failure.status = BXC_OK;
    path = bxc_source_note_path(source, path);
    if (path != nullptr)
        parse_tree(source, path, text, encoding, diagnostics);
    if (source->arena.failed)
        return BXC_NO_MEMORY(error);
    source->syntax_error = diagnostics->first_failure;
    if (source->syntax_error.status != BXC_OK)
        *error = source->syntax_error;
    return source->syntax_error.status;
}

enum bxc_status bxc_source_read(const char *path, const char *encoding,
                                struct bxc_diagnostics *diagnostics, struct bxc_source **source,
                                struct bxc_error *error)
{
    struct bxc_buffer text = {};
    enum bxc_status status =
        bxc_encoding_read(path, BXC_SOURCE_MAX_BYTES, _("a source"), encoding, &text, error);

    *source = nullptr;
    if (status == BXC_OK)
        status = parse(path, BXC_REACH_ANY, bxc_buffer_bytes(&text), encoding, diagnostics, source,
                       error);
    bxc_buffer_clear(&text);
    return status;
}

enum bxc_status bxc_source_parse(const char *path, struct bxc_bytes text, const char *encoding,
                                 struct bxc_diagnostics *diagnostics, struct bxc_source **source,
                                 struct bxc_error *error)
{
    const char *name = path != nullptr ? path : "source";
    struct bxc_buffer decoded = {};

    *source = nullptr;
    if (text.size > BXC_SOURCE_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: too large: the limit for a source is %d MiB",
                        name, BXC_SOURCE_MAX_BYTES >> 20);

    enum bxc_status status = bxc_encoding_decode(text, encoding, &decoded, error);
    if (status == BXC_OK)
        status = parse(name, path != nullptr ? BXC_REACH_ANY : BXC_REACH_NONE,
                       bxc_buffer_bytes(&decoded), encoding, diagnostics, source, error);
    else
        bxc_error_prefix(error, "%s", name);
    bxc_buffer_clear(&decoded);
    return status;
}

enum bxc_status bxc_source_parse_in_folder(const char *path, struct bxc_bytes text,
                                           const char *encoding,
                                           struct bxc_diagnostics *diagnostics,
                                           struct bxc_source **source, struct bxc_error *error)
{
    return parse(path, BXC_REACH_FOLDER, text, encoding, diagnostics, source, error);
}
