// The whole build as a zip. It goes on while the dialog is closed and the form is in use.
import { follow } from "./api.js";
import { fileName } from "./files.js";
import { failureCards } from "./findings.js";
import { byId, element } from "./shared/dom.js";

const USES = {
  step: "machine shops and CAD", stl: "slicers", "3mf": "slicers, laid out on a plate",
  dxf: "laser, waterjet, wire EDM", svg: "outlines at true scale", csv: "points for other CAD",
  pdf: "drawings", plots: "as SVG and PNG", toolpath: "the path of a cutter", glb: "the animated assembly",
};
const FIRST_CHOICE = ["step", "stl"];

export function startBuild(store, formats) {
  const dialog = byId("build"), outcome = byId("outcome"), opener = byId("show-build");
  let running = null, built = null;

  function setRunning(controller) {
    running = controller;
    const [hidden, shown] = controller ? ["start-build", "stop-build"] : ["stop-build", "start-build"];
    byId(hidden).hidden = true;
    byId(shown).hidden = false;
    if (dialog.open) byId(shown).focus();
    byId("formats").disabled = Boolean(controller);
    opener.textContent = controller ? "Building…" : "Build files";
  }

  function warnIfChanged() {
    const warning = outcome.querySelector(".warning");
    if (warning) warning.hidden = JSON.stringify(store.design) === built;
  }

  function showDone({ zip, report, files, size }, name) {
    const link = element("a", { href: zip, download: name }, `Download ${name}`);
    outcome.replaceChildren(
      element("div", { class: "finding good" },
        element("p", {}, element("b", {}, "Every measurement passed."), ` ${files.length} files, ${(size / 1e6).toFixed(1)} MB.`),
        element("p", { class: "links" }, link, element("a", { href: report, target: "_blank" }, "Open the report"))),
      element("p", { class: "finding warning" }, "The design has changed since this build began."));
    warnIfChanged();
    link.click();
  }

  async function build() {
    const formats = [...byId("formats").querySelectorAll(":checked")].map((box) => box.value);
    const stage = element("p", { class: "working" }), name = fileName(store, "zip");
    const onStage = (text) => stage.textContent !== text && (stage.textContent = text);
    built = JSON.stringify(store.design);
    outcome.replaceChildren(stage);
    setRunning(new AbortController());
    try {
      showDone(await follow("build", { ...store.design, formats }, onStage, running.signal), name);
    } catch (error) {
      outcome.replaceChildren(...(running.signal.aborted ? ["Stopped."] : failureCards(error)));
      if (!dialog.open) dialog.showModal();
    }
    setRunning(null);
  }

  byId("formats").append(...formats.map((value) =>
    element("label", {},
      element("input", { type: "checkbox", value, checked: FIRST_CHOICE.includes(value) }),
      element("b", {}, value.length > 4 ? value[0].toUpperCase() + value.slice(1) : value.toUpperCase()), element("small", {}, USES[value]))));
  byId("formats").addEventListener("change", () => {
    byId("start-build").disabled = !byId("formats").querySelector(":checked");
  });
  byId("start-build").addEventListener("click", build);
  byId("stop-build").addEventListener("click", () => running.abort());
  opener.addEventListener("click", () => {
    warnIfChanged();
    dialog.showModal();
  });
}
