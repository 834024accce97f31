/* libuv cannot watch a COM port. So it gets one end of a pipe, and two threads carry bytes between
 * the other end and the port, one each way. */
#include "link/serial.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "base/windows/native.h"

enum {
    CHUNK_BYTES = 1024,
    PIPE_BYTES = 4096,
    QUEUE_BYTES = 8192,
    NAME_BYTES = 96,
    READ_MS = 1000,
    DRAIN_MS = 5000
};

/* One direction. */
struct ferry {
    HANDLE from, to;
    const struct bxc_serial_bridge *bridge;
    HANDLE done;  /* for its reads and writes */
    HANDLE ended; /* set as its thread ends */
    pthread_t thread;
    bool started;
};

struct bxc_serial_bridge {
    HANDLE port, pipe, stop;
    HANDLE mark; /* memory that is named after the port, for a server's address */
    struct ferry inward, outward;
};

/* ---- Names */

const char bxc_serial_example[] = "COM3";

static const char device_prefix[] = "\\\\.\\";

/* The size of the COM3 or COM12 that the text begins with, or 0. */
static size_t com_name_size(const char *text)
{
    size_t digits = _strnicmp(text, "COM", 3) == 0 ? strspn(text + 3, "0123456789") : 0;

    return digits > 0 ? 3 + digits : 0;
}

bool bxc_serial_is_named(const char *target)
{
    const char *rest = target + com_name_size(target);

    if (rest == target)
        return strncmp(target, device_prefix, strlen(device_prefix)) == 0;
    rest += *rest == ':';
    return *rest == '\0' || *rest == '@';
}

/* com3, COM3: and \\.\COM3 are one port. */
void bxc_put_serial_device(struct bxc_buffer *out, const char *name)
{
    name += name[0] == '\\' ? strlen(device_prefix) : 0;
    for (; *name != '\0' && *name != ':'; name++)
        bxc_put_u8(out, (uint8_t)toupper((unsigned char)*name));
}

/* ---- Carrying bytes */

/* Waits for a read or a write to end, given whether it ended at once. False if it fails, or the
 * bridge is stopped. */
static bool await(const struct ferry *ferry, HANDLE file, OVERLAPPED *request, BOOL ended,
                  DWORD *count)
{
    const HANDLE events[] = {ferry->bridge->stop, ferry->done};

    if (!ended && GetLastError() != ERROR_IO_PENDING)
        return false;

    bool stopped = WaitForMultipleObjects(2, events, FALSE, INFINITE) == WAIT_OBJECT_0;
    if (stopped)
        CancelIoEx(file, request);

    /* Windows calls a read that has run out of time a success, and wine a failure. */
    bool done =
        GetOverlappedResult(file, request, count, TRUE) || request->Internal == STATUS_TIMEOUT;
    return done && !stopped;
}

/* A read of a port waits for as many bytes as it asks for. So it asks for those that have come, or
 * else for one. */
static DWORD bytes_to_read(const struct ferry *ferry)
{
    COMSTAT queues = {};
    DWORD faults;

    if (ferry->from != ferry->bridge->port)
        return CHUNK_BYTES;
    ClearCommError(ferry->from, &faults, &queues);
    return BXC_MAX(BXC_MIN(queues.cbInQue, CHUNK_BYTES), 1);
}

/* Gives the file that failed, or null. */
static HANDLE carry_chunk(const struct ferry *ferry)
{
    OVERLAPPED request = {.hEvent = ferry->done};
    char chunk[CHUNK_BYTES];
    DWORD size;

    if (!await(ferry, ferry->from, &request,
               ReadFile(ferry->from, chunk, bytes_to_read(ferry), nullptr, &request), &size))
        return ferry->from;
    for (DWORD sent = 0, count; sent < size; sent += count) {
        request = (OVERLAPPED){.hEvent = ferry->done};
        if (!await(ferry, ferry->to, &request,
                   WriteFile(ferry->to, chunk + sent, size - sent, nullptr, &request), &count))
            return ferry->to;
    }
    return nullptr;
}

static void *carry(void *context)
{
    const struct ferry *ferry = context;
    HANDLE failed = nullptr;

    while (failed == nullptr)
        failed = carry_chunk(ferry);

    /* So the loop hears of an adapter that has been pulled out. */
    if (failed == ferry->bridge->port)
        DisconnectNamedPipe(ferry->bridge->pipe);
    SetEvent(ferry->ended);
    return nullptr;
}

