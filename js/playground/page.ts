// Finds and makes the page's elements. Text from a store or a visitor only ever becomes text.

import type { Board } from "./messages.js";

/** How many colours the style sheet has for groups. */
const COLOURS = 8;

export function find<E extends HTMLElement>(id: string, type: new () => E): E {
  const element = document.getElementById(id);
  if (!(element instanceof type)) {
    throw new Error(`the page has no ${id}`);
  }
  return element;
}

export function make(tag: string, className: string, text = ""): HTMLElement {
  const element = document.createElement(tag);
  element.className = className;
  element.textContent = text;
  return element;
}

/** Calls `act` for each click on a button while that is available, until `signal` is aborted. */
export function onClick(id: string, act: () => void, signal?: AbortSignal): void {
  const button = find(id, HTMLButtonElement);
  const click = (): void => {
    if (button.getAttribute("aria-disabled") !== "true") {
      act();
    }
  };
  button.addEventListener("click", click, { signal });
}

/** Unlike a `disabled` button, one that is not available keeps the keyboard's focus. */
export function setAvailable(id: string, isAvailable: boolean): void {
  find(id, HTMLButtonElement).setAttribute("aria-disabled", String(!isAvailable));
}

/** Hides an element. If the keyboard's focus is within it, the focus goes to `heir`. */
export function hide(element: HTMLElement, heir: HTMLElement): void {
  if (element.contains(document.activeElement)) {
    heir.focus({ preventScroll: true });
  }
  element.hidden = true;
}

export function colourOf(group: number): string {
  return `g${group % COLOURS}`;
}

/** A small picture of a board, on which only some tiles show their numbers. */
export function picture(board: Board, tiles: number[]): HTMLElement {
  const cells = make("span", "picture");
  cells.setAttribute("aria-hidden", "true");
  for (const tile of board) {
    if (tile === 0) {
      cells.append(make("span", "blank"));
    } else {
      cells.append(tiles.includes(tile) ? make("span", "own", String(tile)) : make("span", ""));
    }
  }
  return cells;
}
