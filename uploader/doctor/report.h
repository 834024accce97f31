/* What a doctor has found so far, in words. docs/doctor.md lists the keys. */
#ifndef BXC_UPLOADER_DOCTOR_REPORT_H
#define BXC_UPLOADER_DOCTOR_REPORT_H

#include "base/report.h"
#include "uploader/doctor/doctor.h"

/* Adds the groups "card", "abilities", "line", "trials" and "seen", as far as they are known. */
void bxc_doctor_report(struct bxc_report *report, const struct bxc_doctor *doctor,
                       const struct bxc_traffic *traffic);

/* Adds what follows from them: the lists "problems" and "advice", of "kind" and "message";
 * "traits", by the simulator's names, with "trait_notes" and "untested"; and "sign_block". It
 * extends the list "options", which the caller has begun with the way to reach the card. */
void bxc_doctor_conclude(struct bxc_report *report, const struct bxc_doctor *doctor,
                         const struct bxc_traffic *traffic);

/* How the card's file information compares with the scratch files. */
struct bxc_info_style {
    enum { BXC_INFO_UNSEEN, BXC_INFO_PLAIN, BXC_INFO_SWAPPED, BXC_INFO_ZERO, BXC_INFO_ODD } crc;
    bool exact_sizes, rounded_sizes, programs_only, late;
};

struct bxc_info_style bxc_doctor_info_style(const struct bxc_doctor *doctor);

#endif