static HANDLE new_event(void)
{
    return CreateEventW(nullptr, TRUE, FALSE, nullptr);
}

static bool start_ferry(struct ferry *ferry, const struct bxc_serial_bridge *bridge, HANDLE from,
                        HANDLE to)
{
    *ferry = (struct ferry){from, to, bridge, .done = new_event(), .ended = new_event()};
    ferry->started = ferry->done != nullptr && ferry->ended != nullptr &&
                     bxc_thread_start(&ferry->thread, 0, carry, ferry) == 0;
    return ferry->started;
}

/* Gives the loop's end, as a descriptor, or -1. A pipe with one instance can have only the one
 * client, so nothing else can come between. */
static int open_pipe(struct bxc_serial_bridge *bridge)
{
    char name[NAME_BYTES];

    snprintf(name, sizeof name, "%spipe\\bxc-%lu-%p-%llu", device_prefix, GetCurrentProcessId(),
             (void *)bridge, GetTickCount64());
    bridge->pipe = CreateNamedPipeA(
        name, PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
        PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_BYTES, PIPE_BYTES, 0, nullptr);
    if (bridge->pipe == INVALID_HANDLE_VALUE)
        return -1;

    HANDLE end = CreateFileA(name, GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                             FILE_FLAG_OVERLAPPED, nullptr);
    if (end == INVALID_HANDLE_VALUE)
        return -1;

    /* libuv never closes 0, 1 or 2, which are free in a program that has no console. They are
     * filled with NUL first. */
    int fd;
    while ((fd = _open("NUL", _O_RDWR)) >= 0 && fd <= 2)
        continue;
    if (fd >= 0)
        _close(fd);
    fd = _open_osfhandle((intptr_t)end, _O_BINARY);
    if (fd < 0)
        CloseHandle(end);
    return fd;
}

/* ---- The port */

enum bxc_status bxc_serial_set_baud(const struct bxc_serial *serial, uint32_t baud,
                                    struct bxc_error *error)
{
    COMMTIMEOUTS timeouts = {.ReadTotalTimeoutConstant = READ_MS};
    HANDLE port = serial->bridge->port;
    DCB before = {.DCBlength = sizeof before};

    BXC_TRY(bxc_serial_check_baud(baud, error));
    if (!GetCommState(port, &before))
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "not a serial port");

    /* No flow control. Some RS-485 converters draw their power from DTR and RTS. */
    DCB settings = {
        .DCBlength = sizeof settings,
        .BaudRate = baud,
        .fBinary = TRUE,
        .fDtrControl = DTR_CONTROL_ENABLE,
        .fRtsControl = RTS_CONTROL_ENABLE,
        .ByteSize = 8,
        .Parity = NOPARITY,
        .StopBits = ONESTOPBIT,
        .XonLim = before.XonLim,
        .XoffLim = before.XoffLim,
        .XonChar = 0x11,
        .XoffChar = 0x13,
    };
    if (!SetCommState(port, &settings) || !SetCommTimeouts(port, &timeouts))
        return BXC_FAIL_ERRNO(error, BXC_DEVICE_FAILED, bxc_last_errno(), "cannot set %u baud",
                              baud);
    PurgeComm(port, PURGE_RXCLEAR);
    return BXC_OK;
}

void bxc_serial_mark_served(const struct bxc_serial *serial, const struct bxc_target *server)
{
    const struct bxc_serial_bridge *bridge = serial->bridge;
    struct bxc_target *word = MapViewOfFile(bridge->mark, FILE_MAP_WRITE, 0, 0, sizeof *word);
    if (word == nullptr)
        return;
    *word = *server;
    UnmapViewOfFile(word);
}

static enum bxc_status fail_in_use(const struct bxc_serial_bridge *bridge, struct bxc_error *error)
{
    struct bxc_target *word = MapViewOfFile(bridge->mark, FILE_MAP_READ, 0, 0, sizeof *word);
    struct bxc_target server = {};

    if (word != nullptr) {
        server = *word;
        server.place[sizeof server.place - 1] = '\0';
        UnmapViewOfFile(word);
    }
    return bxc_serial_fail_in_use(bxc_serial_server_host(&server), server.port, error);
}

