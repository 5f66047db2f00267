import { mkdir, symlink, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { newFolder, npmInstall, packedTarball, ROOT } from "./packed.js";

export async function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** An empty project outside the checkout, with only the packed package installed. */
export async function newProject() {
  const folder = await newFolder();
  await writeFiles(folder, { "package.json": { private: true, type: "module" } });
  await npmInstall(folder, await packedTarball());
  return folder;
}

/** Gives a project one of the checkout's own packages. */
export async function lendPackage(project, name) {
  const path = join(project, "node_modules", name);
  await mkdir(dirname(path), { recursive: true });
  await symlink(join(ROOT, "node_modules", name), path, "junction");
}
