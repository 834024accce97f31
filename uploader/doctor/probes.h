/* A phase of the doctor is a table of probes, which doctor.c runs in order. */
#ifndef BXC_UPLOADER_DOCTOR_PROBES_H
#define BXC_UPLOADER_DOCTOR_PROBES_H

#include "uploader/doctor/doctor.h"

struct bxc_probe {
    const char *activity; /* for a progress line; null ends a table */

    /* Starts the step of this round, a smaller task; or gives null to skip the round. */
    struct bxc_task *(*begin)(struct bxc_doctor *doctor);

    /* Takes in how the step ended. Only silence fails the phase: a refusal is a finding. */
    void (*finish)(struct bxc_doctor *doctor);

    /* Sees each reply that the step has taken, with `doctor->request`. Either may be null. */
    void (*watch)(struct bxc_doctor *doctor, const struct bxc_message *reply);

    unsigned rounds; /* 0 is 1 */
    enum bxc_scratch_id file;
    bool outlasts_cancel; /* its answer says whether there is something to tidy */
    bool expects_busy;    /* so the step is dropped if the card stays so */
};

extern const struct bxc_probe bxc_call_probes[], bxc_look_probes[], bxc_try_probes[],
    bxc_show_probes[], bxc_tidy_probes[];

/* Steps of one request. The card must answer the first, and may lack the second; `support` is then
 * its place in the profile, or null. */
struct bxc_task *bxc_probe_ask(struct bxc_doctor *doctor, struct bxc_message request);
struct bxc_task *bxc_probe_try(struct bxc_doctor *doctor, struct bxc_message request,
                               uint8_t *support);

/* A step that asks about those topics afresh. */
struct bxc_task *bxc_probe_inquire(struct bxc_doctor *doctor, unsigned topics);

/* How long the step's last request took to be answered. For `finish`. */
uint32_t bxc_probe_took_ms(const struct bxc_doctor *doctor);

/* The probe that ends "begin files", if that is needed. */
struct bxc_task *bxc_probe_light(struct bxc_doctor *doctor);
void bxc_probe_lit(struct bxc_doctor *doctor);

/* Whether the card's status has a live area or the special area. */
bool bxc_shows_areas(const struct bxc_card_profile *card);

#endif
