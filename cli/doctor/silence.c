#include "cli/doctor/silence.h"

#include "base/system.h"

void cli_doctor_explain_silence(struct bxc_report *report, const struct bxc_job *job,
                                bool heard_bytes)
{
    const struct bxc_traffic *traffic = &job->traffic;
    const struct bxc_target *target = &job->member->target;
    bool serial = target->kind == BXC_TARGET_SERIAL;
    bool dials_in = target->kind == BXC_TARGET_DIAL_IN;
    bool opened = traffic->requests > 0;
    bool mute = opened && traffic->received_bytes == 0 && !traffic->card.telnet;
    bool picked = job->member->address != BXC_ADDRESS_ANY;
    const struct {
        const char *kind;
        bool applies;
        const char *message;
    } causes[] = {
        {"no-port", !opened && serial && bxc_system_is_windows,
         _("the port did not open: see that the adapter is plugged in, that Device Manager lists "
           "it under that number, and that no other program is using it")},
        {"no-port", !opened && serial && !bxc_system_is_windows,
         _("the port did not open: see that the adapter is plugged in, that you are in the port's "
           "group ('sudo adduser $USER dialout'), and that no other program is using it")},
        {"no-connection", !opened && !serial && !dials_in,
         _("no connection was made: check the address, and the port, which is 5005 on a new card; "
           "'bxc ctl discover' finds the cards on this network")},
        {"no-call", !opened && dials_in,
         _("the card has not dialled in: check the server's address and port in its settings, and "
           "look for its id among the server's strangers")},
        {"telnet", traffic->card.telnet, BXC_TELNET_ADVICE},
        {"noise", mute && heard_bytes,
         _("bytes came back that were no answer: the rate may be wrong, the adapter may only be "
           "echoing, or several cards may be answering at once, so that each needs its --address")},
        {"address", mute && picked,
         _("the card may have another address: with only that card on the line, leave out "
           "--address")},
        {"rate", mute && serial && target->baud != 0,
         _("the card may be set to another rate: leave out @BAUD, and each is tried")},
        {"wiring", mute && serial,
         _("see that the card has power, and try A and B, or TX and RX, the other way round")},
        {"no-answer", mute && !serial,
         _("something took the connection and did not answer: close the vendor's editor, which may "
           "be holding the card; behind a serial server, check its rate and its wiring; on a "
           "mobile "
           "link, add '--timeout 30s'")},
        {"unsteady", opened && traffic->received_bytes > 0,
         _("the card answered at first: on a poor line, raise --retries or --timeout; if it is "
           "busy, "
           "an upload may have been cut short, so run that again")},
    };
    struct bxc_report *list = bxc_report_list(report, "problems");

    for (size_t i = 0; i < BXC_COUNT(causes); i++) {
        struct bxc_report *item = causes[i].applies ? bxc_report_group(list, nullptr) : nullptr;

        bxc_report_text(item, "kind", bxc_bytes_of(causes[i].kind));
        bxc_report_text(item, "message", bxc_bytes_of(causes[i].message));
    }
}
