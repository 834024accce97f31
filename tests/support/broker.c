#include "tests/support/broker.h"

#include <arpa/inet.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define NEW_KEY "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"

static bool is_free(int port)
{
    struct sockaddr_in address = {AF_INET, htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    bool free = bind(fd, (struct sockaddr *)&address, sizeof address) == 0;

    close(fd);
    return free;
}

int lasting_ports(int first, int count)
{
    for (int port = first; port < first + count; port++) {
        if (!is_free(port))
            first = port + 1;
    }
    return first;
}

static void add_tls(struct broker *broker, const char *folder, struct bxc_buffer *settings)
{
    run_ok("cd '%s' && openssl req -x509 " NEW_KEY " -subj /CN=authority -keyout ca.key -out ca.pem"
           " && openssl req -x509 " NEW_KEY " -subj /CN=broker -CA ca.pem -CAkey ca.key"
           " -addext subjectAltName=DNS:localhost -keyout broker.key -out broker.pem",
           folder);
    bxc_put_format(settings, "certfile %s/broker.pem\nkeyfile %s/broker.key\n", folder, folder);
    broker->ca = formatted("%s/ca.pem", folder);
    broker->options = formatted("%s --cafile '%s'", broker->options, broker->ca);
}

static void add_login(struct broker *broker, const char *folder, struct bxc_buffer *settings)
{
    run_ok("mosquitto_passwd -c -b '%s/passwords' " BROKER_USER " " BROKER_PASSWORD, folder);
    bxc_put_format(settings, "password_file %s/passwords\n", folder);
    broker->options = formatted("%s -u " BROKER_USER " -P " BROKER_PASSWORD, broker->options);
}

struct broker broker_start(unsigned features)
{
    static int serial;
    const char *name = formatted(".brokers/%d", serial++);
    const char *file = formatted("%s/mosquitto.conf", name);
    const char *host = features & BROKER_TLS ? "localhost" : "127.0.0.1";
    struct broker broker = {.port = lasting_ports(29000 + getpid() % 200 * 16 + serial, 1),
                            .settings = write_text(file, "")};
    struct bxc_buffer settings = {};

    broker.url = formatted("%s://%s%s:%d", features & BROKER_TLS ? "mqtts" : "mqtt",
                           features & BROKER_LOGIN ? BROKER_USER "@" : "", host, broker.port);
    broker.options = formatted("-h %s -p %d", host, broker.port);

    /* Started by root, it would otherwise become a user who cannot read the scratch folder. */
    bxc_put_format(&settings,
                   "user root\nlog_type error\nlog_type warning\nlog_type notice\n"
                   "log_type information\nlog_type subscribe\nset_tcp_nodelay true\n"
                   "allow_anonymous %s\nlistener %d 127.0.0.1\n",
                   features & BROKER_LOGIN ? "false" : "true", broker.port);
    if (features & BROKER_TLS)
        add_tls(&broker, scratch(name), &settings);
    if (features & BROKER_LOGIN)
        add_login(&broker, scratch(name), &settings);
    if (features & BROKER_PERSISTENT)
        bxc_put_format(&settings, "persistence true\npersistence_location %s/\n", scratch(name));
    write_bytes(file, keep(&settings));
    broker_resume(&broker);
    return broker;
}

void broker_resume(struct broker *broker)
{
    broker->process = start("env PATH=\"$PATH:/usr/sbin\" mosquitto -c '%s'", broker->settings);
    broker->log = broker->process.err_path;
    await_text(broker->log, " running");
}

void broker_stop(struct broker *broker)
{
    assert_exit(finish(&broker->process, SIGTERM), 0);
}

void broker_publish(const struct broker *broker, const char *topic, const char *payload,
                    bool retained)
{
    const char *content =
        payload[0] != '\0' ? formatted("-f '%s'", write_text(".brokers/payload", payload)) : "-n";

    run_ok("mosquitto_pub %s -q 1 -t '%s' %s %s", broker->options, topic, content,
           retained ? "-r" : "");
}

struct process broker_watch(const struct broker *broker, const char *filter)
{
    static int serial;
    const char *id = formatted("watcher%d", serial++);
    struct process watcher =
        start("mosquitto_sub %s -v -i %s -t '%s'", broker->options, id, filter);

    await_text(broker->log, formatted("%s 0 %s", id, filter));
    return watcher;
}
