import { expect, test } from "./fixtures.js";
import { formLogin } from "./samples.js";

test("an empty vault leads to adding a form, an HTTP and an add-on credential", async ({ manager, logins }) => {
  const { page, button, field, titles } = manager;
  await expect(page.getByRole("heading", { name: "No logins yet" })).toBeVisible();

  async function add(kind, values) {
    await button("Add login").click();
    await field(kind).check();
    for (const [label, value] of Object.entries(values)) await field(label).fill(value);
    await button("Save").click();
    await expect(button("Edit")).toBeVisible();
  }
  await add("Website form", { Website: "Example.com/sign-in", Username: " ada ", Password: " one " });
  await add("HTTP authentication", {
    Website: "http://nas.example:8080",
    Realm: "Files",
    Username: "bo",
    Password: "two",
  });
  await add("Add-on credential", { Realm: "API token", Password: "three" });

  await expect(titles).toHaveText([
    "example.com",
    "http://nas.example:8080 (Files)",
    "addon:webext-logins-manager (API token)",
  ]);
  expect(await logins.search()).toMatchObject([
    { origin: "https://example.com", formActionOrigin: "", httpRealm: null, username: " ada ", password: " one " },
    { origin: "http://nas.example:8080", formActionOrigin: null, httpRealm: "Files", username: "bo", password: "two" },
    { origin: "addon:webext-logins-manager", httpRealm: "API token", username: "", password: "three" },
  ]);
});

test("errors appear beside their field, and a duplicate links to the existing login", async ({ manager, logins }) => {
  const { page, button, field, option } = manager;
  await logins.import([formLogin("a.example", "ada"), formLogin("b.example", "ada")]);
  await expect(option("b.example")).toBeVisible();
  await button("Add login").click();

  async function expectErrorAt(label, text) {
    await button("Save").click();
    await expect(field(label)).toHaveAccessibleDescription(text);
    await expect(field(label)).toHaveAttribute("aria-invalid", "true");
    await expect(field(label)).toBeFocused();
  }
  await expectErrorAt("Website", /Enter the website/);
  await expectErrorAt("Website", /Enter the website/);
  await field("Website").fill("not a host");
  await expectErrorAt("Password", /Enter a password/);
  await field("Password").fill("new");
  await expectErrorAt("Website", /such as https/);
  await field("Website").fill("b.example");
  await field("Username").fill("x".repeat(9000));
  await expectErrorAt("Username", /longer than 8192/);
  await field("Username").fill("ada");
  await expectErrorAt("Username", /already exists/);

  await page.getByRole("link", { name: "Go to the existing login" }).click();
  await button("Discard").click();
  await expect(page.getByRole("heading", { name: "b.example" })).toBeFocused();
  expect(await logins.count()).toBe(2);
});

test("a password is in the page only while it is asked for, and can be copied without", async ({ manager, logins }) => {
  const { page, button, field, contents, pasted } = manager;
  const { id } = await logins.create(
    formLogin("a.example", "ada", { history: [{ password: "secret-old", replacedAt: 1e12 }] }),
  );
  await page.getByText("1 earlier password").click();

  await button("Copy password").click();
  await expect(page.getByText("Copied", { exact: true })).toBeVisible();
  expect(await pasted()).toBe("secret-a.example");
  await expect.poll(async () => (await logins.get(id)).timesUsed).toBe(2);
  await button("Copy username").click();
  await expect.poll(pasted).toBe("ada");
  expect(await contents()).not.toContain("secret-");

  await button("Show password").click();
  await expect(page.getByText("secret-a.example")).toBeVisible();
  await button("Hide password").click();
  await page.getByRole("button", { name: "Show the password used until" }).click();
  await expect(page.getByText("secret-old")).toBeVisible();
  expect(await contents()).not.toContain("secret-a");

  await button("Edit").click();
  await expect(field("Username")).toHaveValue("ada");
  expect(await contents()).not.toContain("secret-");
  await button("Show password").click();
  await expect(field("Password")).toHaveValue("secret-a.example");
});

test("a generated password replaces the old one, which joins the history", async ({ manager, logins }) => {
  const { page, button, field } = manager;
  const { id } = await logins.create(formLogin("a.example", "ada"));
  await button("Edit").click();
  await button("Generate password").click();
  await expect(field("Password")).toHaveValue(/^\S{20}$/);
  await field("Length").fill("32");
  await expect(field("Password")).toHaveValue(/^\S{32}$/);
  const generated = await field("Password").inputValue();
  await button("Save").click();
  await expect(page.getByText("1 earlier password")).toBeVisible();
  expect((await logins.get(id)).password).toBe(generated);
  expect(await logins.getHistory(id)).toMatchObject([{ password: "secret-a.example" }]);
});

test("an edit outlasts changes elsewhere and a restart, and saves only what was typed", async ({
  manager,
  logins,
  restartWorker,
}) => {
  const { page, button, field, option } = manager;
  const { id } = await logins.create(formLogin("m.example", "ada"));
  await button("Edit").click();
  await field("Username").fill("typed");

  await restartWorker();
  await logins.create(formLogin("a.example", "other"));
  await logins.update(id, { password: "two\nlines", origin: "https://moved.example" });
  await expect(option("a.example")).toBeVisible();
  await expect(page.getByRole("alert")).toContainText("changed elsewhere");
  await expect(field("Website")).toHaveValue("https://moved.example");
  await expect(field("Username")).toHaveValue("typed");
  await expect(field("Username")).toBeFocused();

  await option("a.example").click();
  await button("Keep editing").click();
  // An input drops line breaks, so this would alter the password if showing it counted as typing it.
  await button("Show password").click();
  await expect(field("Password")).toHaveValue(/two/);
  await button("Save").click();
  await expect(button("Edit")).toBeVisible();
  expect(await logins.get(id)).toMatchObject({
    origin: "https://moved.example",
    username: "typed",
    password: "two\nlines",
  });
});

test("saving a login that was removed elsewhere brings it back", async ({ manager, logins }) => {
  const { page, button, field } = manager;
  const { id } = await logins.create(formLogin("a.example", "ada"));
  await button("Edit").click();
  await field("Username").fill("typed");
  await logins.remove(id);
  await expect(page.getByRole("alert")).toContainText("removed elsewhere");
  await button("Save").click();
  await expect(button("Edit")).toBeVisible();
  expect(await logins.search()).toMatchObject([{ id, username: "typed", password: "secret-a.example" }]);
});

test("undo restores removals in turn, with their ids, times and history", async ({ manager, logins }) => {
  const { page, button, titles } = manager;
  const history = [{ password: "secret-old", replacedAt: 1e12 }];
  const first = await logins.create(formLogin("a.example", "ada", { history, timeCreated: 5, timesUsed: 7 }));
  const second = await logins.create(formLogin("b.example", "bo"));
  await expect(titles).toHaveCount(2);

  for (const site of ["a.example", "b.example"]) {
    await button("Remove").click();
    await expect(page.getByText(`Removed ${site}`)).toBeVisible();
  }
  expect(await logins.count()).toBe(0);
  await button("Undo").click();
  await expect(page.getByText("Removed a.example")).toBeVisible();

  const usurper = await logins.create(formLogin("a.example", "ada"));
  await button("Undo").click();
  await expect(page.getByText("already exists")).toBeVisible();
  await logins.remove(usurper.id);
  await button("Undo").click();
  await expect(button("Undo")).toBeHidden();
  expect(await logins.search()).toEqual([first, second]);
  expect(await logins.getHistory(first.id)).toEqual(history);
});
