/* bxc sim as a client meets it, through plain sockets and terminals and with the vendor's frames.
 */
#include <arpa/inet.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "link/serial.h"
#include "tests/simulator/rig.h"
#include "tests/support/sim.h"

enum { PATIENCE_MS = 30000, QUIET_MS = 200 };

/* `text` begins with 127.0.0.1:PORT. */
static int dial(const char *text, int type)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);

    address.sin_port = htons(strtol(text + strlen("127.0.0.1:"), nullptr, 10));
    assert_true(fd >= 0);
    assert_int_equal(connect(fd, (struct sockaddr *)&address, sizeof address), 0);
    return fd;
}

static int open_port(const char *path, uint32_t baud)
{
    struct bxc_error error;
    struct bxc_serial serial;

    assert_ok(bxc_serial_open(path, baud, &serial, &error), &error);
    return serial.fd;
}

static void put(int fd, struct bxc_bytes bytes)
{
    assert_int_equal(write(fd, bytes.data, bytes.size), bytes.size);
}

/* Up to the end of a frame or of the stream, or whatever came before a silence. */
static struct bxc_bytes take(int fd, int silence_ms)
{
    struct bxc_buffer got = {};
    uint8_t byte = 0;

    while (byte != BXC_FRAME_END && poll(&(struct pollfd){fd, POLLIN, 0}, 1, silence_ms) == 1 &&
           read(fd, &byte, 1) == 1)
        bxc_put_u8(&got, byte);
    return keep(&got);
}

static struct bxc_bytes ask(int fd, const char *label)
{
    put(fd, vendor_frame(label));
    return take(fd, PATIENCE_MS);
}

static void send_example(int fd)
{
    assert_bytes(ask(fd, "doc-start-write"), vendor_frame("doc-ack"));
    assert_bytes(rig_deframed(ask(fd, "doc-example-9")).frame.data,
                 hex("a1 06 00 00 00 47 00 00 00"));
}

TEST(it_serves_logs_and_sums_up)
{
    struct sim sim = sim_start("--trace");
    int fd = dial(sim.target, SOCK_STREAM);

    send_example(fd);
    ask(fd, "sdk-live");
    ask(fd, "sdk-begin-files");
    assert_contains(await_text(sim.log, "live 1: \\C2重量 12.50t\n"),
                    formatted("%s > a5 a5 a5 a5 a5 a5 a5 a5 fe ff", sim.target));

    const char *summary = sim_stop(&sim);
    assert_string_equal(json_at(summary, "cards.0.files"),
                        "[{\"name\":\"P000\",\"size_bytes\":71,\"crc\":\"180F\"}]");
    assert_string_equal(json_at(summary, "cards.0.live.0.text"), "\\C2重量 12.50t");
    assert_string_equal(json_at(summary, "cards.0.lit"), "false");
    assert_string_equal(json_at(summary, "cards.0.requests"), "4");
    assert_string_equal(json_at(summary, "totals.largest_frame_bytes"), "114");
    close(fd);
}

TEST(it_restarts_on_the_same_port_with_its_stored_files)
{
    struct sim sim = sim_start("--store 'my card'");
    int fd = dial(sim.target, SOCK_STREAM);

    send_example(fd);
    assert_bytes(read_bytes(scratch("my card/P000")), vendor_file("doc-example-9"));
    assert_contains(run("bxc sim --listen %s", sim.target).err, "address already in use");
    sim_stop(&sim);
    close(fd);

    write_text("my card/notes.txt", "mine");
    sim = sim_start("--store 'my card' --listen %s --discovery-port off", sim.target);
    fd = dial(sim.target, SOCK_STREAM);
    assert_bytes(ask(fd, "sdk-format"), vendor_frame("doc-ack"));
    assert_false(exists(scratch("my card/P000")));
    assert_true(exists(scratch("my card/notes.txt")));
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.flash_writes"), "1");
    close(fd);
}

