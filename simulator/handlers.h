/* Between card.c, which takes frames apart, and the files that carry out the commands. */
#ifndef BXC_SIMULATOR_HANDLERS_H
#define BXC_SIMULATOR_HANDLERS_H

#include "simulator/card.h"

struct bxc_exchange {
    struct bxc_card *card;
    uint64_t now_ms;
    struct bxc_message request; /* within the protocol document's ranges */
    struct bxc_message reply;   /* a handler fills in the fields, if its command's reply has any */
    struct bxc_buffer list;     /* room for a list in the reply */
    struct bxc_error why;       /* a refusal's reason, for the log */
    bool unanswered;
};

typedef enum bxc_card_error bxc_handler(struct bxc_exchange *exchange);

/* `return BXC_REFUSE(exchange, BXC_ERR_FULL, "why", ...)` */
#define BXC_REFUSE(exchange, error, ...) \
    (bxc_error_set(&(exchange)->why, BXC_BAD_INPUT, __VA_ARGS__), (error))
#define BXC_REFUSE_NO_MEMORY(exchange) BXC_REFUSE((exchange), BXC_ERR_FULL, "out of memory")

/* By command. One that is in none of them is a command that the card lacks. */
extern bxc_handler *const bxc_file_handlers[BXC_CMD_COUNT];
extern bxc_handler *const bxc_area_handlers[BXC_CMD_COUNT];
extern bxc_handler *const bxc_display_handlers[BXC_CMD_COUNT];
extern bxc_handler *const bxc_system_handlers[BXC_CMD_COUNT];

#define BXC_HAS(card, name) (((card)->settings.traits & BXC_TRAIT(name)) != 0)

/* What its traits make of a request: whether the card hears it, lacks the command, keeps silent
 * about one that it lacks, or is too busy; how long it takes; and its answer as it is sent. */
bool bxc_traits_hear(struct bxc_card *card, const struct bxc_received *received, uint64_t now_ms);
bool bxc_traits_lack(const struct bxc_card *card, enum bxc_command command);
bool bxc_traits_ignore(const struct bxc_card *card, enum bxc_command lacked);
bool bxc_traits_busy(const struct bxc_card *card, enum bxc_command command);
uint32_t bxc_traits_delay_ms(const struct bxc_card *card, enum bxc_command command);
void bxc_traits_put_answer(const struct bxc_card *card, struct bxc_message *reply,
                           const struct bxc_frame *request, struct bxc_buffer *out);

/* Logs "<label>: <card text as UTF-8>". */
void bxc_card_log_text(const struct bxc_card *card, const char *label, struct bxc_bytes text);

/* Logs what would be heard, or that the model has no voice. */
void bxc_card_speak(const struct bxc_card *card, struct bxc_bytes text);

/* Logs a warning if the rectangle, which is that of `what`, is not all on the screen. */
void bxc_card_check_place(const struct bxc_card *card, const char *what, unsigned x_px,
                          unsigned y_px, struct bxc_size size);

/* P000 to P999: the logo is not one of them. */
uint8_t bxc_card_program_count(const struct bxc_card *card);

void bxc_card_end_transfer(struct bxc_card *card);

/* The live areas and the special one. */
void bxc_card_expire_areas(struct bxc_card *card, uint64_t now_ms);
void bxc_card_remove_areas(struct bxc_card *card);

/* Brings power.on up to date. */
void bxc_card_update_power(struct bxc_card *card, uint64_t now_ms);

#endif
