import { invalid } from "../logins/errors.js";
import { readFields } from "../logins/input.js";
import { toLogin } from "../logins/record.js";
import { isSecret } from "../logins/reserved.js";
import type { Login, LoginRecord } from "../logins/types.js";
import { ownerOf } from "../secrets/encoding.js";

/** What roams. Each part is a test, or `true` for all, or `false` for none. A part that is left out is `true`. */
export interface RoamingChoice {
  /** Gets each login that is not a secret. */
  logins?: boolean | ((login: Login) => boolean);
  /** Gets the name of each secret. */
  secrets?: boolean | ((name: string) => boolean);
}

function readTest(given: unknown, field: string): (value: unknown) => boolean {
  if (given === undefined || typeof given === "boolean") return () => given ?? true;
  if (typeof given !== "function") throw invalid(field, `${field} must be true, false or a function.`);
  return (value) => {
    let answer: unknown;
    try {
      answer = given(value);
    } catch {
      // The error itself might quote a login.
      throw invalid(field, `The ${field} function of roaming.only() threw, so nothing roams.`);
    }
    // A promise would count as true, and send what was meant to stay.
    if (answer instanceof Promise) throw invalid(field, `The ${field} function of roaming.only() must not be async.`);
    return Boolean(answer);
  };
}

/** Makes the test of whether a login roams. */
export function readRoamingChoice(choice: RoamingChoice): (record: LoginRecord) => boolean {
  const fields = readFields(choice, "choice", ["logins", "secrets"]);
  const loginRoams = readTest(fields.logins, "logins");
  const secretRoams = readTest(fields.secrets, "secrets");
  return (record) => (isSecret(record) ? secretRoams(ownerOf(record.username)) : loginRoams(toLogin(record)));
}