TEST(a_store_that_fails_is_a_flash_error_and_a_damaged_one_is_refused)
{
    struct sim sim = sim_start("--store broken");
    int fd = dial(sim.target, SOCK_STREAM);

    write_text("broken/P000/in the way", "");
    ask(fd, "doc-start-write");
    assert_int_equal(rig_deframed(ask(fd, "doc-example-9")).frame.data.data[2], BXC_ERR_FLASH);
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.files"), "[]");
    close(fd);

    write_bytes("wrong/P001", vendor_file("doc-example-9"));
    struct outcome outcome = run("bxc sim --listen :0 --store wrong");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "wrong/P001: it holds P000");
}

TEST(a_terminal_outlasts_its_clients_and_hears_one_rate)
{
    struct sim sim = sim_start("--pty --baud 57600");
    int fd = open_port(sim.target, 9600);

    put(fd, vendor_frame("sdk-ping"));
    assert_int_equal(take(fd, QUIET_MS).size, 0);
    for (int i = 0; i < 3; i++) {
        close(fd);
        fd = open_port(sim.target, 57600);
        assert_bytes(ask(fd, "sdk-ping"), vendor_frame("doc-ack"));
    }
    close(fd);
    sim_stop(&sim);
}

TEST(an_echo_comes_first_and_a_half_closed_client_gets_its_answer)
{
    struct sim sim = sim_start("--echo --latency 50ms --baud 9600");
    int fd = dial(sim.target, SOCK_STREAM);

    put(fd, vendor_frame("sdk-ping"));
    shutdown(fd, SHUT_WR);
    assert_bytes(take(fd, PATIENCE_MS), vendor_frame("sdk-ping"));
    assert_bytes(take(fd, PATIENCE_MS), vendor_frame("doc-ack"));
    assert_int_equal(take(fd, PATIENCE_MS).size, 0);
    close(fd);
    sim_stop(&sim);
}

TEST(a_cut_closes_the_connection_but_not_the_port)
{
    struct sim sim = sim_start("--fault cut=100%%");

    for (int i = 0; i < 3; i++) {
        int fd = dial(sim.target, SOCK_STREAM);

        assert_int_equal(ask(fd, "sdk-ping").size, 0);
        close(fd);
    }
    assert_string_equal(json_at(sim_stop(&sim), "totals.faults"), "3");
}

TEST(many_cards_have_a_fleet_file_and_a_folder_each)
{
    struct sim sim = sim_start("--count 100 --address 1 --address 9 --dead sign200 --store many");
    const char *row = strstr(read_text(sim.fleet), "\nsign199,");

    assert_contains(read_text(sim.fleet), formatted("name,target,address\nsign1,%s,1\nsign2,%s,9\n",
                                                    sim.target, sim.target));
    assert_non_null(row);

    int fd = dial(row + strlen("\nsign199,"), SOCK_STREAM);
    send_example(fd);
    await_text(sim.log, "sign199: stored P000, 71 bytes");
    assert_true(exists(scratch("many/sign199/P000")));
    assert_string_equal(json_at(sim_stop(&sim), "totals.lit"), "199");
    close(fd);
}

TEST(a_search_by_udp_gets_a_heartbeat)
{
    struct sim sim = sim_start("--discovery-port 0");
    const char *prefix = "answering searches on ";
    const char *line = strstr(await_text(sim.log, prefix), prefix);
    struct bxc_message reply;
    struct bxc_error error;
    uint8_t packet[256];

    assert_non_null(line);

    int fd = dial(line + strlen(prefix), SOCK_DGRAM);
    put(fd, vendor_frame("sdk-format")); /* not for this port */
    put(fd, rig_framed(bxc_frame_request(BXC_ADDRESS_ANY, hex("a4 07 01 00 00"))));
    assert_int_equal(poll(&(struct pollfd){fd, POLLIN, 0}, 1, PATIENCE_MS), 1);

    struct bxc_received received =
        rig_deframed((struct bxc_bytes){packet, read(fd, packet, sizeof packet)});
    assert_ok(bxc_message_decode(received.frame.data, true, &reply, &error), &error);
    assert_memory_equal(reply.heartbeat.ip.address, "\x7f\0\0\1", 4);
    assert_string_equal(formatted("127.0.0.1:%u", reply.heartbeat.ip.port), sim.target);
    close(fd);
    sim_stop(&sim);
}

