// The figures, and whether the design works.
import { byId, element } from "./shared/dom.js";

const counted = (count, word) => count && `${count} ${word}${count > 1 ? "s" : ""}`;

export class Summary {
  /** Null if they are not known. */
  #findings = null;
  #pending = true;
  #visited = 0;

  /** Each press of the status goes to the next finding's field, through `reveal`. */
  constructor(reveal) {
    byId("status").addEventListener("click", () => {
      const findings = this.#findings;
      if (findings?.length) reveal(findings[this.#visited++ % findings.length].field);
    });
  }

  count(findings) {
    [this.#findings, this.#visited] = [findings, 0];
    this.#show();
  }

  set pending(pending) {
    this.#pending = pending;
    this.#show();
  }

  #show() {
    const known = !this.#pending && this.#findings, findings = known || [];
    const count = (kind) => findings.filter(({ severity }) => severity === kind).length;
    const counts = [counted(count("error"), "error"), counted(count("warning"), "warning"), counted(count("info"), "note")];
    const text = counts.filter(Boolean).join(", ") || (known ? "No findings" : this.#pending ? "Checking" : "Not checked");
    const status = byId("status");
    status.className = `status ${findings[0]?.severity ?? (known ? "good" : "unknown")}`;
    status.disabled = !findings.length;
    if (status.textContent !== text) status.textContent = text;
    if (known && byId("spoken").textContent !== text) byId("spoken").textContent = text;
  }

  list(figures) {
    const rows = [...byId("figures").children];
    if (rows.map((row) => row.dataset.figure).join() === figures.map(({ key }) => key).join()) {
      // During a drag only a few numbers change.
      for (const [k, row] of rows.entries()) {
        const number = row.lastChild.firstChild;
        if (number.data !== figures[k].text) number.data = figures[k].text;
      }
      return;
    }
    byId("figures").replaceChildren(...figures.map(({ key, label, text, unit }) =>
      element("div", { "data-figure": key },
        element("dt", {}, label),
        element("dd", {}, text, " ", element("small", {}, unit)))));
  }
}
