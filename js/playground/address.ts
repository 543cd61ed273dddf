// Keeps the database, the goal and the board after the `#` of the page's address, which no host sees.

import type { Board, Size } from "./messages.js";

export interface Address {
  database?: string;
  goal?: string;
  board?: string;
}

const KEYS = ["database", "goal", "board"] as const;
/** Safari lets a page change its address 100 times in 30 seconds, and a quick player makes more moves than that. */
const MILLISECONDS_BETWEEN_AMENDMENTS = 350;

let current = parse();
let pause: number | undefined;

function parse(): Address {
  const fields = new URLSearchParams(location.hash.slice(1));
  const address: Address = {};
  for (const key of KEYS) {
    address[key] = fields.get(key) ?? undefined;
  }
  return address;
}

function hashOf(address: Address): string {
  const fields: string[] = [];
  for (const key of KEYS) {
    const value = address[key];
    if (value !== undefined) {
      fields.push(`${key}=${encodeURIComponent(value).replaceAll("%2F", "/")}`);
    }
  }
  return `#${fields.join("&")}`;
}

/** Makes the browser's address the current one, and says whether that was a change. */
function catchUp(): boolean {
  const isBehind = hashOf(current) !== hashOf(parse());
  if (isBehind) {
    history.replaceState(null, "", hashOf(current));
  }
  return isBehind;
}

function catchUpAndPause(): void {
  pause = catchUp() ? setTimeout(catchUpAndPause, MILLISECONDS_BETWEEN_AMENDMENTS) : undefined;
}

export function currentAddress(): Address {
  return current;
}

/** Changes the address so that Back undoes the change. */
export function pushAddress(change: Address): void {
  catchUp();
  const before = hashOf(current);
  current = { ...current, ...change };
  if (hashOf(current) !== before) {
    history.pushState(null, "", hashOf(current));
  }
}

/** Changes the address, and adds nothing to the browser's history. */
export function amendAddress(change: Address): void {
  current = { ...current, ...change };
  if (pause === undefined) {
    catchUpAndPause();
  }
}

/** Calls `follow` after Back, Forward, or an edit of the address. */
export function onAddress(follow: () => void): void {
  addEventListener("popstate", () => {
    current = parse();
    follow();
  });
}

/** Such as `1-2-3/4-5-6/7-8-0`. A link that ends in a digit survives being pasted into a message. */
export function boardText(size: Size, board: Board): string {
  const rows: string[] = [];
  for (let first = 0; first < board.length; first += size.columns) {
    rows.push(board.slice(first, first + size.columns).join("-"));
  }
  return rows.join("/");
}

/** The board that `boardText` has written, unless the text is anything else or is of another size. */
export function boardIn(size: Size, text: string): Board | undefined {
  const board = text.split(/[-/]/).map(Number);
  const hasEachTile = board.length === size.rows * size.columns && board.every((_, tile) => board.includes(tile));
  return hasEachTile && boardText(size, board) === text ? board : undefined;
}
