// The figures, and whether the design works.
import { byId, element } from "./shared/dom.js";

const counted = (count, word) => count && `${count} ${word}${count > 1 ? "s" : ""}`;

export class Summary {
  #findings = [];
  #visited = 0;

  /** Each press of the status goes to the next finding's field, through `reveal`. */
  constructor(reveal) {
    byId("status").addEventListener("click", () => {
      const findings = this.#findings;
      if (findings.length) reveal(findings[this.#visited++ % findings.length].field);
    });
  }

  /** `known` is null while the findings are being worked out. */
  count(known) {
    const findings = known ?? [];
    [this.#findings, this.#visited] = [findings, 0];
    const count = (kind) => findings.filter(({ severity }) => severity === kind).length;
    const counts = [counted(count("error"), "error"), counted(count("warning"), "warning"), counted(count("info"), "note")];
    const text = counts.filter(Boolean).join(", ") || (known ? "No findings" : "Checking");
    const status = byId("status");
    status.className = `status ${findings[0]?.severity ?? (known ? "good" : "info")}`;
    status.disabled = !findings.length;
    status.textContent = text;
    if (known && byId("spoken").textContent !== text) byId("spoken").textContent = text;
  }

  list(figures) {
    byId("figures").replaceChildren(...figures.map(({ key, label, text, unit }) =>
      element("div", { "data-figure": key },
        element("dt", {}, label),
        element("dd", {}, text, " ", element("small", {}, unit)))));
  }
}
