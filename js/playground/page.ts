// Finds and makes the page's elements. Text from a store only ever becomes text.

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

export function colourOf(group: number): string {
  return `g${group % COLOURS}`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function showError(error: unknown): void {
  const line = find("error", HTMLElement);
  line.textContent = error instanceof Error ? error.message : String(error);
  line.hidden = false;
}
