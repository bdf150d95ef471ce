// The file on the disk. A change there is taken up, unless there are changes here too. Then the user chooses.
import { announce, ask, complain, inTurn, look, setText, state } from "./state.js";

export const isUnsaved = () => state.text !== (state.disk.text ?? "");

/** @param {Disk} disk */
export function load(disk) {
  state.disk = disk;
  state.clash = null;
  return disk.text === null ? announce() : setText(disk.text);
}

/** It is odd while one is under way. */
let saves = 0;

/** It replaces only the version `over`. @param {Disk} over */
export async function save(over = state.disk) {
  await inTurn(async () => {
    saves += 1;
    /** @type {Disk} */
    const disk = await ask("scene", {
      text: state.text,
      version: over.version,
      name: state.disk.name,
    }).finally(() => (saves += 1));
    state.notice = "";
    state.clash = disk.saved ? null : disk;
    if (disk.saved) state.disk = disk;
  });
  await look();
}

export async function watch() {
  const before = saves;
  try {
    /** @type {Disk} */
    const disk = await ask("scene");
    if (before === saves && saves % 2 === 0 && disk.version !== (state.clash ?? state.disk).version) {
      if (isUnsaved() && disk.text !== null && disk.text !== state.text) state.clash = disk;
      else await load(disk);
      announce();
    }
  } catch (fault) {
    complain(fault);
  }
  setTimeout(watch, 700);
}
