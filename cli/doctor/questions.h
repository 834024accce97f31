/* Asking the person at the terminal what a test card looks like on the sign. */
#ifndef BXC_CLI_DOCTOR_QUESTIONS_H
#define BXC_CLI_DOCTOR_QUESTIONS_H

#include "cli/command.h"
#include "uploader/doctor/doctor.h"

enum cli_answer {
    CLI_ANSWERED, /* or skipped */
    CLI_SHOW_AGAIN,
    CLI_ENOUGH, /* also at the end of input */
    CLI_INTERRUPTED,
};

/* Draws the doctor's present test card beside its question, on standard error, and leaves the
 * answer in the doctor. The caller holds the stop signals: see cli_hold_stop_signals(). */
enum cli_answer cli_doctor_ask(struct cli *cli, struct bxc_doctor *doctor);

#endif
