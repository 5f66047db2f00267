// Apart from the rest, because an installer reads these at every start of the host.

/** The host's code, in the host's folder. */
export const SCRIPT_NAME = "host.mjs";

/** Under this name, and beside that script, a copy of an installer only runs the script. */
export const RUNTIME_NAME = "webext-logins-host";

/** What an installer holds, besides the host's files: its commands, and what they are for. */
export const COMMANDS_ASSET = "commands.cjs";
export const SETTINGS_ASSET = "settings.json";
