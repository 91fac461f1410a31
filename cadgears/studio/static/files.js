// Open and save. The browser reads and writes the files; the server sees only their contents.
import { ask } from "./api.js";
import { dismiss, notify } from "./notice.js";
import { byId, element } from "./shared/dom.js";

const LARGEST = 64 * 1024; // bytes; the server's limit for a design file

export const fileName = (store, ending) => `${store.state.name.trim() || store.state.family}.${ending}`;

export function startFiles(store) {
  async function open(file) {
    if (!file) return;
    const heading = `${file.name} was not opened`;
    try {
      // One byte too many lets the server say what the limit is.
      const bytes = new Uint8Array(await file.slice(0, LARGEST + 1).arrayBuffer());
      const { findings, ...state } = await ask("open", { file: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) });
      const use = () => store.replace({ ...state, name: file.name.replace(/\.[^.]*$/, "") });
      if (findings) return notify({ findings }, { heading, actions: { "Open it anyway": use } });
      use();
      dismiss();
    } catch (error) {
      notify(error, { heading });
    }
  }

  async function save() {
    try {
      const href = URL.createObjectURL(new Blob([await ask("save", store.design)], { type: "application/toml" }));
      element("a", { href, download: fileName(store, "toml") }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      dismiss();
    } catch (error) {
      notify(error, { heading: "The design was not saved" });
    }
  }

  const picker = byId("file");
  picker.addEventListener("change", () => open(picker.files[0]).then(() => (picker.value = "")));
  byId("open").addEventListener("click", () => picker.click());
  byId("save").addEventListener("click", save);
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
}
