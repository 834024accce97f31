// Where the wall's rows are, worked out and not measured, since most of them do not exist. The
// signs in trouble come first, and their rows are taller by the room for a notice.

/**
 * @typedef {object} Layout
 * @property {number} columns
 * @property {number} rowPx of an ordinary row, with the gap below it
 * @property {number} tallRowPx
 * @property {number} count of signs
 * @property {number} troubleCount
 */

/** @param {Layout} layout */
export const tallRows = ({ troubleCount, columns }) => Math.ceil(troubleCount / columns);

/**
 * @param {Layout} layout
 * @param {number} row
 */
export function topOf(layout, row) {
  const tall = Math.min(row, tallRows(layout));

  return tall * layout.tallRowPx + (row - tall) * layout.rowPx;
}

/** @param {Layout} layout */
export const heightOf = (layout) => topOf(layout, Math.ceil(layout.count / layout.columns));

/**
 * @param {Layout} layout
 * @param {number} y from the top of the wall
 */
export function rowAt(layout, y) {
  const tallPx = topOf(layout, tallRows(layout));

  if (y < tallPx) return Math.max(0, Math.floor(y / layout.tallRowPx));
  return tallRows(layout) + Math.floor((y - tallPx) / layout.rowPx);
}

/**
 * The signs in the rows from one height to another, and two rows each way, so that scrolling and
 * the Tab key find their next signs ready.
 * @param {Layout} layout
 * @param {number} top
 * @param {number} bottom
 */
export function stretchBetween(layout, top, bottom) {
  const SPARE_ROWS = 2;
  const MAX_COUNT = 200; // The server's.
  const firstRow = Math.max(0, rowAt(layout, top) - SPARE_ROWS);
  const rows = rowAt(layout, bottom) + SPARE_ROWS + 1 - firstRow;

  return { first: firstRow * layout.columns, count: Math.min(rows * layout.columns, MAX_COUNT) };
}
