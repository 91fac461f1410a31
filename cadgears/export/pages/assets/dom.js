// Makes elements. Strings always become text, never markup.

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else if (value === true) made.setAttribute(name, "");
    else if (value !== false && value != null) made.setAttribute(name, value);
  }
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

export const byId = (id) => document.getElementById(id);

/** Parses the JSON that the page carries in the script element with this id. */
export const embedded = (id) => JSON.parse(byId(id).textContent);

/** Returns the data of a path whose round caps are dots at `spots`. */
export const dotted = (spots) => spots.map(([x, y]) => `M${x} ${y}h0`).join("");
