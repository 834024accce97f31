#include "tests/video/rig.h"

#include <string.h>

#include "video/play.h"

static enum bxc_status send_bytes(struct bxc_blocking_link *port, struct bxc_bytes bytes,
                                  struct bxc_error *error)
{
    struct rig *rig = (struct rig *)port;
    size_t number = rig->request_count++;
    size_t waiting = rig->coming.size;
    uint8_t id = bytes.data[rig->simulator.device->id_at];

    bxc_put_hex(&rig->sent, bytes);
    bxc_put_u8(&rig->sent, '\n');
    if (rig->drops_reply_bit && id != BXC_VIDEO_READ_ID && (id & 0x80) != 0)
        return BXC_OK;
    bxc_video_simulator_hear(&rig->simulator, &rig->listener, bytes, rig->now_ms, &rig->coming);
    if (number < BXC_COUNT(rig->forged) && rig->forged[number] != nullptr) {
        bxc_buffer_truncate(&rig->coming, waiting);
        bxc_put_bytes(&rig->coming, hex(rig->forged[number]));
    }
    return bxc_buffer_check(&rig->coming, error);
}

static enum bxc_status receive_bytes(struct bxc_blocking_link *port, uint64_t deadline_ms,
                                     struct bxc_buffer *out, struct bxc_error *error)
{
    struct rig *rig = (struct rig *)port;

    if (rig->coming.size == 0) {
        rig->now_ms = deadline_ms;
        return BXC_OK;
    }
    bxc_put_u8(out, rig->coming.data[0]);
    bxc_buffer_consume(&rig->coming, 1);
    return bxc_buffer_check(out, error);
}

static uint64_t now_ms(struct bxc_blocking_link *port)
{
    return ((struct rig *)port)->now_ms;
}

struct rig *rig_new(const struct bxc_video_device *device)
{
    struct rig *rig = bxc_arena_alloc(test_arena(), 1, sizeof *rig);

    assert_non_null(rig);
    rig->port = (struct bxc_blocking_link){send_bytes, receive_bytes, now_ms, 0};
    bxc_video_simulator_init(&rig->simulator, device);
    rig->session.client = (struct bxc_video_client){
        .device = device, .link = &rig->port, .unit = 1, .timeout_ms = 2000, .retries = 2};
    return rig;
}

void rig_free(struct rig *rig)
{
    bxc_video_session_clear(&rig->session);
    bxc_video_simulator_clear(&rig->simulator);
    bxc_buffer_clear(&rig->coming);
    bxc_buffer_clear(&rig->sent);
}

void rig_preset(struct rig *rig, const char *assignment)
{
    assert_ok(bxc_video_simulator_preset(&rig->simulator, assignment, &rig->error), &rig->error);
}

enum bxc_status rig_play(struct rig *rig, const char *text)
{
    struct bxc_video_scene scene = {.device = rig->simulator.device};
    struct bxc_video_performance performance = {.session = &rig->session};
    bool blind = rig->session.client.unit == BXC_VIDEO_EVERY_UNIT;
    enum bxc_status status =
        bxc_video_scene_parse(&scene, "scene", bxc_bytes_of(text), &rig->error);

    rig->steps = bxc_report_list(bxc_report_new(test_arena()), "steps");
    if (status == BXC_OK)
        status = bxc_video_scene_rehearse(&scene, &rig->session, blind, &rig->error);
    for (size_t i = 0; i < scene.count && status == BXC_OK; i++)
        status = bxc_video_scene_play(&scene, i, &performance,
                                      bxc_report_group(rig->steps, nullptr), &rig->error);
    bxc_video_scene_clear(&scene);
    return status;
}

const char *rig_setting(const struct rig *rig, const char *name)
{
    return formatted("%s", bxc_video_settings_get(&rig->simulator.settings, name).chars);
}

size_t rig_count_sent(const struct rig *rig, uint8_t id)
{
    size_t count = 0;

    for (const char *line = bxc_buffer_text(&rig->sent); *line; line = strchr(line, '\n') + 1) {
        const struct bxc_video_device *device = rig->simulator.device;
        uint8_t sent = hex(formatted("%.2s", line + 3 * device->id_at)).data[0];

        count += sent == id || sent == (id | device->reply_bit);
    }
    return count;
}

static void put_node(struct bxc_buffer *out, const struct bxc_report *node, const char *path)
{
    if (node->kind == BXC_REPORT_TEXT)
        bxc_put_bytes(out, node->text);
    else if (node->kind == BXC_REPORT_NUMBER)
        bxc_put_format(out, "%d", (int)node->number);
    else if (node->kind == BXC_REPORT_FLAG)
        bxc_put_text(out, node->number ? "yes" : "no");
    for (const struct bxc_report *item = node->first; item != nullptr; item = item->next) {
        if (item->kind == BXC_REPORT_GROUP) {
            put_node(out, item, item->key ? formatted("%s%s.", path, item->key) : path);
            continue;
        }
        if (item->key != nullptr)
            bxc_put_format(out, "%s%s=", path, item->key);
        put_node(out, item, path);
        bxc_put_text(out, item->key != nullptr ? " " : item->next != nullptr ? "," : "");
    }
}

const char *report_line(const struct bxc_report *report)
{
    struct bxc_buffer out = {};

    bxc_put_u8(&out, ' ');
    put_node(&out, report, "");
    return (const char *)keep(&out).data;
}

struct bxc_bytes video_frame(const char *start, size_t size)
{
    struct bxc_buffer frame = {};
    uint8_t sum = 0;

    bxc_put_padded(&frame, hex(start), size - 1);
    for (size_t i = 0; i < frame.size; i++)
        sum ^= frame.data[i];
    bxc_put_u8(&frame, sum);
    return keep(&frame);
}

const struct video_vector *video_vectors(void)
{
    char *text = bxc_arena_text(test_arena(), read_bytes("tests/data/video.tsv"));
    struct video_vector *rows = bxc_arena_alloc(test_arena(), 100, sizeof *rows);
    size_t count = 0;

    assert_non_null(rows);
    for (char *line; (line = strsep(&text, "\n")) != nullptr;) {
        if (line[0] == '#' || line[0] == '\0')
            continue;
        assert_true(count < 99);
        rows[count].device = strsep(&line, "\t");
        rows[count].command = strsep(&line, "\t");
        rows[count++].frame = hex(line);
    }
    return rows;
}