/* Only with the prefix does Windows know COM10 and up. It lets one program have a port at a time,
 * but wine does not, so a mark that is there already is a refusal too. */
static enum bxc_status open_port(const char *name, struct bxc_serial_bridge *bridge,
                                 struct bxc_error *error)
{
    struct bxc_buffer device = {};
    char path[NAME_BYTES];
    char mark_name[NAME_BYTES];

    bxc_put_serial_device(&device, name);
    snprintf(path, sizeof path, "%s%s", device_prefix, bxc_buffer_text(&device));
    snprintf(mark_name, sizeof mark_name, "bxc-holds-%s", bxc_buffer_text(&device));
    bxc_buffer_clear(&device);
    bridge->mark = CreateFileMappingA(INVALID_HANDLE_VALUE, nullptr, PAGE_READWRITE, 0,
                                      sizeof(struct bxc_target), mark_name);
    if (bridge->mark != nullptr && GetLastError() == ERROR_ALREADY_EXISTS)
        return fail_in_use(bridge, error);
    bridge->port = CreateFileA(path, GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                               FILE_FLAG_OVERLAPPED, nullptr);
    if (bridge->port != INVALID_HANDLE_VALUE) {
        SetupComm(bridge->port, QUEUE_BYTES, QUEUE_BYTES);
        return BXC_OK;
    }

    int failure = bxc_last_errno();
    if (failure == EACCES || failure == EBUSY)
        return fail_in_use(bridge, error);
    if (failure == ENOENT)
        return BXC_FAIL(error, BXC_DEVICE_FAILED,
                        "there is no such port; Device Manager lists them under Ports");
    return BXC_FAIL_ERRNO(error, BXC_DEVICE_FAILED, failure, "cannot open the port");
}

static enum bxc_status start_bridge(struct bxc_serial *serial, struct bxc_error *error)
{
    struct bxc_serial_bridge *bridge = serial->bridge;

    bridge->stop = new_event();
    serial->fd = open_pipe(bridge);
    if (bridge->stop != nullptr && serial->fd >= 0 &&
        start_ferry(&bridge->inward, bridge, bridge->port, bridge->pipe) &&
        start_ferry(&bridge->outward, bridge, bridge->pipe, bridge->port))
        return BXC_OK;

    int failure = bxc_last_errno();
    if (serial->fd >= 0)
        _close(serial->fd);
    return BXC_FAIL_ERRNO(error, BXC_DEVICE_FAILED, failure, "cannot open the port");
}

enum bxc_status bxc_serial_open(const char *name, uint32_t baud, struct bxc_serial *serial,
                                struct bxc_error *error)
{
    *serial = (struct bxc_serial){-1, calloc(1, sizeof *serial->bridge)};
    if (serial->bridge == nullptr)
        return BXC_NO_MEMORY(error);

    enum bxc_status status = open_port(name, serial->bridge, error);
    if (status == BXC_OK)
        status = bxc_serial_set_baud(serial, baud, error);
    if (status == BXC_OK)
        status = start_bridge(serial, error);
    if (status != BXC_OK)
        bxc_serial_release(serial);
    return status;
}

void bxc_serial_release(struct bxc_serial *serial)
{
    struct bxc_serial_bridge *bridge = serial->bridge;

    if (bridge == nullptr)
        return;

    /* What was written last, such as a broadcast that has no answer, must still go out. */
    if (bridge->outward.started &&
        WaitForSingleObject(bridge->outward.ended, DRAIN_MS) == WAIT_OBJECT_0)
        FlushFileBuffers(bridge->port);
    if (bridge->stop != nullptr)
        SetEvent(bridge->stop);
    if (bridge->inward.started)
        pthread_join(bridge->inward.thread, nullptr);
    if (bridge->outward.started)
        pthread_join(bridge->outward.thread, nullptr);

    const HANDLE handles[] = {
        bridge->port,        bridge->pipe,         bridge->stop,         bridge->mark,
        bridge->inward.done, bridge->inward.ended, bridge->outward.done, bridge->outward.ended,
    };
    for (size_t i = 0; i < BXC_COUNT(handles); i++) {
        if (handles[i] != nullptr && handles[i] != INVALID_HANDLE_VALUE)
            CloseHandle(handles[i]);
    }
    free(bridge);
    serial->bridge = nullptr;
}
