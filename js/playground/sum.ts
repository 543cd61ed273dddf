// Shows how the groups' values add up to the estimate.

import type { Explanation } from "../src/browser.js";
import { colourOf, find, make } from "./page.js";

const MOST_TERMS_IN_WORDS = 4;

interface Term {
  colour: string;
  /** The tiles that its picture keeps, if it has one. */
  tiles?: number[];
  words: string;
  cost: number;
}

export function showSum(board: number[], explanation: Explanation): void {
  const { estimate, manhattan } = explanation;
  find("estimate", HTMLElement).textContent = String(estimate);
  find("unit", HTMLElement).textContent = estimate === 1 ? "move" : "moves";
  find("manhattan", HTMLElement).textContent =
    `With no table, and each tile going straight home, the count would be ${manhattan}. ` +
    "The higher the count, the shorter the search.";

  const terms = termsOf(board, explanation);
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
      row.append(pattern(board, term.tiles));
    }
    row.append(make("span", "words", term.words), make("span", "cost", String(term.cost)));
    rows.push(row);
  }
  find("bar", HTMLElement).replaceChildren(...parts);
  find("terms", HTMLElement).replaceChildren(...rows);
}

function termsOf(board: number[], { estimate, manhattan, groups }: Explanation): Term[] {
  if (groups.length === 0) {
    return [
      { colour: colourOf(0), words: "Each tile's own way home", cost: manhattan },
      { colour: colourOf(1), words: "Detours of tiles that are in each other's way", cost: estimate - manhattan },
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

/** The board as one table sees it. */
function pattern(board: number[], tiles: number[]): HTMLElement {
  const picture = make("span", "pattern");
  picture.ariaHidden = "true";
  for (const tile of board) {
    picture.append(tiles.includes(tile) ? make("span", "own", String(tile)) : make("span", tile === 0 ? "blank" : ""));
  }
  return picture;
}
