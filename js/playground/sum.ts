// Shows where a board's estimate comes from: the groups' values, or the conflicts.

import type { Explanation } from "../src/browser.js";
import type { Board } from "./messages.js";
import { colourOf, find, make, picture } from "./page.js";
import { counted } from "./words.js";

const MOST_TERMS_IN_WORDS = 4;
const MOST_CONFLICTS_DRAWN = 24;

interface Term {
  colour: string;
  /** The tiles that its picture keeps, if it has one. */
  tiles?: number[];
  words: string;
  cost: number;
}

/** Takes the last board's figures out of sight. Their places stay, so that the page does not jump. */
export function withdrawSum(): void {
  document.body.classList.add("no-estimate");
  find("estimate", HTMLElement).textContent = "…";
}

export function showSum(board: Board, explanation: Explanation): void {
  const { estimate, manhattan } = explanation;
  find("estimate", HTMLElement).textContent = String(estimate);
  find("unit", HTMLElement).textContent = estimate === 1 ? "move" : "moves";
  find("manhattan", HTMLElement).textContent =
    `With no table, and each tile going straight home, the count would be ${manhattan}. ` +
    "The higher the count, the shorter the search.";
  showTerms(board, termsOf(board, explanation), estimate);
  showConflicts(board, explanation);
  document.body.classList.toggle("dynamic", isDynamic(explanation));
  document.body.classList.remove("no-estimate");
}

/** The colour of each tile that has one: that of its group, or one for all the tiles that conflicts connect. */
export function coloursOf({ groups, conflicts }: Explanation): Map<number, string> {
  const sets = groups.length > 0 ? groups.map(({ tiles }) => tiles) : components(conflicts.map(({ tiles }) => tiles));
  const colours = new Map<number, string>();
  for (const [number, tiles] of sets.entries()) {
    for (const tile of tiles) {
      colours.set(tile, colourOf(number));
    }
  }
  return colours;
}

function isDynamic({ groups }: Explanation): boolean {
  return groups.length === 0;
}

/** Joins the sets that share a tile. */
function components(sets: number[][]): number[][] {
  let joined: number[][] = [];
  for (const set of sets) {
    const touched = joined.filter((other) => other.some((tile) => set.includes(tile)));
    const others = joined.filter((other) => !touched.includes(other));
    joined = [...others, [...new Set([...set, ...touched.flat()])]];
  }
  return joined.sort((one, other) => Math.min(...one) - Math.min(...other));
}

function termsOf(board: Board, explanation: Explanation): Term[] {
  const { estimate, manhattan, groups } = explanation;
  if (isDynamic(explanation)) {
    return [
      { colour: "", words: "Each tile's own way home", cost: manhattan },
      { colour: "detours", words: "Detours that resolve the conflicts", cost: estimate - manhattan },
    ];
  }
  const terms: Term[] = [];
  let rest = estimate;
  for (const [number, { tiles, cost }] of groups.entries()) {
    terms.push({ colour: colourOf(number), tiles, words: `To bring ${tiles.join(", ")} home`, cost });
    rest -= cost;
  }
  if (rest > 0) {
    const tiles = board.filter((tile) => tile !== 0 && !groups.some((group) => group.tiles.includes(tile)));
    terms.push({ colour: "", tiles, words: "Each other tile's own way home", cost: rest });
  }
  return terms;
}

function showTerms(board: Board, terms: Term[], estimate: number): void {
  const chips = terms.map((term) => make("span", term.colour, String(term.cost)));
  find("equation", HTMLElement).replaceChildren(...chips, make("strong", "", `= ${estimate}`));
  find("terms", HTMLElement).classList.toggle("many", terms.length > MOST_TERMS_IN_WORDS);

  const parts: HTMLElement[] = [];
  const rows: HTMLElement[] = [];
  for (const term of terms) {
    if (term.cost > 0) {
      const part = make("span", term.colour);
      part.style.flex = String(term.cost);
      parts.push(part);
    }
    const row = make("li", term.colour);
    if (term.tiles) {
      row.append(picture(board, term.tiles));
    }
    row.append(make("span", "words", term.words), make("span", "cost", String(term.cost)));
    rows.push(row);
  }
  find("bar", HTMLElement).replaceChildren(...parts);
  find("terms", HTMLElement).replaceChildren(...rows);
}

function showConflicts(board: Board, explanation: Explanation): void {
  const colours = coloursOf(explanation);
  const conflicts = [...explanation.conflicts].sort((one, other) => other.extraMoves - one.extraMoves);
  const items: HTMLElement[] = [];
  for (const { tiles, extraMoves } of conflicts.slice(0, MOST_CONFLICTS_DRAWN)) {
    const item = make("li", colours.get(tiles[0] ?? 0) ?? "");
    item.setAttribute("aria-label", `Tiles ${tiles.join(", ")} need ${extraMoves} more moves`);
    item.append(picture(board, tiles), make("span", "", `+${extraMoves}`));
    items.push(item);
  }
  find("conflicts", HTMLElement).replaceChildren(...items);

  let words = "No tiles are in each other's way.";
  if (conflicts.length > 0) {
    const drawn = items.length < conflicts.length ? ` The ${items.length} that need most are drawn.` : "";
    words = `It has ${counted(conflicts.length, "conflict")}. Under each are the extra moves that it needs.${drawn}`;
  }
  find("conflict-count", HTMLElement).textContent = words;
}
