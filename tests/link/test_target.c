#include "link/target.h"
#include "tests/support/sim.h"

static const char *parsed(const char *text)
{
    struct bxc_target target;
    struct bxc_error error;

    if (bxc_target_parse(text, 5005, &target, &error) != BXC_OK)
        return formatted("%s", error.message);
    return formatted("%s at %u", target.place, target.baud);
}

TEST(an_at_sign_may_be_part_of_a_device_name)
{
    const char *numbered = write_text("serial@1000", "");
    const char *plain = write_text("tty", "");

    assert_string_equal(parsed(numbered), formatted("%s at 0", numbered));
    assert_string_equal(parsed(formatted("%s@9600", numbered)), formatted("%s at 9600", numbered));
    assert_string_equal(parsed("/unplugged/uart@7e20"), "/unplugged/uart@7e20 at 0");
    assert_string_equal(parsed("/unplugged/a@b/tty@9600"), "/unplugged/a@b/tty at 9600");
    assert_contains(parsed("/unplugged/tty@9601"), "the baud rate");
    assert_contains(parsed(formatted("%s@96OO", plain)), "the baud rate");
}

TEST(an_id_keeps_its_letter_case_and_fits_a_card)
{
    assert_string_equal(parsed("dial-in:BX-Net000001"), "BX-Net000001 at 0");
    assert_string_equal(parsed("Dial-In:13800138000@9600"), "13800138000 at 9600");
    assert_contains(parsed("dial-in:"), "an id has 1 to 12");
    assert_contains(parsed("dial-in:BX-NET0000001"), "an id has 1 to 12");
    assert_contains(parsed("dial-in:东门"), "an id has 1 to 12");
}

TEST(such_a_device_is_opened)
{
    struct sim sim = sim_start("--pty");

    run_ok("ln -s %s usb@1-port0 && bxc ctl ping --to ./usb@1-port0", sim.target);
    sim_stop(&sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_at_sign_may_be_part_of_a_device_name),
        cmocka_unit_test(an_id_keeps_its_letter_case_and_fits_a_card),
        cmocka_unit_test(such_a_device_is_opened),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
