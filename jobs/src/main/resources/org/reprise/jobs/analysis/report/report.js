// The event table. It holds columns, not rows, and shows one page, so a million events stay quick.
"use strict";

const PAGE_ROWS = 25;

/**
 * @typedef {{id: string[], time: number[], master: string[], magnitude: (number | null)[],
 *   stations: number[], cc_sum: number[], kind: string[],
 *   false_per_year: (number | null)[]}} Columns
 * @typedef {Exclude<keyof Columns, "id">} Key
 */

/** @type {Columns} */
const events = {
  id: [],
  time: [],
  master: [],
  magnitude: [],
  stations: [],
  cc_sum: [],
  kind: [],
  false_per_year: [],
};
/** The events that have waveform pages. @type {Set<string>} */
const drawn = new Set();
/** @type {{key: Key, sign: number}} */
let sorting = { key: "time", sign: 1 };
/** Row numbers: all in order, and those of them that pass the filters. */
let order = new Uint32Array(0);
let passing = order;
let page = 0;

const filters = /** @type {HTMLFormElement} */ (document.getElementById("filters"));
const table = /** @type {HTMLTableElement} */ (document.getElementById("table"));
const previous = /** @type {HTMLButtonElement} */ (document.getElementById("previous"));
const next = /** @type {HTMLButtonElement} */ (document.getElementById("next"));
const count = /** @type {HTMLOutputElement} */ (document.getElementById("count"));

/** Called by the data scripts. @param {string[]} ids */
function addPages(ids) {
  ids.forEach((id) => drawn.add(id));
}

/** Called by the data scripts. @param {Columns} chunk */
function addEvents(chunk) {
  for (const key of /** @type {(keyof Columns)[]} */ (Object.keys(events))) {
    const column = /** @type {unknown[]} */ (events[key]);
    for (const value of chunk[key]) column.push(value);
  }
}

/** A number to sort each row by. Rows without a value come last either way. */
function sortKeys() {
  const { key, sign } = sorting;
  if (key === "master" || key === "kind") {
    const names = [...new Set(events[key])].sort(
      new Intl.Collator("en", { numeric: true }).compare,
    );
    const ranks = new Map(names.map((name, rank) => [name, rank]));
    return Float64Array.from(events[key].map((name) => sign * (ranks.get(name) ?? 0)));
  }
  return Float64Array.from(
    events[key].map((value) => (value === null ? Number.MAX_VALUE : sign * value)),
  );
}

function sort() {
  const keys = sortKeys();
  order = new Uint32Array(keys.length)
    .map((_, row) => row)
    .sort((a, b) => keys[a] - keys[b] || a - b);
  for (const button of table.querySelectorAll("button")) {
    const direction = sorting.sign > 0 ? "ascending" : "descending";
    button.parentElement?.setAttribute(
      "aria-sort",
      button.value === sorting.key ? direction : "none",
    );
  }
  filter();
}

function filter() {
  const form = new FormData(filters);
  const text = String(form.get("text")).trim().toUpperCase();
  // An event's id starts with its time, less the punctuation.
  const inId = new RegExp(
    text
      .replace(" ", "T")
      .replace(/[^0-9A-Z]/g, "")
      .split("")
      .join("-?"),
    "i",
  );
  const couldBeId = /^[0-9A-FT:\- ]+$/.test(text);
  const masters = new Set(
    [...new Set(events.master)].filter((id) => id.toUpperCase().includes(text)),
  );
  const limits = /** @type {const} */ (["magnitude", "stations", "cc_sum"])
    .filter((key) => form.get(key) !== "")
    .map((key) => ({ column: events[key], least: Number(form.get(key)) }));
  const mostFalse = form.get("false_per_year");
  const kind = form.get("kind");
  const onlyDrawn = form.has("drawn");
  const passes = new Uint8Array(order.length).map((_, row) =>
    Number(
      limits.every(({ column, least }) => (column[row] ?? -Infinity) >= least) &&
        (mostFalse === "" || (events.false_per_year[row] ?? Infinity) <= Number(mostFalse)) &&
        (kind === "" || events.kind[row] === kind) &&
        (!onlyDrawn || drawn.has(events.id[row])) &&
        (masters.has(events.master[row]) || (couldBeId && inId.test(events.id[row]))),
    ),
  );
  passing = order.filter((row) => passes[row]);
  show(0);
}

/** @param {number} wanted the page, from 0 */
function show(wanted) {
  page = wanted;
  const rows = passing.subarray(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  table.tBodies[0].replaceChildren(...Array.from(rows, rowOf));
  previous.disabled = page === 0;
  next.disabled = (page + 1) * PAGE_ROWS >= passing.length;
  const [first, last, some, all] = [
    page * PAGE_ROWS + 1,
    page * PAGE_ROWS + rows.length,
    passing.length,
    order.length,
  ].map((n) => n.toLocaleString("en"));
  count.value = `${rows.length > 0 ? `Showing ${first} to ${last}. ` : ""}${some} of ${all} events match.`;
}

/** Ids are the user's text, so they go in as text nodes only. @param {number} row */
function rowOf(row) {
  const id = events.id[row];
  const link = Object.assign(document.createElement("a"), {
    href: `event-${encodeURIComponent(id)}.html`,
    textContent: id,
  });
  const line = document.createElement("tr");
  [
    new Date(events.time[row]).toISOString().replace("T", " ").slice(0, -1),
    drawn.has(id) ? link : id,
    events.master[row],
    events.magnitude[row]?.toFixed(2) ?? "-",
    String(events.stations[row]),
    events.cc_sum[row].toFixed(2),
    events.kind[row],
    String(events.false_per_year[row] ?? "-"),
  ].forEach((content, column) => {
    const cell = line.insertCell();
    cell.className = table.rows[0].cells[column].className;
    cell.append(content);
  });
  return line;
}

for (const button of table.querySelectorAll("button")) {
  button.addEventListener("click", () => {
    const key = /** @type {Key} */ (button.value);
    sorting = {
      key,
      sign: sorting.key === key ? -sorting.sign : button.closest(".number") ? -1 : 1,
    };
    sort();
  });
}
filters.addEventListener("input", filter);
filters.addEventListener("submit", (event) => event.preventDefault());
previous.addEventListener("click", () => show(page - 1));
next.addEventListener("click", () => show(page + 1));
// After the data scripts, and after the browser has restored the filters on going back.
window.addEventListener("pageshow", sort);
