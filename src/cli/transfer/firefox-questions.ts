import { findProfiles, firefoxFolders } from "../../firefox-profile/index.js";
import { invalid, LoginsError } from "../../logins/errors.js";
import { ask, oneLine, readPasswordFromStdin, tell } from "./terminal.js";

const PASSWORD_TRIES = 3;

interface Flags {
  passwordStdin?: boolean;
  yes?: boolean;
}

/** Lists the user's profiles, and gives the folder of the chosen one. */
export async function chooseProfile({ yes, passwordStdin }: Flags): Promise<string> {
  const profiles = await findProfiles();
  const [first, second] = profiles;
  if (!first) {
    throw new LoginsError(
      "notFound",
      `No Firefox profile was found in ${firefoxFolders().join(", ")}. Give the profile's folder instead of --firefox. Firefox shows it at about:support.`,
    );
  }
  tell("Firefox profiles:");
  profiles.forEach(({ name, path, isDefault }, index) => {
    tell(oneLine(`  ${index + 1}. ${name}${isDefault ? " (default)" : ""}  ${path}`));
  });
  const isObvious = !second || (first.isDefault && !second.isDefault);
  // A piped password leaves no way to answer.
  const cannotAsk = passwordStdin && !process.stdin.isTTY;
  if ((yes && isObvious) || (cannotAsk && !second)) return first.path;
  const question = isObvious ? "Which one? [1] " : "Which one? ";
  const typed = yes || cannotAsk ? undefined : await ask(question);
  const answer = typed?.trim();
  if (answer === "" && isObvious) return first.path;
  const chosen = profiles[Number(answer) - 1] ?? profiles.find(({ name }) => name === answer);
  if (!chosen) {
    throw invalid("profile", "No profile was chosen. Answer with its number, or give its folder instead of --firefox.");
  }
  return chosen.path;
}

/** The primary password, never from an argument: other users can see those. */
export async function* primaryPasswords({ passwordStdin }: Flags): AsyncGenerator<string> {
  if (!process.stdin.isTTY) {
    if (passwordStdin) return yield await readPasswordFromStdin();
    throw new LoginsError(
      "locked",
      "This profile has a primary password. Run this in a terminal, or pipe the password to --password-stdin.",
    );
  }
  for (let tries = 0; tries < PASSWORD_TRIES; tries++) {
    const password = await ask(`${tries ? "That is the wrong password. " : ""}Firefox's primary password: `, {
      hidden: true,
    });
    if (password === undefined) throw new LoginsError("locked", "No primary password was given, so nothing was read.");
    yield password;
  }
}
