import { render } from "preact";
import browser from "webextension-polyfill";
import { connectLogins } from "webext-logins";

connectLogins({ browser });
document.title = browser.i18n.getMessage("extensionName");
render(<h1>{document.title}</h1>, document.body);
