export function findProgram(...names: string[]) {
  const folders = [...Deno.env.get("PATH")!.split(":"), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => `${folder}/${name}`)).find(exists);
}

export function exists(path: string) {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}
