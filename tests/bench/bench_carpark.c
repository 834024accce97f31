/* The first upload of the car park sample to a blank card at 9600 baud, against the same sign with
 * card fonts.
 *
 * Both are whole uploads to a simulated card, with every request and answer. They run on a virtual
 * clock, on which a byte takes ten bits' time and an answer 20 ms more, since the second would
 * otherwise take five minutes. */
#include "tests/bench/bench.h"
#include "tests/compiler/sources.h"
#include "tests/uploader/rig.h"
#include "uploader/upload.h"

static const char with_fonts[] =
    "sign { model BX-6K3; size 128x32 }\n"
    "font E000 { size 8x16; from \"DejaVu Sans Mono\"; bold }\n"
    "font O000 { size 16x16; from \"WenQuanYi Zen Hei\" }\n"
    "program { area { size 128x16; text \"${title}\" }; area { at 0,16; size 80x16; text "
    "\"剩余车位：\" } }\n"
    "live { at 80,16; text \"${free}\"; when free <= 0 { text \"已满\" } }\n";

static double upload_seconds(const char *source)
{
    static struct rig rig;
    struct attempt result = attempt_with(
        source,
        (struct bxc_compile_options){.variables = variables_of("title", "东门停车场", nullptr)},
        nullptr);
    struct bxc_upload upload;

    assert_ok(result.status, &result.error);
    rig_init(&rig, (struct bxc_card_settings){.panel = result.compiled.panel}, 1, nullptr, 0);
    rig.baud = 9600;
    bxc_upload_init(&upload, result.compiled.files, &result.compiled.panel,
                    (struct bxc_upload_options){});

    uint64_t start_ms = rig.now_ms;
    rig_run(&rig, &upload.task);
    assert_ok(upload.task.error.status, &upload.task.error);

    double seconds = (double)(rig.now_ms - start_ms) / 1000;
    bxc_upload_clear(&upload);
    rig_clear(&rig);
    return seconds;
}

int main(void)
{
    double pictures = upload_seconds(read_text("samples/carpark.led"));
    double fonts = upload_seconds(with_fonts);

    bench_title("The car park's first upload at 9600 baud");
    bench_figure("with typefaces", pictures, "s");
    bench_figure("with card fonts", fonts, "s");
    bench_at_least("fonts against typefaces", fonts / pictures, 50, "x");
    return bench_verdict();
}