TEST(the_screen_is_printed_and_kept_in_a_picture)
{
    struct process process = start("bxc sim --listen :0 --screen on --png screen.png --scale 1");
    const char *out = await_text(process.out_path, "no program, brightness 15\n");
    struct bxc_bytes dark = read_bytes(scratch("screen.png"));
    int fd = dial(out + strlen("listening on "), SOCK_STREAM);

    send_example(fd);
    assert_contains(await_text(process.out_path, "P000, brightness 15\n"), "█");
    assert_false(bxc_bytes_equal(read_bytes(scratch("screen.png")), dark));
    ask(fd, "sdk-power-off");

    struct outcome outcome = finish(&process, SIGINT);
    assert_exit(outcome, 0);
    assert_contains(outcome.out, "sign1: dark, holding P000\n");
    assert_lacks(outcome.out, "\033");
    assert_bytes(read_bytes(scratch("screen.png")), dark);
    close(fd);
}

TEST(text_from_the_line_cannot_reach_the_terminal_or_break_the_json)
{
    struct sim sim = sim_start(" ");
    int fd = dial(sim.target, SOCK_STREAM);

    put(fd, rig_framed(bxc_frame_request(1, hex("a1 05 01 00 00 01 1b 5b 32 4a 20 00 00 00"))));
    take(fd, PATIENCE_MS);
    put(fd, rig_framed(bxc_frame_request(1, hex("a3 04 01 00 00 00 00 1b ff 0a 22"))));
    take(fd, PATIENCE_MS);
    assert_lacks(await_text(sim.log, "unlocked"), "\033");
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.locked"), "null");
    close(fd);
}

TEST(bad_options_are_named)
{
    const char *const cases[][2] = {
        {"--pty --listen :0", "not both"},
        {"--listen /dev/ttyUSB0", "is not HOST:PORT"},
        {"--listen 65535 --count 2", "pass the last"},
        {"--listen :0 --count 50001", "--count"},
        {"--listen :0 --count 30000 --address 1 --address 2", "50000 in all"},
        {"$(seq -f --address=%g 257)", "256 cards on a line"},
        {"--address 3 --address 3", "3 is given twice"},
        {"--model 6K9", "--model"},
        {"--baud 9601", "--baud"},
        {"--fault late", "--fault"},
        {"--trait no-parms", "did you mean 'no-params'"},
        {"--dead sign2", "sign1 to sign1"},
        {"--png P000", "does not end in .png"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc sim %s", cases[i][0]);

        assert_exit(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
    assert_contains(run("ulimit -n 100; bxc sim --listen :0 --count 100").err, "too low for 100");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_serves_logs_and_sums_up),
        cmocka_unit_test(it_restarts_on_the_same_port_with_its_stored_files),
        cmocka_unit_test(a_store_that_fails_is_a_flash_error_and_a_damaged_one_is_refused),
        cmocka_unit_test(a_terminal_outlasts_its_clients_and_hears_one_rate),
        cmocka_unit_test(an_echo_comes_first_and_a_half_closed_client_gets_its_answer),
        cmocka_unit_test(a_cut_closes_the_connection_but_not_the_port),
        cmocka_unit_test(many_cards_have_a_fleet_file_and_a_folder_each),
        cmocka_unit_test(a_search_by_udp_gets_a_heartbeat),
        cmocka_unit_test(the_screen_is_printed_and_kept_in_a_picture),
        cmocka_unit_test(text_from_the_line_cannot_reach_the_terminal_or_break_the_json),
        cmocka_unit_test(bad_options_are_named),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
