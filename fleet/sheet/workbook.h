/* The first visible sheet of an .xlsx workbook, to a table. */
#ifndef BXC_FLEET_SHEET_WORKBOOK_H
#define BXC_FLEET_SHEET_WORKBOOK_H

#include "fleet/sheet/table.h"

/* Whether the bytes begin as a spreadsheet's own file does, of a kind that we read or not. */
bool bxc_is_workbook(struct bxc_bytes bytes);

/* Errors begin "path: " or "path:row: ". For another kind, they say how to save it. */
enum bxc_status bxc_workbook_read(struct bxc_table *table, struct bxc_bytes bytes,
                                  struct bxc_error *error);

#endif
